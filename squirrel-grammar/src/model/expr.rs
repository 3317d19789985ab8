//! Parsing expressions.

use std::hash::{Hash, Hasher};

pub use squirrel_runtime::program::{Block, Line};

use super::{FunctionId, LabelId, RuleId, Span, Visibility};
use crate::charset::CharSet;

/// A parsing expression and its place. Comparing and hashing ignore the place.
#[derive(Clone, Debug, Eq)]
pub struct Expr {
    /// What it matches.
    pub kind: ExprKind,
    /// Where it stands.
    pub span: Span,
}

/// The forms of a parsing expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    /// `"text"`, `'c'` or `"text"i`, which may be empty.
    Literal(Literal),
    /// `[a-z]`, `.` or `<XID_Start>`.
    Class {
        /// The members.
        set: CharSet,
        /// What messages call it, such as `[a-z]`: the same inline as in a file.
        spelling: String,
    },
    /// `{ path::to::function }`.
    Function(FunctionId),
    /// `Rule`, or `~Rule`.
    Call {
        /// The rule called.
        rule: RuleId,
        /// The definition's visibility, or [`Visibility::Hidden`] after a `~`.
        visibility: Visibility,
        /// The captures that it is given, outermost first, each as a back-reference names it.
        captures: Vec<usize>,
        /// Whether it can be made before any input is consumed, and leads back to its caller so.
        is_left_recursive: bool,
    },
    /// `a b`, or `()` if it has no items.
    Sequence(Vec<Expr>),
    /// `a / b`.
    Choice(Vec<Expr>),
    /// `a*`, `a+`, `a?`, `a{n,m}` and `a* % ","`.
    Repeat(Box<Repeat>),
    /// `&a`.
    FollowedBy(Box<Expr>),
    /// `!a`.
    NotFollowedBy(Box<Expr>),
    /// `label:a`.
    Label(LabelId, Box<Expr>),
    /// `$name:a`, always an item of a sequence. It is in scope for the items after it.
    Capture(Box<Expr>),
    /// `$name`: the text of a capture in scope, counting outwards from 0 for the latest.
    BackReference(usize),
    /// `@newline`, `@nextline` or `@deeper`.
    Line(Line),
    /// `@indented(a)` or `@aligned(a)`: one or more `a`, at one indentation.
    Block(Block, Box<Expr>),
}

/// Text to match.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    /// The text, with escapes resolved.
    pub text: String,
    /// Whether it matches under Unicode simple case folding.
    pub ignores_case: bool,
}

/// A repetition. An item that matches empty input ends it. That item is dropped, unless there are
/// fewer than `min` without it: then it counts for all that are lacking.
///
/// `a?` is the exception: it keeps an empty match, and so does any repetition with a `max` of 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Repeat {
    /// What repeats.
    pub item: Expr,
    /// The fewest items.
    pub min: u32,
    /// The most items, at least `min` and at least 1.
    pub max: Option<u32>,
    /// What stands between items.
    pub separator: Option<Separator>,
}

/// `% ","` or `%% ","`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Separator {
    /// What it matches.
    pub expr: Expr,
    /// Whether one may follow the last item: `%%`.
    pub may_trail: bool,
}

impl Expr {
    /// The expressions directly inside this one, in order.
    pub fn children(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Sequence(items) | ExprKind::Choice(items) => items.iter().collect(),
            ExprKind::Repeat(repeat) => {
                let separator = repeat.separator.as_ref().map(|separator| &separator.expr);
                [&repeat.item].into_iter().chain(separator).collect()
            }
            ExprKind::FollowedBy(inner)
            | ExprKind::NotFollowedBy(inner)
            | ExprKind::Label(_, inner)
            | ExprKind::Capture(inner)
            | ExprKind::Block(_, inner) => vec![inner],
            ExprKind::Literal(_)
            | ExprKind::Class { .. }
            | ExprKind::Function(_)
            | ExprKind::Call { .. }
            | ExprKind::BackReference(_)
            | ExprKind::Line(_) => Vec::new(),
        }
    }

    /// The same, to change.
    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        match &mut self.kind {
            ExprKind::Sequence(items) | ExprKind::Choice(items) => items.iter_mut().collect(),
            ExprKind::Repeat(repeat) => {
                let separator = repeat.separator.as_mut().map(|separator| &mut separator.expr);
                [&mut repeat.item].into_iter().chain(separator).collect()
            }
            ExprKind::FollowedBy(inner)
            | ExprKind::NotFollowedBy(inner)
            | ExprKind::Label(_, inner)
            | ExprKind::Capture(inner)
            | ExprKind::Block(_, inner) => vec![inner],
            _ => Vec::new(),
        }
    }

    /// This expression and all inside it, each before its children.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            pending.extend(expr.children().into_iter().rev());
            Some(expr)
        })
    }

    /// The rule that this expression calls, if it is a call.
    pub fn callee(&self) -> Option<RuleId> {
        match self.kind {
            ExprKind::Call { rule, .. } => Some(rule),
            _ => None,
        }
    }

    /// This expression without the labels around it, which have no bearing on what it matches.
    pub fn unlabelled(&self) -> &Expr {
        match &self.kind {
            ExprKind::Label(_, inner) => inner.unlabelled(),
            _ => self,
        }
    }

    /// The items of a sequence, or else this expression alone.
    pub fn items(&self) -> &[Expr] {
        match &self.unlabelled().kind {
            ExprKind::Sequence(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The alternatives of a choice, or else this expression alone.
    pub fn alternatives(&self) -> &[Expr] {
        match &self.unlabelled().kind {
            ExprKind::Choice(alternatives) => alternatives,
            _ => std::slice::from_ref(self),
        }
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.kind.hash(state);
    }
}
