//! The lowered form: a plain PEG with explicit trivia, and explicit nodes at the calls that make them.

use squirrel_runtime::program::{ByteSet, Kind, Shape};

use super::Facts;
use crate::charset::CharSet;
use crate::model::{DefinitionId, FunctionId, Literal};

/// A lowered grammar. Rules refer to each other by their indices.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The rules. A definition can have several: per argument list, and inside tokens or not.
    pub rules: Vec<Rule>,
    /// Per definition, the rule that a parse from it calls. It has none if it has parameters.
    pub entries: Vec<Option<usize>>,
    /// The rule that skips any amount of trivia.
    pub skip: Option<usize>,
}

/// A rule, and what the passes have found out about it.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Where it came from. Only the rule that skips trivia has no definition.
    pub definition: Option<DefinitionId>,
    /// What it matches.
    pub body: Expr,
    /// Whether it is, or is called from, a rule declared as a token or as trivia.
    pub is_lexical: bool,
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
    /// A character of a set, and the set's spelling.
    Class(CharSet, String),
    /// A terminal written in Rust.
    Function(FunctionId),
    /// The body of a rule. It makes no node by itself.
    Call(usize),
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
    /// Trivia and then an expression. If that matches empty input, the trivia is given back.
    Spaced(Box<Expr>),
    /// An expression that is left out where it would surely match nothing.
    When(Box<When>),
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

    /// The rules that `expr` calls, once per call.
    pub fn calls(&self, expr: &Expr) -> Vec<usize> {
        let mut calls = Vec::new();
        expr.visit(&mut |expr| match expr {
            Expr::Call(rule) => calls.push(*rule),
            Expr::Spaced(_) => calls.extend(self.skip),
            Expr::When(when) => calls.extend(when.spacing),
            _ => {}
        });
        calls
    }

    /// The rule that skips trivia around a parse from `entry`.
    pub fn skip_around(&self, entry: usize) -> Option<usize> {
        self.skip.filter(|_| !self.rules[entry].is_lexical)
    }
}

impl Expr {
    pub(super) const EMPTY: Self = Self::Sequence(Vec::new());

    /// A sequence with none directly inside it.
    pub(super) fn sequence(items: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for item in items {
            match item {
                Self::Sequence(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Sequence(flat) }
    }

    /// A choice with none directly inside it.
    pub(super) fn choice(alternatives: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for alternative in alternatives {
            match alternative {
                Self::Choice(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Choice(flat) }
    }

    pub(super) fn optional(self) -> Self {
        Self::Choice(vec![self, Self::EMPTY])
    }

    /// What this makes [optional](Self::optional), if that is all that it does.
    pub(super) fn as_optional(&self) -> Option<&Self> {
        match self {
            Self::Choice(options) if options.len() == 2 && options[1].is_empty() => options.first(),
            _ => None,
        }
    }

    pub(super) fn repeated(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat(Box::new(Repeat { item: self, min, max, shape: Shape::List }))
    }

    pub(super) fn not(self) -> Self {
        Self::Look { negated: true, inner: Box::new(self) }
    }

    /// The items of a sequence, or else just this.
    pub(super) fn items(&self) -> &[Self] {
        match self {
            Self::Sequence(items) => items,
            other => std::slice::from_ref(other),
        }
    }

    /// What is inside any nodes, and the kinds of those, outermost first.
    pub(super) fn unwrapped(&self) -> (&Self, Vec<Kind>) {
        let (mut inner, mut kinds) = (self, Vec::new());
        while let Self::Node(kind, next) = inner {
            kinds.push(*kind);
            inner = next;
        }
        (inner, kinds)
    }

    /// Items that mean the same at the start of a rule, with wraps in place of nodes around a call.
    pub(super) fn with_wraps(&self) -> Vec<Self> {
        match self.unwrapped() {
            (call @ Self::Call(_), kinds) => {
                [call.clone()].into_iter().chain(kinds.into_iter().rev().map(Self::Wrap)).collect()
            }
            _ => vec![self.clone()],
        }
    }

    /// Whether this is the empty sequence.
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Sequence(items) if items.is_empty())
    }

    /// The expressions directly inside this one.
    pub fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Repeat(repeat) => std::slice::from_ref(&repeat.item),
            Self::Look { inner, .. } | Self::Node(_, inner) | Self::Spaced(inner) => {
                std::slice::from_ref(inner)
            }
            Self::When(when) => std::slice::from_ref(&when.then),
            Self::Capture(parts) => parts.as_slice(),
            _ => &[],
        }
    }

    pub(super) fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Repeat(repeat) => std::slice::from_mut(&mut repeat.item),
            Self::Look { inner, .. } | Self::Node(_, inner) | Self::Spaced(inner) => {
                std::slice::from_mut(inner)
            }
            Self::When(when) => std::slice::from_mut(&mut when.then),
            Self::Capture(parts) => parts.as_mut_slice(),
            _ => &mut [],
        }
    }

    /// How many expressions this is made of, itself included.
    pub fn size(&self) -> usize {
        1 + self.children().iter().map(Self::size).sum::<usize>()
    }

    /// Whether `is_wanted` accepts this expression or any inside it.
    pub fn contains(&self, is_wanted: fn(&Self) -> bool) -> bool {
        is_wanted(self) || self.children().iter().any(|child| child.contains(is_wanted))
    }

    /// Shows `visitor` this expression and all inside it.
    pub fn visit<'e>(&'e self, visitor: &mut dyn FnMut(&'e Self)) {
        visitor(self);
        for child in self.children() {
            child.visit(visitor);
        }
    }

    /// The same, except for lookahead and what is inside it.
    pub(super) fn visit_consuming<'e>(&'e self, visitor: &mut dyn FnMut(&'e Self)) {
        if !matches!(self, Self::Look { .. }) {
            visitor(self);
            for child in self.children() {
                child.visit_consuming(visitor);
            }
        }
    }

    /// Replaces each expression, innermost first, with what `rewrite` makes of it.
    pub(super) fn rewrite(&mut self, rewrite: &mut dyn FnMut(Self) -> Self) {
        for child in self.children_mut() {
            child.rewrite(rewrite);
        }
        *self = match rewrite(std::mem::replace(self, Self::EMPTY)) {
            Self::Sequence(items) => Self::sequence(items),
            other => other,
        };
    }
}
