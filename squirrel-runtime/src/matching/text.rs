//! The terminals that have to decode characters. Each gives the offset after its match.

use crate::program::{Function, fold};

/// What recovery puts where a [`Function`] is missing, having no way to make text that it accepts.
pub(crate) const PLACEHOLDER: &str = "\u{fdd0}";

/// Where parsing starts: after the byte order mark, if there is one.
#[inline]
pub(crate) fn content_start(input: &str) -> usize {
    const BYTE_ORDER_MARK: &str = "\u{feff}";
    if input.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
}

/// The first place from `offset` on that is between characters, or else the end.
#[inline]
pub(crate) fn next_boundary(text: &str, offset: usize) -> usize {
    (offset..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

/// The last place up to `offset` that is between characters.
pub(crate) fn previous_boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// Matches one character in any of the sorted, inclusive `ranges`.
pub(crate) fn match_ranges(input: &str, pos: usize, ranges: &[(char, char)]) -> Option<usize> {
    let found = input[pos..].chars().next()?;
    let &(low, _) = ranges.get(ranges.partition_point(|&(_, high)| high < found))?;
    (low <= found).then(|| pos + found.len_utf8())
}

/// Matches `literal` under Unicode simple case folding.
pub(crate) fn match_caseless(input: &str, pos: usize, literal: &str) -> Option<usize> {
    let mut rest = input[pos..].chars();
    let same = literal.chars().all(|wanted| rest.next().is_some_and(|c| fold(c) == fold(wanted)));
    same.then(|| input.len() - rest.as_str().len())
}

/// Matches what `function` accepts, if that is some whole characters.
pub(crate) fn match_function(input: &str, pos: usize, function: Function) -> Option<usize> {
    let rest = &input[pos..];
    function(rest).filter(|&length| length > 0 && rest.is_char_boundary(length)).map(|n| pos + n)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_is_simple_not_full() {
        assert_eq!(match_caseless("\u{212a}Σς!", 0, "kσΣ"), Some(7));
        assert_eq!(match_caseless("ẞ", 0, "ß"), Some(3));
        for (input, literal) in [("ss", "ß"), ("ı", "i"), ("İ", "i"), ("gé", "go")] {
            assert_eq!(match_caseless(input, 0, literal), None);
        }
    }

    #[test]
    fn a_function_cannot_split_a_character_or_leave_the_input() {
        assert_eq!(match_function("aé", 1, |_| Some(2)), Some(3));
        assert_eq!(match_function("aé", 1, |_| Some(1)), None);
        assert_eq!(match_function("aé", 1, |_| Some(usize::MAX)), None);
        assert_eq!(match_function("aé", 1, |_| Some(0)), None);
    }
}
