//! The catalogue of diagnostics.

use std::fmt;

/// How bad a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The grammar does not load.
    Error,
    /// The grammar loads, but may not do what its author meant.
    Warning,
}

macro_rules! catalogue {
    ($($(#[$doc:meta])* $severity:ident $code:ident = $name:literal,)*) => {
        /// The kinds of diagnostic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Code {
            $($(#[$doc])* $code,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$code),*];

            /// The stable name, as `@allow` takes it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$code => $name,)*
                }
            }

            /// How bad it is.
            pub fn severity(self) -> Severity {
                match self {
                    $(Self::$code => Severity::$severity,)*
                }
            }
        }
    };
}

catalogue! {
    /// A token that the notation has no use for at that place.
    Error UnexpectedToken = "unexpected_token",
    /// Another tool's notation, such as `=` for `<-`.
    Error ForeignNotation = "foreign_notation",
    /// A rule with no `;` at its end.
    Error MissingSemicolon = "missing_semicolon",
    /// A literal, class, comment or bracket that is never closed.
    Error Unclosed = "unclosed",
    /// An unknown or malformed escape.
    Error InvalidEscape = "invalid_escape",
    /// A class with no members, or with a backward range.
    Error InvalidClass = "invalid_class",
    /// An inline class that Rust's tokenizer would change.
    Error ClassNeedsQuotes = "class_needs_quotes",
    /// Counts that allow no repetition, or are too large.
    Error InvalidCount = "invalid_count",
    /// A Unicode property that does not exist, or needs the `unicode` feature.
    Error UnknownProperty = "unknown_property",
    /// An attribute that does not exist.
    Error UnknownAttribute = "unknown_attribute",
    /// An attribute with the wrong arguments.
    Error InvalidAttribute = "invalid_attribute",
    /// An attribute that repeats or contradicts another, or lacks one that it needs.
    Error ConflictingAttributes = "conflicting_attributes",
    /// An import of a file that cannot be read.
    Error UnreadableImport = "unreadable_import",
    /// A grammar with no rules.
    Error EmptyGrammar = "empty_grammar",
    /// A name that is neither a rule nor a parameter.
    Error UndefinedRule = "undefined_rule",
    /// Two rules, or two parameters of a rule, with one name.
    Error DuplicateName = "duplicate_name",
    /// A use of a rule with too many or too few arguments.
    Error WrongArity = "wrong_arity",
    /// Parameters on the start rule, trivia, or the identifier or operator rule.
    Error MisplacedParameters = "misplaced_parameters",
    /// `@spacing` within trivia, or that or layout within the identifier or operator rule.
    Error MisplacedSpacing = "misplaced_spacing",
    /// Left recursion through a block, or with other captures.
    Error RecursionChangesContext = "recursion_changes_context",
    /// A capture that is not an item of a sequence.
    Error MisplacedCapture = "misplaced_capture",
    /// A back-reference with no capture in scope.
    Error UndefinedCapture = "undefined_capture",
    /// A label inside `&` or `!`.
    Error LabelInLookahead = "label_in_lookahead",
    /// A rule whose recursion has no way out.
    Error NeverMatches = "never_matches",
    /// A loop whose body can match empty input.
    Error EmptyLoop = "empty_loop",
    /// A rule that depends on its own failure.
    Error NegatesItself = "negates_itself",
    /// A cycle that `@longest` cannot give a meaning.
    Error InvalidLongest = "invalid_longest",
    /// An expression nested beyond the limit.
    Error TooDeep = "too_deep",
    /// More rules and labels than the limit.
    Error TooManyNames = "too_many_names",
    /// More files than the limit.
    Error TooManyFiles = "too_many_files",
    /// More kinds of `@spacing` than the limit.
    Error TooManySpacings = "too_many_spacings",
    /// Parameterised rules that expand beyond the limit.
    Error ExpansionTooLarge = "expansion_too_large",
    /// A terminal written in Rust, in a grammar that is loaded at run time.
    Error NeedsRust = "needs_rust",
    /// A rule or parameter that is never used, or a `@longest` with no cycle.
    Warning Unused = "unused",
    /// An alternative that an earlier one always beats.
    Warning UnreachableAlternative = "unreachable_alternative",
    /// A left-recursive rule that never grows.
    Warning SeedAlwaysWins = "seed_always_wins",
    /// A left-recursive cycle that rejects what its rules seem to allow.
    Warning LosesInput = "loses_input",
    /// Left recursion behind something that can be empty or take text.
    Warning RecursionBehindPrefix = "recursion_behind_prefix",
    /// A loop that takes what should end it.
    Warning GreedyLoop = "greedy_loop",
    /// A word in a token, which matches the start of a longer identifier.
    Warning SplitsWord = "splits_word",
    /// An operator that matches the start of a longer one.
    Warning SplitsOperator = "splits_operator",
    /// An ordinary rule that a token calls, where it skips no trivia.
    Warning LosesTrivia = "loses_trivia",
    /// An operator that is recursive on both sides.
    Warning LeansRight = "leans_right",
    /// Characters that repeat outside a token, and so have trivia skipped between them.
    Warning MissingToken = "missing_token",
    /// Something that is always skipped as trivia before it can match.
    Warning TakenByTrivia = "taken_by_trivia",
    /// A class in a file that is written as if it were inline.
    Warning QuotesInClass = "quotes_in_class",
    /// `a ~ b`, which looks like pest's sequence but hides `b`.
    Warning SpacedTilde = "spaced_tilde",
}

impl Code {
    /// Whether `@allow` can silence it.
    pub fn can_be_allowed(self) -> bool {
        // The check for empty loops can be wrong, and at run time such a loop simply stops.
        self.severity() == Severity::Warning || self == Self::EmptyLoop
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}
