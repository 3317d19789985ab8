//! Pipes, terminals and full disks.

use std::io::{self, PipeWriter};

use crate::sandbox::{Run, Sandbox};

fn closed_pipe() -> PipeWriter {
    io::pipe().unwrap().1
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    // The output is more than a pipe holds, in case another test's child has the other end open.
    let items = "1,".repeat(20_000);
    let sandbox =
        Sandbox::new().file("good", format!("f({items}1)")).file("bad", format!("f({items}?1)"));
    for (arguments, status) in [
        ("parse calls.peg good", 0),
        ("parse calls.peg bad", 1),
        ("parse --format json calls.peg good", 0),
        ("parse --format dot calls.peg good", 0),
        ("trace calls.peg good", 0),
        ("profile calls.peg good", 0),
        ("check --explain calls.peg", 0),
        ("--help", 0),
    ] {
        let run = Run::from(sandbox.command(arguments).stdout(closed_pipe()).output().unwrap());
        assert_eq!((run.status, run.stderr.as_str()), (status, ""), "{arguments}");
    }
}

#[test]
fn a_closed_standard_error_loses_only_the_messages() {
    let sandbox = Sandbox::new().file("bad", "f(?)");
    let arguments = "parse calls.peg bad bad";
    let run = Run::from(sandbox.command(arguments).stderr(closed_pipe()).output().unwrap());
    assert_eq!(run, Run { stderr: String::new(), ..sandbox.run(arguments) });
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let sandbox = Sandbox::new().file("good", "f()");
    let run = Run::from(sandbox.command("parse calls.peg good").stdout(full).output().unwrap());
    assert_eq!(run.status, 2);
    assert!(run.stderr.starts_with("error: cannot write the output: "), "{run:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn colour_is_for_terminals_that_want_it() {
    use std::fs::File;
    use std::io::Read;

    use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};

    let sandbox = Sandbox::new().file("bad", "f(?)");
    let is_colored = |arguments, no_color| {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let mut screen = File::from(openpt(flags).unwrap());
        unlockpt(&screen).unwrap();
        let mut command = sandbox.command(arguments);
        command.env("TERM", "xterm").env("NO_COLOR", no_color);
        command.stderr(ioctl_tiocgptpeer(&screen, flags).unwrap()).output().unwrap();
        let mut first = [0];
        screen.read_exact(&mut first).unwrap();
        first == *b"\x1b"
    };
    for arguments in ["parse calls.peg bad", "check bad", "check absent"] {
        assert!(is_colored(arguments, "") && !is_colored(arguments, "1"), "{arguments}");
        assert!(!sandbox.run(arguments).stderr.contains('\u{1b}'), "{arguments}");
    }
}
