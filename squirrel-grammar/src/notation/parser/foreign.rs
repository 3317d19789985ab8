//! Habits from other tools: each is reported with our spelling, and read as it was meant.

use super::{Abandoned, Parsed, Parser};
use crate::diagnostic::Code;
use crate::model::Span;
use crate::notation::TokenKind;
use crate::syntax::Name;

impl Parser<'_> {
    /// Takes what another tool has for `<-`, if that comes next.
    pub(super) fn foreign_arrow(&mut self, rule: &Name) -> Option<Parsed<()>> {
        let cursor = &mut self.cursor;
        let (arrow, span) = cursor.eat_foreign_arrow().or_else(|| Some((":", cursor.eat(":")?)))?;
        if arrow == "=" && self.is_at_pest_body() {
            let help = format!("write `{0} <- a b / c;` for `{0} = {{ a ~ b | c }}`", rule.text);
            self.report(Code::ForeignNotation, span, "this rule is in pest's notation", &help);
            return Some(Err(Abandoned));
        }
        let message = format!("a rule is defined with `<-`, not `{arrow}`");
        let help = format!("write `{} <- …;`", rule.text);
        self.report_with_fix(Code::ForeignNotation, span, &message, &help, "<-");
        Some(Ok(()))
    }

    /// Whether `{` comes next, perhaps after one of pest's modifiers.
    fn is_at_pest_body(&self) -> bool {
        let has_modifier = match self.cursor.peek() {
            Some(TokenKind::Name(name)) => name == "_",
            other => matches!(other, Some(TokenKind::Punct('@' | '$' | '!'))),
        };
        if has_modifier { self.cursor.next() } else { self.cursor }.is_at("{")
    }

    pub(super) fn eat_foreign_bar(&mut self) -> bool {
        let Some(span) = self.cursor.eat("|") else { return false };
        let message = "alternatives are separated by `/`, not `|`";
        let help = "write `a / b`, which tries `a` first";
        self.report_with_fix(Code::ForeignNotation, span, message, help, "/");
        true
    }

    /// Looks for pest's `a ~ b`. Before a name it is also our `a ~b`, and gets only a warning.
    pub(super) fn check_tilde_between_items(&mut self) {
        let Some(tilde) = self.cursor.token().filter(|_| self.cursor.is_at("~")) else { return };
        match self.cursor.next().eat_name() {
            _ if !tilde.is_spaced => {}
            Some(Name { text, .. }) => {
                let message =
                    format!("this `~` hides the node of `{text}`; it does not make a sequence");
                let help = format!("remove it, or write `~{text}` if hiding is meant");
                self.report_with_fix(Code::SpacedTilde, tilde.span, &message, &help, "");
            }
            None => {
                let message = "the items of a sequence have nothing between them";
                let help = "write `a b` for `a ~ b`";
                self.report_with_fix(Code::ForeignNotation, tilde.span, message, help, "");
                self.cursor.advance();
            }
        }
    }

    /// Takes `'a'..'z'`, which would otherwise be read as two literals around any two characters.
    pub(super) fn eat_foreign_range(&mut self) -> bool {
        let character = |token: Option<&TokenKind>| match token {
            Some(TokenKind::Literal(literal)) => literal.text.parse::<char>().ok(),
            _ => None,
        };
        let start = self.cursor.span();
        let mut ahead = self.cursor.next();
        let has_dots = ahead.eat("..=").or_else(|| ahead.eat("..")).is_some();
        let (true, Some(low), Some(high)) =
            (has_dots, character(self.cursor.peek()), character(ahead.peek()))
        else {
            return false;
        };
        self.cursor = ahead.next();
        let member = |character: char| match character {
            '[' | ']' | '^' | '-' => format!("\\{character}"),
            _ => character.escape_debug().to_string(),
        };
        let class = format!("[{}-{}]", member(low), member(high));
        let (span, help) = (self.cursor.since(start), format!("write `{class}`"));
        let message = "a range of characters is written as a class";
        self.report_with_fix(Code::ForeignNotation, span, message, &help, &class);
        true
    }

    /// Reports braces that hold no path: pest's bodies, EBNF's repetitions or yacc's actions.
    pub(super) fn foreign_braces(&mut self, opener: Span) -> Abandoned {
        let message = "braces hold a count or the path of a Rust function, and nothing else";
        let help =
            "group with `( )`, repeat with `*`, and name a function like `{ path::to::function }`";
        self.report(Code::ForeignNotation, opener, message, help);
        Abandoned
    }

    /// What the author most likely meant by the next token, wherever it is out of place.
    pub(super) fn help_for_stray_token(&self) -> Option<&'static str> {
        let TokenKind::Punct(punct) = self.cursor.peek()? else { return None };
        Some(match punct {
            '#' => "inline, comments start with `//` and attributes with `@`",
            '%' => "a separator follows `*`, `+` or a count, as in `Item* % \",\"`",
            '^' => "to ignore case, write `\"text\"i`",
            '-' => "names have `_` for `-`, a range is `[a-z]`, and \"a but not b\" is `!b a`",
            '@' => "attributes stand before a rule, and before its `~`",
            '“' | '”' | '‘' | '’' | '`' => {
                "literals take straight quotes: `\"text\"` or `'text'`"
            }
            '\0' => "if the file is UTF-16, save it with a byte order mark, or as UTF-8",
            _ => return None,
        })
    }
}
