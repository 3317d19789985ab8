//! The code for what can go more than one way: choices, repetitions, lookahead and searches.

use squirrel_runtime::program::{ByteSet, Guard, Op};

use super::shortcuts::Case;
use super::{Assembler, LATER};
use crate::charset::CharSet;
use crate::lower::ir::{Expr, Repeat, Search, When};

/// Fewer alternatives than this are as quickly tested in turn.
const FEWEST_TO_SWITCH: usize = 3;

impl Assembler<'_> {
    pub(super) fn choice(&mut self, alternatives: &[Expr]) {
        let Some((last, others)) = alternatives.split_last() else {
            return self.class(&CharSet::default(), "nothing");
        };
        let switch = (alternatives.len() >= FEWEST_TO_SWITCH && self.may_look_ahead()).then(|| {
            self.emit(Op::Switch { jumps: LATER, reads_words: false });
            self.here() - 1
        });
        let (mut exits, mut cases) = (Vec::new(), Vec::new());
        for (alternative, later) in others.iter().zip(self.grammar.later_guards(alternatives)) {
            let first = self.grammar.facts(alternative).guard().filter(|_| self.may_look_ahead());
            let exclusive = first.filter(|first| later.is_some_and(|later| !first.meets(later)));
            let start = self.here();
            let (open, close) = match exclusive {
                Some(first) => (
                    Op::Guard { set: self.tables.set(first), otherwise: LATER },
                    Op::Jump { to: LATER },
                ),
                None => (
                    Op::Choice { guard: self.guard(alternative), otherwise: LATER },
                    Op::Commit { choice: start, to: LATER },
                ),
            };
            self.between(open, alternative, close);
            cases.push(Case { alternative, start, body: start + 1 });
            exits.push(self.here() - 1);
            self.land(start);
            self.trace();
        }
        cases.push(Case { alternative: last, start: self.here(), body: self.here() });
        self.expr(last);
        exits.into_iter().for_each(|exit| self.land(exit));
        if let Some(switch) = switch {
            self.tables.ops[switch as usize] = self.switch(switch, &cases);
        }
    }

    pub(super) fn when(&mut self, When { spacing, first, then }: &When) {
        let (start, procedure) = (self.here(), spacing.map(|rule| rule as u32));
        let guard = self.tables.guard(Guard { spacing: procedure, first: *first, cues: None });
        self.emit(Op::Bypass { guard, to: LATER });
        let peek = Op::Peek { set: self.tables.set(*first), otherwise: LATER };
        self.between(Op::Mark, &spacing.map_or(Expr::EMPTY, Expr::Call), peek);
        let branch = self.here() - 1;
        self.expr(then);
        self.land(start);
        self.land(branch);
    }

    pub(super) fn repeat(&mut self, repeat: &Repeat) {
        let run = self.grammar.run_of(repeat).filter(|_| self.may_look_ahead());
        let scan =
            run.map(|run| Op::Scan { set: self.tables.set(run), row: self.rows(1), then: LATER });
        if let Some(scan) = scan.filter(|_| self.grammar.facts(&repeat.item).is_class) {
            if repeat.min == 1 {
                self.expr(&repeat.item);
            }
            let start = self.here();
            self.emit(scan);
            self.land(start);
            // This is never entered but to see what could have gone on with the run.
            let never = self.tables.set(ByteSet::EMPTY);
            self.emit(Op::Guard { set: never, otherwise: LATER });
            self.expr(&repeat.item);
            return self.land(start + 1);
        }
        let (start, guard) = (self.here(), self.guard(&repeat.item));
        self.emit(Op::Repeat { min: repeat.min, exit: LATER, guard, shape: repeat.shape });
        self.tables.ops.extend(scan);
        self.expr(&repeat.item);
        if scan.is_some() {
            self.land(start + 1);
        }
        let row = repeat.max.is_none().then(|| self.rows(2));
        let takes_captures = |&rule: &usize| self.grammar.rules[rule].captures > 0;
        let reads_captures = self.captures > 0
            && (repeat.item.contains(|expr| matches!(expr, Expr::BackReference(_)))
                || self.grammar.calls(&repeat.item).iter().any(takes_captures));
        let reads = self.grammar.facts(&repeat.item).key(reads_captures);
        self.emit(Op::Again { max: repeat.max.unwrap_or(0), row, reads });
        self.land(start);
    }

    pub(super) fn lookahead(&mut self, negated: bool, inner: &Expr) {
        let facts = self.grammar.facts(inner);
        if negated && facts.is_class {
            let set = self.tables.set(facts.sure);
            return self.emit(Op::Reject { set });
        }
        // A guard that looked past spacing would count that as progress.
        let may_bypass = negated && inner.literal().is_none();
        let guard = may_bypass.then(|| self.guard_here(inner)).flatten();
        let bypass = self.here();
        self.tables.ops.extend(guard.map(|guard| Op::Bypass { guard, to: LATER }));
        let start = self.here();
        self.between(Op::Look { negated, after: LATER }, inner, Op::EndLook);
        self.land(bypass);
        self.land(start);
    }

    pub(super) fn search(&mut self, search: &Search) {
        let (row, mut addresses, mut reaches, mut exits) =
            (self.rows(2), Vec::new(), Vec::new(), Vec::new());
        self.emit(Op::Search);
        for (state, routes) in search.states().enumerate() {
            let is_goal = state == search.goal;
            addresses.push(self.here());
            self.tables.ops.extend(is_goal.then_some(Op::Goal));
            for (route, step) in routes {
                let (branch, guard) = (self.here(), self.guard(step));
                self.emit(Op::Choice { guard, otherwise: LATER });
                self.between(Op::Route, step, Op::Reach { state: LATER, rank: 0 });
                reaches.push((self.here() - 1, route));
                self.land(branch);
            }
            exits.push(self.here());
            self.emit(Op::NextBranch { exit: LATER, is_goal, row });
        }
        for (address, route) in reaches {
            self.tables.ops[address as usize] =
                Op::Reach { state: addresses[route.to], rank: route.rank as u32 };
        }
        exits.into_iter().for_each(|exit| self.land(exit));
    }

    /// Marks a place that backtracking can come to, if a seed grows in this rule.
    pub(super) fn trace(&mut self) {
        self.tables.ops.extend(self.member.map(|member| Op::Trace { cycle: member.cycle }));
    }
}
