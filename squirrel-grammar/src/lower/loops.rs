//! Makes loops of the left-recursive cycles that are loops.
//!
//! `A <- A x / y` matches `y` and then any number of `x`, and so does a rule that reaches that form
//! through others, such as one rule per operator. The rest grow a seed.

use squirrel_runtime::program::Shape;

use super::ir::{Expr, Grammar, Repeat};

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

/// The rules of each cycle that is left, in order.
pub(super) fn cycles(grammar: &Grammar) -> Vec<Vec<usize>> {
    let mut cycles = Vec::new();
    for (index, cycle) in
        grammar.rules.iter().enumerate().filter_map(|(i, it)| Some((i, it.cycle?)))
    {
        cycles.resize(cycles.len().max(cycle + 1), Vec::new());
        cycles[cycle].push(index);
    }
    cycles.retain(|members| !members.is_empty());
    cycles
}

pub(super) fn rewrite_loops(grammar: &mut Grammar) {
    for cycle in cycles(grammar) {
        let loops: Vec<_> = cycle.iter().map(|&head| as_loop(grammar, head)).collect();
        if loops.iter().all(Option::is_none) {
            continue;
        }
        if loops.iter().any(Option::is_none) {
            keep_growing(grammar, &cycle);
        }
        for (&rule, body) in cycle.iter().zip(loops) {
            grammar.rules[rule].cycle = None;
            if let Some(body) = body {
                grammar.rules[rule].body = body;
            }
        }
    }
}

/// Makes plain calls of the left-recursive ones that are left.
pub(super) fn forget_recursion(grammar: &mut Grammar) {
    grammar.rules.iter_mut().for_each(|rule| redirect(&mut rule.body, &|callee| callee));
}

fn redirect(body: &mut Expr, target: &dyn Fn(usize) -> usize) {
    body.rewrite(&mut |expr| match expr {
        Expr::Recursion(callee) => Expr::Call(target(callee)),
        other => other,
    });
}

/// Copies a cycle for those of its rules that are no loops, which need all of it to grow a seed.
fn keep_growing(grammar: &mut Grammar, cycle: &[usize]) {
    let first_copy = grammar.rules.len();
    for (index, &rule) in cycle.iter().enumerate() {
        let mut copy = grammar.rules[rule].clone();
        redirect(&mut copy.body, &|callee| first_copy + cycle.partition_point(|&it| it < callee));
        grammar.rules.push(copy);
        grammar.rules[rule].body = Expr::Call(first_copy + index);
    }
}

/// The body of `head` as a loop, if its steps stand together. A base before them never grows.
fn as_loop(grammar: &Grammar, head: usize) -> Option<Expr> {
    let mut splitter = Splitter { grammar, head, open: Vec::new(), parts: 0 };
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
        if !expr.is_recursive() {
            return Some(vec![Part::Base(expr.clone())]);
        }
        match expr {
            Expr::Recursion(rule) if *rule == self.head => Some(vec![Part::Step(Expr::EMPTY)]),
            Expr::Recursion(rule) if !self.open.contains(rule) && self.open.len() < MOST_CALLS => {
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
                if self.grammar.facts(first).is_nullable && rest.is_recursive() {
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
}
