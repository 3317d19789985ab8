//! `squirrel test`.

use std::fs;
use std::path::Path;

use insta::assert_snapshot;

use crate::sandbox::{Run, Sandbox};

const LIST: &str =
    "List <- '[' first:Word (',' Word)* ']'; Word <- [a-z]+; @allow(unused) Any <- .*;";

const STALE: &str = "\
# A remark.

=== Holds
--- input
[a]
--- errors

===   Stale
recovery: skip
--- input
[a,b]
--- tree
List
  first: Word \"a\"
  Word \"c\"

# Kept.
=== New
start: Word
--- input
ab
--- tree";

fn sandbox(cases: impl AsRef<[u8]>) -> Sandbox {
    Sandbox::new().file("list.peg", LIST).file("list.cases", cases)
}

/// The file after `--update`, which then has to pass.
fn updated(cases: impl AsRef<[u8]>) -> Vec<u8> {
    let sandbox = sandbox(cases);
    for arguments in ["test --update list.peg", "test list.peg"] {
        let run = sandbox.run(arguments);
        assert_eq!(run.status, 0, "{run:?}");
    }
    fs::read(sandbox.path("list.cases")).unwrap()
}

#[test]
fn the_bundled_grammars_pass_their_cases() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../grammars");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> = paths.filter(|path| path.extension() == Some("cases".as_ref())).collect();
    assert!(!cases.is_empty());
    for path in cases {
        let output = Sandbox::new().command("test").arg(path.with_extension("peg")).output();
        let run = Run::from(output.unwrap());
        assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
    }
}

#[test]
fn differences_are_shown() {
    let sandbox = sandbox(STALE)
        .file("more/deep/a.cases", "=== Place\n--- input\n[a?]\n--- errors\n1:2\n")
        .file("more/notes.txt", "not cases");
    assert_snapshot!(sandbox.transcript(&[
        "test list.peg",
        "test list.peg --only Holds",
        "test list.peg --only Lost",
        "test list.peg lost.cases more",
        "test calls.peg",
    ]));
    assert_eq!(fs::read_to_string(sandbox.path("list.cases")).unwrap(), STALE);
}

#[test]
fn an_update_changes_only_what_is_expected_in_any_encoding() {
    let fresh = STALE.replace("\"c\"", "\"b\"") + "\nWord \"ab\"";
    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect()
    }
    let forms: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("{text}\n\n").into(),
        |text| format!("\u{feff}{text}\n").replace('\n', "\r\n").into(),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
    ];
    for form in forms {
        assert_eq!(updated(form(STALE)), form(&fresh));
    }
}

#[test]
fn an_input_can_be_any_text() {
    for (written, input) in [
        ("--- input\n", r#""""#),
        ("--- input\na\n", r#""a""#),
        ("--- input\r\n a \r\n\r\n", r#"" a \n""#),
        ("--- input\n# a\n---\n===\n--- b\n", r##""# a\n---\n===\n--- b""##),
        (
            "--- quoted input\n\"=== a\\r\\n\"\n\n\"--- tree\\u0000\"\n",
            r#""=== a\r\n--- tree\u0000""#,
        ),
    ] {
        let text = updated(format!("start: Any\n=== Case\n{written}--- tree\n"));
        let text = String::from_utf8(text).unwrap();
        assert_eq!(text.lines().last(), Some(format!("Any {input}").as_str()));
    }
}

#[test]
fn settings_choose_the_policy_and_errors_are_never_passed_over() {
    let case = |settings: &str, parts: &str| {
        let cases = format!("recovery: strict\n=== Case\n{settings}--- input\n[a\n{parts}");
        let text = String::from_utf8(updated(cases)).unwrap();
        text.split_once("[a\n").unwrap().1.to_owned()
    };
    assert!(case("", "--- tree\nList\n").starts_with("--- tree\n--- errors\n1:3: "));
    assert_eq!(case("", "--- errors\n7:7\n8:8\n"), "--- errors\n1:3\n");
    assert!(case("recovery: repair\n", "--- tree\n").contains("\n  <missing `]`>\n--- errors\n"));
}

#[test]
fn a_malformed_file_is_an_error_with_its_line() {
    let files = [
        "a\n",
        "=== A\n[a]\n--- tree\n",
        "=== A\n--- tree\n",
        "=== A\nrecovery: best\n",
        "=== A\nstart: Lost\n--- input\n--- tree\n",
        "=== A\n--- input\n=== B\n--- input\n--- tree\n",
        "=== A\n--- quoted input\na\n--- tree\n",
        "=== A\n--- input\n--- tree\n--- tree\n",
        "=== A\n--- input\n--- tree\nList\n--- error\n",
        "=== A\n--- input\n--- tree\n\nList\n",
        "# A remark.\r=== A\r",
        "# Nothing.\n",
    ];
    let transcript = |file: &str| {
        let sandbox = sandbox(file);
        let transcript = sandbox.transcript(&["test --update list.peg"]);
        assert_eq!(fs::read_to_string(sandbox.path("list.cases")).unwrap(), file);
        format!("{file:?}\n{transcript}")
    };
    assert_snapshot!(files.map(transcript).join("\n"));
}

#[cfg(unix)]
#[test]
fn a_failed_write_loses_no_case() {
    let sandbox = sandbox(STALE);
    // With no room for a single byte, each write to a file fails.
    let script = "trap '' XFSZ; ulimit -f 0; exec \"$0\" test --update list.peg";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_squirrel")]).current_dir(sandbox.path(""));
    let run = Run::from(shell.output().unwrap());
    assert!(run.status == 2 && run.stderr.contains("cannot update list.cases"), "{run:?}");
    assert_eq!(fs::read_to_string(sandbox.path("list.cases")).unwrap(), STALE);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn an_update_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = sandbox(STALE);
    let (file, link) = (sandbox.path("list.cases"), sandbox.path("link.cases"));
    symlink(&file, &link).unwrap();
    for (mode, status) in [(0o444, 2), (0o664, 0)] {
        fs::set_permissions(&file, fs::Permissions::from_mode(mode)).unwrap();
        assert_eq!(sandbox.run("test --update list.peg link.cases").status, status);
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, mode);
    }
    assert!(link.is_symlink() && sandbox.run("test list.peg").status == 0);
}
