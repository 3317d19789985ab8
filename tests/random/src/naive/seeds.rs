//! Left recursion with no attribute: the paper's loop, with a version per cycle, and stale entries
//! cleared.

use std::collections::HashMap;

use squirrel_grammar::model::RuleId;

use super::{Match, Naive, Scope};

#[derive(Default)]
pub struct Growth {
    version: usize,
    entries: HashMap<RuleId, Entry>,
}

struct Entry {
    result: Match,
    is_open: bool,
    is_recursive: bool,
    version: usize,
}

impl<'a> Naive<'a> {
    pub(super) fn member(
        &mut self,
        rule: RuleId,
        cycle: RuleId,
        pos: usize,
        scope: &Scope<'a>,
    ) -> Match {
        let is_head = !self.growths.contains_key(&(cycle, pos));
        let result = self.grow(rule, (cycle, pos), scope);
        if is_head {
            self.growths.remove(&(cycle, pos));
        }
        result.and_then(|(end, items)| self.advance(end, scope).map(|_| (end, items)))
    }

    fn grow(&mut self, rule: RuleId, place: (RuleId, usize), scope: &Scope<'a>) -> Match {
        let growth = self.growths.entry(place).or_default();
        if let Some(entry) = growth
            .entries
            .get_mut(&rule)
            .filter(|entry| entry.is_open || entry.version == growth.version)
        {
            entry.is_recursive |= entry.is_open;
            return entry.result.clone();
        }
        growth
            .entries
            .insert(rule, Entry { result: None, is_open: true, is_recursive: false, version: 0 });
        loop {
            let outcome = self.expr(&self.grammar.rules[rule.0].body, place.1, scope);
            let growth = self.growths.get_mut(&place)?;
            let entry = growth.entries.get_mut(&rule)?;
            let is_longer =
                outcome.as_ref().map(|found| found.0) > entry.result.as_ref().map(|seed| seed.0);
            if is_longer {
                entry.result = outcome;
            }
            if !is_longer || !entry.is_recursive {
                (entry.is_open, entry.version) = (false, growth.version);
                return entry.result.clone();
            }
            growth.version += 1;
        }
    }
}
