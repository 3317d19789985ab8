//! Left recursion in the shapes that cost most, which chance would never write.

use fastrand::Rng;

use super::pick;

pub fn hard_cycle(rng: &mut Rng) -> String {
    let trivia = pick(rng, &["", "", "@trivia ~Space <- ' '+ ;\n"]);
    let mark = pick(rng, &["", "", "@longest "]);
    (if rng.bool() { tower(mark, rng) } else { chain(mark, rng) }) + trivia
}

/// Levels of precedence, some with a rule per operator, whose operand can start with a level above.
fn tower(mark: &str, rng: &mut Rng) -> String {
    let height = if rng.bool() { rng.u8(2..5) } else { rng.u8(5..16) };
    let mut text = format!("A <- L{} ;\n", if rng.bool() { 0 } else { rng.u8(..height) });
    for level in 0..height {
        let (next, operator) = (level + 1, char::from(b'A' + level));
        let kind = pick(rng, &["", "~", "@collapse "]);
        let mark = if level == 0 { mark } else { "" };
        let step = format!("L{level} '{operator}' L{next}");
        text += &match rng.u8(..8) {
            0..4 => format!("{mark}{kind}L{level} <- {step} / L{next} ;\n"),
            4..7 => format!("{mark}{kind}L{level} <- O{level} / L{next} ;\nO{level} <- {step} ;\n"),
            _ => {
                format!("{mark}{kind}L{level} <- {step} / L{} ',' / L{next} ;\n", rng.u8(..=level))
            }
        };
    }
    let top = if rng.bool() { 0 } else { rng.u8(..height) };
    text + &format!("L{height} <- L{top} 'c' / '(' L0 ')' / 'a' ;\n")
}

/// A hub with a rule per suffix, in any order, and entered by any of them.
fn chain(mark: &str, rng: &mut Rng) -> String {
    let names = &["P", "Q", "R", "S"][..rng.usize(2..=4)];
    let mut text = format!("A <- {} {} ;\n", pick(rng, names), pick(rng, &["", "", "','"]));
    let mut hub = Vec::from(&names[1..]);
    hub.push(pick(rng, &["'a'", "[ab]", "[ab]+", "'a' / '(' P ')'"]));
    if rng.u8(..4) == 0 {
        rng.shuffle(&mut hub);
    }
    text += &format!("{mark}{}P <- {} ;\n", pick(rng, &["", "~"]), hub.join(" / "));
    for name in &names[1..] {
        let other = pick(rng, names);
        let head = pick(rng, &["P", "P", "x:P", other]);
        let suffix = pick(rng, &["'a'", "'c' 'a'", "'c' 'a' '()'", "'()'", "'(' P ')'", "'b'+"]);
        let more = pick(rng, &["", "", "", " / 'a' '()'", " / P 'c'"]);
        text += &format!("{name} <- {head} {suffix}{more} ;\n");
    }
    text
}
