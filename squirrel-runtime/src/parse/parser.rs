//! The public ways to run a grammar.

use alloc::vec::Vec;

use crate::matching::machine::Observer;
use crate::matching::native::{Extent, Matcher};
use crate::parse::phases::Phases;
use crate::recovery::Problem;
use crate::{Error, Options, RuleType, Tree};

/// A start rule and options. A grammar's own `parse` functions are shorthands for this, with its
/// first rule.
#[derive(Clone, Debug)]
#[must_use]
pub struct Parser<R> {
    pub(crate) start: R,
    options: Options,
}

impl<R: RuleType> Parser<R> {
    /// A parser that starts at any rule of a grammar, with the default options.
    pub fn new(start: R) -> Self {
        Self { start, options: Options::new() }
    }

    /// Sets the options.
    pub fn options(self, options: &Options) -> Self {
        Self { options: options.clone(), ..self }
    }

    /// Parses all of `input`, recovering from syntax errors. The tree always spans the input.
    pub fn parse<'i>(&self, input: &'i str) -> Tree<'i, R> {
        parse_counting(self, input).0
    }

    /// Parses all of `input`, or gives its first error.
    pub fn parse_strict<'i>(&self, input: &'i str) -> Result<Tree<'i, R>, Error> {
        self.parse_valid(input, self.start.matcher(), Extent::Whole)
    }

    /// Parses as much of the start of `input` as the rule matches, with no recovery. The tree spans
    /// that much.
    pub fn parse_prefix<'i>(&self, input: &'i str) -> Result<Tree<'i, R>, Error> {
        self.parse_valid(input, self.start.matcher(), Extent::Prefix)
    }

    /// Whether all of `input` is valid. This builds no tree.
    pub fn recognize(&self, input: &str) -> bool {
        self.phases(input).recognize(self.start.matcher())
    }

    fn parse_valid<'i>(
        &self,
        input: &'i str,
        matcher: Option<Matcher<true>>,
        extent: Extent,
    ) -> Result<Tree<'i, R>, Error> {
        let (end, flat) = self.phases(input).parse_valid(matcher, extent)?;
        Ok(Tree::new(&input[..end], self.start, flat, Vec::new()))
    }

    pub(crate) fn phases<'a>(&'a self, input: &'a str) -> Phases<'a> {
        let (program, start) = (self.start.program(), self.start.index());
        Phases::new(Problem { program, start, input, options: &self.options, kept: &[] })
    }
}

/// [`Parser::parse`], with a count of the steps that it took. Tests of linear time use it.
pub fn parse_counting<'i, R: RuleType>(parser: &Parser<R>, input: &'i str) -> (Tree<'i, R>, u64) {
    let mut phases = parser.phases(input);
    let (flat, errors) = phases.parse(parser.start.matcher());
    (Tree::new(input, parser.start, flat, errors), phases.work)
}

/// [`Parser::parse_strict`] with no help from generated code. Tests compare the two.
pub fn parse_by_machine<'i, R: RuleType>(
    parser: &Parser<R>,
    input: &'i str,
) -> Option<Tree<'i, R>> {
    parser.parse_valid(input, None, Extent::Whole).ok()
}

/// Where a parse of invalid `input` is stuck. An error may stand at the start of the token there.
pub fn farthest<R: RuleType>(parser: &Parser<R>, input: &str) -> Option<usize> {
    crate::recovery::farthest(parser.phases(input).problem)
}

/// Shows `observer` each call in the first phase of a parse, and tells whether `input` is valid.
pub fn observe<R: RuleType>(parser: &Parser<R>, input: &str, observer: &mut dyn Observer) -> bool {
    parser.phases(input).observe(observer)
}
