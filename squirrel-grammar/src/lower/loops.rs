//! Finds the left-recursive cycles, and makes loops of those that are loops.
//!
//! `A <- A x / y` matches `y` and then any number of `x`, and so does a rule that reaches that form
//! through others, such as one rule per operator. The rest grow a seed.

use squirrel_runtime::program::Shape;

use super::ir::{Expr, Grammar, Repeat};
use crate::graph;

/// The most expressions to take apart for one rule, and the most rules to go through.
const MOST_PARTS: usize = 2048;
const MOST_CALLS: usize = 8;

/// An alternative of a left-recursive rule.
enum Part {
    /// One that does not start with the rule.
    Base(Expr),
    /// What follows the rule in one that does.
    Step(Expr),
}

pub(super) fn rewrite_loops(grammar: &mut Grammar) {
    for cycle in cycles(grammar) {
        let loops: Vec<_> = cycle.iter().map(|&head| as_loop(grammar, &cycle, head)).collect();
        if loops.iter().any(Option::is_none) {
            if loops.iter().all(Option::is_none) {
                continue;
            }
            keep_growing(grammar, &cycle);
        }
        for (&rule, body) in cycle.iter().zip(loops) {
            if let Some(body) = body {
                grammar.rules[rule].body = body;
            }
        }
    }
}

/// Marks the rules that are left to grow a seed.
pub(super) fn number_cycles(grammar: &mut Grammar) {
    for (number, cycle) in cycles(grammar).into_iter().enumerate() {
        for rule in cycle {
            grammar.rules[rule].cycle = Some(number);
        }
    }
}

/// The left-recursive cycles, each sorted.
fn cycles(grammar: &Grammar) -> Vec<Vec<usize>> {
    let left_calls: Vec<_> =
        grammar.rules.iter().map(|rule| left_calls(grammar, &rule.body)).collect();
    let mut cycles = graph::components(&left_calls);
    cycles.retain(|component| graph::is_cycle(component, &left_calls));
    cycles.iter_mut().for_each(|cycle| cycle.sort_unstable());
    cycles
}

/// How many of the expressions directly inside `expr` can start where it does.
fn left_children(grammar: &Grammar, expr: &Expr) -> usize {
    let children = expr.children();
    match expr {
        Expr::Sequence(_) | Expr::Capture(_) => {
            let consuming = children.iter().position(|child| !grammar.facts(child).is_nullable);
            consuming.map_or(children.len(), |index| index + 1)
        }
        _ => children.len(),
    }
}

fn left_calls(grammar: &Grammar, expr: &Expr) -> Vec<usize> {
    match expr {
        Expr::Call(rule) => vec![*rule],
        _ => {
            let children = &expr.children()[..left_children(grammar, expr)];
            children.iter().flat_map(|child| left_calls(grammar, child)).collect()
        }
    }
}

/// Copies a cycle for those of its rules that are no loops, which need all of it to grow a seed.
fn keep_growing(grammar: &mut Grammar, cycle: &[usize]) {
    fn redirect(grammar: &Grammar, expr: &mut Expr, copy_of: &dyn Fn(usize) -> Option<usize>) {
        if let Expr::Call(rule) = expr {
            *rule = copy_of(*rule).unwrap_or(*rule);
        }
        let count = left_children(grammar, expr);
        for child in &mut expr.children_mut()[..count] {
            redirect(grammar, child, copy_of);
        }
    }

    let first_copy = grammar.rules.len();
    for &rule in cycle {
        let mut copy = grammar.rules[rule].clone();
        redirect(grammar, &mut copy.body, &|rule| {
            Some(first_copy + cycle.binary_search(&rule).ok()?)
        });
        grammar.rules.push(copy);
    }
    for (index, &rule) in cycle.iter().enumerate() {
        grammar.rules[rule].body = Expr::Call(first_copy + index);
    }
}

/// The body of `head` as a loop, if its steps stand together. A base before them never grows.
fn as_loop(grammar: &Grammar, cycle: &[usize], head: usize) -> Option<Expr> {
    let mut splitter = Splitter { grammar, cycle, head, open: Vec::new(), parts: 0 };
    let (mut before, mut steps, mut seeds) = (Vec::new(), Vec::new(), Vec::new());
    for part in splitter.split(&grammar.rules[head].body)? {
        match part {
            Part::Base(base) if steps.is_empty() => before.push(base),
            Part::Base(base) => seeds.push(base),
            Part::Step(step) if seeds.is_empty() => steps.push(step),
            Part::Step(_) => return None,
        }
    }
    let growth = Repeat { item: Expr::choice(steps), min: 0, max: None, shape: Shape::Growth };
    before.push(Expr::sequence([Expr::choice(seeds), Expr::Repeat(Box::new(growth))]));
    Some(Expr::choice(before))
}

struct Splitter<'g> {
    grammar: &'g Grammar,
    cycle: &'g [usize],
    head: usize,
    /// The other rules of the cycle that are being taken apart.
    open: Vec<usize>,
    parts: usize,
}

impl Splitter<'_> {
    fn split(&mut self, expr: &Expr) -> Option<Vec<Part>> {
        self.parts += 1;
        if self.parts > MOST_PARTS {
            return None;
        }
        if !self.starts_with_cycle(expr) {
            return Some(vec![Part::Base(expr.clone())]);
        }
        match expr {
            Expr::Call(rule) if *rule == self.head => Some(vec![Part::Step(Expr::EMPTY)]),
            Expr::Call(rule) if !self.open.contains(rule) && self.open.len() < MOST_CALLS => {
                self.open.push(*rule);
                let parts = self.split(&self.grammar.rules[*rule].body);
                self.open.pop();
                parts
            }
            Expr::Node(kind, inner) => {
                let wrap = |part| match part {
                    Part::Base(base) => Part::Base(Expr::Node(*kind, Box::new(base))),
                    Part::Step(step) => Part::Step(Expr::sequence([step, Expr::Wrap(*kind)])),
                };
                Some(self.split(inner)?.into_iter().map(wrap).collect())
            }
            Expr::Choice(alternatives) => {
                let mut parts = Vec::new();
                for alternative in alternatives {
                    parts.extend(self.split(alternative)?);
                }
                Some(parts)
            }
            Expr::Sequence(items) => {
                let (first, rest) = (&items[0], Expr::Sequence(items[1..].to_vec()));
                if self.grammar.facts(first).is_nullable && self.starts_with_cycle(&rest) {
                    return None;
                }
                let steps = self.split(first)?.into_iter().map(|part| match part {
                    Part::Step(step) => Some(step),
                    Part::Base(_) => None,
                });
                let steps: Vec<Expr> = steps.collect::<Option<_>>()?;
                Some(vec![Part::Step(Expr::sequence([Expr::choice(steps), rest]))])
            }
            _ => None,
        }
    }

    fn starts_with_cycle(&self, expr: &Expr) -> bool {
        left_calls(self.grammar, expr).iter().any(|rule| self.cycle.binary_search(rule).is_ok())
    }
}
