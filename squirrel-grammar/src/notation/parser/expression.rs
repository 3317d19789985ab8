//! Operators, from the loosest to the tightest: `/`, sequence, prefixes, suffixes.

use super::{Abandoned, Parsed, Parser};
use crate::diagnostic::Code;
use crate::limits::{MAX_DEPTH, too_deep};
use crate::model::Span;
use crate::notation::TokenKind;
use crate::syntax::{Expr, ExprKind, Name, Repeat, Separator};

/// The fewest and the most items of a repetition.
type Counts = (u32, Option<u32>);

impl Parser<'_> {
    pub(super) fn choice(&mut self) -> Parsed<Expr> {
        let start = self.cursor.span();
        let mut alternatives = vec![self.sequence()?];
        while self.cursor.eat("/").is_some() || self.eat_foreign_bar() {
            alternatives.push(self.sequence()?);
        }
        self.join(alternatives, ExprKind::Choice, start)
    }

    fn sequence(&mut self) -> Parsed<Expr> {
        let start = self.cursor.span();
        let mut items = vec![self.item()?];
        while self.is_at_item() {
            self.check_tilde_between_items();
            items.push(self.item()?);
        }
        self.join(items, ExprKind::Sequence, start)
    }

    fn is_at_item(&self) -> bool {
        let can_start_item = match self.cursor.peek() {
            Some(TokenKind::Punct(punct)) => "&!~$.({<@".contains(*punct),
            Some(TokenKind::Number(_)) | None => false,
            Some(_) => true,
        };
        can_start_item && !self.cursor.is_at("<-") && !self.cursor.is_at_start_of_rule()
    }

    /// Every recursion of the parser passes through here, so this is where it is limited.
    fn item(&mut self) -> Parsed<Expr> {
        if self.depth == MAX_DEPTH {
            self.diagnostics.push(too_deep(self.cursor.span()));
            return Err(Abandoned);
        }
        self.depth += 1;
        let item = self.prefixed();
        self.depth -= 1;
        item
    }

    fn prefixed(&mut self) -> Parsed<Expr> {
        let start = self.cursor.span();
        let kind = if self.cursor.eat("&").is_some() {
            ExprKind::FollowedBy(Box::new(self.item()?))
        } else if self.cursor.eat("!").is_some() {
            ExprKind::NotFollowedBy(Box::new(self.item()?))
        } else if let Some(name) = self.eat_binding("") {
            ExprKind::Label(name, Box::new(self.item()?))
        } else if let Some(name) = self.eat_binding("$") {
            ExprKind::Capture(name, Box::new(self.item()?))
        } else {
            return self.suffixed();
        };
        self.finish(kind, start)
    }

    /// Takes `name:` after `sigil`.
    fn eat_binding(&mut self, sigil: &str) -> Option<Name> {
        let mut ahead = self.cursor;
        ahead.eat(sigil)?;
        let name = ahead.eat_name()?;
        if ahead.is_at("::") || ahead.is_at(":=") {
            return None;
        }
        ahead.eat(":")?;
        self.cursor = ahead;
        Some(name)
    }

    fn suffixed(&mut self) -> Parsed<Expr> {
        let start = self.cursor.span();
        let mut item = self.primary()?;
        loop {
            let takes_separator = !self.cursor.is_at("?");
            let Some((min, max)) = self.suffix()? else { return Ok(item) };
            let separator = if takes_separator { self.separator()? } else { None };
            let repeat = Repeat { item, min, max, separator };
            item = self.finish(ExprKind::Repeat(Box::new(repeat)), start)?;
        }
    }

    fn suffix(&mut self) -> Parsed<Option<Counts>> {
        let counts = match self.cursor.peek() {
            Some(TokenKind::Punct('?')) => (0, Some(1)),
            Some(TokenKind::Punct('*')) => (0, None),
            Some(TokenKind::Punct('+')) => (1, None),
            _ if self.is_at_counts() => return self.counts().map(Some),
            _ => return Ok(None),
        };
        self.cursor.advance();
        Ok(Some(counts))
    }

    pub(super) fn is_at_counts(&self) -> bool {
        self.cursor.is_at("{")
            && matches!(
                self.cursor.next().peek(),
                Some(TokenKind::Number(_) | TokenKind::Punct(','))
            )
    }

    /// `{3}`, `{2,}`, `{2,5}` or `{,5}`. Bad counts are reported, and read as `{1}`.
    fn counts(&mut self) -> Parsed<Counts> {
        const FORMS: &str = "counts are written `{3}`, `{2,}`, `{2,5}` or `{,5}`";
        let opener = self.cursor.span();
        self.cursor.advance();
        let min = self.cursor.eat_number();
        let max = if self.cursor.eat(",").is_some() { self.cursor.eat_number() } else { min };
        self.close(opener, "}", FORMS)?;

        let (message, help) = match (min.transpose(), max.transpose()) {
            (Err(text), _) | (_, Err(text)) => (
                format!("`{text}` is not a count"),
                format!("give a whole number up to {}", u32::MAX),
            ),
            (Ok(None), Ok(None)) => ("these braces hold no count".into(), FORMS.into()),
            (Ok(Some(min)), Ok(Some(max))) if min > max => (
                format!("no repetition has at least {min} items and at most {max}"),
                format!("write `{{{max},{min}}}`"),
            ),
            (_, Ok(Some(0))) => {
                ("this repeats nothing".into(), "remove it, or allow at least one item".into())
            }
            (Ok(min), Ok(max)) => return Ok((min.unwrap_or(0), max)),
        };
        self.report(Code::InvalidCount, self.cursor.since(opener), &message, &help);
        Ok((1, Some(1)))
    }

    fn separator(&mut self) -> Parsed<Option<Separator>> {
        let may_trail = self.cursor.is_at("%%");
        if self.cursor.eat(if may_trail { "%%" } else { "%" }).is_none() {
            return Ok(None);
        }
        Ok(Some(Separator { expr: self.primary()?, may_trail }))
    }

    /// The only one of `parts`, or else all of them as one expression.
    fn join(
        &mut self,
        mut parts: Vec<Expr>,
        kind: fn(Vec<Expr>) -> ExprKind,
        start: Span,
    ) -> Parsed<Expr> {
        if parts.len() == 1 { Ok(parts.remove(0)) } else { self.finish(kind(parts), start) }
    }

    /// The expression from `start` to here, unless it is too deep.
    pub(super) fn finish(&mut self, kind: ExprKind, start: Span) -> Parsed<Expr> {
        let expr = Expr::new(kind, self.cursor.since(start));
        if expr.height > MAX_DEPTH {
            self.diagnostics.push(too_deep(expr.span));
            return Err(Abandoned);
        }
        Ok(expr)
    }
}
