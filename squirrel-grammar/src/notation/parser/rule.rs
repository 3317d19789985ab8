//! Rules: attributes, header, body and `;`.

use super::{Abandoned, Parsed, Parser};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Span;
use crate::notation::TokenKind;
use crate::syntax::{Argument, Attribute, Expr, ExprKind, Name, Rule};

const RULE_FORM: &str = "a rule is written `Name <- expression;`";

impl Parser<'_> {
    /// Reads a rule, and always advances. A broken rule is kept if it has a name.
    pub(super) fn rule(&mut self) -> Option<Rule> {
        let start = self.cursor;
        let attributes = self.attributes();
        let tilde = self.cursor.eat("~");
        let has_arrow = self.cursor.header().is_some();
        let Ok(name) = self.name("a rule", RULE_FORM) else {
            self.skip_rest_of_rule();
            return None;
        };
        let header = self.cursor.taken_since(start);
        let docs = header.iter().flat_map(|token| token.docs.iter().cloned()).collect();

        let body = self.definition(&name).unwrap_or_else(|Abandoned| {
            self.skip_rest_of_rule();
            Expr::new(ExprKind::Invalid, name.span)
        });
        let parameters = std::mem::take(&mut self.parameters);
        let span = self.cursor.since(start.span());
        let rule = Rule { docs, attributes, tilde, name, parameters, body, span };
        // After a stray `;`, the rest of a rule looks like a broken definition of its first word.
        let is_stray = rule.is_broken() && !has_arrow && self.defined.contains(&rule.name.text);
        (!is_stray).then_some(rule)
    }

    fn attributes(&mut self) -> Vec<Attribute> {
        let mut attributes = Vec::new();
        while self.cursor.is_at("@") && !self.cursor.is_at_import() {
            match self.attribute() {
                Ok(attribute) => attributes.push(attribute),
                Err(Abandoned) => self.skip_to_end_of_rule(),
            }
        }
        attributes
    }

    fn attribute(&mut self) -> Parsed<Attribute> {
        let start = self.cursor.span();
        self.cursor.advance();
        let name = self.name("an attribute's name", "an attribute is written like `@token`")?;
        let opener = self.cursor.eat("(");
        let arguments = opener.map(|opener| self.list(opener, Self::argument)).transpose()?;
        Ok(Attribute { name, arguments, span: self.cursor.since(start) })
    }

    fn argument(&mut self) -> Parsed<Argument> {
        if let Some(TokenKind::Literal(literal)) = self.cursor.peek() {
            self.cursor.advance();
            return Ok(Argument::Literal(literal.clone()));
        }
        let help = "arguments are written like `@memo(never)` or `@name(\"a value\")`";
        self.path("a name or a literal", help).map(Argument::Path)
    }

    /// All that follows a rule's name.
    fn definition(&mut self, name: &Name) -> Parsed<Expr> {
        if let Some(opener) = self.cursor.eat("(") {
            let parameter = |parser: &mut Self| {
                parser.name("a parameter", "parameters are names, as in `List(Item, Separator)`")
            };
            self.parameters = self.list(opener, parameter)?;
            if self.parameters.is_empty() {
                let span = self.cursor.since(opener);
                self.report_with_fix(
                    Code::UnexpectedToken,
                    span,
                    "this list of parameters is empty",
                    "remove it",
                    "",
                );
            }
        }
        if self.cursor.eat("<-").is_none() {
            self.foreign_arrow(name).unwrap_or_else(|| Err(self.expected("`<-`", RULE_FORM)))?;
        }
        let body = self.choice()?;
        if self.cursor.eat(";").is_none() {
            self.missing_semicolon(name)?;
        }
        Ok(body)
    }

    fn missing_semicolon(&mut self, name: &Name) -> Parsed<()> {
        if !self.cursor.is_at_end_of_rule() {
            let help = "to match text, put it in quotes";
            return Err(self.expected("an expression, `/` or `;`", help));
        }
        self.report_missing_semicolon(&format!("the rule `{}`", name.text));
        Ok(())
    }

    pub(super) fn report_missing_semicolon(&mut self, what: &str) {
        let (last, message) = (self.cursor.previous(), format!("{what} has no `;` at its end"));
        let mistake =
            Diagnostic::new(Code::MissingSemicolon, last, message, "add a `;` after this");
        self.diagnostics.push(mistake.with_fix(Span { start: last.end, end: last.end }, ";"));
    }

    pub(super) fn skip_rest_of_rule(&mut self) {
        self.skip_to_end_of_rule();
        self.cursor.eat(";");
    }

    fn skip_to_end_of_rule(&mut self) {
        while !self.cursor.is_at_end_of_rule() {
            self.cursor.advance();
        }
    }
}
