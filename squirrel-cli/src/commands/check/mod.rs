//! `squirrel check`: a grammar's diagnostics, and what the analyses make of it.

mod context;

use std::collections::{BTreeMap, HashSet};
use std::hash::Hash;
use std::io::{self, Write};

use squirrel_grammar::lower::Rewrites;
use squirrel_grammar::lower::ir::{self, Expr, Role, RowReason};
use squirrel_grammar::model::{self, DefinitionId, RuleId};

use crate::args::Check;
use crate::console::Console;
use crate::failure::Failure;
use crate::grammar::Grammar;

/// The names of some rules, and what there is to say about them.
type Finding = (String, String);

pub fn run(args: &Check, console: &mut Console) -> Result<(), Failure> {
    let grammar = Grammar::load(&args.grammar, Rewrites::All)?;
    grammar.show_warnings(console);
    if args.explain {
        for (title, findings) in explain(&grammar) {
            write_section(&mut console.out, title, findings)?;
        }
    }
    Ok(())
}

/// What the analyses make of a grammar, in sections with titles.
pub fn explain(grammar: &Grammar) -> Vec<(&'static str, Vec<Finding>)> {
    let reached = reached_from_start(&grammar.lowered);
    let sections = [
        ("Left-recursive cycles", cycles(grammar, &reached)),
        ("Tokens", with_role(grammar, Role::Token)),
        ("Spacing", with_role(grammar, Role::Spacing)),
        ("Memo rows in generated code", memo_rows(grammar, &reached)),
    ];
    let sections = sections.into_iter().chain(context::sections(&grammar.model));
    sections.map(|(title, findings)| (title, distinct(findings).collect())).collect()
}

fn write_section(out: &mut impl Write, title: &str, findings: Vec<Finding>) -> io::Result<()> {
    if findings.is_empty() {
        return writeln!(out, "{title}: none");
    }
    writeln!(out, "{title}:")?;
    findings.iter().try_for_each(|(names, remark)| writeln!(out, "  {names}: {remark}"))
}

/// The rules that a parse from the first one can call.
///
/// A loop takes in the other rules of its cycle, which are then left only as start rules.
fn reached_from_start(grammar: &ir::Grammar) -> HashSet<usize> {
    let start = grammar.entries.first().copied().flatten();
    let mut pending: Vec<_> = start.into_iter().chain(grammar.skips.clone()).collect();
    let mut reached = HashSet::new();
    while let Some(rule) = pending.pop() {
        if reached.insert(rule) {
            pending.extend(grammar.calls(&grammar.rules[rule].body));
        }
    }
    reached
}

fn cycles(grammar: &Grammar, reached: &HashSet<usize>) -> Vec<Finding> {
    let model = &grammar.model;
    // Lowering keeps each of the model's rules at its index.
    let mut members = BTreeMap::<usize, Vec<usize>>::new();
    for (index, rule) in model.rules.iter().enumerate() {
        if let Some(cycle) = rule.cycle {
            members.entry(cycle).or_default().push(index);
        }
    }
    let mut cycles: Vec<_> = members.into_values().collect();
    cycles.iter_mut().for_each(|cycle| cycle.sort_by_key(|&rule| model.rules[rule].definition));
    cycles.sort_by_key(|cycle| model.rules[cycle[0]].definition);

    let names = |rules: &[usize]| listed(model, rules.iter().copied().map(RuleId));
    let is_longest = |&rule: &usize| model.definition_of(RuleId(rule)).longest.is_some();
    let describe = |cycle: &Vec<usize>| {
        let (seeds, loops): (Vec<_>, Vec<_>) =
            cycle.iter().partition(|&&rule| grows_seed(&grammar.lowered, rule));
        let remark = match (&loops[..], &seeds[..]) {
            _ if cycle.iter().any(is_longest) => "takes the longest match".to_owned(),
            (_, []) => "runs as a plain loop".to_owned(),
            ([], _) => "grows a seed".to_owned(),
            _ if !seeds.iter().any(|rule| reached.contains(rule)) => {
                format!("runs as a plain loop, unless a parse starts at {}", names(&seeds))
            }
            _ => format!(
                "runs as a plain loop from {}, and grows a seed from {}",
                names(&loops),
                names(&seeds)
            ),
        };
        (names(cycle), remark)
    };
    cycles.iter().map(describe).collect()
}

fn grows_seed(grammar: &ir::Grammar, index: usize) -> bool {
    let rule = &grammar.rules[index];
    // Where others of its cycle became loops, a rule hands over to a copy of itself that grows.
    let grower = match rule.body {
        Expr::Call(copy) if grammar.rules[copy].definition == rule.definition => {
            &grammar.rules[copy]
        }
        _ => rule,
    };
    grower.cycle.is_some()
}

/// The rules that are declared or inferred to have the `wanted` role.
fn with_role(grammar: &Grammar, wanted: Role) -> Vec<Finding> {
    let rules = grammar.lowered.rules.iter().filter(|rule| rule.role == wanted);
    let inferred: HashSet<_> = rules.filter_map(|rule| rule.definition).collect();
    let describe = |(index, definition): (usize, &model::Definition)| {
        let (role, remark) = match definition.role {
            model::Role::Token => (Role::Token, "marked @token"),
            model::Role::Identifier(_) => (Role::Token, "marked @identifier"),
            model::Role::Operator => (Role::Token, "marked @operator"),
            model::Role::Trivia => (Role::Spacing, "marked @trivia"),
            model::Role::Phrase if inferred.contains(&DefinitionId(index)) => (wanted, "inferred"),
            model::Role::Phrase => return None,
        };
        (role == wanted).then(|| (definition.name.clone(), remark.to_owned()))
    };
    grammar.model.definitions.iter().enumerate().filter_map(describe).collect()
}

fn memo_rows(grammar: &Grammar, reached: &HashSet<usize>) -> Vec<Finding> {
    let describe = |(index, rule): (usize, &ir::Rule)| {
        let reason = match rule.row {
            Some(RowReason::Forced) => "marked @memo(always)".to_owned(),
            Some(RowReason::Reentered(by)) => format!(
                "backtracking in {} can enter it twice at one position",
                grammar.name_of(by)
            ),
            None if rule.cycle.is_some() && reached.contains(&index) => {
                "holds the seed of its left recursion".to_owned()
            }
            None => return None,
        };
        Some((grammar.name_of(index).to_owned(), reason))
    };
    grammar.lowered.rules.iter().enumerate().filter_map(describe).collect()
}

/// The distinct names of `rules`, with commas between them.
fn listed(grammar: &model::Grammar, rules: impl IntoIterator<Item = RuleId>) -> String {
    let names = rules.into_iter().map(|rule| grammar.definition_of(rule).name.as_str());
    distinct(names).collect::<Vec<_>>().join(", ")
}

/// The first of each set of equal items. One definition can give several lowered rules.
fn distinct<T: Clone + Eq + Hash>(items: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    let mut seen = HashSet::new();
    items.into_iter().filter(move |item| seen.insert(item.clone()))
}
