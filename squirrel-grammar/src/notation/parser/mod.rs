//! From tokens to syntax. After a mistake that leaves a rule unclear, it goes on at the next rule.

mod cursor;
mod expression;
mod foreign;
mod layout;
mod primary;
mod rule;

use rustc_hash::FxHashSet;

use self::cursor::Cursor;
use super::{Token, TokenKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Span;
use crate::syntax::{Name, Rule};

/// The rules in `tokens`, broken ones included.
pub fn parse(tokens: &[Token], diagnostics: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let cursor = Cursor::new(tokens);
    let mut parser = Parser {
        cursor,
        defined: FxHashSet::default(),
        parameterised: FxHashSet::default(),
        parameters: Vec::new(),
        depth: 0,
        diagnostics,
    };
    parser.find_definitions();
    let mut rules = Vec::new();
    while !parser.cursor.is_at_end() {
        rules.extend(parser.rule());
    }
    rules
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    /// The names that stand before an arrow.
    defined: FxHashSet<String>,
    /// Those of them that have parameters, so that a `(` after them starts arguments.
    parameterised: FxHashSet<String>,
    /// The parameters of the current rule.
    parameters: Vec<Name>,
    /// How many expressions are open.
    depth: usize,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// The current rule is given up, and the reason has been reported.
struct Abandoned;

type Parsed<T> = Result<T, Abandoned>;

impl Parser<'_> {
    fn find_definitions(&mut self) {
        let mut ahead = self.cursor;
        while !ahead.is_at_end() {
            if let Some(header) = ahead.header() {
                if header.has_parameters {
                    self.parameterised.insert(header.name.clone());
                }
                self.defined.insert(header.name);
            }
            ahead.advance();
        }
    }

    /// Items with commas between them, after the `(` at `opener` and through its `)`.
    fn list<T>(&mut self, opener: Span, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.cursor.is_at(")") {
            items.push(item(self)?);
            if self.cursor.eat(",").is_none() {
                break;
            }
        }
        self.close(opener, ")", "put a `,` between the items of a list")?;
        Ok(items)
    }

    /// Takes the `closer` of the bracket at `opener`. `help` is for when something else comes first.
    fn close(&mut self, opener: Span, closer: &str, help: &str) -> Parsed<Span> {
        if let Some(span) = self.cursor.eat(closer) {
            Ok(span)
        } else if self.cursor.is_at_end_of_rule() {
            let help = format!("add a `{closer}` before the end of the rule");
            self.report(Code::Unclosed, opener, "this bracket is never closed", &help);
            Err(Abandoned)
        } else {
            Err(self.expected(&format!("`{closer}`"), help))
        }
    }

    fn name(&mut self, what: &str, help: &str) -> Parsed<Name> {
        self.cursor.eat_name().ok_or_else(|| self.expected(what, help))
    }

    /// Reports that the next token is not `what` it should be.
    fn expected(&mut self, what: &str, help: &str) -> Abandoned {
        let found = match self.cursor.peek() {
            Some(TokenKind::Invalid | TokenKind::Unclosed) => return Abandoned,
            Some(token) => token.describe(),
            None => "the end of the grammar".to_owned(),
        };
        let help = self.help_for_stray_token().unwrap_or(help);
        let message = format!("expected {what}, found {found}");
        self.report(Code::UnexpectedToken, self.cursor.span(), &message, help);
        Abandoned
    }

    fn report(&mut self, code: Code, span: Span, message: &str, help: &str) {
        self.diagnostics.push(Diagnostic::new(code, span, message, help));
    }
}
