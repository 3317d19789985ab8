//! Reading the notation: from text or Rust's tokens to [`Token`]s, and from those to syntax.

mod class;
mod escape;
pub mod forms;
pub mod inline;
mod lexer;
mod parser;
mod token;

pub(crate) use escape::quote;
pub(crate) use lexer::tokenize;
pub(crate) use parser::{Survey, parse, survey};
pub use token::{Token, TokenKind};
