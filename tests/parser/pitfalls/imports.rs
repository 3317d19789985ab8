//! Grammars in several files, compiled and loaded. Mistakes in them are tested in `squirrel-grammar`
//! and in `tests/ui`, and rebuilding in `tests/outside.rs`.

use std::path::Path;
use std::sync::LazyLock;
use std::{fs, io};

use squirrel::dynamic::Grammar;

use crate::corpus::shape;

squirrel::grammar! { mod host = "tests/parser/grammars/host.peg"; }

static LOADED: LazyLock<Grammar> = LazyLock::new(|| {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/parser/grammars/host.peg");
    let text = fs::read_to_string(&path).unwrap();
    Grammar::with_loader(&text, path, |path| fs::read_to_string(path)).unwrap()
});

/// The shape of `input` if it is valid, on which both parsers agree.
#[track_caller]
fn parsed(input: &str) -> Option<String> {
    let (compiled, loaded) = (host::parse(input), LOADED.parse(input));
    assert_eq!((shape(&compiled), compiled.errors()), (shape(&loaded), loaded.errors()));
    compiled.errors().is_empty().then(|| shape(&compiled))
}

#[test]
fn each_grammar_keeps_its_names_and_keywords() {
    assert_eq!(LOADED.warnings(), []);
    assert_eq!(
        parsed("let select = a {select let, $(select)}").unwrap(),
        "Program‹Let‹let Name‹select› = Sum‹Name‹a››› Query‹{sql::Query‹select sql::Name‹let›, \
         sql::Hole‹$(Sum‹Name‹select››)››}››"
    );
    assert_eq!(parsed("{select select}").or(parsed("{select $(let)}")), None);
}

#[test]
fn the_trivia_at_a_border_is_the_callers() {
    assert!(parsed("{ #\n select --\n a, $( --\n b #\n + c) #\n }").is_some());
    for foreign in ["{ --\n select a }", "{ select #\n a }", "{ select a --\n }"] {
        assert_eq!(parsed(foreign), None, "{foreign:?}");
    }
    assert!(parsed("[ --\n select a --\n ]").is_some());
}

#[test]
fn embedded_rules_have_rust_names_of_their_own() {
    use host::{Rule, view};

    assert_eq!([Rule::SqlQuery, Rule::SqlQuery_].map(Rule::name), ["SqlQuery", "sql::Query"]);
    let tree = host::parse("{select a, $(b)}");
    let item = tree.view::<view::Program>().unwrap().items().next();
    let Some(view::ProgramItems::Query(query)) = item else { panic!("{item:?}") };
    let columns: Vec<_> = query.query().columns().collect();
    assert!(matches!(
        columns[..],
        [view::SqlQueryColumns::SqlName(_), view::SqlQueryColumns::SqlHole(_)]
    ));
    assert!(squirrel::Parser::new(LOADED.rule("sql::Query").unwrap()).recognize("--\nselect a"));
}

#[test]
fn a_run_time_grammar_reads_only_through_its_loader() {
    let text = "\n@import 'Cargo.toml'; S <- 's';";
    let error = Grammar::new(text).unwrap_err();
    let [refusal] = error.diagnostics() else { panic!("{error}") };
    assert_eq!((refusal.code(), refusal.line()), ("unreadable_import", 2));
    assert!(refusal.help().contains("with_loader"));

    let loader = |_: &Path| io::Result::Ok("A <- 'a';\nB <- Missing;".to_owned());
    let error = Grammar::with_loader(text, "in/main.peg", loader).unwrap_err();
    let [mistake] = error.diagnostics() else { panic!("{error}") };
    assert_eq!(mistake.path(), Path::new("in/Cargo.toml"));
    assert_eq!((mistake.span(), mistake.line(), mistake.column()), (15..22, 2, 6));
}
