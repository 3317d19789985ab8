//! Makes an automaton of each `@longest` cycle, once for each rule by which it can be entered.
//!
//! ```text
//! @longest Prefix <- Call / Field / Name;   Call <- Prefix "()";   Field <- Prefix "." Name;
//! ```
//!
//! has a route per alternative, such as one from `Prefix` to `Field` that matches `"." Name`, and
//! one from `Field` to `Prefix` that only makes the node. A rule that leads nowhere but through such
//! an empty route needs no state of its own, unless it is the goal. So for `Prefix` there is one
//! state, with one route in and two back to itself.

use super::ir::{Expr, Grammar, Route, Search};
use super::loops::cycles;
use crate::{graph, model};

/// An alternative of a rule of the cycle.
#[derive(Clone)]
struct Way {
    /// The place in the cycle of the rule that it begins with, unless it is a base case.
    from: Option<usize>,
    /// The rest of it.
    step: Expr,
}

pub(super) fn rewrite_searches(grammar: &mut Grammar, source: &model::Grammar) {
    for cycle in cycles(grammar) {
        let mut definitions = cycle.iter().filter_map(|&rule| grammar.rules[rule].definition);
        if definitions.all(|id| source.definitions[id.0].longest.is_none()) {
            continue;
        }
        let ways: Vec<_> =
            cycle.iter().map(|&rule| ways(&grammar.rules[rule].body, &cycle)).collect();
        for (goal, &rule) in cycle.iter().enumerate() {
            let search = search(grammar, merge_states(ways.clone(), goal), goal);
            (grammar.rules[rule].body, grammar.rules[rule].cycle) =
                (Expr::Search(Box::new(search)), None);
        }
    }
}

fn ways(expr: &Expr, cycle: &[usize]) -> Vec<Way> {
    let followed_by = |first: &Expr, rest: &[Expr]| {
        let extend = |Way { from, step }| Way {
            from,
            step: Expr::sequence([step].into_iter().chain(rest.iter().cloned())),
        };
        ways(first, cycle).into_iter().map(extend).collect()
    };
    match expr {
        _ if !expr.is_recursive() => vec![Way { from: None, step: expr.clone() }],
        Expr::Recursion(rule) => {
            vec![Way { from: cycle.binary_search(rule).ok(), step: Expr::EMPTY }]
        }
        Expr::Node(kind, inner) => followed_by(inner, &[Expr::Wrap(*kind)]),
        Expr::Sequence(items) => followed_by(&items[0], &items[1..]),
        Expr::Choice(alternatives) => alternatives.iter().flat_map(|it| ways(it, cycle)).collect(),
        _ => unreachable!("the checks allow recursion only at the very start of an alternative"),
    }
}

/// Moves the ways to each rule that needs no state into the one rule that it leads to.
fn merge_states(mut rules: Vec<Vec<Way>>, goal: usize) -> Vec<Vec<Way>> {
    for merged in (0..rules.len()).filter(|&rule| rule != goal) {
        let mut uses = rules.iter().enumerate().flat_map(|(rule, ways)| {
            let places = ways.iter().enumerate().filter(|(_, way)| way.from == Some(merged));
            places.map(move |(place, _)| (rule, place))
        });
        let (Some((user, place)), None) = (uses.next(), uses.next()) else { continue };
        let wraps = rules[user][place].step.clone();
        if user != merged && wraps.items().iter().all(|item| matches!(item, Expr::Wrap(_))) {
            let moved = std::mem::take(&mut rules[merged]).into_iter();
            let wrap =
                |Way { from, step }| Way { from, step: Expr::sequence([step, wraps.clone()]) };
            rules[user].splice(place..=place, moved.map(wrap));
        }
    }
    rules
}

fn search(grammar: &Grammar, rules: Vec<Vec<Way>>, goal: usize) -> Search {
    let reached_emptily = |ways: &Vec<Way>| {
        let empty = ways.iter().filter(|way| grammar.facts(&way.step).is_nullable);
        empty.filter_map(|way| way.from).collect()
    };
    let mut order = graph::post_order(&rules.iter().map(reached_emptily).collect::<Vec<_>>());
    order.retain(|&rule| !rules[rule].is_empty());
    let state = |rule| order.iter().position(|&other| other == rule).map_or(0, |place| place + 1);

    let mut routes = Vec::new();
    for (rule, ways) in rules.into_iter().enumerate() {
        routes.extend(ways.into_iter().enumerate().map(|(rank, Way { from, step })| {
            (Route { from: from.map_or(0, state), to: state(rule), rank }, step)
        }));
    }
    routes.sort_by_key(|(route, _)| route.from);
    let (routes, steps) = routes.into_iter().unzip();
    Search { goal: state(goal), routes, steps }
}
