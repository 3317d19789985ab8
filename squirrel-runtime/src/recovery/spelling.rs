//! Words of the input that are a slip of the finger away from a keyword.

use crate::program::{Program, is_word_character};

/// The symbols of the keywords that `typed` may have been meant as.
pub(super) fn keywords_like<'a>(
    typed: &'a str,
    program: &'a Program<'_>,
) -> impl Iterator<Item = u32> + 'a {
    // A single letter is a slip away from too much.
    let is_word = typed.len() > 1 && typed.chars().all(is_word_character);
    program
        .literals()
        .take_while(move |_| is_word)
        .filter(move |&symbol| is_slip(typed, program.text_of(symbol)))
}

/// Whether `typed` is `keyword` in another case, or with a letter dropped, added, changed or swapped.
pub(super) fn is_slip(typed: &str, keyword: &str) -> bool {
    if typed.len() < 2
        || typed.len().abs_diff(keyword.len()) > 1
        || !keyword.chars().all(is_word_character)
    {
        return false;
    }
    let pairs = typed.bytes().zip(keyword.bytes());
    let common = pairs.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let same = <[u8]>::eq_ignore_ascii_case;
    let is_short = keyword.len() <= 2;
    match (&typed.as_bytes()[common..], &keyword.as_bytes()[common..]) {
        ([], []) => typed != keyword,
        (&[a, b, ref typed @ ..], &[c, d, ref meant @ ..])
            if same(&[a, b], &[d, c]) && same(typed, meant) =>
        {
            true
        }
        ([_, typed @ ..], meant) if same(typed, meant) => keyword.len() > 1,
        (typed, [_, meant @ ..]) if same(typed, meant) => !is_short,
        ([_, typed @ ..], [_, meant @ ..]) => same(typed, meant) && !is_short,
        _ => false,
    }
}

/// Whether `typed` is the operator `meant` with a mark dropped or added at either end.
pub(super) fn is_mark_slip(typed: &str, meant: &str) -> bool {
    let (short, long) = if typed.len() < meant.len() { (typed, meant) } else { (meant, typed) };
    !short.is_empty()
        && short.len() + 1 == long.len()
        && long.bytes().all(|byte| byte.is_ascii_punctuation())
        && (long.starts_with(short) || long.ends_with(short))
}

#[cfg(test)]
mod tests {
    use super::is_slip;

    #[test]
    fn a_slip_is_one_mistake() {
        for typed in
            ["whle", "whil", "whille", "whilee", "whale", "hwile", "whiel", "WHILE", "WHLE"]
        {
            assert!(is_slip(typed, "while"), "{typed}");
        }
        for typed in ["while", "whl", "whiles_", "wheel", "hwiel"] {
            assert!(!is_slip(typed, "while"), "{typed}");
        }
        assert!(is_slip("fi", "if") && is_slip("iff", "if") && !is_slip("id", "if"));
    }
}
