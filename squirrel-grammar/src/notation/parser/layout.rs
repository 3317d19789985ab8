//! The expressions that start with `@`: tests of line breaks, and blocks.

use super::{Abandoned, Parsed, Parser};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Block, Line, Span};
use crate::notation::forms::{ATTRIBUTES, Form, LAYOUT};
use crate::syntax::{ExprKind, Name};

impl Parser<'_> {
    /// What follows the `@` at `sigil`.
    pub(super) fn layout(&mut self, sigil: Span) -> Parsed<ExprKind> {
        let name = self.name("a name after `@`", "to match an `@`, put it in quotes")?;
        match name.text.as_str() {
            "newline" => Ok(ExprKind::Line(Line::Ended)),
            "nextline" => Ok(ExprKind::Line(Line::Next)),
            "deeper" => Ok(ExprKind::Line(Line::Deeper)),
            "indented" => self.block(Block::Indented, &name),
            "aligned" => self.block(Block::Aligned, &name),
            _ => Err(self.unknown_layout(&name, self.cursor.since(sigil))),
        }
    }

    fn block(&mut self, block: Block, name: &Name) -> Parsed<ExprKind> {
        let help = format!("a block takes one expression, as in `@{}(Statement)`", name.text);
        let opener = self.cursor.eat("(").ok_or_else(|| self.expected("`(`", &help))?;
        if self.cursor.is_at(")") {
            return Err(self.expected("an expression", &help));
        }
        let item = self.choice()?;
        self.close(opener, ")", &help)?;
        Ok(ExprKind::Block(block, Box::new(item)))
    }

    fn unknown_layout(&mut self, name: &Name, span: Span) -> Abandoned {
        let known = Form::names(LAYOUT);
        let message = format!("`@{}` is not an expression", name.text);
        let mistake = |help: &str| Diagnostic::new(Code::UnexpectedToken, span, message, help);
        self.diagnostics.push(match Form::find(ATTRIBUTES, &name.text) {
            Some(_) => mistake("attributes stand before a rule, and before its `~`"),
            None => mistake(&format!("an expression can be @{}", known.join(", @")))
                .or_misspelling(name, known),
        });
        Abandoned
    }
}
