//! From tokens to syntax. After a mistake that leaves a rule unclear, it goes on at the next rule.

mod cursor;
mod expression;
mod foreign;
mod import;
mod layout;
mod primary;
mod rule;

use rustc_hash::FxHashSet;

use self::cursor::Cursor;
use super::{Token, TokenKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Span;
use crate::syntax::{Import, Name, Path, Rule};

/// What must be known of every file before any is parsed.
#[derive(Default)]
pub struct Survey {
    pub imports: Vec<Import>,
    /// The names of the rules that have parameters.
    pub parameterised: FxHashSet<String>,
}

/// Looks over `tokens`, and leaves their mistakes for [`parse`] to report.
pub fn survey(tokens: &[Token]) -> Survey {
    let mut survey = Survey::default();
    for cursor in Cursor::new(tokens).places() {
        if cursor.is_at_import() {
            survey.imports.push(Parser::new(cursor, &|_| false, &mut Vec::new()).import());
        }
        let header = cursor.header().filter(|header| header.has_parameters);
        survey.parameterised.extend(header.map(|header| header.name));
    }
    survey
}

/// The rules in `tokens`, broken ones included.
pub fn parse(
    tokens: &[Token],
    has_parameters: &dyn Fn(&Path) -> bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Rule> {
    let mut parser = Parser::new(Cursor::new(tokens), has_parameters, diagnostics);
    let headers = parser.cursor.places().filter_map(Cursor::header);
    parser.defined = headers.map(|header| header.name).collect();
    let mut rules = Vec::new();
    while !parser.cursor.is_at_end() {
        if parser.cursor.is_at_import() {
            parser.import();
        } else {
            rules.extend(parser.rule());
        }
    }
    rules
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    /// The names that stand before an arrow.
    defined: FxHashSet<String>,
    /// Whether a rule has parameters, so that a `(` after its name starts arguments.
    has_parameters: &'a dyn Fn(&Path) -> bool,
    /// The parameters of the current rule.
    parameters: Vec<Name>,
    /// How many expressions are open.
    depth: usize,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// The current rule is given up, and the reason has been reported.
struct Abandoned;

type Parsed<T> = Result<T, Abandoned>;

impl<'a> Parser<'a> {
    fn new(
        cursor: Cursor<'a>,
        has_parameters: &'a dyn Fn(&Path) -> bool,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        let (defined, parameters) = (FxHashSet::default(), Vec::new());
        Self { cursor, defined, has_parameters, parameters, depth: 0, diagnostics }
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

    /// A name, after the names of any embedded grammars that it is in.
    fn path(&mut self, what: &str, help: &str) -> Parsed<Path> {
        let mut path = Path { qualifiers: Vec::new(), name: self.name(what, help)? };
        while self.cursor.eat("::").is_some() {
            let help = "a rule of an embedded grammar is named like `sql::Query`";
            let name = self.name("a rule's name", help)?;
            path.qualifiers.push(std::mem::replace(&mut path.name, name));
        }
        Ok(path)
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

    /// Reports a mistake that is mended by writing `fix` at `span`.
    fn report_with_fix(&mut self, code: Code, span: Span, message: &str, help: &str, fix: &str) {
        self.diagnostics.push(Diagnostic::new(code, span, message, help).with_fix(span, fix));
    }
}
