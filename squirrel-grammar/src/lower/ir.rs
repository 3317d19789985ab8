//! The lowered form: a plain PEG with explicit trivia, and explicit nodes at the calls that make them.

use squirrel_runtime::program::{Block, ByteSet, Kind, Line, Shape};

use super::Facts;
use crate::charset::CharSet;
use crate::model::{self, DefinitionId, FunctionId, Literal};

/// A lowered grammar. Rules refer to each other by their indices.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The rules. A definition can have several: per argument list and region. They start
    /// with those of the model, in order.
    pub rules: Vec<Rule>,
    /// Per definition, the rule that a parse from it calls. It has none if it has parameters.
    pub entries: Vec<Option<usize>>,
    /// The rules that skip any amount of trivia, or of trivia and line breaks.
    pub skips: Vec<usize>,
}

/// A rule, and what the passes have found out about it.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Where it came from. Only those that skip trivia have no definition.
    pub definition: Option<DefinitionId>,
    /// What it matches.
    pub body: Expr,
    /// Whether it is, or is called from, a rule declared as a token or as trivia.
    pub is_lexical: bool,
    /// The rule that skips trivia around a parse from it.
    pub skip_around: Option<usize>,
    /// How many captures are in scope where it starts. A call gives it the latest so many.
    pub captures: usize,
    /// Whether it calls itself, or a rule that does, in any number of steps.
    pub reaches_recursion: bool,
    /// What its body can do.
    pub facts: Facts,
    /// The left-recursive cycle in which it grows a seed.
    pub cycle: Option<usize>,
    /// What it is to messages and recovery.
    pub role: Role,
    /// Whether a call counts as a level of nesting. Every cycle of calls has such a rule.
    pub nests: bool,
    /// Whether a call from generated code burns fuel.
    pub burns_fuel: bool,
    /// Whether optimised builds copy its code into its callers.
    pub is_inlined: bool,
    /// Why generated code remembers its results, if it does.
    pub row: Option<RowReason>,
}

/// What a rule is to messages and recovery.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// Part of a token, or only literals, which messages name in its place.
    #[default]
    Helper,
    /// A construct made of tokens.
    Phrase,
    /// One unit of text.
    Token,
    /// Optional whitespace and comments. It never fails.
    Spacing,
    /// The rest of the rule that calls it: its wraps start where that rule does.
    Continuation,
}

/// Why a rule has a memo row in generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowReason {
    /// It is marked `@memo(always)`.
    Forced,
    /// Backtracking in this rule can enter it twice at one position.
    Reentered(usize),
}

/// A lowered expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// Text that is not empty.
    Literal(Literal),
    /// A keyword or an operator.
    Word(Box<Word>),
    /// A character of a set, and the set's spelling.
    Class(CharSet, String),
    /// A terminal written in Rust.
    Function(FunctionId),
    /// The body of a rule. It makes no node by itself.
    Call(usize),
    /// A left-recursive call, until the cycles have been rewritten.
    Recursion(usize),
    /// Each in turn. With no items it matches empty input.
    Sequence(Vec<Expr>),
    /// The first that matches. With no alternatives it fails.
    Choice(Vec<Expr>),
    /// A repetition.
    Repeat(Box<Repeat>),
    /// Lookahead.
    Look {
        /// Whether it holds if `inner` fails.
        negated: bool,
        /// What it looks for.
        inner: Box<Expr>,
    },
    /// A node around an expression.
    Node(Kind, Box<Expr>),
    /// A node around all that the rule has matched so far.
    Wrap(Kind),
    /// The first expression, and then the second, which can refer to the text of the first.
    Capture(Box<[Expr; 2]>),
    /// The text of a capture, counting outwards from 0.
    BackReference(usize),
    /// An expression with only these captures in scope, outermost first, each as a back-reference.
    Pass(Vec<usize>, Box<Expr>),
    /// A test of where the next token stands.
    Line(Line),
    /// An expression, with the indentation of a block that starts here.
    Block(Block, Box<Expr>),
    /// Trivia and then an expression, which can ask whether that held a line break.
    Spaced(Box<Spaced>),
    /// The farthest that any way through a `@longest` cycle reaches.
    Search(Box<Search>),
    /// An expression that is left out where it would surely match nothing.
    When(Box<When>),
}

