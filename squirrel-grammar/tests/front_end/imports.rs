//! Grammars in several files.

use std::io;
use std::path::Path;

use squirrel_grammar::diagnostic::Code;
use squirrel_grammar::limits::MAX_FILES;
use squirrel_grammar::{Loaded, load_file};

/// Loads the first of `files`, and asserts that none is read twice.
fn load(files: &[(&str, &str)]) -> Loaded {
    let mut unread = files[1..].to_vec();
    let mut loader = |path: &Path| {
        let is_wanted = |(name, _): &(&str, &str)| Path::new(name) == path;
        match unread.iter().position(is_wanted) {
            Some(index) => Ok(unread.remove(index).1.to_owned()),
            None if files.iter().any(is_wanted) => panic!("{path:?} is read again"),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    };
    load_file(Path::new(files[0].0), files[0].1, &mut loader)
}

fn rendered(loaded: &Loaded) -> String {
    loaded.diagnostics.iter().map(|it| loaded.sources.render(it) + "\n").collect()
}

#[track_caller]
fn rules_of(files: &[(&str, &str)]) -> String {
    let loaded = load(files);
    assert_eq!(rendered(&loaded), "");
    loaded.rule_names.join(" ")
}

#[test]
fn a_file_that_is_reached_by_two_routes_is_there_once() {
    let files = [
        ("g/main.peg", "@import 'a/a.peg'; @import './b.peg'; S <- A B;"),
        ("g/a/a.peg", "@import '../c.peg'; @import '../x.peg' as one; A <- C one::X;"),
        ("g/b.peg", "@import 'c.peg'; @import 'x.peg' as two; B <- C two::X;"),
        ("g/c.peg", "C <- 'c';"),
        ("g/x.peg", "X <- 'x'; Spare <- 'y';"),
    ];
    assert_eq!(rules_of(&files), "S A B C one::X one::Spare");
}

#[test]
fn files_may_import_each_other() {
    let parts =
        [("a", "@import 'b'; A <- 'a' B?;"), ("b", "@import 'a'; @import 'b'; B <- 'b' A;")];
    assert_eq!(rules_of(&parts), "A B");
    let embedded = [
        ("a", "@import 'b' as b; S <- 'a' b::S?;"),
        ("b", "@import 'a' as a; S <- 'b' a::b::a::S;"),
    ];
    assert_eq!(rules_of(&embedded), "S b::S");
}

#[test]
fn a_part_can_serve_two_languages() {
    let files = [
        ("main", "@import 'words'; @import 'sql' as sql; S <- Name ':' sql::Query;"),
        ("sql", "@import 'words'; Query <- 'select' Name Number;"),
        ("words", "@identifier @reserved Name <- [a-z]+; @token Number <- [0-9]+;"),
    ];
    assert_eq!(rules_of(&files), "S Name Number sql::Query sql::Name sql::Number");
}

#[test]
fn rules_of_other_files_take_arguments_and_serve_as_spacing() {
    let files = [
        (
            "main",
            "@import 'list'; @import 'e' as e; @spacing(e::Gap) S <- List(e::Two('a')) e::One ('b');",
        ),
        ("list", "List(X) <- X+ % ',';"),
        ("e", "Two(X) <- X X; One <- '1'; Gap <- ' ';"),
    ];
    assert_eq!(rules_of(&files), "S List e::Two e::One e::Gap");
}

#[test]
fn the_start_rule_may_come_from_a_part() {
    assert_eq!(rules_of(&[("main", "@import 'part';"), ("part", "S <- 's';")]), "S");
}

#[test]
fn mistakes_name_their_file_and_line() {
    let cases: &[&[(&str, &str)]] = &[
        &[(
            "g/main.peg",
            "@import 'gone.peg';\n@import 'lost.peg' as lost;\nS <- Gone lost::Rule;",
        )],
        &[
            ("g/main.peg", "@import 'sub/part.peg';\nS <- A;\nA <- 'a';"),
            ("g/sub/part.peg", "\u{feff}# A part.\r\nA <- Missing;\nB <- '\\q"),
        ],
        &[
            (
                "main",
                "@import 'sql' as sql;\n@import 'other' as sql;\nS <- Query sql::Qeury sqk::Query sql::S;",
            ),
            ("sql", "Query <- 'q';"),
            ("other", ""),
        ],
        &[
            (
                "main",
                "@import part;\n@import 'part' sql;\n@import 'part' as;\n@import 'part'\nS <- P\n@import '';\n@token @import 'part';",
            ),
            ("part", "P <- 'p';"),
        ],
        &[("main", "@import 'sql' as sql;"), ("sql", "Query <- 'q';")],
        &[("main", "@import 'part';\nS <- 's';"), ("part", "\nSpare <- 'p';")],
    ];
    let reports: Vec<_> = cases.iter().map(|files| rendered(&load(files))).collect();
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("imports", reports.join("====================\n"));
    });
}

#[test]
fn imports_end_whatever_the_loader_answers() {
    let text = "@import 'deeper/x' as x; S <- 's';";
    let loaded = load_file(Path::new("x"), text, &mut |_: &Path| Ok(text.to_owned()));
    assert_eq!(loaded.sources.files.len(), MAX_FILES);
    assert_eq!(Vec::from_iter(loaded.diagnostics.iter().map(|it| it.code)), [Code::TooManyFiles]);
}

#[test]
fn uses_lead_to_their_definitions_in_spite_of_errors() {
    let loaded = load(&[
        ("main", "@import 'e' as e;\n@spacing(e::Gap) S <- F(Missing);\nF(X) <- X;"),
        ("e", "Gap <- (;"),
    ]);
    let place = |span| loaded.sources.place(span);
    let uses = loaded.uses.iter().map(|it| format!("{} {}", place(it.name), place(it.definition)));
    assert_eq!(
        Vec::from_iter(uses),
        ["main:2:10 main:1:16", "main:2:13 e:1:1", "main:2:23 main:3:1", "main:3:9 main:3:3"]
    );
}
