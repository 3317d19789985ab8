//! The forms that start with `@`, for messages and for editors.

/// A form that starts with `@`.
#[derive(Clone, Copy, Debug)]
pub struct Form {
    /// What follows the `@`.
    pub name: &'static str,
    /// The ways to write it, each between backticks.
    pub usage: &'static str,
    /// What it does, in a sentence.
    pub meaning: &'static str,
}

/// The forms that stand before a rule.
pub const ATTRIBUTES: &[Form] = &[
    Form { name: "token", usage: "`@token`", meaning: "No trivia is skipped inside the rule." },
    Form {
        name: "trivia",
        usage: "`@trivia`",
        meaning: "The rule is skipped between the elements of other rules.",
    },
    Form {
        name: "identifier",
        usage: "`@identifier`",
        meaning: "The rule says what a word is, so that keywords match only whole words.",
    },
    Form {
        name: "reserved",
        usage: "`@reserved` or `@reserved(\"if\", \"else\")`",
        meaning: "The identifier rule refuses every keyword, or the words listed.",
    },
    Form {
        name: "contextual",
        usage: "`@contextual(\"match\", \"case\")`",
        meaning: "`@reserved` leaves these keywords free as identifiers.",
    },
    Form {
        name: "operator",
        usage: "`@operator`",
        meaning: "The rule says what an operator is, so that `\"&\"` does not match in `&&`.",
    },
    Form {
        name: "spacing",
        usage: "`@spacing(Space, Comment)`, `@spacing()` or `@spacing`",
        meaning: "The rule and all that it calls skip these rules, nothing, or the usual trivia.",
    },
    Form {
        name: "longest",
        usage: "`@longest`",
        meaning: "In the rule's left-recursive cycle, the longest match wins.",
    },
    Form {
        name: "collapse",
        usage: "`@collapse`",
        meaning: "A match that is one child and no other text makes no node.",
    },
    Form {
        name: "name",
        usage: "`@name(\"an expression\")`",
        meaning: "What messages call the rule.",
    },
    Form {
        name: "mistake",
        usage: "`@mistake(\"write == to compare\")`",
        meaning: "A match of the rule is an error with this message.",
    },
    Form {
        name: "memo",
        usage: "`@memo(always)` or `@memo(never)`",
        meaning: "Whether generated code remembers the rule's results.",
    },
    Form {
        name: "allow",
        usage: "`@allow(unused, leans_right)`",
        meaning: "Silences these warnings within the rule.",
    },
];

/// The form that stands between rules.
pub const IMPORT: Form = Form {
    name: "import",
    usage: "`@import \"part.peg\";` or `@import \"sql.peg\" as sql;`",
    meaning: "Adds a file's rules to this grammar, or embeds it as a grammar of its own.",
};

/// The forms that are expressions.
pub const LAYOUT: &[Form] = &[
    Form {
        name: "newline",
        usage: "`@newline`",
        meaning: "The line has ended between the last token and the next.",
    },
    Form {
        name: "nextline",
        usage: "`@nextline`",
        meaning: "The next token starts a line, at the indentation of the enclosing block.",
    },
    Form {
        name: "deeper",
        usage: "`@deeper`",
        meaning: "The next token starts a line that is indented deeper than the enclosing block.",
    },
    Form {
        name: "indented",
        usage: "`@indented(Statement)`",
        meaning: "One or more items, each starting a line, deeper than the enclosing block.",
    },
    Form {
        name: "aligned",
        usage: "`@aligned(Item)`",
        meaning: "One or more items: the first starts here, the others a line in the same column.",
    },
];

impl Form {
    /// The one of `forms` that is called `name`.
    pub(crate) fn find(forms: &'static [Self], name: &str) -> Option<&'static Self> {
        forms.iter().find(|form| form.name == name)
    }

    pub(crate) fn names(forms: &'static [Self]) -> Vec<&'static str> {
        forms.iter().map(|form| form.name).collect()
    }
}
