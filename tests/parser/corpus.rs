//! Grammar files that each test runs both compiled and loaded at run time.

use std::sync::LazyLock;

use squirrel::__private::parse_counting;
use squirrel::dynamic::Grammar;
use squirrel::{Error, Options, Parser, Recovery, RuleType, Step, Tree};

pub const REPAIR: Options = Options::new().recovery(Recovery::Repair);
pub const SKIP: Options = Options::new();

macro_rules! corpus {
    ($($constant:ident: $module:ident::$start:ident = $path:literal;)*) => {$(
        squirrel::grammar! { #[allow(deprecated)] pub mod $module = $path; }

        pub static $constant: LazyLock<Both<$module::Rule>> = LazyLock::new(|| Both {
            compiled: $module::Rule::$start,
            loaded: Grammar::new(include_str!(concat!("../../", $path))).unwrap(),
        });
    )*};
}

corpus! {
    CONTEXT: context::Context = "tests/parser/grammars/context.peg";
    CSS: css::Sheet = "grammars/css.peg";
    CYCLES: cycles::Cycles = "tests/parser/grammars/cycles.peg";
    HARD: hard::Hard = "tests/parser/grammars/hard.peg";
    JSON: json::Json = "grammars/json.peg";
    LAYOUT: layout::Layout = "tests/parser/grammars/layout.peg";
    LEFT: left::Forms = "tests/parser/grammars/left_recursion.peg";
    LUA: lua::Chunk = "grammars/lua.peg";
    LUA_EXAMPLE: lua_example::Chunk = "examples/lua/lua.peg";
    PROTOBUF: protobuf::File = "grammars/protobuf.peg";
    TOML: toml::Document = "grammars/toml.peg";
    TOY: toy::Program = "tests/parser/grammars/notation.peg";
}

pub struct Both<R> {
    compiled: R,
    loaded: Grammar,
}

/// What both parsers gave.
pub struct Parsed {
    pub shape: String,
    pub errors: Vec<Error>,
    /// The steps of the compiled parser, and of the loaded one.
    pub work: [u64; 2],
}

impl<R: RuleType> Both<R> {
    pub fn parse(&self, input: &str, options: &Options) -> Parsed {
        self.parse_from(self.compiled.name(), input, options)
    }

    pub fn parse_from(&self, rule: &str, input: &str, options: &Options) -> Parsed {
        let rule = self.loaded.rule(rule).unwrap();
        let (loaded, loaded_work) = parse_counting(&Parser::new(rule).options(options), input);
        let parser = Parser::new(self.compiled.sibling(rule.index())).options(options);
        let (compiled, compiled_work) = parse_counting(&parser, input);
        assert_eq!((compiled.errors(), shape(&compiled)), (loaded.errors(), shape(&loaded)));
        assert!(compiled.root().pieces().map(|piece| piece.text()).collect::<String>() == input);
        Parsed {
            shape: shape(&compiled),
            errors: compiled.errors().to_vec(),
            work: [compiled_work, loaded_work],
        }
    }
}

impl Parsed {
    pub fn messages(&self) -> Vec<String> {
        self.errors.iter().map(|error| error.message().to_string()).collect()
    }
}

/// The input with `Rule‹…›` around each node, `✂‹…›` around skipped text, and `∅` for what is missing.
pub fn shape<R: RuleType>(tree: &Tree<'_, R>) -> String {
    let (input, mut shape, mut written) = (tree.root().text(), String::new(), 0);
    for step in tree.root().walk() {
        let (offset, mark) = match step {
            Step::Enter(node) if node.is_missing() => (node.span().start, "∅".to_owned()),
            Step::Leave(node) if node.is_missing() => continue,
            Step::Enter(node) => {
                (node.span().start, format!("{}‹", node.rule().as_ref().map_or("✂", R::name)))
            }
            Step::Leave(node) => (node.span().end, "›".to_owned()),
        };
        shape.extend([&input[written..offset], &mark]);
        written = offset;
    }
    shape
}
