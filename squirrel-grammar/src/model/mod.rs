//! A grammar as its author meant it: names resolved and parameters expanded, nothing optimised.

mod expr;

use squirrel_runtime::program::ByteSet;

pub use self::expr::{Block, Expr, ExprKind, Line, Literal, Repeat, Separator};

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
    /// One rule per definition, distinct list of arguments and region.
    pub rules: Vec<Rule>,
    /// The distinct label names.
    pub labels: Vec<String>,
    /// The Rust functions that serve as terminals.
    pub functions: Vec<Function>,
    /// The distinct choices of trivia, each as the rules that are skipped.
    pub spacings: Vec<Vec<RuleId>>,
    /// The rules that say where words and operators end, with the literals that they bound.
    pub lexicons: Vec<Lexicon>,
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

/// An index into [`Grammar::spacings`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SpacingId(pub usize);

/// The main grammar, which is the default, or one that is embedded in it. Each has its own trivia,
/// identifier rule and operator rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LanguageId(pub usize);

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
    /// The trivia that it chooses for itself and all that it calls.
    pub spacing: Spacing,
    /// Where it is marked `@longest`, if it is.
    pub longest: Option<Span>,
    /// The message for a match of it, which is an error: `@mistake("…")`.
    pub mistake: Option<String>,
    /// The grammar that it belongs to.
    pub language: LanguageId,
    /// The rule that a parse from it starts with, or `None` if it has parameters.
    pub rule: Option<RuleId>,
}

/// The trivia that a definition chooses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Spacing {
    /// Its caller's.
    #[default]
    Inherited,
    /// `@spacing`: the `@trivia` rules of its language.
    Usual,
    /// `@spacing(A, B)`. None of them has parameters.
    Rules(Vec<DefinitionId>),
}

/// How a rule reads the text between its elements.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Region {
    /// It skips nothing, and no literal is a keyword or an operator.
    #[default]
    Token,
    /// It skips this trivia.
    Phrase(SpacingId),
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
/// literal is a keyword, until a rule chooses a [`Spacing`].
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
    /// `@operator`: the token that defines what an operator is.
    Operator,
}

/// The words that the identifier rule refuses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reserved {
    /// `@reserved`: every keyword of the grammar but those that `@contextual` names.
    KeywordsBut(Vec<Literal>),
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

/// A definition with its arguments filled in, in one region.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Where it came from.
    pub definition: DefinitionId,
    /// What it matches.
    pub body: Expr,
    /// How many captures its arguments refer to. They are in scope where its body starts.
    pub captures: usize,
    /// How it reads the text between its elements.
    pub region: Region,
    /// Whether a match may consume nothing. It errs towards yes.
    pub can_be_empty: bool,
    /// The number of its left-recursive cycle, if it is in one.
    pub cycle: Option<usize>,
}

/// An `@identifier` or `@operator` rule, and the literals that are its words.
#[derive(Clone, Debug)]
pub struct Lexicon {
    /// The rule.
    pub rule: RuleId,
    /// The literals of its language's phrases that it matches, in order of their first use.
    pub words: Vec<Word>,
    /// The words that the rule refuses.
    pub reserved: Vec<Word>,
}

/// A literal that does not match where its [`Lexicon`]'s rule would match more.
///
/// The byte after it nearly always decides that. At any other, the rule has to be run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    /// The literal.
    pub literal: Literal,
    /// The bytes before which the rule surely matches no more.
    pub stops: ByteSet,
    /// The bytes before which it surely does.
    pub goes_on: ByteSet,
    /// Whether the rule, reserved words aside, surely matches at least the whole literal.
    pub is_matched_whole: bool,
}

/// A terminal written in Rust: `{ path::to::function }`. It never matches empty input.
#[derive(Clone, Debug)]
pub struct Function {
    /// The path as written, with `::` between its segments.
    pub path: String,
    /// Where it is first used.
    pub span: Span,
}

impl Span {
    /// Whether `other` lies within this span.
    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

impl Rule {
    /// A rule of which nothing is known yet but what it is written as.
    pub(crate) fn new(definition: DefinitionId, body: Expr, captures: usize) -> Self {
        Self { definition, body, captures, region: Region::Token, can_be_empty: false, cycle: None }
    }
}

impl Grammar {
    /// The trivia that `rule` skips between its elements.
    pub fn trivia_in(&self, rule: RuleId) -> &[RuleId] {
        match self.rules[rule.0].region {
            Region::Token => &[],
            Region::Phrase(spacing) => &self.spacings[spacing.0],
        }
    }

    /// The index of the lexicon that bounds `literal` in the body of `rule`, and its word there.
    pub fn word(&self, rule: RuleId, literal: &Literal) -> Option<(usize, &Word)> {
        let language = self.definition_of(rule).language;
        self.lexicons.iter().enumerate().find_map(|(index, lexicon)| {
            let applies = self.rules[rule.0].region != Region::Token
                && self.definition_of(lexicon.rule).language == language;
            let mut words = lexicon.words.iter().take_while(|_| applies);
            Some((index, words.find(|word| word.literal == *literal)?))
        })
    }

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
