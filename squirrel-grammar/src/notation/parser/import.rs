//! `@import "part.peg";` and `@import "sql.peg" as sql;`.

use super::{Parsed, Parser};
use crate::model::Literal;
use crate::notation::TokenKind;
use crate::notation::forms::IMPORT;
use crate::syntax::Import;

impl Parser<'_> {
    /// Reads the import that comes next. A malformed one has no path.
    pub(super) fn import(&mut self) -> Import {
        self.cursor = self.cursor.next().next();
        self.rest_of_import().unwrap_or_else(|_| {
            self.skip_rest_of_rule();
            Import { path: None, alias: None, file: None }
        })
    }

    fn rest_of_import(&mut self) -> Parsed<Import> {
        let help = format!("write {}", IMPORT.usage);
        let path = match self.cursor.peek() {
            Some(TokenKind::Literal(Literal { text, ignores_case: false })) if !text.is_empty() => {
                Some((text.clone(), self.cursor.span()))
            }
            _ => return Err(self.expected("a file's path in quotes", &help)),
        };
        self.cursor.advance();
        let mut alias = None;
        if self.cursor.is_at_word("as") && !self.cursor.is_at_start_of_rule() {
            self.cursor.advance();
            alias = Some(self.name("a name for the grammar", &help)?);
        }
        if self.cursor.eat(";").is_none() {
            if !self.cursor.is_at_end_of_rule() {
                return Err(
                    self.expected(if alias.is_some() { "`;`" } else { "`as` or `;`" }, &help)
                );
            }
            self.report_missing_semicolon("this import");
        }
        Ok(Import { path, alias, file: None })
    }
}
