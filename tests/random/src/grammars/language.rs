//! Grammars in the shape of a programming language, whose alternatives start with keywords and
//! names. They reach what generated code does with cues, lone names, rereads and chains.

use fastrand::Rng;

use super::{fixtures, pick};

const STATEMENTS: &[&str] = &[
    "'ab' Expr",
    "'c' Word ('(' Expr ')')?",
    "'ba'i '(' Expr ')' Stmt ('ab' Stmt)?",
    "'abcabcabcabcabcabc' Word",
    "x:Word ':' Stmt",
    "Type y:Word",
    "Chain '=' Expr",
    "!('c' / Word '(') Expr ','",
    "Word &')' ')'",
    "Word !@newline Word",
    "Quoted Word",
    "'a-b'",
];

const ATOMS: &[&str] = &[
    "'(' Expr ')'",
    "Type '.' 'c'",
    "(Type '.')? 'bc'",
    "x:Word '(' ')'",
    "Quoted",
    "'b'",
    "Word '!'?",
    "Any '?'",
    "~Word Word",
];

const SUFFIXES: &[&str] =
    &["'.' y:Word", "'.' Word '(' ')'", "'(' Expr* % ',' ')'", "'.' Any", "'!'", "'bc' Word"];

const OPERATORS: &[&str] = &["'+'", "'&&'", "'&'", "'ca'", "'ab'i", "('-' / '=')", "' '", "Word"];

/// Bodies of identifier rules for which a run of letters is a word, or nearly.
const IDENTIFIERS: &[&str] = &[
    "[a-z]+",
    "[a-zA-Z] [a-zA-Z]*",
    "<Alphabetic> <Alphabetic>*",
    "[ab] ([a-c] / '?' 'c')*",
    "[a-z]+ '!'?",
];

const TRIVIA: &[&str] = &[
    "@trivia ~Space <- [ \\n\\u{2028}]+ ;\n@trivia Note <- '#' 'c'* ;\n",
    "@trivia ~Space <- ' '+ / '?' '\\n' ;\n",
    "@trivia Space <- ' ' ;\n",
    "@trivia ~Space <- ' '+ ;\n@trivia Note <- 'cc' [^\\n]* ;\n",
];

pub fn language(rng: &mut Rng) -> String {
    let kind = |rng: &mut Rng| pick(rng, &["", "~", "~", "@collapse ", "@collapse "]);
    let mut text =
        format!("A <- Stmt* ;\n~Stmt <- {} / Expr ;\n", some(rng, STATEMENTS).join(" / "));
    let rivals = some(rng, &["Word '-' Expr", "x:Chain '=' Expr", "L0 !'=' ','", "'c' Expr"]);
    text += &format!("{}Expr <- {} / L0 ;\n", kind(rng), rivals.join(" / "));

    let height = rng.u8(1..4);
    for level in 0..height {
        let (next, operator) = (format!("L{}", level + 1), pick(rng, OPERATORS));
        let body = match rng.u8(..6) {
            0..3 => format!("x:L{level} {operator} y:{next} / {next}"),
            3 => format!("{next} {operator} L{level} / {next}"),
            4 => format!("x:{next}+ % {operator}"),
            _ => format!("{operator} L{level} / {next} (!@newline '!')?"),
        };
        text +=
            &format!("{}L{level} <- {body} ;\n", pick(rng, &["@collapse ", "@collapse ", "~", ""]));
    }

    let suffixes = some(rng, SUFFIXES);
    let names = Vec::from_iter((0..suffixes.len()).map(|index| format!("S{index}")));
    let (mark, hub) = (pick(rng, &["", "@longest "]), names.join(" / "));
    text +=
        &format!("{}L{height} <- {} ;\n", kind(rng), pick(rng, &["Chain", "Chain", "S0 / Chain"]));
    text += &format!("{mark}{}Chain <- {hub} / Atom ;\n", kind(rng));
    for (name, suffix) in names.iter().zip(suffixes) {
        text += &format!("{name} <- {}Chain {suffix} ;\n", pick(rng, &["", "x:"]));
    }
    text += &format!("{}Atom <- {} / Word ;\n", kind(rng), some(rng, ATOMS).join(" / "));
    text += "Type <- Word+ % '.' ('(' Type ')')? ;\n";
    text += "@token Quoted <- [ab]? '(' 'c'* ')' ;\n@token Any <- [a-z]+ ;\n";

    let identifiers = if rng.u8(..4) == 0 { fixtures::IDENTIFIERS } else { IDENTIFIERS };
    let (reservation, body) = (pick(rng, fixtures::RESERVATIONS), pick(rng, identifiers));
    text += &format!("@identifier {reservation}Word <- {body} ;\n");
    let trivia = if rng.bool() { fixtures::TRIVIA } else { TRIVIA };
    text + pick(rng, trivia)
}

/// A few of `options`, in any order.
fn some<'a>(rng: &mut Rng, options: &[&'a str]) -> Vec<&'a str> {
    let mut options = options.to_vec();
    rng.shuffle(&mut options);
    options.truncate(rng.usize(1..=4));
    options
}
