//! An input, the parsers to time on it, and the check that they all do the same work.

use anyhow::{Result, ensure};

use crate::inputs::Input;
use crate::parsers::{Parser, Verdict};

pub struct Workload {
    pub input: Input,
    /// The peer whose verdict on the input all the parsers must share.
    referee: &'static Parser,
    pub comparisons: Vec<Comparison>,
}

pub struct Comparison {
    pub ours: &'static Parser,
    pub peer: &'static Parser,
    /// The least acceptable ratio of our speed to the peer's.
    pub target: Option<f64>,
}

impl Workload {
    pub fn new(input: Input, referee: &'static Parser) -> Self {
        Self { input, referee, comparisons: Vec::new() }
    }

    pub fn target(mut self, ours: &'static Parser, peer: &'static Parser, ratio: f64) -> Self {
        self.comparisons.push(Comparison { ours, peer, target: Some(ratio) });
        self
    }

    pub fn compare(mut self, ours: &'static Parser, peer: &'static Parser) -> Self {
        self.comparisons.push(Comparison { ours, peer, target: None });
        self
    }

    /// Every parser that the comparisons name, once each.
    pub fn parsers(&self) -> Vec<&'static Parser> {
        let mut parsers: Vec<&Parser> = Vec::new();
        for parser in self.comparisons.iter().flat_map(|pair| [pair.ours, pair.peer]) {
            if parsers.iter().all(|seen| seen.key != parser.key) {
                parsers.push(parser);
            }
        }
        parsers
    }

    /// Fails unless `parser` agrees with the referee on the validity and size of every text.
    pub fn check(&self, parser: &Parser) -> Result<()> {
        for (index, text) in self.input.texts.iter().enumerate() {
            let (found, expected) = ((parser.verdict)(text), (self.referee.verdict)(text));
            ensure!(
                found.agrees_with(expected) && (found == Verdict::Invalid) == self.input.is_faulty,
                "text {index} of {}, meant to be {}: {} says {found:?} and {} says {expected:?}",
                self.input.name,
                if self.input.is_faulty { "invalid" } else { "valid" },
                parser.key,
                self.referee.key,
            );
        }
        Ok(())
    }
}
