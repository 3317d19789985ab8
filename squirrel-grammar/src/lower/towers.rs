//! Lets an operand with no operator after it leave all levels of precedence at once.
//!
//! A level is a call and then tails that are optional: `Sum <- Product (_ "+" _ Product)*`. Where
//! levels stand on each other, each is rewritten to call the lowest operand itself. Only if one of
//! the operators follows does it go on with the tails, which move to rules of their own.

use squirrel_runtime::program::{ByteSet, Kind};

use super::ir::{Expr, Grammar, Role, Rule, When};
use crate::graph;
use crate::model::{self, Memo};

/// How many hidden rules to look through for what an operand is.
const CALLS_TO_FOLLOW: usize = 3;

#[derive(Clone)]
struct Level {
    /// A call, and the nodes around it.
    operand: Vec<Expr>,
    /// The spacing that all operators come after.
    spacing: Option<usize>,
    /// The first bytes of the operators of this level and those below.
    operators: ByteSet,
    rest: Rest,
}

/// What follows the operand.
#[derive(Clone)]
enum Rest {
    /// These tails, which are still in the level's own rule.
    InPlace(Vec<Expr>),
    Moved(usize),
}

pub(super) fn flatten_towers(grammar: &mut Grammar, source: &model::Grammar) {
    let heads: Vec<Vec<usize>> =
        grammar.rules.iter().map(|rule| head(&rule.body).into_iter().collect()).collect();
    let mut levels: Vec<Option<Level>> = vec![None; grammar.rules.len()];
    for rule in graph::post_order(&heads) {
        let Some(mut level) = as_level(grammar, rule) else { continue };
        let below = heads[rule][0];
        // A rule with a name for messages, or a row that the user asked for, must still be called.
        let definition = grammar.rules[below].definition.map(|id| &source.definitions[id.0]);
        let is_plain =
            definition.is_some_and(|rule| rule.display_name.is_none() && rule.memo != Memo::Always);
        if let Some(lower) =
            levels[below].as_mut().filter(|lower| is_plain && level.can_stand_on(lower, grammar))
            && let Rest::InPlace(tails) = level.rest
        {
            let lower_rest = move_rest(grammar, below, lower);
            let rest = [lower_rest].into_iter().chain(level.operand.drain(1..)).chain(tails);
            level.rest = Rest::InPlace(rest.collect());
            level.operand.clone_from(&lower.operand);
            level.operators = level.operators | lower.operators;
            move_rest(grammar, rule, &mut level);
        }
        levels[rule] = Some(level);
    }
}

fn head(body: &Expr) -> Option<usize> {
    match body.items().first()?.unwrapped().0 {
        Expr::Call(rule) => Some(*rule),
        _ => None,
    }
}

fn as_level(grammar: &Grammar, rule: usize) -> Option<Level> {
    let Rule { body, role: Role::Phrase, cycle: None, captures: 0, .. } = &grammar.rules[rule]
    else {
        return None;
    };
    head(body)?;
    let mut operand = body.items()[0].with_wraps();
    operand.extend_from_slice(&body.items()[1..]);
    let tails =
        operand.split_off(1 + operand[1..].iter().position(|item| !matches!(item, Expr::Wrap(_)))?);
    let mut guards = tails.iter().map(|tail| {
        let step = match tail {
            Expr::Repeat(repeat) if repeat.min == 0 => &repeat.item,
            _ => tail.as_optional()?,
        };
        let spaced = grammar.past_spacing(step).map(|(spacing, first)| (Some(spacing), first));
        spaced.or_else(|| Some((None, grammar.facts(step).guard()?)))
    });
    let (spacing, first) = guards.next()??;
    let operators = guards
        .try_fold(first, |all, guard| Some(all | guard.filter(|guard| guard.0 == spacing)?.1))?;
    Some(Level { operand, spacing, operators, rest: Rest::InPlace(tails) })
}

impl Level {
    /// Whether, with no operator, the nodes that this level puts around `lower` would all vanish.
    fn can_stand_on(&self, lower: &Self, grammar: &Grammar) -> bool {
        let is_one_node = is_one_node(grammar, &lower.operand, CALLS_TO_FOLLOW);
        let vanishes = |wrap: &Expr| is_one_node && matches!(wrap, Expr::Wrap(Kind::Collapsing(_)));
        self.spacing == lower.spacing && self.operand[1..].iter().all(vanishes)
    }
}

/// Whether a rule made of `items` always matches one node and no other text. Errs towards false.
fn is_one_node(grammar: &Grammar, items: &[Expr], calls: usize) -> bool {
    match items {
        [.., Expr::Wrap(kind)] | [Expr::Node(kind, _)] => {
            matches!(kind, Kind::Rule(_) | Kind::Collapsing(_))
        }
        [Expr::Choice(all)] => all.iter().all(|one| is_one_node(grammar, one.items(), calls)),
        [Expr::Call(rule)] => {
            calls > 0 && is_one_node(grammar, grammar.rules[*rule].body.items(), calls - 1)
        }
        _ => false,
    }
}

/// Moves the tails of `rule` to a rule of their own, and gives the call of that.
fn move_rest(grammar: &mut Grammar, rule: usize, level: &mut Level) -> Expr {
    let rest = match &mut level.rest {
        Rest::Moved(rest) => *rest,
        Rest::InPlace(tails) => {
            let body = Expr::sequence(std::mem::take(tails));
            let facts = grammar.facts(&body);
            grammar.rules.push(Rule {
                body,
                facts,
                role: Role::Continuation,
                ..grammar.rules[rule].clone()
            });
            grammar.rules.len() - 1
        }
    };
    level.rest = Rest::Moved(rest);
    let call = Expr::When(Box::new(When {
        spacing: level.spacing,
        first: level.operators,
        then: Expr::Call(rest),
    }));
    grammar.rules[rule].body = Expr::sequence(level.operand.iter().cloned().chain([call.clone()]));
    call
}