/// A literal that does not match where a rule would match more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    /// The literal, and what is known of the rule on it.
    pub word: model::Word,
    /// The identifier or operator rule, without its refusal of reserved words.
    pub lexicon: usize,
}

/// Trivia and then an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spaced {
    /// The rule that skips the trivia.
    pub skip: usize,
    /// The expression.
    pub inner: Expr,
    /// Whether the trivia is given back if the expression matches empty input.
    pub gives_back: bool,
}

/// The automaton of a `@longest` cycle, for calls of one of its rules. State 0 is the start, and a
/// route that may consume nothing leads to a higher state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Search {
    /// The state of the rule that is called.
    pub goal: usize,
    /// The routes, in order of the states that they leave.
    pub routes: Vec<Route>,
    /// Per route, what it matches. Its wraps make the nodes of the cycle's rules.
    pub steps: Vec<Expr>,
}

/// An alternative of a `@longest` cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route {
    /// The state of the rule that it begins with, or 0 if it is a base case.
    pub from: usize,
    /// The state of the rule that it is an alternative of.
    pub to: usize,
    /// Its place among that rule's alternatives.
    pub rank: usize,
}

impl Search {
    /// Each state in order, as the routes that leave it.
    pub fn states(&self) -> impl Iterator<Item = Vec<(Route, &Expr)>> {
        let count = self.routes.iter().map(|route| route.to + 1).max().unwrap_or(0);
        let all = self.routes.iter().copied().zip(&self.steps);
        (0..count).map(move |state| all.clone().filter(|(route, _)| route.from == state).collect())
    }
}

/// An expression that has no effect unless a certain byte comes next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct When {
    /// The rule that matches any spacing before that byte.
    pub spacing: Option<usize>,
    /// What that byte can be.
    pub first: ByteSet,
    /// The expression, which starts before the spacing.
    pub then: Expr,
}

/// A repetition. An item that matches empty input ends it. That item is dropped, unless there are
/// fewer than `min` without it: then it counts for all that are lacking.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repeat {
    /// What repeats.
    pub item: Expr,
    /// The fewest items.
    pub min: u32,
    /// The most items, which is at least 1.
    pub max: Option<u32>,
    /// Whether the items are the steps of a left-recursive rule.
    pub shape: Shape,
}

impl Rule {
    pub(super) fn new(definition: Option<DefinitionId>, body: Expr, is_lexical: bool) -> Self {
        Self {
            definition,
            body,
            is_lexical,
            skip_around: None,
            captures: 0,
            reaches_recursion: false,
            facts: Facts::default(),
            cycle: None,
            role: Role::default(),
            nests: false,
            burns_fuel: false,
            is_inlined: false,
            row: None,
        }
    }
}

impl Grammar {
    /// Per rule, the rules that it calls.
    pub(super) fn call_graph(&self) -> Vec<Vec<usize>> {
        self.rules.iter().map(|rule| self.calls(&rule.body)).collect()
    }

    /// The rules that `expr` calls, once per call. A word seldom calls its lexicon, so that is left out.
    pub fn calls(&self, expr: &Expr) -> Vec<usize> {
        let mut calls = Vec::new();
        expr.visit(&mut |expr| match expr {
            Expr::Call(rule) | Expr::Recursion(rule) => calls.push(*rule),
            Expr::Spaced(spaced) => calls.push(spaced.skip),
            Expr::When(when) => calls.extend(when.spacing),
            _ => {}
        });
        calls
    }
}
