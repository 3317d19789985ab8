//! A grammar as it is written: names not yet resolved, attributes not yet understood.

use std::fmt;

use crate::charset::CharSet;
use crate::model::{Block, Line, Literal, Span};
use crate::sources::FileId;

/// `@import "path";` or `@import "path" as alias;`
#[derive(Debug)]
pub struct Import {
    /// The path and where it stands, unless the import is malformed.
    pub path: Option<(String, Span)>,
    /// What it calls the grammar, if it embeds one.
    pub alias: Option<Name>,
    /// The file, once it has been read.
    pub file: Option<FileId>,
}

/// `/// docs @attributes ~Name(parameters) <- body ;`
#[derive(Debug)]
pub struct Rule {
    /// The lines of its doc comment.
    pub docs: Vec<String>,
    /// Its attributes.
    pub attributes: Vec<Attribute>,
    /// Where its `~` stands, if it is hidden.
    pub tilde: Option<Span>,
    /// Its name.
    pub name: Name,
    /// Its parameters.
    pub parameters: Vec<Name>,
    /// [`ExprKind::Invalid`] if the rule could not be read.
    pub body: Expr,
    /// From its first attribute through its `;`.
    pub span: Span,
}

/// An identifier.
#[derive(Clone, Debug)]
pub struct Name {
    /// Its text, without any `r#`.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

/// `Name` or `sql::Name`.
#[derive(Debug)]
pub struct Path {
    /// The embedded grammars that it leads through.
    pub qualifiers: Vec<Name>,
    /// The last name.
    pub name: Name,
}

/// `@name` or `@name(arguments)`.
#[derive(Debug)]
pub struct Attribute {
    /// What follows the `@`.
    pub name: Name,
    /// What is in its brackets, if it has any.
    pub arguments: Option<Vec<Argument>>,
    /// All of it.
    pub span: Span,
}

/// What an attribute may be given.
#[derive(Debug)]
pub enum Argument {
    /// A word, or the name of a rule.
    Path(Path),
    /// Text in quotes.
    Literal(Literal),
}

/// An expression.
#[derive(Debug)]
pub struct Expr {
    /// Its form.
    pub kind: ExprKind,
    /// Where it stands.
    pub span: Span,
    /// The number of levels in this expression: 1 if it has no children.
    pub height: usize,
}

/// The forms of an expression.
#[derive(Debug)]
pub enum ExprKind {
    /// A mistake that has been reported.
    Invalid,
    /// `"text"`.
    Literal(Literal),
    /// `[a-z]`, `.` or `<XID_Start>`.
    Class {
        /// The members.
        set: CharSet,
        /// What messages call it.
        spelling: String,
    },
    /// `{ path::to::function }`.
    Function {
        /// The path as written.
        path: String,
    },
    /// A rule or a parameter.
    Reference(Reference),
    /// `a b` or `()`.
    Sequence(Vec<Expr>),
    /// `a / b`.
    Choice(Vec<Expr>),
    /// `a*`, `a+`, `a?` or `a{n,m}`.
    Repeat(Box<Repeat>),
    /// `&a`.
    FollowedBy(Box<Expr>),
    /// `!a`.
    NotFollowedBy(Box<Expr>),
    /// `label:a`.
    Label(Name, Box<Expr>),
    /// `$name:a`.
    Capture(Name, Box<Expr>),
    /// `$name`.
    BackReference(Name),
    /// `@newline`, `@nextline` or `@deeper`.
    Line(Line),
    /// `@indented(a)` or `@aligned(a)`.
    Block(Block, Box<Expr>),
}

/// A use of a rule or a parameter: `Name`, `~Name` or `Name(arguments)`.
#[derive(Debug)]
pub struct Reference {
    /// What it names.
    pub path: Path,
    /// Whether it has a `~`.
    pub is_hidden: bool,
    /// Its arguments.
    pub arguments: Vec<Expr>,
}

/// A repetition.
#[derive(Debug)]
pub struct Repeat {
    /// What repeats.
    pub item: Expr,
    /// The fewest items.
    pub min: u32,
    /// The most items.
    pub max: Option<u32>,
    /// What stands between items.
    pub separator: Option<Separator>,
}

/// `% ","` or `%% ","`.
#[derive(Debug)]
pub struct Separator {
    /// What it matches.
    pub expr: Expr,
    /// Whether one may follow the last item.
    pub may_trail: bool,
}

impl Rule {
    /// Whether a reported mistake leaves the body, and perhaps the parameters, unknown.
    pub fn is_broken(&self) -> bool {
        matches!(self.body.kind, ExprKind::Invalid)
    }
}

impl Path {
    /// The name, if nothing qualifies it.
    pub fn plain(&self) -> Option<&Name> {
        self.qualifiers.is_empty().then_some(&self.name)
    }

    /// The position of the one of `parameters` that it names.
    pub fn position_in(&self, parameters: &[Name]) -> Option<usize> {
        let name = self.plain()?;
        parameters.iter().position(|parameter| parameter.text == name.text)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.qualifiers.iter().try_for_each(|qualifier| write!(f, "{}::", qualifier.text))?;
        f.write_str(&self.name.text)
    }
}

impl Argument {
    /// The word that it is, if it is one.
    pub fn word(&self) -> Option<&Name> {
        match self {
            Self::Path(path) => path.plain(),
            Self::Literal(_) => None,
        }
    }
}

impl Expr {
    pub(crate) fn new(kind: ExprKind, span: Span) -> Self {
        let mut expr = Self { kind, span, height: 1 };
        expr.height += expr.children().iter().map(|child| child.height).max().unwrap_or(0);
        expr
    }

    /// The expressions directly inside this one, in order.
    pub fn children(&self) -> Vec<&Expr> {
        use ExprKind::*;
        match &self.kind {
            Invalid | Literal(_) | Class { .. } | Function { .. } | BackReference(_) | Line(_) => {
                Vec::new()
            }
            FollowedBy(inner)
            | NotFollowedBy(inner)
            | Label(_, inner)
            | Capture(_, inner)
            | Block(_, inner) => {
                vec![inner]
            }
            Reference(reference) => reference.arguments.iter().collect(),
            Sequence(items) | Choice(items) => items.iter().collect(),
            Repeat(repeat) => match &repeat.separator {
                Some(separator) => vec![&repeat.item, &separator.expr],
                None => vec![&repeat.item],
            },
        }
    }
}
