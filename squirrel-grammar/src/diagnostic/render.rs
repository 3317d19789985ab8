//! Showing a diagnostic beside the text that it is about.

use super::Diagnostic;
use crate::model::Span;

/// How many characters of a long line are shown before the mark, in it and after it.
const CONTEXT: usize = 80;

/// A grammar's text and the name of its file, ready to have diagnostics shown against it.
#[derive(Debug)]
pub struct Source<'a> {
    path: &'a str,
    text: &'a str,
    line_starts: Vec<usize>,
}

impl<'a> Source<'a> {
    /// Indexes the lines of `text`, which is what was given to [`load_text`](crate::load_text).
    pub fn new(path: &'a str, text: &'a str) -> Self {
        let first = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        let breaks = text.match_indices(['\n', '\r']).map(|(offset, _)| offset);
        let later = breaks.filter(|&at| !text[at..].starts_with("\r\n")).map(|at| at + 1);
        Self { path, text, line_starts: [first].into_iter().chain(later).collect() }
    }

    /// The whole diagnostic in rustc's style, with no final newline.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let Diagnostic { code, message, .. } = diagnostic;
        format!("{}[{}]: {message}\n{}", code.severity(), code.name(), self.details(diagnostic))
    }

    /// All that follows the message: `path:line:column`, the marked lines and the help.
    pub fn details(&self, diagnostic: &Diagnostic) -> String {
        let digits = |span: Span| self.line_and_column(span.start).0.to_string().len();
        let related = diagnostic.related.iter().map(|related| digits(related.span));
        let margin = " ".repeat(related.fold(digits(diagnostic.span), usize::max));

        let (line, column) = self.line_and_column(diagnostic.span.start);
        let mut details = format!("{margin}--> {}:{line}:{column}\n{margin} |\n", self.path);
        let (mut shown, marks) = self.excerpt(diagnostic.span, "^", &margin);
        details += &format!("{shown}\n{marks}");
        for related in &diagnostic.related {
            let (text, marks) = self.excerpt(related.span, "-", &margin);
            if text != shown {
                details += &format!("\n{text}");
                shown = text;
            }
            details += &format!("\n{marks} {}", related.message);
        }
        details + &format!("\n{margin} = help: {}", diagnostic.help)
    }

    /// The line and column of a byte offset. Both count from 1, and columns count characters.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let (line, before, _) = self.split_line(offset);
        (line, before.chars().count() + 1)
    }

    /// The first line of `span`, and the line of marks to go under it.
    fn excerpt(&self, span: Span, mark: &str, margin: &str) -> (String, String) {
        let (line, before, rest) = self.split_line(span.start);
        let (marked, after) = split_near(rest, span.end.saturating_sub(span.start));
        let before = printable(&keep_end(before));
        let (marked, after) = (printable(&keep_start(marked)), printable(&keep_start(after)));

        let shown = format!("{line:>0$} | {before}{marked}{after}", margin.len());
        let (indent, marks) = (" ".repeat(width(&before)), mark.repeat(width(&marked).max(1)));
        (shown.trim_end().to_owned(), format!("{margin} | {indent}{marks}"))
    }

    /// The number of the line at `offset`, and its text before and after that place.
    fn split_line(&self, offset: usize) -> (usize, &'a str, &'a str) {
        let line = self.line_starts.partition_point(|&start| start <= offset).max(1);
        let start = self.line_starts[line - 1];
        let end = self.line_starts.get(line).copied().unwrap_or(self.text.len());
        let text = self.text[start..end].trim_end_matches(['\r', '\n']);
        let (before, after) = split_near(text, offset.saturating_sub(start));
        (line, before, after)
    }
}

/// Splits at `offset`, or at the end if that is not a place in `text`.
fn split_near(text: &str, offset: usize) -> (&str, &str) {
    text.split_at_checked(offset).unwrap_or((text, ""))
}

fn keep_start(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    }
}

fn keep_end(text: &str) -> String {
    match text.char_indices().nth_back(CONTEXT) {
        Some((cut, _)) => format!("...{}", &text[cut..]),
        None => text.to_owned(),
    }
}

/// Replaces what would move a terminal's cursor, so that the marks line up.
fn printable(text: &str) -> String {
    let is_bidi =
        |character| matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace('\t', "    ").replace(|c: char| c.is_control() || is_bidi(c), "\u{fffd}")
}

/// The cells that `text` fills on a terminal, knowing the main blocks of wide characters.
fn width(text: &str) -> usize {
    let cells = |character| match character {
        '\u{300}'..='\u{36f}' | '\u{200b}'..='\u{200f}' | '\u{fe00}'..='\u{fe0f}' => 0,
        '\u{1100}'..='\u{115f}'
        | '\u{2e80}'..='\u{a4cf}'
        | '\u{ac00}'..='\u{d7a3}'
        | '\u{f900}'..='\u{faff}'
        | '\u{ff00}'..='\u{ff60}'
        | '\u{1f300}'..='\u{1faff}'
        | '\u{20000}'..='\u{3fffd}' => 2,
        _ => 1,
    };
    text.chars().map(cells).sum()
}
