//! A document is a fresh parse after every edit, and an edit costs what it touches.

use std::ops::Range;

use squirrel::__private::document_cost;
use squirrel::{Document, EditError, Options, Parser, RuleType, Step, Tree};

use crate::corpus::{REPAIR, SKIP, context, json, lua_example};

/// A document that compares itself with a fresh parse after each edit.
struct Checked<R> {
    document: Document<R>,
    parser: Parser<R>,
}

impl<R: RuleType> Checked<R> {
    fn new(start: R, options: &Options, text: &str) -> Self {
        let parser = Parser::new(start).options(options);
        let document = Document::new(parser.clone(), text);
        assert_eq!(document.tree(), parser.parse(text));
        Self { document, parser }
    }

    #[track_caller]
    fn edit(&mut self, range: Range<usize>, text: &str) -> Range<usize> {
        let (before, old_length) = (boundaries(&self.document.tree()), self.document.text().len());
        let changed = self.document.edit(range.clone(), text).unwrap();
        let (tree, fresh) = (self.document.tree(), self.parser.parse(self.document.text()));
        assert_eq!((tree.errors(), tree.to_string()), (fresh.errors(), fresh.to_string()));

        assert!(changed.start <= range.start && range.start + text.len() <= changed.end);
        let (length, after) = (self.document.text().len(), boundaries(&tree));
        let outside = |all: &[(usize, Option<R>)], length: usize, kept: usize| {
            let head = all.iter().copied().filter(|&(at, _)| at < changed.start);
            let tail = all.iter().map(|&(at, rule)| (length - at, rule));
            head.chain(tail.filter(|&(left, _)| left < kept)).collect::<Vec<_>>()
        };
        let kept = length - changed.end;
        assert_eq!(outside(&before, old_length, kept), outside(&after, length, kept));
        changed
    }

    /// Puts `text` in place of the first `old` after the middle of the document.
    #[track_caller]
    fn replace(&mut self, old: &str, text: &str) -> Range<usize> {
        let start = self.find(old);
        self.edit(start..start + old.len(), text)
    }

    fn find(&self, wanted: &str) -> usize {
        let middle = self.document.text().len() / 2;
        middle + self.document.text()[middle..].find(wanted).unwrap()
    }

    #[track_caller]
    fn type_and_erase(&mut self, at: usize, text: &str) {
        let first = self.document.tree().to_string();
        for (offset, _) in text.char_indices() {
            self.edit(at + offset..at + offset, &text[offset..=offset]);
        }
        for (offset, _) in text.char_indices().rev() {
            self.edit(at + offset..at + offset + 1, "");
        }
        assert_eq!(self.document.tree().to_string(), first);
    }
}

fn boundaries<R: RuleType>(tree: &Tree<'_, R>) -> Vec<(usize, Option<R>)> {
    let boundary = |step: Step<'_, '_, R>| match step {
        Step::Enter(node) => (node.span().start, node.rule()),
        Step::Leave(node) => (node.span().end, node.rule()),
    };
    tree.root().walk().map(boundary).collect()
}

fn lua(functions: usize) -> String {
    let body = "  if a then\n    g(a, \"b\") -- call\n  end\n  t = { 1, 2, x = a + 1 }\n".repeat(4);
    (0..functions).map(|index| format!("local function f{index}(a)\n{body}end\n")).collect()
}

fn script(blocks: usize) -> String {
    format!("if a:\n{}", "  if b:\n    first(one, two)\n    second\n  third(x)\n".repeat(6))
        .repeat(blocks)
}

squirrel::grammar! {
    mod far {
        File   <- (Marked / Plain / "!" / "?")*;
        Marked <- Word &~Ahead;
        @token Ahead <- [^'!' '?']* "!";
        Plain  <- Word;
        @token Word <- ['a'-'z']+;
        @trivia ~Space <- [' ' '\r' '\n']+;
    }
}

#[test]
fn text_that_only_a_lookahead_examined_counts_for_each_later_edit() {
    let mut checked = Checked::new(far::Rule::File, &SKIP, &("word ".repeat(80) + "? ").repeat(3));
    // This leaves the words before it to be reused, and they must not forget how far they looked.
    checked.edit(0..1, "w");
    let changed = checked.replace("?", "!");
    assert!(changed.len() > 390, "{changed:?}");
    checked.replace("!", "?");
}

#[test]
fn an_edit_at_the_edge_of_a_node_or_of_the_text_goes_on_with_it() {
    let mut checked = Checked::new(far::Rule::File, &SKIP, &"if ".repeat(100)[..299]);
    for end in (2..=299).rev().step_by(3) {
        assert_eq!(checked.edit(end..end, "fy").end, end + 2);
    }
}

