//! A place in the tokens. Looking ahead is done with a copy.

use crate::model::Span;
use crate::notation::forms::{Form, IMPORT, LAYOUT};
use crate::notation::{Token, TokenKind};
use crate::syntax::Name;

/// Other tools' arrows that mean nothing inside an expression, so that they show where a rule starts.
const FOREIGN_ARROWS: [&str; 6] = ["::=", ":=", "=", "←", "->", "<="];

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    rest: &'a [Token],
    previous: Span,
}

/// What a glance at `Name(parameters) <-` shows.
pub struct Header {
    pub name: String,
    pub has_parameters: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        Self { rest: tokens, previous: Span::default() }
    }

    pub fn token(&self) -> Option<&'a Token> {
        self.rest.first()
    }

    pub fn peek(&self) -> Option<&'a TokenKind> {
        self.token().map(|token| &token.kind)
    }

    /// The span of the next token, or of the last if there is none.
    pub fn span(&self) -> Span {
        self.token().map_or(self.previous, |token| token.span)
    }

    /// The span of the last token taken.
    pub fn previous(&self) -> Span {
        self.previous
    }

    /// From `start` through the last token taken.
    pub fn since(&self, start: Span) -> Span {
        Span { start: start.start, end: self.previous.end.max(start.start) }
    }

    /// The tokens taken since this cursor was where `earlier` is.
    pub fn taken_since(&self, earlier: Self) -> &'a [Token] {
        &earlier.rest[..earlier.rest.len() - self.rest.len()]
    }

    pub fn advance(&mut self) {
        if let [first, rest @ ..] = self.rest {
            *self = Self { rest, previous: first.span };
        }
    }

    /// The place one token further on.
    pub fn next(mut self) -> Self {
        self.advance();
        self
    }

    /// This place and each later one that has a token.
    pub fn places(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |place| Some(place.next()))
            .take_while(|place| !place.is_at_end())
    }

    pub fn is_at_word(&self, word: &str) -> bool {
        matches!(self.peek(), Some(TokenKind::Name(name)) if name == word)
    }

    pub fn is_at_import(&self) -> bool {
        self.is_at("@") && self.next().is_at_word(IMPORT.name)
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// Whether the characters of `operator` come next, with no space between them.
    pub fn is_at(&self, operator: &str) -> bool {
        let mut tokens = self.rest.iter();
        let mut is_joined = true;
        operator.chars().all(|expected| {
            tokens.next().is_some_and(|token| {
                let fits = is_joined && token.kind == TokenKind::Punct(expected);
                is_joined = !token.is_spaced;
                fits
            })
        })
    }

    pub fn eat(&mut self, operator: &str) -> Option<Span> {
        let start = self.span();
        self.is_at(operator).then(|| {
            operator.chars().for_each(|_| self.advance());
            self.since(start)
        })
    }

    pub fn eat_name(&mut self) -> Option<Name> {
        let TokenKind::Name(text) = self.peek()? else { return None };
        self.advance();
        Some(Name { text: text.strip_prefix("r#").unwrap_or(text).to_owned(), span: self.previous })
    }

    /// Takes a number, and gives its value or else its text.
    pub fn eat_number(&mut self) -> Option<Result<u32, &'a str>> {
        let TokenKind::Number(text) = self.peek()? else { return None };
        self.advance();
        Some(text.replace('_', "").parse().map_err(|_| text.as_str()))
    }

    pub fn eat_foreign_arrow(&mut self) -> Option<(&'static str, Span)> {
        FOREIGN_ARROWS.into_iter().find_map(|arrow| Some((arrow, self.eat(arrow)?)))
    }

    /// Whether the current rule can go no further, be it finished or not.
    pub fn is_at_end_of_rule(&self) -> bool {
        self.is_at_end() || self.is_at(";") || self.is_at_start_of_rule()
    }

    /// Whether a rule or an import comes next.
    pub fn is_at_start_of_rule(&self) -> bool {
        if self.is_at_import() {
            return true;
        }
        let mut ahead = *self;
        while ahead.eat("@").is_some()
            && let Some(name) = ahead.eat_name()
        {
            if Form::find(LAYOUT, &name.text).is_some() {
                return false;
            }
            ahead.skip_flat_list();
        }
        ahead.eat("~");
        ahead.header().is_some()
    }

    /// The header that comes next, if one does.
    pub fn header(mut self) -> Option<Header> {
        let name = self.eat_name()?.text;
        let has_parameters = self.skip_flat_list();
        let has_arrow = self.is_at("<-") || self.eat_foreign_arrow().is_some();
        has_arrow.then_some(Header { name, has_parameters })
    }

    /// Whether the `(` that comes next has a comma directly inside it.
    pub fn is_at_list_with_comma(mut self) -> bool {
        let mut depth = 0_usize;
        while !self.is_at_end_of_rule() {
            match self.peek() {
                Some(TokenKind::Punct('(' | '{')) => depth += 1,
                Some(TokenKind::Punct(')' | '}')) if depth <= 1 => break,
                Some(TokenKind::Punct(')' | '}')) => depth -= 1,
                Some(TokenKind::Punct(',')) if depth == 1 => return true,
                _ => {}
            }
            self.advance();
        }
        false
    }

    /// Steps over `( … )` if it comes next and holds no punctuation but `,` and `::`.
    fn skip_flat_list(&mut self) -> bool {
        if self.eat("(").is_none() {
            return false;
        }
        while self.is_at(",")
            || self.eat("::").is_some()
            || !matches!(self.peek(), Some(TokenKind::Punct(_)) | None)
        {
            self.advance();
        }
        self.eat(")").is_some()
    }
}
