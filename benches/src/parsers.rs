//! Squirrel's parsers and their peers, behind one interface.

use std::hint::black_box;
use std::sync::LazyLock;

use peers::arithmetic::{cached, precedence};
use peers::hand_written;
use peers::json::{chumsky, descent, pest, rust_peg, winnow};
use peers::tree_sitter::{self, Language};
use squirrel::dynamic::Grammar;
use squirrel::{Options, Recovery, RuleType, Tree};

squirrel::grammar! { pub mod json = "../grammars/json.peg"; }
squirrel::grammar! { pub mod arithmetic = "../grammars/arithmetic.peg"; }
squirrel::grammar! { pub mod lua = "../grammars/lua.peg"; }
squirrel::grammar! { pub mod lua_example = "../examples/lua/lua.peg"; }
squirrel::grammar! { pub mod java = "../grammars/java.peg"; }
squirrel::grammar! { pub mod javascript = "../grammars/javascript.peg"; }
squirrel::grammar! { pub mod python = "../grammars/python.peg"; }
// These two were written from the specifications, with no regard to how Squirrel works.
squirrel::grammar! { pub mod plain_java = "grammars/java.peg"; }
squirrel::grammar! { pub mod plain_javascript = "grammars/javascript.peg"; }

static RUN_TIME_JAVA: LazyLock<Grammar> = LazyLock::new(|| {
    Grammar::new(include_str!("../grammars/java.peg")).expect("it compiles above")
});

pub struct Parser {
    /// The name of the static, which tells another process what to run.
    pub key: &'static str,
    pub label: &'static str,
    /// What is measured: one parse and the drop of its result.
    pub run: fn(&str),
    /// Parses again, to show that the measured work is the right work.
    pub verdict: fn(&str) -> Verdict,
}

