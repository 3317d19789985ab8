//! What `--explain` says of words, regions and layout, all of which the model knows.

use std::collections::BTreeMap;

use squirrel_grammar::model::{
    Block, ExprKind, Grammar, Lexicon, Line, Region, Role, RuleId, Word,
};

use super::{Finding, distinct, listed};

/// The sections that have something to say.
pub fn sections(grammar: &Grammar) -> impl Iterator<Item = (&'static str, Vec<Finding>)> {
    let is_operator = |it: &Lexicon| grammar.definition_of(it.rule).role == Role::Operator;
    let sections = [
        ("Keywords", words(grammar, |it| if is_operator(it) { &[] } else { &it.words })),
        ("Reserved words", words(grammar, |it| &it.reserved)),
        ("Operators", words(grammar, |it| if is_operator(it) { &it.words } else { &[] })),
        ("Regions", regions(grammar)),
        (
            "Layout and passed captures",
            grammar.rule_ids().filter_map(|it| context(grammar, it)).collect(),
        ),
    ];
    sections.into_iter().filter(|(_, findings)| !findings.is_empty())
}

fn words(grammar: &Grammar, select: impl Fn(&Lexicon) -> &[Word]) -> Vec<Finding> {
    let describe = |lexicon: &Lexicon| {
        let spell = |Word { literal, .. }: &Word| {
            format!("{:?}{}", literal.text, if literal.ignores_case { "i" } else { "" })
        };
        let mut words: Vec<_> = select(lexicon).iter().map(spell).collect();
        words.sort();
        (!words.is_empty()).then(|| (listed(grammar, [lexicon.rule]), words.join(" ")))
    };
    grammar.lexicons.iter().filter_map(describe).collect()
}

/// The rules at which a parse from the first one changes what it skips, if it ever does.
fn regions(grammar: &Grammar) -> Vec<Finding> {
    let start = grammar.definitions[0].rule;
    let region = |rule: RuleId| grammar.rules[rule.0].region;
    let mut borders = BTreeMap::<Region, Vec<RuleId>>::new();
    for caller in grammar.reachable_from(Vec::from_iter(start)) {
        let callees = grammar.rules[caller.0].body.descendants().filter_map(|expr| expr.callee());
        for callee in callees.filter(|&it| ![Region::Token, region(caller)].contains(&region(it))) {
            borders.entry(region(callee)).or_default().push(callee);
        }
    }
    if borders.is_empty() {
        return Vec::new();
    }
    if let Some(start) = start.filter(|&start| region(start) != Region::Token) {
        borders.entry(region(start)).or_default().push(start);
    }
    let describe = |mut rules: Vec<RuleId>| {
        rules.sort_by_key(|rule| grammar.rules[rule.0].definition);
        let trivia = match grammar.trivia_in(rules[0]) {
            [] => "nothing".to_owned(),
            trivia => listed(grammar, trivia.iter().copied()),
        };
        (listed(grammar, rules), format!("from here on, skips {trivia}"))
    };
    borders.into_values().map(describe).collect()
}

fn context(grammar: &Grammar, rule: RuleId) -> Option<Finding> {
    let forms = grammar.rules[rule.0].body.descendants().filter_map(|expr| match expr.kind {
        ExprKind::Line(Line::Ended) => Some("tests for @newline"),
        ExprKind::Line(Line::Next) => Some("moves to the @nextline"),
        ExprKind::Line(Line::Deeper) => Some("moves to a @deeper line"),
        ExprKind::Block(Block::Indented, _) => Some("opens an @indented block"),
        ExprKind::Block(Block::Aligned, _) => Some("opens an @aligned block"),
        _ => None,
    });
    let captures =
        (grammar.rules[rule.0].captures > 0).then_some("is given captures by its caller");
    let remarks: Vec<_> = distinct(captures.into_iter().chain(forms)).collect();
    (!remarks.is_empty()).then(|| (listed(grammar, [rule]), remarks.join("; ")))
}
