//! Left recursion under `@longest`: every way to extend every match, until nothing new turns up.

use std::collections::BTreeMap;

use squirrel_grammar::model::{Expr, ExprKind, Repeat, RuleId};

use super::{Found, Item, Match, Naive, Scope};

/// What each member makes, for each end that it is known to reach.
type Table = BTreeMap<(RuleId, usize), Vec<Item>>;

/// One evaluation of a member's body.
struct Round<'r, 'a> {
    member: RuleId,
    pos: usize,
    scope: Scope<'a>,
    table: &'r Table,
}

impl<'a> Naive<'a> {
    pub(super) fn is_longest(&self, rule: RuleId) -> bool {
        self.cycles.members(rule).any(|it| self.grammar.definition_of(it).longest.is_some())
    }

    pub(super) fn longest(&mut self, goal: RuleId, pos: usize, scope: &Scope<'a>) -> Match {
        let members: Vec<_> = self.cycles.members(goal).collect();
        let mut table = Table::new();
        loop {
            let mut next = Table::new();
            for &member in &members {
                let scope = Scope { region: self.region_in_model(member), ..scope.clone() };
                let round = Round { member, pos, scope, table: &table };
                for (end, items) in self.body_ways(&self.grammar.rules[member.0].body, &round) {
                    next.entry((member, end)).or_insert(items);
                }
            }
            if next == table || self.steps_left == 0 {
                let mut reached = table.into_iter().filter(|((member, _), _)| *member == goal);
                return reached.next_back().map(|((_, end), items)| (end, items));
            }
            table = next;
        }
    }

    /// The top choice of a body is unordered even where it does not recurse.
    fn body_ways(&mut self, body: &Expr, round: &Round<'_, 'a>) -> Vec<Found> {
        match &body.kind {
            ExprKind::Choice(all) => all.iter().flat_map(|one| self.ways(one, round)).collect(),
            ExprKind::Label(_, inner) if matches!(inner.unlabelled().kind, ExprKind::Choice(_)) => {
                let ways = self.body_ways(inner, round).into_iter();
                ways.map(|found| self.wrap(body, round.pos, found)).collect()
            }
            _ => self.ways(body, round),
        }
    }

    /// Every match of `expr`, which is in left position, with the preferred first.
    fn ways(&mut self, expr: &Expr, round: &Round<'_, 'a>) -> Vec<Found> {
        let Round { member, pos, ref scope, table } = *round;
        if !self.cycles.recurses(expr, member) {
            return Vec::from_iter(self.expr(expr, pos, scope));
        }
        match &expr.kind {
            ExprKind::Call { rule, .. } => {
                let known = table.range((*rule, 0)..=(*rule, usize::MAX)).rev();
                known.map(|(&(_, end), items)| self.wrap(expr, pos, (end, items.clone()))).collect()
            }
            ExprKind::Choice(all) => all.iter().flat_map(|one| self.ways(one, round)).collect(),
            ExprKind::Sequence(items) => (self.ways(&items[0], round).into_iter())
                .filter_map(|first| self.rest_of_sequence(&items[1..], first, scope))
                .collect(),
            ExprKind::Repeat(repeat) => {
                self.repeat_ways(repeat, round).into_iter().map(|(found, _)| found).collect()
            }
            ExprKind::Label(_, inner) => {
                let ways = match &inner.kind {
                    ExprKind::Repeat(repeat) => self.repeat_ways(repeat, round),
                    _ => self.ways(inner, round).into_iter().map(|found| (found, false)).collect(),
                };
                let label = |(found, is_absent)| match is_absent {
                    true => found,
                    false => self.wrap(expr, pos, found),
                };
                ways.into_iter().map(label).collect()
            }
            _ => unreachable!("the checks allow no other way to a left-recursive call"),
        }
    }

    /// Every match of the first item with the rest as usual, and then none at all.
    fn repeat_ways(&mut self, repeat: &Repeat, round: &Round<'_, 'a>) -> Vec<(Found, bool)> {
        let firsts = self.ways(&repeat.item, round).into_iter().map(Some).chain([None]);
        firsts.filter_map(|first| self.repeat(repeat, round.pos, first, &round.scope)).collect()
    }
}