impl Parser {
    pub fn is_squirrel(&self) -> bool {
        self.label.starts_with("Squirrel")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Invalid,
    /// Valid, with no tree or with one whose shape is not comparable.
    Valid,
    /// Valid, with this many of the nodes that Squirrel's grammar has below the root.
    Nodes(usize),
}

impl Verdict {
    pub fn agrees_with(self, other: Self) -> bool {
        match (self, other) {
            (Self::Valid, Self::Nodes(_)) | (Self::Nodes(_), Self::Valid) => true,
            _ => self == other,
        }
    }
}

/// Each entry is `NAME: label, parse function => function from its result to a verdict;`.
macro_rules! parsers {
    ($($name:ident: $label:literal, $parse:expr => $judge:expr;)*) => {
        $(pub static $name: Parser = Parser {
            key: stringify!($name),
            label: $label,
            run: |text| {
                black_box(&$parse(black_box(text)));
            },
            verdict: |text| judge($parse(text), $judge),
        };)*

        pub static ALL: &[&Parser] = &[$(&$name),*];
    };
}

parsers! {
    JSON: "Squirrel", json::parse => tree;
    JSON_SKIP: "Squirrel (Skip)", |text| json::parse_with(text, &policy(Recovery::Skip)) => tree;
    JSON_REPAIR: "Squirrel (Repair)", |text| json::parse_with(text, &policy(Recovery::Repair)) => tree;
    JSON_RECOGNIZE: "Squirrel (no tree)", json::recognize => valid;
    JSON_RUST_PEG: "rust-peg", rust_peg::parse => flat;
    JSON_RUST_PEG_RECOGNIZE: "rust-peg (no tree)", rust_peg::recognize => valid;
    JSON_PEST: "pest", pest::parse => |pairs| nodes(pairs.map(pest::count));
    JSON_WINNOW: "winnow", winnow::parse => flat;
    JSON_CHUMSKY: "chumsky", chumsky::parse => flat;
    JSON_DESCENT: "hand-written", descent::parse => flat;
    JSON_TREE_SITTER: "tree-sitter", |text| Language::Json.parse(text)
        => |tree| nodes((!tree.root_node().has_error()).then(|| tree_sitter::count_json(&tree)));

    ARITHMETIC: "Squirrel", arithmetic::parse => tree;
    ARITHMETIC_RECOGNIZE: "Squirrel (no tree)", arithmetic::recognize => valid;
    ARITHMETIC_PRECEDENCE: "rust-peg (precedence!)", precedence::parse
        => |exprs| nodes(exprs.as_deref().map(precedence::count));
    ARITHMETIC_CACHED: "rust-peg (cache_left_rec)", cached::parse
        => |exprs| nodes(exprs.as_deref().map(cached::count));

    LUA: "Squirrel", lua::parse => tree;
    LUA_EXAMPLE: "Squirrel (example)", lua_example::parse => |tree| valid(tree.errors().is_empty());
    LUA_SKIP: "Squirrel (Skip)", |text| lua::parse_with(text, &policy(Recovery::Skip)) => tree;
    LUA_REPAIR: "Squirrel (Repair)", |text| lua::parse_with(text, &policy(Recovery::Repair)) => tree;
    LUA_RECOGNIZE: "Squirrel (no tree)", lua::recognize => valid;
    LUA_FULL_MOON: "full_moon", hand_written::lua => valid;
    LUA_TREE_SITTER: "tree-sitter", |text| Language::Lua.parse(text) => sound;

    JAVA: "Squirrel", java::parse => tree;
    JAVA_PLAIN: "Squirrel (plain)", plain_java::parse => tree;
    JAVA_REPAIR: "Squirrel (Repair)", |text| plain_java::parse_with(text, &policy(Recovery::Repair)) => tree;
    JAVA_RUN_TIME: "Squirrel (run-time)", |text| RUN_TIME_JAVA.parse(text) => tree;
    JAVA_TREE_SITTER: "tree-sitter", |text| Language::Java.parse(text) => sound;
    JAVA_RECOGNIZE: "Squirrel (no tree)", plain_java::recognize => valid;

    JAVASCRIPT: "Squirrel", javascript::parse => tree;
    JAVASCRIPT_PLAIN: "Squirrel (plain)", plain_javascript::parse => tree;
    JAVASCRIPT_REPAIR: "Squirrel (Repair)",
        |text| plain_javascript::parse_with(text, &policy(Recovery::Repair)) => tree;
    JAVASCRIPT_OXC: "oxc_parser", hand_written::javascript => valid;
    JAVASCRIPT_TREE_SITTER: "tree-sitter", |text| Language::JavaScript.parse(text) => sound;
    JAVASCRIPT_RECOGNIZE: "Squirrel (no tree)", plain_javascript::recognize => valid;

    PYTHON: "Squirrel", python::parse => tree;
    PYTHON_RUFF: "ruff_python_parser", hand_written::python => valid;
    PYTHON_TREE_SITTER: "tree-sitter", |text| Language::Python.parse(text) => sound;
}

/// Applies `judge` through a bound, from which a closure can infer the type of its argument.
fn judge<T>(result: T, judge: impl Fn(T) -> Verdict) -> Verdict {
    judge(result)
}

fn policy(recovery: Recovery) -> Options {
    Options::new().recovery(recovery)
}

fn tree<R: RuleType>(tree: Tree<'_, R>) -> Verdict {
    nodes(tree.errors().is_empty().then(|| tree.root().descendants().count()))
}

fn sound(tree: tree_sitter::Tree) -> Verdict {
    valid(!tree.root_node().has_error())
}

fn flat(tree: Option<Vec<peers::json::Node>>) -> Verdict {
    nodes(tree.as_ref().map(Vec::len))
}

fn nodes(count: Option<usize>) -> Verdict {
    count.map_or(Verdict::Invalid, Verdict::Nodes)
}

fn valid(is_valid: bool) -> Verdict {
    if is_valid { Verdict::Valid } else { Verdict::Invalid }
}