#[test]
fn a_statement_is_typed_and_erased_under_both_policies() {
    for options in [SKIP, REPAIR] {
        let mut checked = Checked::new(lua_example::Rule::Chunk, &options, &lua(6));
        checked.type_and_erase(checked.find("g(a"), "for i = 1, 3 do h(i, 'x') end ");
    }
}

#[test]
fn a_quote_or_a_comment_mark_is_typed_and_erased() {
    let mut checked = Checked::new(lua_example::Rule::Chunk, &REPAIR, &(lua(6) + "x = a[b[1]]"));
    for opener in ["\"", "--[[", "x = [["] {
        checked.type_and_erase(checked.find("t = {"), opener);
    }
}

#[test]
fn an_error_is_judged_again_when_text_that_decided_its_repair_changes() {
    let text = format!("f = (a, b, c)\ng()\n{}", lua(4));
    let mut checked = Checked::new(lua_example::Rule::Chunk, &REPAIR, &text);
    let repair = |checked: &Checked<_>| checked.document.tree().errors()[0].missing().to_vec();
    let before = repair(&checked);
    let call = text.find("g()").unwrap();
    checked.edit(call..call + 3, "  g()\nend");
    assert_ne!(repair(&checked), before);
}

#[test]
fn a_block_is_indented_anew() {
    for options in [SKIP, REPAIR] {
        let mut checked = Checked::new(context::Rule::Script, &options, &script(4));
        checked.replace("  third", "    third");
        checked.replace("\nif a:", "\n  if a:");
        checked.type_and_erase(checked.find("second"), "   ");
    }
}

#[test]
fn line_ends_a_byte_order_mark_and_an_empty_document() {
    let mut checked = Checked::new(far::Rule::File, &REPAIR, "");
    checked.edit(0..0, &format!("\u{feff}{}#", "word\r\n".repeat(50)));
    checked.edit(8..8, "x");
    assert_eq!(checked.document.tree().errors()[0].location().line(), 52);
    checked.edit(0..0, "a");
    checked.edit(0..4, "");
    checked.edit(0..checked.document.text().len(), "");
}

#[test]
fn a_bad_range_leaves_the_document_as_it_was() {
    let mut document = Document::new(Parser::new(json::Rule::Json), "\"é\"");
    assert_eq!(document.edit(2..3, "x"), Err(EditError::InsideCharacter));
    assert_eq!(document.edit(1..5, "x"), Err(EditError::OutOfBounds));
    assert_eq!(document.edit(Range { start: 3, end: 1 }, "x"), Err(EditError::OutOfBounds));
    assert_eq!(document.tree(), json::parse("\"é\""));
}

#[test]
fn the_changed_range_is_no_wider_than_the_nodes_that_differ() {
    let mut checked = Checked::new(lua_example::Rule::Chunk, &SKIP, &lua(6));
    let at = checked.find("a + 1");
    assert_eq!(checked.replace("a + 1", "abc + 1"), at..at + 7);
    assert!(checked.replace("+ 1 }", "* 1 }").len() < 12);
}

#[test]
fn the_work_of_an_edit_does_not_grow_with_the_text() {
    fn work<R: RuleType>(start: R, text: String, old: &str, new: &str) -> u64 {
        let mut checked = Checked::new(start, &REPAIR, &text);
        checked.replace(old, new);
        document_cost(&checked.document).0
    }
    let lua = |size| work(lua_example::Rule::Chunk, lua(size), "g(a", "g(b, a");
    let script = |size| work(context::Rule::Script, script(size), "second", "other");
    let json = |size: usize| {
        work(json::Rule::Json, format!("[{}0]", "{\"a\": [1, 2]}, ".repeat(size * 20)), "1", "10")
    };
    for (small, large) in [(lua(10), lua(300)), (script(10), script(300)), (json(10), json(300))] {
        assert!(large <= small + small / 2, "{small} steps, then {large}");
    }
}

#[test]
fn memory_stays_in_proportion_to_the_text() {
    let text = format!("[{}0]", "[1, 2], ".repeat(100));
    let mut document = Document::new(Parser::new(json::Rule::Json), text.clone());
    let (_, at_first) = document_cost(&document);
    for round in 0..50_000 {
        let at = 1 + 8 * (round * 37 % 100);
        document.edit(at..at, "3, ").unwrap();
        document.edit(at..at + 3, "").unwrap();
    }
    assert_eq!(document.tree(), json::parse(&text));
    assert!(document_cost(&document).1 < 2 * at_first);
}

#[test]
fn a_document_can_be_shared_between_threads_whatever_its_grammar() {
    fn is_shared(_: &(impl Send + Sync)) {}
    let grammar = squirrel::dynamic::Grammar::new("List <- Item*; Item <- [a-z];").unwrap();
    let mut checked = Checked::new(grammar.start(), &SKIP, &"a".repeat(500));
    checked.replace("a", "?");
    is_shared(&checked.document);
}
