//! An error with an excerpt of the input and a caret.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};
use core::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Mark, marks};
use crate::Error;
use crate::errors::error::Escaped;
use crate::errors::location::count_lines;
use crate::matching::text::content_start;

/// How many characters of a line to show on either side of a mark.
const CONTEXT: usize = 70;

/// An error and its input, which `Display` shows in the style of rustc. See [`Error::render`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Rendered<'a> {
    error: &'a Error,
    input: &'a str,
    path: &'a str,
    is_colored: bool,
}

impl Error {
    /// The error with an excerpt of the `input` that it came from, and a caret.
    ///
    /// Tabs and wide characters keep the caret in its place, control characters are shown escaped,
    /// and a long line is cut short. Needs the feature `render`.
    pub fn render<'a>(&'a self, input: &'a str) -> Rendered<'a> {
        Rendered { error: self, input, path: "input", is_colored: false }
    }
}

impl<'a> Rendered<'a> {
    /// Sets what the input is called. The default is `input`.
    pub fn path(self, path: &'a str) -> Self {
        Self { path, ..self }
    }

    /// Sets whether to use a terminal's colours. The default is not to.
    pub fn colored(self, is_colored: bool) -> Self {
        Self { is_colored, ..self }
    }

    /// The number of the line that holds `offset`, counted from a place that is known.
    fn line_of(&self, offset: usize) -> usize {
        let known = self
            .error
            .opened_at()
            .filter(|at| at.offset() == offset)
            .unwrap_or(self.error.location());
        let between = offset.min(known.offset())..offset.max(known.offset()).min(self.input.len());
        let lines = count_lines(self.input.as_bytes(), between);
        if offset < known.offset() {
            known.line().saturating_sub(lines)
        } else {
            known.line() + lines
        }
    }

    /// The part of a line to show for a mark at `offset`.
    fn window(&self, offset: usize) -> Range<usize> {
        let (before, after) = self.input.split_at(offset);
        // The middle of a `\r\n` belongs to the line that it ends.
        let before =
            before.strip_suffix('\r').filter(|_| after.starts_with('\n')).unwrap_or(before);
        let start = before.len() - length_in_line(before.chars().rev());
        start.max(content_start(self.input))..before.len() + length_in_line(after.chars())
    }

    /// One line, with the `marks` that start on it. Each says whether it is the primary one.
    fn snippet(
        &self,
        window: Range<usize>,
        marks: &[(bool, Mark)],
    ) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let is_cut =
            |rest: Option<char>| rest.is_some_and(|c| !matches!(c, '\n' | '\r' | '\u{feff}'));
        let before =
            if is_cut(self.input[..window.start].chars().next_back()) { "…" } else { "" };
        let after = if is_cut(self.input[window.end..].chars().next()) { "…" } else { "" };
        let shown = |end: usize| -> String {
            let parts = self.input[window.start..end.clamp(window.start, window.end)].split('\t');
            before.to_string()
                + &parts.map(|part| Escaped(part).to_string()).collect::<Vec<_>>().join("\t")
        };
        let annotations = marks.iter().map(|(is_primary, Mark { span, label })| {
            let kind = if *is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(shown(span.start).len()..shown(span.end).len()).label(label.clone())
        });
        // The line break keeps an empty line from vanishing.
        let line = shown(window.end) + after + "\n";
        Snippet::source(line)
            .line_start(self.line_of(marks[0].1.span.start))
            .annotations(annotations)
    }
}

impl Display for Rendered<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let location = self.error.location();
        let path = Escaped(self.path).to_string();
        let mut group =
            Group::with_title(Level::ERROR.primary_title(self.error.message().to_string()))
                .element(Origin::path(path).line(location.line()).char_column(location.column()));

        let marks =
            marks(self.error).into_iter().enumerate().map(|(index, mark)| (index == 0, mark));
        // Nothing but a caller's mistake gives an input that the error does not fit.
        let mut marks: Vec<_> =
            marks.filter(|(_, mark)| self.input.get(mark.span.clone()).is_some()).collect();
        marks.sort_by_key(|(_, mark)| mark.span.start);
        let window = |(_, mark): &(bool, Mark)| self.window(mark.span.start);
        for line in marks.chunk_by(|one, next| window(next).start <= window(one).end) {
            let (start, end) = (window(&line[0]).start, window(&line[line.len() - 1]).end);
            group = group.element(self.snippet(start..end.max(start), line));
        }
        let renderer = if self.is_colored { Renderer::styled() } else { Renderer::plain() };
        let text = renderer.term_width(usize::MAX / 2).render(&[group]);
        // A snippet with a path would show its own column, which escapes have moved. One without
        // gets a heading that is empty.
        let is_heading = |&(index, line): &(usize, &str)| {
            index > 1 && !line.contains('|') && line.contains(":::")
        };
        let lines = text.lines().enumerate().filter(|line| !is_heading(line));
        f.write_str(&lines.map(|(_, line)| line).collect::<Vec<_>>().join("\n"))
    }
}

/// The bytes of as many of these `characters` as are shown of a line.
fn length_in_line(characters: impl Iterator<Item = char>) -> usize {
    characters.take(CONTEXT).take_while(|c| !matches!(c, '\n' | '\r')).map(char::len_utf8).sum()
}
