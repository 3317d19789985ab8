//! `squirrel profile`: what each rule cost, over all the inputs.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::AddAssign;

use squirrel::__private::{Observer, observe};
use squirrel_grammar::lower::{Rewrites, ir};

use super::for_each_input;
use crate::args::Profile;
use crate::console::Console;
use crate::failure::Failure;
use crate::grammar::Grammar;

pub fn run(args: &Profile, console: &mut Console) -> Result<(), Failure> {
    let grammar = Grammar::load(&args.setup.grammar, Rewrites::None)?;
    grammar.show_warnings(console);
    let parser = grammar.parser(&args.setup)?;
    let rules = &grammar.lowered.rules;
    let mut costs = vec![Cost::default(); rules.len()];
    for_each_input(&args.files, console, |source, console| {
        let mut profiler =
            Profiler { rules, costs: &mut costs, open: Vec::new(), pos: 0, farthest: 0 };
        let is_valid = observe(&parser, &source.text, &mut profiler);
        let error = if is_valid { None } else { parser.parse_strict(&source.text).err() };
        console.report(source, error.as_slice(), |_| Ok(()))
    })?;
    Ok(write_table(&mut console.out, &grammar, &costs)?)
}

#[derive(Clone, Copy, Default)]
struct Cost {
    calls: u64,
    failed: u64,
    remembered: u64,
    read_again: u64,
}

/// Follows the position from each start or end of a call to the next.
///
/// A move forward over bytes that the parse has passed before is charged to the innermost call.
struct Profiler<'a> {
    rules: &'a [ir::Rule],
    costs: &'a mut [Cost],
    /// The rule and the start of each open call.
    open: Vec<(usize, usize)>,
    pos: usize,
    farthest: usize,
}

impl Observer for Profiler<'_> {
    fn enter(&mut self, procedure: u32, pos: usize) {
        self.read_to(pos);
        self.costs[procedure as usize].calls += 1;
        self.open.push((procedure as usize, pos));
    }

    fn leave(&mut self, end: Option<usize>, remembered: bool) {
        let Some(&(rule, start)) = self.open.last() else { return };
        match end {
            None => self.jump_to(start),
            // Growth ends with a try that is no longer than the seed, and then takes the seed.
            Some(end) if remembered || self.rules[rule].cycle.is_some() => self.jump_to(end),
            Some(end) => self.read_to(end),
        }
        self.costs[rule].failed += u64::from(end.is_none());
        self.costs[rule].remembered += u64::from(remembered);
        self.open.pop();
    }
}

impl Profiler<'_> {
    fn read_to(&mut self, pos: usize) {
        if let Some(&(rule, _)) = self.open.last() {
            self.costs[rule].read_again += pos.min(self.farthest).saturating_sub(self.pos) as u64;
        }
        self.jump_to(pos);
    }

    fn jump_to(&mut self, pos: usize) {
        (self.pos, self.farthest) = (pos, self.farthest.max(pos));
    }
}

/// One row per name, the costliest first, and then the total.
fn write_table(out: &mut impl Write, grammar: &Grammar, costs: &[Cost]) -> io::Result<()> {
    let (mut by_name, mut total) = (BTreeMap::<&str, Cost>::new(), Cost::default());
    for (rule, &cost) in costs.iter().enumerate().filter(|(_, cost)| cost.calls > 0) {
        *by_name.entry(grammar.name_of(rule)).or_default() += cost;
        total += cost;
    }
    let mut rows = Vec::from_iter(by_name);
    rows.sort_by_key(|(_, cost)| Reverse((cost.read_again, cost.calls)));
    rows.push(("<total>", total));

    writeln!(
        out,
        "{:>10} {:>10} {:>11} {:>17}  rule",
        "calls", "failed", "remembered", "bytes read again"
    )?;
    rows.iter().try_for_each(|(name, Cost { calls, failed, remembered, read_again })| {
        writeln!(out, "{calls:>10} {failed:>10} {remembered:>11} {read_again:>17}  {name}")
    })
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.calls += other.calls;
        self.failed += other.failed;
        self.remembered += other.remembered;
        self.read_again += other.read_again;
    }
}
