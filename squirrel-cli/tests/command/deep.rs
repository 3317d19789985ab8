//! Deep trees. Output that is linear in size shows that nothing is repeated per level.

use std::io;
use std::process::Stdio;

use crate::sandbox::Sandbox;

const MILLION: u64 = 1_000_000;

fn left_recursive(depth: u64) -> Sandbox {
    Sandbox::new().file("deep.peg", "A <- A 'x' / 'x';").file("input", "x".repeat(depth as usize))
}

fn nested(depth: u64) -> Sandbox {
    let input = "(".repeat(depth as usize) + &")".repeat(depth as usize);
    Sandbox::new().file("deep.peg", "A <- '(' A? ')';").file("input", input)
}

fn bytes_printed(sandbox: &Sandbox, command: &str) -> u64 {
    let mut command = sandbox.command(&format!("{command} --max-nesting 2000000 deep.peg input"));
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let bytes = io::copy(&mut child.stdout.take().unwrap(), &mut io::sink()).unwrap();
    assert!(child.wait().unwrap().success());
    bytes
}

fn assert_linear(command: &str, depth: u64, most_per_level: u64) {
    for sandbox in [left_recursive(depth), nested(depth)] {
        let bytes = bytes_printed(&sandbox, command);
        assert!((depth..most_per_level * depth).contains(&bytes), "{bytes} bytes");
    }
}

#[test]
fn a_million_levels_as_text() {
    assert_linear("parse", MILLION, 120);
}

#[test]
fn a_million_levels_as_json() {
    assert_linear("parse --format json", MILLION, 120);
}

#[test]
fn a_million_levels_as_dot() {
    assert_linear("parse --format dot", MILLION, 120);
}

#[test]
fn a_deep_trace() {
    assert_linear("trace", 20_000, 400);
}
