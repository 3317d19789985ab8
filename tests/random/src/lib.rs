//! Seeded property tests: every engine against a naive interpreter, the promises of recovery, and
//! the bounds on steps and memory.

#![cfg(test)]
#![forbid(unsafe_code)]

mod costs;
mod documents;
mod functions;
mod grammars;
mod inputs;
mod invariants;
mod naive;
mod properties;
mod reach;

use std::panic::{AssertUnwindSafe, catch_unwind};

use squirrel::RuleType;
use squirrel::dynamic::Grammar;

use self::grammars::{Engine, Sample, samples};
use self::properties::Tally;

include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

#[test]
fn generated_parsers_keep_every_property() {
    let mut run = Run::default();
    check_compiled(&mut run, &mut samples(Engine::Compiled));
    run.finish();
}

#[test]
fn run_time_parsers_keep_every_property() {
    let check_half = |half| {
        let mut run = Run::default();
        for sample in samples(Engine::RunTime).take(720).skip(half).step_by(2) {
            let loader = |_: &_| Ok(sample.imported.clone());
            let grammar = Grammar::with_loader(&sample.main, "main.peg", loader).unwrap();
            run.check(&sample, grammar.start());
        }
        run.finish();
    };
    std::thread::scope(|scope| {
        scope.spawn(|| check_half(1));
        check_half(0);
    });
}

/// Goes on after a failure, since the smallest grammar that fails is the one to study.
#[derive(Default)]
struct Run {
    tally: Tally,
    failures: Vec<String>,
}

impl Run {
    fn check<R: RuleType>(&mut self, sample: &Sample, start: R) {
        let check = AssertUnwindSafe(|| properties::check(sample, start, &mut self.tally));
        if let Err(panic) = catch_unwind(check) {
            let message = panic.downcast_ref::<String>().cloned();
            let message = message.filter(|message| message.contains(&sample.main));
            self.failures.push(message.unwrap_or_else(|| format!("a panic in\n{sample}")));
        }
    }

    fn finish(mut self) {
        self.failures.sort_by_key(String::len);
        let (count, shortest) = (self.failures.len(), self.failures.iter().take(8));
        let shortest = Vec::from_iter(shortest.map(String::as_str)).join("\n");
        assert!(count == 0, "{count} grammars fail. The shortest:\n\n{shortest}");

        // A generator that drifts to inputs that are too hard, or all invalid, would test little.
        let Tally { inputs, judged, valid } = self.tally;
        assert!(judged * 10 > inputs * 9 && valid * 4 > inputs, "{:?}", self.tally);
    }
}
