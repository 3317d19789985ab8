//! Breaks valid text as a typist would: by deleting, inserting or replacing one token.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use super::random::index;
use crate::parsers::{Parser, Verdict};

const ATTEMPTS: usize = 1000;

/// How a language writes comments. In all else, one lexer is near enough to choose where to edit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comments {
    Dashes,
    Slashes,
}

/// Makes `count` edits, one in each equal share of the tokens. Any one of them alone would make all
/// the `judges` reject the text.
pub fn inject(
    rng: &mut Rng,
    text: &str,
    comments: Comments,
    count: usize,
    judges: &[&Parser],
) -> Result<String> {
    let tokens = lexer::tokens(text, comments)?;
    ensure!(tokens.len() >= count, "a text has too few tokens for its faults");
    let is_fault = |edit: &Edit| {
        let edited = edit.apply(text);
        judges.iter().all(|judge| (judge.verdict)(&edited) == Verdict::Invalid)
    };

    let mut damaged = text.to_owned();
    // Last to first, so that each edit leaves the offsets of those still to come as they were.
    for share in tokens.chunks_exact(tokens.len() / count).take(count).rev() {
        let mut edits = (0..ATTEMPTS).map(|_| {
            let site = share[index(rng, share.len())].clone();
            let other = &text[tokens[index(rng, tokens.len())].clone()];
            Edit::random(rng, site, other)
        });
        damaged = edits.find(is_fault).context("no edit makes the text invalid")?.apply(&damaged);
    }
    Ok(damaged)
}

struct Edit<'a> {
    old: Range<usize>,
    new: &'a str,
}

impl<'a> Edit<'a> {
    fn random(rng: &mut Rng, site: Range<usize>, other: &'a str) -> Self {
        match rng.u32(..3) {
            0 => Self { old: site, new: "" },
            1 => Self { old: site.start..site.start, new: other },
            _ => Self { old: site, new: other },
        }
    }

    /// The spaces keep neighbouring tokens from fusing.
    fn apply(&self, text: &str) -> String {
        format!("{} {} {}", &text[..self.old.start], self.new, &text[self.old.end..])
    }
}

peg::parser! {
    grammar lexer(comments: Comments) for str {
        pub rule tokens() -> Vec<Range<usize>> = quiet! { _ tokens:span() ** _ _ { tokens } }
        rule span() -> Range<usize> = start:position!() token() end:position!() { start..end }

        rule token()
            = quoted() / long() / "-"? ['0'..='9'] (word() / ".")* / word()
            / "..." / ".." / "===" / "!==" / "&&" / "||" / "=>" / "->" / "++" / "::" / "//" / "<<" / ">>" / ['=' | '~' | '!' | '<' | '>'] "=" / [_]

        rule word() = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']+
        rule quoted() = quote:['"' | '\''] ("\\" [_] / [c if c != quote && c != '\n'])* [c if c == quote]
        rule long() = "[" level:$("="*) "[" (!close(level) [_])* close(level)
        rule close(level: &str) = "]" found:$("="*) "]" {? (found == level).then_some(()).ok_or("]") }

        rule _ = ([' ' | '\t' | '\r' | '\n'] / comment())*
        rule comment()
            = style(Comments::Dashes) "--" (long() / [^ '\n']*)
            / style(Comments::Slashes) ("//" [^ '\n']* / "/*" (!"*/" [_])* "*/")
        rule style(wanted: Comments) = {? (comments == wanted).then_some(()).ok_or("a comment") }
    }
}
