//! Words of the input that are a slip of the finger away from a keyword.

use crate::program::{Form, Program};
use crate::text::is_word_character;

/// The symbols of the keywords that `typed` may have been meant as.
pub(super) fn keywords_like<'a>(
    typed: &'a str,
    program: &'a Program<'_>,
) -> impl Iterator<Item = u32> + 'a {
    // A single letter is a slip away from too much.
    let is_word = typed.len() > 1 && typed.chars().all(is_word_character);
    let symbols = if is_word { program.symbols } else { &[] };
    let literals = (0..).zip(symbols).filter(|(_, symbol)| symbol.form == Form::Literal);
    literals.map(|(index, _)| index).filter(move |&index| is_slip(typed, program.text_of(index)))
}

/// Whether `typed` is `keyword` in another case, or with a letter dropped, added, changed or swapped.
pub(super) fn is_slip(typed: &str, keyword: &str) -> bool {
    if typed.len().abs_diff(keyword.len()) > 1 || !keyword.chars().all(is_word_character) {
        return false;
    }
    let same = typed.bytes().zip(keyword.bytes()).take_while(|(a, b)| a == b).count();
    let is_short = keyword.len() <= 2;
    match (&typed.as_bytes()[same..], &keyword.as_bytes()[same..]) {
        ([], []) => false,
        (typed, meant) if typed.eq_ignore_ascii_case(meant) => true,
        ([a, b, typed @ ..], [c, d, meant @ ..]) if (a, b) == (d, c) && typed == meant => true,
        ([_, typed @ ..], meant) if typed == meant => keyword.len() > 1,
        (typed, [_, meant @ ..]) if typed == meant => !is_short,
        ([_, typed @ ..], [_, meant @ ..]) => typed == meant && !is_short,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::is_slip;

    #[test]
    fn a_slip_is_one_mistake() {
        for typed in ["whle", "whil", "whille", "whilee", "whale", "hwile", "whiel", "WHILE"] {
            assert!(is_slip(typed, "while"), "{typed}");
        }
        for typed in ["while", "whl", "whiles_", "wheel", "hwiel"] {
            assert!(!is_slip(typed, "while"), "{typed}");
        }
        assert!(is_slip("fi", "if") && is_slip("iff", "if") && !is_slip("id", "if"));
    }
}
