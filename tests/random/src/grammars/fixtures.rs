//! Rules that are picked from a list, since chance would hardly write a useful one.

pub const TRIVIA: &[&str] = &[
    "@trivia ~Space <- ' '+ ;\n",
    "@trivia ~Space <- ' '* ;\n@trivia Note <- '#' 'c'* ;\n",
    "@trivia ~Space <- ' '+ ;\n@trivia Note <- '#' [^ ]* ;\n",
];

/// Trivia that leaves line breaks, takes them, or takes them only inside a comment.
pub const TRIVIA_FOR_LINES: &[&str] = &[
    "",
    "@trivia ~Space <- [ \\t]+ ;\n@trivia Note <- '#' [^\\n]* ;\n",
    "@trivia ~Space <- [ \\t\\r\\n]+ ;\n",
    "@trivia ~Space <- [ \\n\\u{2028}]+ ;\n@trivia Note <- '#' 'c'* ;\n",
    "@trivia ~Space <- ' '+ ;\n@trivia Note <- '#' [c \\n]* '#' ;\n",
];

pub const WRITTEN_SPACING: &[&str] =
    &["~_ <- ' '* ;\n", "~_ <- [ \\n]* ;\n", "~_ <- (' ' / Aside)* ;\nAside <- '#' 'c'* ;\n"];

pub const SPACINGS: &[&str] =
    &["@spacing ", "@spacing ", "@spacing() ", "@spacing(Blank) ", "@spacing(Remark, Blank) "];
pub const SPACING_RULES: &str = "~Blank <- [ \\n]+ ;\nRemark <- '#' 'b'? ;\n";

/// Bodies of identifier rules: plain, with a quoted form, with an escape, by exclusion, with a
/// sigil, of limited length, refusing a word, with an ending, and left-recursive.
pub const IDENTIFIERS: &[&str] = &[
    "[a-z]+",
    "[a-zA-Z] [a-z]*",
    "<Alphabetic>+",
    "[a-z]+ / '(' [^)]* ')'",
    "[a-c] ([a-c] / '(' 'c'+ ')')*",
    "(![ (),#\\n] .)+",
    "'é' [a-z]+ / 'a' [a-z]*",
    "[a-z]{1,2}",
    "!('ab' ![a-z]) [a-z]+",
    "([a-z]+)+ % ','",
    "[a-z]+ 'é'?",
    "Letters ;\n~Letters <- Letters [a-z] / [a-z]",
];

pub const RESERVATIONS: &[&str] = &[
    "",
    "@reserved ",
    "@reserved ",
    "@reserved('ab', 'a') ",
    "@reserved('ab'i, 'c') ",
    "@reserved @contextual('a') ",
];

pub const OPERATORS: &[&str] = &["'&&' / '&,' / '&' / ','", "[&,]+", "'&' (',' '&')? / '&&'"];

pub const FUNCTIONS: &[&str] = &[
    "{ crate::functions::letters }",
    "{ crate::functions::group }",
    "{ crate::functions::two_bytes }",
];

/// Rules to pass a capture to: one that searches, one that is left-recursive, and one that hands
/// it on beside a capture of its own.
pub const CAPTURE_TAKERS: &[&str] = &["Until", "Chain", "Nest"];
pub const CAPTURE_RULES: &str = "Until(X) <- (!X [a-c])* X ;
Chain(X) <- Chain(X) ',' X / X 'c' ;
~Nest(X) <- '(' $own:[ab] (Until($own X) / Nest(X)) ')' / X ;\n";
