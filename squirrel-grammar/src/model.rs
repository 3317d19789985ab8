//! A grammar as its author meant it: names resolved and parameters expanded, nothing optimised.

use std::hash::{Hash, Hasher};

use crate::charset::CharSet;

/// A place in a grammar: bytes of its text, or indices of its tokens if it is written inline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte or token.
    pub start: usize,
    /// One past the last.
    pub end: usize,
}

/// A resolved grammar. The first definition is the start rule, and has no parameters.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The rules as written, in order. Each is a variant of the generated `Rule` enum.
    pub definitions: Vec<Definition>,
    /// One rule per plain definition, and one per distinct use of a parameterised one.
    pub rules: Vec<Rule>,
    /// The distinct label names.
    pub labels: Vec<String>,
    /// The Rust functions that serve as terminals.
    pub functions: Vec<Function>,
}

/// An index into [`Grammar::definitions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DefinitionId(pub usize);

/// An index into [`Grammar::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub usize);

/// An index into [`Grammar::labels`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LabelId(pub usize);

/// An index into [`Grammar::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(pub usize);

/// A rule's name and attributes.
#[derive(Clone, Debug, Default)]
pub struct Definition {
    /// The name, without any `r#`.
    pub name: String,
    /// Where the name stands.
    pub span: Span,
    /// The lines of its doc comment.
    pub docs: Vec<String>,
    /// Whether its matches make nodes.
    pub visibility: Visibility,
    /// What it is to trivia and keywords.
    pub role: Role,
    /// What messages call it: `@name("an expression")`.
    pub display_name: Option<String>,
    /// Whether generated code remembers its results.
    pub memo: Memo,
    /// The rule that it defines, or `None` if it has parameters.
    pub rule: Option<RuleId>,
}

/// Whether a rule's matches make nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Visibility {
    /// Each does.
    #[default]
    Visible,
    /// `~Rule`: none does.
    Hidden,
    /// `@collapse`: each does, unless it is one child and no other text.
    Collapsing,
}

/// What a rule is to trivia and keywords.
///
/// Inside any rule but a [`Role::Phrase`], and in all that it calls, no trivia is skipped and no
/// literal is a keyword.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// An ordinary rule.
    #[default]
    Phrase,
    /// `@token`.
    Token,
    /// `@trivia`: skipped, any number of times, between the elements of phrases.
    Trivia,
    /// `@identifier`: the token that defines what a word is.
    Identifier(Reserved),
}

/// The words that the identifier rule refuses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reserved {
    /// `@reserved`: every keyword of the grammar.
    Keywords,
    /// `@reserved("if", "else")`, or no words without the attribute.
    Words(Vec<Literal>),
}

/// Whether generated code remembers a rule's results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Memo {
    /// If analysis finds that it pays.
    #[default]
    Inferred,
    /// `@memo(always)`.
    Always,
    /// `@memo(never)`.
    Never,
}

/// A definition with its arguments filled in.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Where it came from.
    pub definition: DefinitionId,
    /// What it matches.
    pub body: Expr,
}

/// A terminal written in Rust: `{ path::to::function }`. It never matches empty input.
#[derive(Clone, Debug)]
pub struct Function {
    /// The path as written, with `::` between its segments.
    pub path: String,
    /// Where it is first used.
    pub span: Span,
}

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

impl Span {
    /// Whether `other` lies within this span.
    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

impl Grammar {
    /// The definition that `rule` came from.
    pub fn definition_of(&self, rule: RuleId) -> &Definition {
        &self.definitions[self.rules[rule.0].definition.0]
    }

    /// Every rule, in order.
    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId)
    }

    /// The `roots`, and all the rules that they call, directly or not.
    pub fn reachable_from(&self, roots: Vec<RuleId>) -> Vec<RuleId> {
        self.reachable_through(roots, |_| true)
    }

    /// The same, through only the rules whose definitions `is_wanted` accepts.
    pub fn reachable_through(
        &self,
        roots: Vec<RuleId>,
        is_wanted: fn(&Definition) -> bool,
    ) -> Vec<RuleId> {
        let mut is_seen = vec![false; self.rules.len()];
        let (mut reached, mut pending) = (Vec::new(), roots);
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut is_seen[rule.0], true) && is_wanted(self.definition_of(rule))
            {
                reached.push(rule);
                pending.extend(self.rules[rule.0].body.descendants().filter_map(Expr::callee));
            }
        }
        reached
    }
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
            | ExprKind::Capture(inner) => vec![inner],
            ExprKind::Literal(_)
            | ExprKind::Class { .. }
            | ExprKind::Function(_)
            | ExprKind::Call { .. }
            | ExprKind::BackReference(_) => Vec::new(),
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
