//! Left-recursive cycles that reject what their rules seem to allow.
//!
//! A seed stops growing as soon as the first alternative to match gets no farther. Whether that
//! loses input depends on the order of all the cycle's alternatives and on the rule by which it is
//! entered, so the check looks for an example. Take
//!
//! ```text
//! Stmt <- Call ";";  Primary <- Call / Field / Name;
//! Call <- Primary "()";  Field <- Primary "." Name;
//! ```
//!
//! Whatever is not left recursion counts as one symbol. That leaves the base case `Name`, and the
//! steps `"()"` and `"." Name`. For each two of these, the shortest sentence is made that has one
//! after the other and ends as a `Call`. On `Name "()" "." Name "()"` the seed stops after two
//! symbols, and that sentence is what the warning shows.

mod seeds;

use rustc_hash::{FxHashMap, FxHashSet};

use self::seeds::Seeds;
use super::facts::Facts;
use super::spellings::{Calls, Spelling, spellings};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind, RuleId, Span};

/// The search is cut off at so many rules in a cycle, sentences, and rules behind a last symbol.
const MAX_MEMBERS: usize = 48;
const MAX_SENTENCES: usize = 1000;
const REACH: usize = 256;

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    // These say more exactly what is wrong, and whoever allows them means it.
    let is_exact = |code| matches!(code, Code::SeedAlwaysWins | Code::UnreachableAlternative);
    let reported: FxHashSet<Span> =
        diagnostics.iter().filter(|it| is_exact(it.code)).map(|it| it.span).collect();
    let is_reported = |&rule: &RuleId| {
        facts.body(rule).alternatives().iter().any(|it| reported.contains(&it.span))
    };
    let entries = entries(facts);
    for cycle in &facts.cycles {
        let members = &cycle.members[..];
        if !cycle.is_longest && members.len() <= MAX_MEMBERS && !members.iter().any(is_reported) {
            diagnostics.extend(Search::new(facts, members).run(&entries));
        }
    }
}

/// The rules that are called other than by left recursion, each with one such call.
fn entries(facts: &Facts) -> FxHashMap<RuleId, Option<Span>> {
    let mut entries: FxHashMap<_, _> = facts.roots.iter().map(|&root| (root, None)).collect();
    for expr in facts.in_use.iter().flat_map(|&rule| facts.body(rule).descendants()) {
        if let ExprKind::Call { rule, is_left_recursive: false, .. } = expr.kind {
            entries.entry(rule).or_insert(Some(expr.span));
        }
    }
    entries
}

/// One way to make a match of `member`: a match of `from`, unless it is a base case, then `symbols`.
struct Production<'g> {
    member: RuleId,
    from: Option<RuleId>,
    symbols: Spelling<'g>,
    /// Whether it can end with a member, which would take any step that came next for itself.
    is_open: bool,
}

/// Productions of which each extends the one before.
type Chain<'p> = Vec<&'p Production<'p>>;

struct Search<'a> {
    facts: &'a Facts<'a>,
    members: &'a [RuleId],
    productions: Vec<Production<'a>>,
}

impl<'a> Search<'a> {
    fn new(facts: &'a Facts<'a>, members: &'a [RuleId]) -> Self {
        let mut productions = Vec::new();
        for &member in members {
            for alternative in facts.body(member).alternatives() {
                for mut symbols in spellings(facts.grammar, alternative, Calls::Kept) {
                    let from = symbols.first().and_then(|first| match first.kind {
                        ExprKind::Call { rule, is_left_recursive: true, .. } => Some(rule),
                        _ => None,
                    });
                    symbols.drain(..usize::from(from.is_some()));
                    let is_open = can_end_with_member(&symbols, member, facts);
                    productions.push(Production { member, from, symbols, is_open });
                }
            }
        }
        Self { facts, members, productions }
    }

    fn run(&self, entries: &FxHashMap<RuleId, Option<Span>>) -> Option<Diagnostic> {
        let mut seeds = Seeds::new(self.facts);
        let (entry, chain) = self.sentences(entries).into_iter().find(|(entry, chain)| {
            seeds.read(chain.iter().flat_map(|production| &production.symbols).copied());
            seeds.stops_early(*entry) && is_sound(chain, &mut seeds)
        })?;
        Some(self.report(entry, entries[&entry], &chain))
    }

