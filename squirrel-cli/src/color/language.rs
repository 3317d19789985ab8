//! The colours of any grammar's language. A grammar does not say what its tokens mean, so this
//! goes by their kinds, by how they look and by what the grammar calls them.

use squirrel::TokenKind;
use squirrel::dynamic::Rule;

use super::{Color, Colored};
use crate::nodes::NAME_LABEL;

pub type Token<'a> = squirrel::SyntaxToken<'a, 'a, Rule<'a>>;

/// The words that give a colour to a rule or a label with one of them in its name.
const WORDS: [(Color, &[&str]); 10] = [
    (Color::Comment, &["comment"]),
    (Color::String, &["string", "str", "char", "character", "template", "heredoc"]),
    (Color::Number, &["number", "integer", "int", "float"]),
    (Color::Regexp, &["regex", "regexp"]),
    (
        Color::Function,
        &["function", "func", "fn", "def", "method", "constructor", "procedure", "call"],
    ),
    (Color::Type, &["type", "class", "struct", "enum", "interface", "record", "trait"]),
    (Color::Namespace, &["namespace", "module", "package"]),
    (Color::Property, &["property", "field", "member", "attribute", "key"]),
    (Color::Variable, &["variable", "constant"]),
    (Color::Parameter, &["parameter", "param"]),
];

pub fn colors<'a>(tokens: impl Iterator<Item = Token<'a>>) -> impl Iterator<Item = Colored> {
    tokens.filter_map(|token| Some((token.span(), color(token)?)))
}

pub fn color(token: Token<'_>) -> Option<Color> {
    let (text, by_rule) = (token.text(), token.rule().and_then(|rule| suggested_by(rule.name())));
    match token.kind() {
        TokenKind::Keyword => Some(Color::Keyword),
        TokenKind::Operator => Some(Color::Operator),
        TokenKind::Comment => Some(Color::Comment),
        TokenKind::Identifier | TokenKind::Other if by_rule.is_some() => by_rule,
        TokenKind::Other if text.ends_with(['"', '\'', '`']) => Some(Color::String),
        TokenKind::Other
            if text.trim_start_matches(['-', '+', '.']).starts_with(char::is_numeric) =>
        {
            Some(Color::Number)
        }
        _ => is_name(token).then(|| by_place(token).unwrap_or(Color::Variable)),
    }
}

/// Whether a token is an identifier, or looks like one where the grammar does not mark them.
pub fn is_name(token: Token<'_>) -> bool {
    let is_letter = |character: char| character.is_alphabetic() || character == '_';
    match token.kind() {
        TokenKind::Identifier => true,
        TokenKind::Other => {
            token.rule().is_some()
                && token.text().starts_with(is_letter)
                && token.text().chars().all(|it| is_letter(it) || it.is_numeric() || it == '-')
        }
        _ => false,
    }
}

/// The colour for the most telling word of a name such as `ClassField`, which is the last.
pub fn suggested_by(name: &str) -> Option<Color> {
    let mut end = name.len();
    let starts = name.rmatch_indices(|character: char| !character.is_lowercase());
    let starts = starts.map(|(start, _)| start).chain([0]);
    let mut words = starts.map(|start| &name[start..std::mem::replace(&mut end, start)]);
    words.find_map(|word| {
        let word = word.trim_start_matches(['_', ':']);
        let forms = [word, word.strip_suffix('s').unwrap_or(word)];
        let is_it = |known: &&str| forms.iter().any(|form| form.eq_ignore_ascii_case(known));
        WORDS.iter().find(|(_, known)| known.iter().any(is_it)).map(|&(color, _)| color)
    })
}

/// The colour for a name's label, or for the node that it names.
fn by_place(token: Token<'_>) -> Option<Color> {
    let node = token.node();
    let suggestion = match node.label() {
        Some(label) if label.trim_end_matches('s') != NAME_LABEL => suggested_by(label),
        None if node.parent()?.first_child() != Some(node) => None,
        _ => suggested_by(node.parent()?.rule()?.name()),
    };
    // A name inside a template is still a name.
    suggestion.filter(|color| {
        !matches!(color, Color::Comment | Color::String | Color::Number | Color::Regexp)
    })
}
