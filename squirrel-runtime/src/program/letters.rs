//! What a grammar's analyses and its parser must agree on about characters.

/// One character that stands for all those equal to `character` under simple case folding.
pub fn fold(character: char) -> char {
    fn only(mut mapped: impl ExactSizeIterator<Item = char>) -> Option<char> {
        if mapped.len() == 1 { mapped.next() } else { None }
    }
    match character {
        _ if character.is_ascii() => character.to_ascii_lowercase(),
        // Dotless i has an upper case, yet folds to nothing else.
        'ı' => character,
        // These fold together although no case mapping joins them.
        '\u{1fd3}' => '\u{390}',
        '\u{1fe3}' => '\u{3b0}',
        '\u{fb05}' => '\u{fb06}',
        _ => {
            let upper = only(character.to_uppercase()).unwrap_or(character);
            only(upper.to_lowercase()).unwrap_or(character)
        }
    }
}

/// Whether `character` can be part of a word, in most languages.
pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
