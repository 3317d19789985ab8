//! From the text of a grammar file to tokens.

use std::mem;

use unicode_ident::{is_xid_continue, is_xid_start};

use super::class::{Class, check_quotes};
use super::escape::{Written, unescape};
use super::{Token, TokenKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Literal, Span};

/// The tokens of `text`, with spans in bytes that count from `base`.
pub fn tokenize(text: &str, base: usize, diagnostics: &mut Vec<Diagnostic>) -> Vec<Token> {
    let mut lexer = Lexer { text, base, start: 0, position: 0, docs: Vec::new(), diagnostics };
    lexer.eat("\u{feff}");
    let mut tokens = Vec::new();
    while let Some(first) = lexer.rest().chars().next() {
        lexer.start = lexer.position;
        lexer.position += first.len_utf8();
        if let Some(kind) = lexer.token(first) {
            let is_spaced = lexer.rest().starts_with(char::is_whitespace);
            tokens.push(Token {
                kind,
                span: lexer.span(),
                is_spaced,
                docs: mem::take(&mut lexer.docs),
            });
        }
    }
    tokens
}

struct Lexer<'a> {
    text: &'a str,
    /// What spans add to a position in `text`.
    base: usize,
    /// Where the current token starts.
    start: usize,
    position: usize,
    /// The doc comment that waits for the next token.
    docs: Vec<String>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> Lexer<'a> {
    /// Reads the rest of what starts with `first`. White space and comments give no token.
    fn token(&mut self, first: char) -> Option<TokenKind> {
        match first {
            _ if first.is_whitespace() => None,
            '#' => self.line_comment(),
            '/' if self.eat("/") => self.line_comment(),
            '/' if self.eat("*") => self.block_comment(),
            '"' | '\'' => Some(self.literal(first).unwrap_or_else(|broken| broken)),
            '[' => Some(self.class().unwrap_or_else(|broken| broken)),
            '0'..='9' => Some(TokenKind::Number(self.read_while(is_xid_continue).to_owned())),
            _ if first == '_' || is_xid_start(first) => {
                Some(TokenKind::Name(self.read_while(is_xid_continue).to_owned()))
            }
            _ => Some(TokenKind::Punct(first)),
        }
    }

    fn line_comment(&mut self) -> Option<TokenKind> {
        let comment = self.read_while(|character| !matches!(character, '\n' | '\r'));
        if let Some(doc) = comment.strip_prefix("///").filter(|doc| !doc.starts_with('/')) {
            self.docs.push(doc.trim_end_matches('\r').to_owned());
        }
        None
    }

    /// Block comments nest, as they do inline.
    fn block_comment(&mut self) -> Option<TokenKind> {
        let mut depth = 1_usize;
        while depth > 0 {
            if self.eat("/*") {
                depth += 1;
            } else if self.eat("*/") {
                depth -= 1;
            } else if let Some(character) = self.rest().chars().next() {
                self.position += character.len_utf8();
            } else {
                return Some(self.unclosed("comment", "end it with `*/`"));
            }
        }
        None
    }

    fn literal(&mut self, quote: char) -> Result<TokenKind, TokenKind> {
        let text = self.delimited("literal", quote)?.iter().map(|it| it.value).collect();
        let ignores_case = self.eat_case_suffix();
        Ok(TokenKind::Literal(Literal { text, ignores_case }))
    }

    fn class(&mut self) -> Result<TokenKind, TokenKind> {
        let characters = self.delimited("class", ']')?;
        self.diagnostics.extend(check_quotes(&characters, self.span()));
        Class::new(&characters).to_token(self.span()).map_err(|mistake| {
            self.diagnostics.push(mistake);
            TokenKind::Invalid
        })
    }

    /// The characters up to `closer` on this line, or else the token that stands for the mistake.
    fn delimited(&mut self, what: &str, closer: char) -> Result<Vec<Written>, TokenKind> {
        let inside = self.position;
        let mut is_escaped = false;
        self.read_while(|character| {
            let goes_on = character != '\n' && (is_escaped || character != closer);
            is_escaped = !is_escaped && character == '\\';
            goes_on
        });
        let text = &self.text[inside..self.position];
        if !self.eat(&closer.to_string()) {
            let help = format!("end it with `{closer}` on the same line; a line break is `\\n`");
            return Err(self.unclosed(what, &help));
        }
        unescape(text, self.base + inside).map_err(|mistakes| {
            self.diagnostics.extend(mistakes);
            self.eat_case_suffix();
            TokenKind::Invalid
        })
    }

    fn eat_case_suffix(&mut self) -> bool {
        self.rest().strip_prefix('i').is_some_and(|after| !after.starts_with(is_xid_continue))
            && self.eat("i")
    }

    fn unclosed(&mut self, what: &str, help: &str) -> TokenKind {
        let message = format!("this {what} is never closed");
        self.diagnostics.push(Diagnostic::new(Code::Unclosed, self.span(), message, help));
        TokenKind::Unclosed
    }

    /// Advances over the characters that belong, and returns the whole token so far.
    fn read_while(&mut self, mut belongs: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        self.position += rest.find(|character| !belongs(character)).unwrap_or(rest.len());
        &self.text[self.start..self.position]
    }

    fn eat(&mut self, expected: &str) -> bool {
        let is_next = self.rest().starts_with(expected);
        if is_next {
            self.position += expected.len();
        }
        is_next
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn span(&self) -> Span {
        Span { start: self.base + self.start, end: self.base + self.position }
    }
}
