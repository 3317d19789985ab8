//! From syntax to the model: attributes understood, names bound and parameters expanded.
//!
//! There is a model even if there are mistakes, so that the checks can go on to find more. Whatever
//! is wrong stands in it as a Rust function, about which no check assumes anything.

mod attributes;
mod captures;
mod expand;
mod lift;
mod names;
mod roles;
mod uses;

use rustc_hash::FxHashMap;

use self::names::Names;
pub use self::uses::Use;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{MAX_NAMES, MAX_SPACINGS};
use crate::model::{Definition, Grammar, Spacing, Span};
use crate::sources::{Languages, Sources};

/// A grammar's model, what its `@allow` attributes silence, and what its names refer to.
pub struct Resolved {
    pub grammar: Grammar,
    pub allowances: Allowances,
    pub uses: Vec<Use>,
}

/// The codes that are allowed within each rule, in the order of the rules.
pub struct Allowances(Vec<(Span, Vec<Code>)>);

pub fn resolve(
    sources: &Sources,
    languages: &Languages,
    diagnostics: &mut Vec<Diagnostic>,
) -> Resolved {
    let names = Names::collect(sources, languages, diagnostics);
    let uses = uses::check(&names, diagnostics);

    let (mut definitions, mut allowances) = (Vec::new(), Vec::new());
    for id in names.ids() {
        captures::check(names.rule(id), diagnostics);
        let (definition, allowed) = attributes::interpret(id, &names, diagnostics);
        definitions.push(definition);
        allowances.push((names.rule(id).span, allowed));
    }
    allowances.sort_by_key(|(span, _)| *span);
    roles::check(&names, &definitions, diagnostics);
    limit_spacings(&mut definitions, diagnostics);

    let mut grammar = expand::expand(&names, definitions, diagnostics);
    crate::analysis::analyse(&mut grammar);
    check_size(&grammar, diagnostics);
    Resolved { grammar, allowances: Allowances(allowances), uses }
}

impl Allowances {
    /// Whether the rule that holds `place` allows `code`.
    pub fn allow(&self, code: Code, place: Span) -> bool {
        let index = self.0.partition_point(|(rule, _)| rule.end <= place.start);
        self.0.get(index).is_some_and(|(rule, codes)| rule.contains(place) && codes.contains(&code))
    }
}

/// Takes away the choices of trivia that are beyond the limit, before rules are copied for each.
fn limit_spacings(definitions: &mut [Definition], diagnostics: &mut Vec<Diagnostic>) {
    let mut known = FxHashMap::<_, Vec<_>>::default();
    for definition in definitions {
        let Spacing::Rules(rules) = &definition.spacing else { continue };
        let known = known.entry(definition.language).or_default();
        if known.contains(rules) {
            continue;
        }
        if known.len() < MAX_SPACINGS {
            known.push(rules.clone());
            continue;
        }
        let message = format!("the grammar has more than {MAX_SPACINGS} kinds of `@spacing`");
        let help = "use a list that another rule has, in the same order";
        diagnostics.push(Diagnostic::new(Code::TooManySpacings, definition.span, message, help));
        definition.spacing = Spacing::Inherited;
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