    /// Chains that end in a member by which the cycle is entered, the shortest first.
    fn sentences(&self, entries: &FxHashMap<RuleId, Option<Span>>) -> Vec<(RuleId, Chain<'_>)> {
        let origins = self.members.iter().copied().map(Some).chain([None]);
        let ways: FxHashMap<_, _> = origins.map(|from| (from, self.ways_from(from))).collect();
        let way = |from: Option<RuleId>, to: Option<RuleId>| Some(&ways[&from].get(&to)?[..]);
        let is_first = |it: &&Production| !it.is_open && (it.from.is_none() || is_step(it));

        let entries = self.members.iter().filter(|member| entries.contains_key(member));
        let pairs = self.productions.iter().filter(is_first).flat_map(|first| {
            self.productions.iter().filter(|it| is_step(it)).map(move |second| (first, second))
        });
        let triples = pairs.flat_map(|pair| entries.clone().map(move |&entry| (pair, entry)));
        let mut sentences: Vec<_> = (triples.take(MAX_SENTENCES))
            .filter_map(|((first, second), entry)| {
                let before = way(None, first.from)?;
                let between = way(Some(first.member), second.from)?;
                let after = way(Some(second.member), Some(entry))?;
                let chain = [before, &[first], between, &[second], after].concat();
                (!second.is_open || length(after) == 0).then_some((entry, chain))
            })
            .collect();
        sentences.sort_by_cached_key(|(_, chain)| length(chain));
        sentences
    }

    /// The shortest chain that makes each member out of a match of `from`, or out of nothing.
    fn ways_from(&self, from: Option<RuleId>) -> FxHashMap<Option<RuleId>, Chain<'_>> {
        let mut ways = FxHashMap::from_iter([(from, Chain::new())]);
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for last in self.productions.iter().filter(|production| !production.is_open) {
                let Some(way) = ways.get(&last.from) else { continue };
                let known = ways.get(&Some(last.member));
                if known.is_none_or(|known| length(way) + last.symbols.len() < length(known)) {
                    ways.insert(Some(last.member), [&way[..], &[last]].concat());
                    is_settled = false;
                }
            }
        }
        ways
    }

    fn report(&self, entry: RuleId, call: Option<Span>, chain: &Chain) -> Diagnostic {
        let facts = self.facts;
        let symbols = chain.iter().flat_map(|production| &production.symbols);
        let symbols = symbols.filter(|symbol| !facts.grammar.can_be_empty(symbol));
        let sentence = symbols.map(|symbol| facts.spell(symbol)).collect::<Vec<_>>().join(" ");
        let uses = |&&member: &&RuleId| {
            self.productions.iter().filter(|production| production.from == Some(member)).count()
        };
        let hub = facts.name(*self.members.iter().max_by_key(uses).unwrap_or(&entry));
        let message = format!(
            "this left recursion loses input: `{}` does not match all of `{sentence}`",
            facts.name(entry)
        );
        let help = format!(
            "mark `{hub}` as `@longest`, so that neither the order of alternatives nor the rule \
             that is called first matters"
        );
        let span = facts.grammar.definition_of(entry).span;
        let warning = Diagnostic::new(Code::LosesInput, span, message, help);
        match call {
            Some(call) => warning.with_related(call, "the cycle is entered here"),
            None => warning,
        }
    }
}

fn is_step(production: &Production) -> bool {
    production.from.is_some() && !production.symbols.is_empty()
}

fn length(chain: &[&Production]) -> usize {
    chain.iter().map(|production| production.symbols.len()).sum()
}

/// Whether each production takes just its own symbols, as it has to for `@longest` to help.
fn is_sound(chain: &Chain, seeds: &mut Seeds) -> bool {
    let mut end = 0;
    chain.iter().all(|production| {
        let seed = production.from.map(|from| (from, end));
        end += production.symbols.len();
        seeds.can_extend(seed, production.member, end)
    })
}

/// Whether `symbols` can end with a rule of the cycle of `member`. It errs towards yes.
fn can_end_with_member(symbols: &[&Expr], member: RuleId, facts: &Facts) -> bool {
    fn last_parts<'e>(parts: &[&'e Expr], facts: &Facts) -> Vec<&'e Expr> {
        let required = parts.iter().rposition(|part| !facts.grammar.can_be_empty(part));
        parts[required.unwrap_or(0)..].to_vec()
    }

    let (mut pending, mut seen) = (last_parts(symbols, facts), FxHashSet::default());
    while let Some(expr) = pending.pop() {
        match expr.kind {
            ExprKind::Call { rule, .. } => {
                if facts.share_a_cycle(member, rule) || seen.len() == REACH {
                    return true;
                }
                pending.extend(seen.insert(rule).then(|| facts.body(rule)));
            }
            ExprKind::Sequence(_) => pending.extend(last_parts(&expr.children(), facts)),
            ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_) => {}
            _ => pending.extend(expr.children()),
        }
    }
    false
}
