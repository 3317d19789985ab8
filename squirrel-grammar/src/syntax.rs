//! A grammar as it is written: names not yet resolved, attributes not yet understood.

use crate::charset::CharSet;
use crate::model::{Block, Line, Literal, Span};

/// `/// docs @attributes ~Name(parameters) <- body ;`
#[derive(Debug)]
pub struct Rule {
    pub docs: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub tilde: Option<Span>,
    pub name: Name,
    pub parameters: Vec<Name>,
    /// [`ExprKind::Invalid`] if the rule could not be read.
    pub body: Expr,
    pub span: Span,
}

/// An identifier, without any `r#`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// `@name` or `@name(arguments)`.
#[derive(Debug)]
pub struct Attribute {
    pub name: Name,
    pub arguments: Option<Vec<Argument>>,
    pub span: Span,
}

/// What an attribute may be given.
#[derive(Debug)]
pub enum Argument {
    Name(Name),
    Literal(Literal),
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The number of levels in this expression: 1 if it has no children.
    pub height: usize,
}

#[derive(Debug)]
pub enum ExprKind {
    /// A mistake that has been reported.
    Invalid,
    Literal(Literal),
    Class {
        set: CharSet,
        spelling: String,
    },
    Function {
        path: String,
    },
    Reference(Reference),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Repeat>),
    FollowedBy(Box<Expr>),
    NotFollowedBy(Box<Expr>),
    Label(Name, Box<Expr>),
    Capture(Name, Box<Expr>),
    BackReference(Name),
    Line(Line),
    Block(Block, Box<Expr>),
}

/// A use of a rule or a parameter: `Name`, `~Name` or `Name(arguments)`.
#[derive(Debug)]
pub struct Reference {
    pub name: Name,
    pub is_hidden: bool,
    pub arguments: Vec<Expr>,
}

#[derive(Debug)]
pub struct Repeat {
    pub item: Expr,
    pub min: u32,
    pub max: Option<u32>,
    pub separator: Option<Separator>,
}

#[derive(Debug)]
pub struct Separator {
    pub expr: Expr,
    pub may_trail: bool,
}

impl Rule {
    /// Whether a reported mistake leaves the body, and perhaps the parameters, unknown.
    pub fn is_broken(&self) -> bool {
        matches!(self.body.kind, ExprKind::Invalid)
    }

    /// The position of the parameter called `name`.
    pub fn parameter(&self, name: &Name) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.text == name.text)
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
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
