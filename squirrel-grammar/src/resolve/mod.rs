//! From syntax to the model: attributes understood, names bound and parameters expanded.
//!
//! There is a model even if there are mistakes, so that the checks can go on to find more. Whatever
//! is wrong stands in it as a Rust function, about which no check assumes anything.

mod attributes;
mod captures;
mod expand;
mod lift;
mod names;

use self::names::Names;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::MAX_NAMES;
use crate::model::{Definition, Grammar, Role, Span};
use crate::syntax::Rule;

/// A grammar's model, and what its `@allow` attributes silence.
pub struct Resolved {
    pub grammar: Grammar,
    pub allowances: Allowances,
}

/// The codes that are allowed within each rule, in the order of the rules.
pub struct Allowances(Vec<(Span, Vec<Code>)>);

pub fn resolve(rules: &[Rule], diagnostics: &mut Vec<Diagnostic>) -> Resolved {
    let names = Names::collect(rules, diagnostics);
    names.check_references(diagnostics);

    let (mut definitions, mut allowances) = (Vec::new(), Vec::new());
    for rule in rules {
        captures::check(rule, diagnostics);
        let (definition, allowed) = attributes::interpret(rule, &names, diagnostics);
        definitions.push(definition);
        allowances.push((rule.span, allowed));
    }
    check_roles(rules, &definitions, diagnostics);

    let mut grammar = expand::expand(&names, definitions, diagnostics);
    crate::analysis::analyse(&mut grammar);
    check_size(&grammar, diagnostics);
    Resolved { grammar, allowances: Allowances(allowances) }
}

impl Allowances {
    /// Whether the rule that holds `place` allows `code`.
    pub fn allow(&self, code: Code, place: Span) -> bool {
        let index = self.0.partition_point(|(rule, _)| rule.end <= place.start);
        self.0.get(index).is_some_and(|(rule, codes)| rule.contains(place) && codes.contains(&code))
    }
}

/// The parser calls some rules by itself, so it must know which they are and have no need of arguments.
fn check_roles(rules: &[Rule], definitions: &[Definition], diagnostics: &mut Vec<Diagnostic>) {
    let mut identifier = None;
    for (index, (rule, definition)) in rules.iter().zip(definitions).enumerate() {
        if let Role::Identifier(_) = definition.role {
            let first = *identifier.get_or_insert(definition.span);
            if first != definition.span {
                let message = "a grammar has only one `@identifier` rule";
                let mistake = Diagnostic::new(
                    Code::ConflictingAttributes,
                    definition.span,
                    message,
                    "mark this one `@token`",
                );
                diagnostics.push(mistake.with_related(first, "this is the first"));
            }
        }
        let (what, help) = match definition.role {
            _ if rule.parameters.is_empty() => continue,
            Role::Trivia => ("a `@trivia` rule", "mark a rule that uses this one instead"),
            Role::Identifier(_) => {
                ("the `@identifier` rule", "mark a rule that uses this one instead")
            }
            _ if index == 0 => {
                ("the start rule", "the first rule is the start rule: put another first")
            }
            _ => continue,
        };
        let message = format!("{what} cannot have parameters");
        diagnostics.push(Diagnostic::new(
            Code::MisplacedParameters,
            definition.span,
            message,
            help,
        ));
    }
}

fn check_size(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let count = grammar.definitions.len() + grammar.labels.len();
    if let Some(last) = grammar.definitions.last().filter(|_| count > MAX_NAMES) {
        let message =
            format!("the grammar has {count} rules and labels, and the limit is {MAX_NAMES}");
        diagnostics.push(Diagnostic::new(
            Code::TooManyNames,
            last.span,
            message,
            "split it into several grammars",
        ));
    }
}
