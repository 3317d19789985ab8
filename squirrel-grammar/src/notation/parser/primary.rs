//! The expressions that operators apply to.

use super::{Abandoned, Parsed, Parser};
use crate::charset::CharSet;
use crate::diagnostic::Code;
use crate::model::Span;
use crate::notation::TokenKind;
use crate::syntax::{Expr, ExprKind, Path, Reference};
use crate::unicode;

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> Parsed<Expr> {
        let start = self.cursor.span();
        let kind = if self.cursor.is_at_start_of_rule() {
            let (message, help) =
                ("expected an expression after this", "finish the rule, and end it with `;`");
            self.report(Code::UnexpectedToken, self.cursor.previous(), message, help);
            return Err(Abandoned);
        } else if self.cursor.is_at("~") || matches!(self.cursor.peek(), Some(TokenKind::Name(_))) {
            ExprKind::Reference(self.reference()?)
        } else if self.cursor.eat("(").is_some() {
            return self.group(start);
        } else if !self.is_at_counts() && self.cursor.eat("{").is_some() {
            self.function(start)?
        } else if self.cursor.eat("<").is_some() {
            self.property(start)?
        } else if self.cursor.eat("@").is_some() {
            self.layout(start)?
        } else if self.cursor.eat("$").is_some() {
            let help = "`$name:e` captures what `e` matches, and `$name` matches it again; `!.` is the end of input";
            ExprKind::BackReference(self.name("a capture's name", help)?)
        } else if self.eat_foreign_range() {
            ExprKind::Invalid
        } else {
            self.terminal()?
        };
        self.finish(kind, start)
    }

    fn terminal(&mut self) -> Parsed<ExprKind> {
        let kind = match self.cursor.peek().cloned() {
            Some(TokenKind::Literal(literal)) => ExprKind::Literal(literal),
            Some(TokenKind::Class { set, spelling }) => ExprKind::Class { set, spelling },
            Some(TokenKind::Punct('.')) => {
                ExprKind::Class { set: CharSet::any(), spelling: "any character".to_owned() }
            }
            Some(TokenKind::Invalid) => ExprKind::Invalid,
            Some(TokenKind::Punct(';' | '/' | ')')) | None => {
                return Err(self.expected("an expression", "to match empty input, write `()`"));
            }
            _ => return Err(self.expected("an expression", "to match text, put it in quotes")),
        };
        self.cursor.advance();
        Ok(kind)
    }

    fn reference(&mut self) -> Parsed<Reference> {
        let is_hidden = self.cursor.eat("~").is_some();
        let path = self.path("a rule's name", "`~` hides the node of one rule, as in `~Name`")?;
        let mut arguments = Vec::new();
        if self.is_at_arguments_of(&path) {
            let opener = self.cursor.span();
            self.cursor.advance();
            arguments = self.list(opener, Self::choice)?;
        }
        Ok(Reference { path, is_hidden, arguments })
    }

    fn is_at_arguments_of(&self, path: &Path) -> bool {
        let takes_arguments =
            || path.position_in(&self.parameters).is_none() && (self.has_parameters)(path);
        // A group holds no comma, so one shows a call of the wrong rule, which is reported as that.
        self.cursor.is_at("(") && (takes_arguments() || self.cursor.is_at_list_with_comma())
    }

    fn group(&mut self, opener: Span) -> Parsed<Expr> {
        if self.cursor.eat(")").is_some() {
            return self.finish(ExprKind::Sequence(Vec::new()), opener);
        }
        let inner = self.choice()?;
        self.close(opener, ")", "to match text, put it in quotes")?;
        Ok(Expr { span: self.cursor.since(opener), ..inner })
    }

    fn function(&mut self, opener: Span) -> Parsed<ExprKind> {
        let mut path = String::from(if self.cursor.eat("::").is_some() { "::" } else { "" });
        while let Some(TokenKind::Name(segment)) = self.cursor.peek() {
            path += segment;
            self.cursor.advance();
            if self.cursor.eat("}").is_some() {
                return Ok(ExprKind::Function { path });
            }
            if self.cursor.eat("::").is_none() {
                break;
            }
            path += "::";
        }
        Err(self.foreign_braces(opener))
    }

    fn property(&mut self, opener: Span) -> Parsed<ExprKind> {
        let help = "a Unicode property is written like `<XID_Start>`";
        let name = self.name("a Unicode property", help)?;
        self.close(opener, ">", help)?;
        Ok(match unicode::property(&name) {
            Ok(set) => ExprKind::Class { set, spelling: format!("<{}>", name.text) },
            Err(mistake) => {
                self.diagnostics.push(mistake);
                ExprKind::Invalid
            }
        })
    }
}
