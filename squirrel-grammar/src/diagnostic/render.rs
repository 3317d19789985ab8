//! Showing a diagnostic beside the text that it is about.

use std::path::Path;

use super::Diagnostic;
use crate::model::Span;
use crate::sources::Sources;

/// How many characters of a long line are shown before the mark, in it and after it.
const CONTEXT: usize = 80;

impl Sources {
    /// The whole diagnostic in rustc's style, with no final newline.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let Diagnostic { code, message, .. } = diagnostic;
        format!("{}[{}]: {message}\n{}", code.severity(), code.name(), self.details(diagnostic))
    }

    /// All that follows the message: `path:line:column`, the marked lines and the help.
    pub fn details(&self, diagnostic: &Diagnostic) -> String {
        let digits = |span: Span| self.file_of(span).line_and_column(span).0.to_string().len();
        let related = diagnostic.related.iter().map(|related| digits(related.span));
        let margin = " ".repeat(related.fold(digits(diagnostic.span), usize::max));

        let mut details = format!("{margin}--> {}\n{margin} |\n", self.place(diagnostic.span));
        let mut file = self.file_of(diagnostic.span).span;
        let (mut shown, marks) = self.excerpt(diagnostic.span, "^", &margin);
        details += &format!("{shown}\n{marks}");
        for related in &diagnostic.related {
            if self.file_of(related.span).is_inline() {
                details += &format!("\n{margin} = note: in the macro: {}", related.message);
                continue;
            }
            if !file.contains(related.span) {
                details += &format!("\n{margin}::: {}", self.place(related.span));
                (file, shown) = (self.file_of(related.span).span, String::new());
            }
            let (text, marks) = self.excerpt(related.span, "-", &margin);
            if text != shown {
                details += &format!("\n{text}");
                shown = text;
            }
            details += &format!("\n{marks} {}", related.message);
        }
        details + &format!("\n{margin} = help: {}", diagnostic.help)
    }

    /// `path:line:column` for the start of `span`.
    pub fn place(&self, span: Span) -> String {
        let file = self.file_of(span);
        let (line, column) = file.line_and_column(span);
        format!("{}:{line}:{column}", printable_path(&file.path))
    }

    /// The first line of `span`, and the line of marks to go under it.
    fn excerpt(&self, span: Span, mark: &str, margin: &str) -> (String, String) {
        let (line, before, rest) = self.file_of(span).split_line(span);
        let length = span.end.saturating_sub(span.start);
        let (marked, after) = rest.split_at_checked(length).unwrap_or((rest, ""));
        let before = printable(&keep_end(before));
        let (marked, after) = (printable(&keep_start(marked)), printable(&keep_start(after)));

        let shown = format!("{line:>0$} | {before}{marked}{after}", margin.len());
        let (indent, marks) = (" ".repeat(width(&before)), mark.repeat(width(&marked).max(1)));
        (shown.trim_end().to_owned(), format!("{margin} | {indent}{marks}"))
    }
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
    text.replace('\t', "    ").replace(is_disruptive, "\u{fffd}")
}

/// `path`, with the characters escaped that a terminal would obey.
pub fn printable_path(path: &Path) -> String {
    let show = |character: char| match is_disruptive(character) {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    path.to_string_lossy().chars().map(show).collect()
}

fn is_disruptive(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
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
