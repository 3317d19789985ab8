//! The colours of a grammar file. They come from its tokens, so a mistake spoils none but its own.

use std::ops::Range;

use squirrel_grammar::notation::Token;
use squirrel_grammar::notation::TokenKind::{self, Punct};
use squirrel_grammar::sources::File;
use squirrel_grammar::syntax::Rule;

use super::{Color, Colored};

/// The coloured spans of the text, in order.
pub fn colors(file: &File) -> Vec<Colored> {
    let (mut colors, mut end, mut rest) = (Vec::new(), 0, &file.tokens[..]);
    while let [first, ..] = rest {
        let (count, color) = classify(rest, file);
        let span = file.range(first.span).start..file.range(rest[count - 1].span).end;
        colors.extend(comments(&file.text, end..span.start));
        (end, rest) = (span.end, &rest[count..]);
        colors.extend(color.map(|color| (span, color)));
    }
    colors.extend(comments(&file.text, end..file.text.len()));
    colors
}

/// The rule that has the byte at `offset` of the grammar, or ends there.
pub fn rule_at(file: &File, offset: usize) -> Option<&Rule> {
    file.rules[..file.rules.partition_point(|rule| rule.span.start <= offset)]
        .last()
        .filter(|rule| offset <= rule.span.end)
}

/// What lies between two tokens is white space and comments.
fn comments(text: &str, gap: Range<usize>) -> Option<Colored> {
    let is_blank = |character: char| character.is_whitespace() || character == '\u{feff}';
    let rest = text[gap.clone()].trim_start_matches(is_blank);
    let start = gap.end - rest.len();
    (!rest.is_empty()).then(|| (start..start + rest.trim_end().len(), Color::Comment))
}

/// How many of the first `tokens` belong together, and their colour.
fn classify(tokens: &[Token], file: &File) -> (usize, Option<Color>) {
    use TokenKind::{Class, Invalid, Literal, Name, Number, Unclosed};
    let kinds: Vec<_> = tokens.iter().take(3).map(|token| &token.kind).collect();
    let span = tokens[0].span;
    let (count, color) = match kinds[..] {
        [Punct('@'), Name(_), ..] => (2, Color::Decorator),
        [Punct('$'), Name(_), ..] => (2, Color::Parameter),
        [Punct('<'), Punct('-'), ..] => (2, Color::Operator),
        [Punct('<'), Name(_), Punct('>')] => (3, Color::Regexp),
        [Name(_), Punct(':'), Punct(':')] => (1, Color::Namespace),
        [Name(_), Punct(':'), ..] => (1, Color::Property),
        [Name(name), ..] => match rule_at(file, span.start) {
            Some(rule) if rule.parameters.iter().any(|own| own.text == *name) => {
                (1, Color::Parameter)
            }
            None if name == "as" => (1, Color::Keyword),
            _ => (1, Color::Function),
        },
        [Class { .. } | Punct('.'), ..] => (1, Color::Regexp),
        [Literal(_) | Invalid | Unclosed, ..] => (1, Color::String),
        [Number(_), ..] => (1, Color::Number),
        [Punct('/' | '*' | '+' | '?' | '&' | '!' | '~' | '%'), ..] => (1, Color::Operator),
        _ => return (1, None),
    };
    (count, Some(color))
}
