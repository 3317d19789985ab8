//! Building, taking apart and walking lowered expressions.

use squirrel_runtime::program::{Kind, Shape};

use super::ir::{Expr, Repeat};
use crate::model::Literal;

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

    /// Whether this holds a left-recursive call.
    pub(super) fn is_recursive(&self) -> bool {
        self.contains(|expr| matches!(expr, Self::Recursion(_)))
    }

    /// The text that this matches, if it is a literal or a word.
    pub fn literal(&self) -> Option<&Literal> {
        match self {
            Self::Literal(literal) => Some(literal),
            Self::Word(word) => Some(&word.word.literal),
            _ => None,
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
            Self::Look { inner, .. }
            | Self::Node(_, inner)
            | Self::Pass(_, inner)
            | Self::Block(_, inner) => std::slice::from_ref(inner),
            Self::Spaced(spaced) => std::slice::from_ref(&spaced.inner),
            Self::Search(search) => &search.steps,
            Self::When(when) => std::slice::from_ref(&when.then),
            Self::Capture(parts) => parts.as_slice(),
            _ => &[],
        }
    }

    pub(super) fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Repeat(repeat) => std::slice::from_mut(&mut repeat.item),
            Self::Look { inner, .. }
            | Self::Node(_, inner)
            | Self::Pass(_, inner)
            | Self::Block(_, inner) => std::slice::from_mut(inner),
            Self::Spaced(spaced) => std::slice::from_mut(&mut spaced.inner),
            Self::Search(search) => &mut search.steps,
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
