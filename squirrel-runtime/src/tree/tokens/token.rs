//! One token.

use core::fmt::{self, Debug, Formatter};
use core::hash::{Hash, Hasher};
use core::ops::Range;

use crate::program::Sort;
use crate::{Node, RuleType, Tree};

/// A keyword, an operator, a bracket, a token or a piece of trivia. See [`Tree::tokens`].
///
/// Two are equal if they are the same token of the same tree.
#[derive(Clone, Copy)]
pub struct SyntaxToken<'t, 'i, R> {
    tree: &'t Tree<'i, R>,
    entry: Entry,
}

/// The kinds of [`SyntaxToken`].
///
/// The first three are for literals, and for tokens that can be only a few texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// One with a letter or a digit: `while`, `#include`.
    Keyword,
    /// One with a round, square or curly bracket: `(`, `]`, `${`.
    Bracket,
    /// Any other that is not blank: `->`, `,`, `<`.
    Operator,
    /// A match of the `@identifier` rule.
    Identifier,
    /// Any other token, such as a number or a string, or text that a rule matches by classes. Its
    /// [rule](SyntaxToken::rule) tells which.
    Other,
    /// Trivia that is not blank.
    Comment,
    /// Blank trivia, a blank literal, or a byte order mark.
    Whitespace,
    /// Skipped text that is no token of the grammar.
    Unknown,
}

/// A token apart from its tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub(super) start: usize,
    pub(super) end: usize,
    /// The record of its node.
    pub(super) node: u32,
    pub(super) rule: Option<u16>,
    pub(super) kind: TokenKind,
}

impl TokenKind {
    pub(super) fn of(sort: Sort, text: &str) -> Self {
        match sort {
            Sort::Identifier => Self::Identifier,
            Sort::Open => Self::Other,
            _ if is_blank(text) => Self::Whitespace,
            Sort::Trivia => Self::Comment,
            Sort::Fixed if text.contains(char::is_alphanumeric) => Self::Keyword,
            Sort::Fixed if text.contains(['(', ')', '[', ']', '{', '}']) => Self::Bracket,
            Sort::Fixed => Self::Operator,
        }
    }
}

pub(super) fn is_blank(text: &str) -> bool {
    text.chars().all(|character| character.is_whitespace() || character == '\u{feff}')
}

impl<'t, 'i, R: RuleType> SyntaxToken<'t, 'i, R> {
    pub(super) fn new(tree: &'t Tree<'i, R>, entry: Entry) -> Self {
        Self { tree, entry }
    }

    /// What kind of token this is.
    pub fn kind(self) -> TokenKind {
        self.entry.kind
    }

    /// The bytes of the input that the token covers.
    pub fn span(self) -> Range<usize> {
        self.entry.start..self.entry.end
    }

    /// The input that the token covers.
    pub fn text(self) -> &'i str {
        &self.tree.input[self.span()]
    }

    /// The rule of a token or of trivia, even if it is hidden. A literal of a larger rule has none.
    pub fn rule(self) -> Option<R> {
        self.entry.rule.map(|rule| self.tree.start_rule.sibling(rule))
    }

    /// The node that this token is, or else the deepest that holds it. In skipped text, that node
    /// [is skipped](Node::is_skipped), and the token's kind and rule are a guess.
    pub fn node(self) -> Node<'t, 'i, R> {
        Node::new(self.tree, self.entry.node as usize)
    }

    /// Whether this is whitespace or a comment.
    pub fn is_trivia(self) -> bool {
        matches!(self.kind(), TokenKind::Whitespace | TokenKind::Comment)
    }

    /// The token after this one in the input, trivia included.
    pub fn next(self) -> Option<Self> {
        self.tree.token_at(self.entry.end)
    }

    /// The token before this one in the input, trivia included.
    pub fn previous(self) -> Option<Self> {
        self.tree.token_before(self.entry.start)
    }

    /// The comments between this token and the last before it that is not trivia, in order.
    pub fn comments_before(
        self,
    ) -> impl DoubleEndedIterator<Item = SyntaxToken<'t, 'i, R>> + Clone {
        self.tree.comments_before(self.entry.start)
    }

    /// The comments between this token and the next that is not trivia, in order.
    pub fn comments_after(self) -> impl DoubleEndedIterator<Item = SyntaxToken<'t, 'i, R>> + Clone {
        self.tree.comments_after(self.entry.end)
    }

    /// A line break keeps no comment from what follows it, even where it is a token.
    pub(super) fn is_in_gap(&self) -> bool {
        self.is_trivia() || is_blank(self.text())
    }
}

/// The token on one line: its kind, any rule, its span and its text.
impl<R: RuleType> Debug for SyntaxToken<'_, '_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.kind())?;
        self.rule().map_or(Ok(()), |rule| write!(f, "({})", rule.name()))?;
        write!(f, " {:?} {:?}", self.span(), self.text())
    }
}

impl<R> PartialEq for SyntaxToken<'_, '_, R> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.entry.start == other.entry.start
    }
}

impl<R> Eq for SyntaxToken<'_, '_, R> {}

impl<R> Hash for SyntaxToken<'_, '_, R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.entry.start.hash(state);
    }
}
