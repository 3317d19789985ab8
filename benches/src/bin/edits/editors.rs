//! A text and its tree, in Squirrel and in tree-sitter.

use std::hint::black_box;
use std::time::{Duration, Instant};

use peers::tree_sitter::{InputEdit, Language, Parser, Point, Tree};
use squirrel::dynamic::{Grammar, Rule};
use squirrel::{Document, Options, Recovery};

use crate::texts::Key;

pub trait Editor {
    /// Takes a key, and gives the time until the new tree is there.
    fn press(&mut self, key: &Key) -> Duration;
}

/// Documents run on the machine, so a compiled grammar takes the same time.
pub struct Squirrel<'g>(Document<Rule<'g>>);

impl<'g> Squirrel<'g> {
    pub fn open(grammar: &'g Grammar, text: &str) -> Self {
        let options = Options::new().recovery(Recovery::Repair);
        Self(Document::new(squirrel::Parser::new(grammar.start()).options(&options), text))
    }
}

impl Editor for Squirrel<'_> {
    fn press(&mut self, key: &Key) -> Duration {
        let start = Instant::now();
        self.0.edit(key.replaced.clone(), &key.text).expect("the keys fit the text");
        black_box(self.0.tree().errors().len());
        start.elapsed()
    }
}

pub struct TreeSitter {
    parser: Parser,
    text: String,
    tree: Tree,
}

impl TreeSitter {
    pub fn open(language: Language, text: &str) -> Self {
        let mut parser = language.parser();
        let tree = parser.parse(text, None).expect("the language is set");
        Self { parser, text: text.to_owned(), tree }
    }

    fn point(&self, offset: usize) -> Point {
        let before = &self.text[..offset];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        Point::new(before.bytes().filter(|&byte| byte == b'\n').count(), offset - line_start)
    }
}

/// Changing the text and finding lines are not timed, though Squirrel's time includes them.
impl Editor for TreeSitter {
    fn press(&mut self, Key { replaced, text }: &Key) -> Duration {
        let (start_position, old_end_position) =
            (self.point(replaced.start), self.point(replaced.end));
        self.text.replace_range(replaced.clone(), text);
        let new_end_byte = replaced.start + text.len();
        let edit = InputEdit {
            start_byte: replaced.start,
            old_end_byte: replaced.end,
            new_end_byte,
            start_position,
            old_end_position,
            new_end_position: self.point(new_end_byte),
        };
        let start = Instant::now();
        self.tree.edit(&edit);
        self.tree = self.parser.parse(&self.text, Some(&self.tree)).expect("the language is set");
        start.elapsed()
    }
}

/// The bytes that the C library has handed out, which serves Rust and tree-sitter alike.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn heap_in_use() -> usize {
    // SAFETY: it takes no arguments, and only reads the allocator's counters.
    let info = unsafe { libc::mallinfo2() };
    info.uordblks + info.hblkhd
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn heap_in_use() -> usize {
    0
}
