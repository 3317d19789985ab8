//! All that the command gives back: its output, its messages and its exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, StdoutLock, Write};
use std::process::ExitCode;

use anstyle::{AnsiColor, Style};
use squirrel::Error;
use squirrel::dynamic::{Diagnostic, Severity};

use crate::escape::Printable;
use crate::failure::{Failure, Problem};
use crate::source::Source;

/// Standard output, buffered.
pub type Output = BufWriter<StdoutLock<'static>>;

pub struct Console {
    pub out: Output,
    is_colored: bool,
    is_output_colored: bool,
    status: Status,
}

/// The exit status. The worst that a run meets is the one that counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    Faults = 1,
    Failed = 2,
}

impl Console {
    pub fn new() -> Self {
        let wants_color = !anstyle_query::no_color()
            && anstyle_query::windows::enable_ansi_colors()
                .unwrap_or_else(anstyle_query::term_supports_color);
        Self {
            out: BufWriter::new(io::stdout().lock()),
            is_colored: wants_color && io::stderr().is_terminal(),
            is_output_colored: wants_color && io::stdout().is_terminal(),
            status: Status::Clean,
        }
    }

    /// Notes for the exit status that an input has syntax errors, or that a case does not hold.
    pub fn note_fault(&mut self) {
        self.status = self.status.max(Status::Faults);
    }

    /// Whether a problem has been shown.
    pub fn has_failed(&self) -> bool {
        self.status == Status::Failed
    }

    /// The style for text in this `color` on standard output.
    pub fn output_style(&self, color: AnsiColor) -> Style {
        if self.is_output_colored { color.on_default() } else { Style::new() }
    }

    /// Prints the `result` of parsing `source`, and then its `errors`, where they are seen last.
    pub fn report(
        &mut self,
        source: &Source,
        errors: &[Error],
        result: impl FnOnce(&mut Output) -> io::Result<()>,
    ) -> io::Result<()> {
        // This comes first, so that a closed pipe cannot make bad input look clean.
        if !errors.is_empty() {
            self.note_fault();
        }
        result(&mut self.out)?;
        self.out.flush()?;
        self.faults(source, errors, |console, error| {
            say(error.render(&source.text).path(&source.name).colored(console.is_colored));
        });
        Ok(())
    }

    /// Shows an error or a warning about the grammar.
    pub fn diagnostic(&self, diagnostic: &Diagnostic) {
        let rendered = diagnostic.to_string();
        let (heading, rest) = rendered.split_at(rendered.find(':').unwrap_or(0));
        let style = self.style(match diagnostic.severity() {
            Severity::Warning => AnsiColor::Yellow,
            _ => AnsiColor::BrightRed,
        });
        say(format_args!("{style}{heading}{style:#}{rest}"));
    }

    /// Shows a problem. The command may go on, but it has failed.
    pub fn problem(&mut self, Problem { message, help }: &Problem) {
        self.status = Status::Failed;
        let style = self.style(AnsiColor::BrightRed);
        let help = help.as_ref().map(|help| format!("\n  = help: {help}")).unwrap_or_default();
        say(format_args!("{style}error{style:#}: {}{help}", Printable(message)));
    }

    /// Tells the user what to do next.
    pub fn hint(&self, message: &str) {
        let style = self.style(AnsiColor::BrightGreen);
        say(format_args!("{style}note{style:#}: {message}"));
    }

    /// Shows why the command stopped early, if it did, and gives the exit status.
    pub fn finish(mut self, outcome: Result<(), Failure>) -> ExitCode {
        match outcome.and_then(|()| Ok(self.out.flush()?)) {
            Ok(()) => {}
            Err(Failure::Unusable(problem)) => self.problem(&problem),
            Err(Failure::Grammar(error, source)) => {
                self.status = Status::Failed;
                self.faults(&source, error.diagnostics(), Self::diagnostic);
            }
            // The reader has seen all that it wants, as `head` does.
            Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {}
            Err(Failure::Output(error)) => {
                self.problem(&Problem::new(format!("cannot write the output: {error}")));
            }
        }
        ExitCode::from(self.status as u8)
    }

    /// Shows the faults in a file. If its encoding is the likely cause, one is enough.
    fn faults<F>(&self, source: &Source, faults: &[F], show: impl Fn(&Self, &F)) {
        match (faults.first(), source.likely_encoding) {
            (Some(first), Some(encoding)) => {
                show(self, first);
                self.hint(&format!("{}: {encoding}", Printable(&source.name)));
            }
            _ => faults.iter().for_each(|fault| show(self, fault)),
        }
    }

    fn style(&self, color: AnsiColor) -> Style {
        if self.is_colored { color.on_default().bold() } else { Style::new() }
    }
}

/// Writes a message and a blank line to standard error, in one piece.
fn say(message: impl Display) {
    // There is nowhere left to report a failure of this.
    let _ = io::stderr().write_all(format!("{message}\n\n").as_bytes());
}
