//! The JSON parser that pest's authors publish in pest_grammars.

use pest::Parser;
use pest::iterators::Pairs;
use pest_grammars::json::{JsonParser, Rule};

pub fn parse(text: &str) -> Option<Pairs<'_, Rule>> {
    JsonParser::parse(Rule::json, text).ok()
}

/// Counts the pairs that have a counterpart in `json.peg`.
pub fn count(pairs: Pairs<'_, Rule>) -> usize {
    let rules = pairs.flatten().map(|pair| pair.as_rule());
    rules.filter(|rule| !matches!(rule, Rule::json | Rule::value | Rule::EOI)).count()
}
