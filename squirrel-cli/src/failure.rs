//! What keeps a command from doing its work.

use std::io;

use squirrel::dynamic::GrammarError;

use crate::source::Source;

/// Why a command stopped early.
#[derive(Debug)]
pub enum Failure {
    /// A file or an argument is of no use.
    Unusable(Problem),
    /// The grammar in this file has errors.
    Grammar(GrammarError, Source),
    /// Standard output could not be written.
    Output(io::Error),
}

/// What is wrong with a file or an argument, and how to fix it if that is known.
#[derive(Debug)]
pub struct Problem {
    pub message: String,
    pub help: Option<String>,
}

impl Problem {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::Unusable(problem)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
