//! What a case or the playground does about syntax errors.

use std::slice;

use squirrel::dynamic::Rule;
use squirrel::{Error, Options, Parser, Recovery};

use crate::nodes::Tree;

/// A recovery policy, or none.
#[derive(Clone, Copy, Debug, Default)]
pub enum Policy {
    #[default]
    Skip,
    Repair,
    Strict,
}

/// A tree with its errors, or the error at which a strict parse stopped.
pub struct Outcome<'a>(Result<Tree<'a>, Error>);

impl Policy {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "skip" => Some(Self::Skip),
            "repair" => Some(Self::Repair),
            "strict" => Some(Self::Strict),
            _ => None,
        }
    }

    pub fn parse<'a>(self, start: Rule<'a>, input: &'a str) -> Outcome<'a> {
        let parser = Parser::new(start);
        Outcome(match self {
            Self::Skip => Ok(parser.parse(input)),
            Self::Repair => {
                Ok(parser.options(&Options::new().recovery(Recovery::Repair)).parse(input))
            }
            Self::Strict => parser.parse_strict(input),
        })
    }
}

impl Outcome<'_> {
    pub fn tree(&self) -> Option<&Tree<'_>> {
        self.0.as_ref().ok()
    }

    pub fn errors(&self) -> &[Error] {
        self.0.as_ref().map_or_else(slice::from_ref, Tree::errors)
    }
}
