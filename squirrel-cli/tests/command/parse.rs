//! The options of `squirrel parse`, and its exit status.

use insta::assert_snapshot;
use squirrel::Options;

use crate::sandbox::Sandbox;

fn sandbox() -> Sandbox {
    Sandbox::new()
        .file("good", "f(1 + 2)")
        .file("bad", "f(1 + 2 3, 4, 5, 6, 7,\n  8, ?9, 10, 11, 12, 13)\n")
}

#[test]
fn inputs() {
    assert_snapshot!(sandbox().transcript(&[
        "parse calls.peg good",
        "parse calls.peg < good",
        "parse --strict calls.peg good - good < bad",
        "parse calls.peg",
    ]));
}

#[test]
fn recovery() {
    assert_snapshot!(sandbox().transcript(&[
        "parse calls.peg bad",
        "parse --recovery repair calls.peg bad",
        "parse --max-errors 1 calls.peg bad",
        "parse -q --strict calls.peg good bad",
    ]));
}

#[test]
fn errors_come_with_an_excerpt() {
    let sandbox = sandbox().file("bad.peg", "A <- Absent;");
    assert!(sandbox.run("parse calls.peg bad").stderr.contains("\n1 | f(1 + 2 3, 4,"));
    assert!(sandbox.run("check bad.peg").stderr.contains("\n1 | A <- Absent;\n"));
}

#[test]
fn start_rules() {
    let sandbox = Sandbox::new().file("sum", "1+2").file("list.peg", "A <- L('a'); L(X) <- X+;");
    assert_snapshot!(sandbox.transcript(&[
        "parse --start Sum calls.peg sum",
        "parse --start sum calls.peg sum",
        "parse --start L list.peg sum",
    ]));
}

#[test]
fn max_skip_bounds_one_search() {
    let sandbox = Sandbox::new().file("input", "f(1 + + + + + + + + 2, 3)");
    let near = sandbox.run("parse --max-skip 1 calls.peg input");
    let far = sandbox.run("parse --max-skip 100 calls.peg input");
    assert_eq!((near.status, far.status), (1, 1));
    assert_ne!(near, far);
}

#[test]
fn max_nesting_bounds_the_depth() {
    let sandbox = Sandbox::new().file("input", "f(".repeat(20) + &")".repeat(20));
    assert_eq!(sandbox.run("parse --max-nesting 100 calls.peg input").status, 0);
    for command in ["parse", "parse --strict", "trace", "profile"] {
        let run = sandbox.run(&format!("{command} --max-nesting 5 calls.peg input"));
        assert_eq!(run.status, 1);
        assert!(run.stderr.contains("nested too deeply"), "{run:?}");
    }
}

#[test]
fn every_file_is_processed_and_the_worst_status_counts() {
    let run = sandbox().run("parse calls.peg absent . bad good");
    assert_eq!(run.status, 2);
    assert!(run.stdout.contains("==> bad <==") && run.stdout.contains("==> good <=="));
    for message in ["cannot read absent: ", "cannot read .: ", "--> bad:1:"] {
        assert!(run.stderr.contains(message), "{run:?}");
    }
}

#[test]
fn bad_usage_prints_nothing_and_gives_2() {
    let sandbox = sandbox();
    for arguments in [
        "",
        "parse",
        "pares calls.peg",
        "parse absent.peg good",
        "parse --format xml calls.peg good",
        "parse --strict --recovery repair calls.peg good",
        "parse --strict --max-errors 2 calls.peg good",
        "parse --max-errors 0 calls.peg good",
        "trace --from 0 calls.peg good",
        "trace --to 1:x calls.peg good",
        "trace calls.peg absent",
    ] {
        let run = sandbox.run(arguments);
        assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{arguments}");
        assert!(!run.stderr.is_empty(), "{arguments}");
    }
}

#[test]
fn the_help_gives_the_defaults_of_the_library() {
    let help = Sandbox::new().run("parse -h").stdout;
    let default = |option| {
        let (_, rest) = help.split_once(option).unwrap().1.split_once("[default: ").unwrap();
        rest.split_once(']').unwrap().0.parse().unwrap()
    };
    let stated =
        Options::new().max_nesting(default("--max-nesting")).max_skip(default("--max-skip"));
    assert_eq!(stated, Options::new());
}

#[test]
fn the_version_is_that_of_the_package() {
    let expected = concat!("squirrel ", env!("CARGO_PKG_VERSION"), "\n");
    assert_eq!(Sandbox::new().run("--version").stdout, expected);
}
