//! Large files made of real ones, and the keys to type into them.

use std::ops::Range;

use anyhow::{Context, Result};
use peers::tree_sitter;
use squirrel::dynamic::Grammar;
use squirrel_benches::inputs::corpus::{self, Corpus};

pub struct Language {
    pub corpus: &'static Corpus,
    pub grammar: &'static str,
    pub peer: tree_sitter::Language,
    /// Makes a file one that can follow another.
    as_part: fn(&str) -> String,
    /// What to type.
    statement: &'static str,
}

pub static LANGUAGES: [Language; 3] = [
    Language {
        corpus: &corpus::LUA,
        grammar: include_str!("../../../../grammars/lua.peg"),
        peer: tree_sitter::Language::Lua,
        as_part: |file| format!("do\n{file}\nend\n"),
        statement: r#"if count > 0 then emit(items[count], "done") end"#,
    },
    Language {
        corpus: &corpus::JAVA,
        grammar: include_str!("../../../../grammars/java.peg"),
        peer: tree_sitter::Language::Java,
        as_part: |file| {
            let is_kept =
                |line: &&str| !line.starts_with("import ") && !line.starts_with("package ");
            file.split_inclusive('\n').filter(is_kept).collect()
        },
        statement: r#"if (count > 0) { emit(items[count], "done"); }"#,
    },
    Language {
        corpus: &corpus::PYTHON,
        grammar: include_str!("../../../../grammars/python.peg"),
        peer: tree_sitter::Language::Python,
        as_part: |file| format!("{file}\n"),
        statement: r#"if count > 0: emit(items[count], "done")"#,
    },
];

/// One edit.
pub struct Key {
    pub replaced: Range<usize>,
    pub text: String,
}

impl Language {
    /// The file nearest to this size that is code and not a table of data, or for a larger size as
    /// many files as fill it.
    pub fn text(&self, bytes: usize, grammar: &Grammar) -> Result<String> {
        let mut files = self.corpus.load()?.texts;
        if files.iter().any(|file| file.len() > bytes) {
            files.sort_by_key(|file| file.len().abs_diff(bytes));
            let nearest = files.into_iter().find(|file| self.keys(file, grammar).is_ok());
            return nearest.context("no file has nested blocks to type in");
        }
        let mut text = String::new();
        for file in files.iter().cycle() {
            if text.len() >= bytes {
                break;
            }
            text += &(self.as_part)(file);
        }
        Ok(text)
    }

    /// Opens a line in a nested block after each quarter of `text`, types the statement, and erases it.
    pub fn keys(&self, text: &str, grammar: &Grammar) -> Result<Vec<Key>> {
        let mut keys = Vec::new();
        for quarter in 1..4 {
            let (at, line_end) = self.place(text, text.len() * quarter / 4, grammar)?;
            keys.push(Key { replaced: at..at, text: line_end.clone() });
            let characters = || self.statement.char_indices().map(|(index, it)| (at + index, it));
            keys.extend(characters().map(|(at, it)| Key { replaced: at..at, text: it.into() }));
            keys.extend(
                characters().rev().map(|(at, _)| Key { replaced: at..at + 1, text: String::new() }),
            );
            keys.push(Key { replaced: at..at + line_end.len(), text: String::new() });
        }
        Ok(keys)
    }

    /// The first token from `offset` on that starts an indented line, and before which a line with
    /// the statement can stand. With it comes the line break and the indentation to put between.
    fn place(&self, text: &str, offset: usize, grammar: &Grammar) -> Result<(usize, String)> {
        let tree = grammar.parse(text);
        let starts = tree
            .root()
            .descendants()
            .filter(|node| !node.is_trivia())
            .map(|node| node.span().start);
        let mut places = starts.filter(|&start| start >= offset).filter_map(|start| {
            let lead = &text[text[..start].rfind('\n')?..start];
            (lead.len() > 4 && lead.trim().is_empty()).then(|| (start, lead.to_owned()))
        });
        let fits = |(at, lead): &(usize, String)| {
            grammar.recognize(&[&text[..*at], self.statement, lead, &text[*at..]].concat())
        };
        places.find(fits).context("no nested block follows the place to type at")
    }
}

/// `text` with a space in place of `count` evenly spread closing parentheses.
pub fn with_errors(text: &str, grammar: &Grammar, count: usize) -> String {
    let (tree, mut broken) = (grammar.parse(text), text.to_owned());
    for index in 0..count {
        let mut pieces = tree
            .root()
            .pieces()
            .skip_while(|piece| piece.span().start < text.len() * (3 * index + 1) / (3 * count));
        if let Some(closer) = pieces.find(|piece| piece.text() == ")") {
            broken.replace_range(closer.span(), " ");
        }
    }
    broken
}
