//! From Rust's tokens to the notation's.

use std::mem;

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use squirrel_grammar::diagnostic::{Code, Diagnostic};
use squirrel_grammar::limits::MAX_DEPTH;
use squirrel_grammar::model;
use squirrel_grammar::notation::{Token, TokenKind, inline};

/// An inline grammar, ready to load.
pub struct Converted {
    /// Each has its index for a span.
    pub tokens: Vec<Token>,
    pub places: Places,
    pub diagnostics: Vec<Diagnostic>,
}

/// Where in the Rust source each of the notation's tokens stands.
pub struct Places {
    tokens: Vec<Span>,
    /// The place of what is about no token.
    module: Span,
}

pub fn convert(rules: TokenStream, module: Span) -> Converted {
    let places = Places { tokens: Vec::new(), module };
    let output = Converted { tokens: Vec::new(), places, diagnostics: Vec::new() };
    let mut converter = Converter { output, docs: Vec::new() };
    converter.stream(rules, 0);
    converter.output
}

impl Places {
    /// The place of the first token of `span`.
    pub fn first(&self, span: model::Span) -> Span {
        self.tokens.get(span.start).copied().unwrap_or(self.module)
    }

    /// The place of the last token of `span`.
    pub fn last(&self, span: model::Span) -> Span {
        self.tokens.get(span.end.saturating_sub(1)).copied().unwrap_or(self.module)
    }
}

struct Converter {
    output: Converted,
    /// The doc comment that waits for the next token.
    docs: Vec<String>,
}

impl Converter {
    fn stream(&mut self, stream: TokenStream, depth: usize) {
        let trees = with_fragments_grouped(stream);
        let mut rest = &trees[..];
        while let [tree, after @ ..] = rest {
            rest = after;
            match tree {
                TokenTree::Ident(ident) => self.name(ident),
                TokenTree::Literal(literal) => self.literal(literal),
                TokenTree::Punct(punct) => match self.doc_comment(punct, after) {
                    Some(after_comment) => rest = after_comment,
                    None => self.punct(punct, after.first()),
                },
                TokenTree::Group(group) => self.group(group, depth),
            }
        }
    }

    fn group(&mut self, group: &Group, depth: usize) {
        if group.delimiter() == Delimiter::Bracket {
            return self.class(group);
        }
        let (opener, closer) = brackets(group);
        self.emit(TokenKind::Punct(opener), group.span_open());
        // The parser refuses brackets this deep, and will not miss what is in them.
        if depth <= MAX_DEPTH {
            self.stream(group.stream(), depth + 1);
        }
        self.emit(TokenKind::Punct(closer), group.span_close());
    }

    fn name(&mut self, ident: &Ident) {
        if ident == "$crate" {
            let help = "import the function beside the grammar, and name it without a path";
            return self.reject(
                Code::UnexpectedToken,
                "a grammar cannot use `$crate`",
                help,
                ident.span(),
            );
        }
        self.emit(TokenKind::Name(ident.to_string()), ident.span());
    }

    fn literal(&mut self, literal: &Literal) {
        let (source, place) = (literal.to_string(), literal.span());
        if let Some((text, suffix)) = inline::text_literal(&source) {
            let ignores_case = suffix == "i";
            self.emit(TokenKind::Literal(model::Literal { text, ignores_case }), place);
            if !ignores_case && !suffix.is_empty() {
                // As in a file, `"("Sum` is a literal and a name.
                self.emit(TokenKind::Name(suffix.to_owned()), place);
            }
        } else if source.starts_with(['b', 'c']) {
            let message = "a grammar matches text, not bytes or C strings";
            self.reject(Code::UnexpectedToken, message, "remove the literal's prefix", place);
        } else if source.starts_with(['"', '\'']) {
            self.reject(
                Code::InvalidEscape,
                "this literal has a bad escape",
                "use Rust's escapes",
                place,
            );
        } else {
            self.emit(TokenKind::Number(source), place);
        }
    }

    fn punct(&mut self, punct: &Punct, next: Option<&TokenTree>) {
        self.emit(TokenKind::Punct(punct.as_char()), punct.span());
        // Spacing only tells whether more punctuation is joined on.
        let is_spaced = match next {
            Some(TokenTree::Punct(_)) => punct.spacing() == Spacing::Alone,
            Some(next) if punct.as_char() == '~' => is_gap_after(punct, next.span()),
            _ => false,
        };
        if let Some(token) = self.output.tokens.last_mut() {
            token.is_spaced = is_spaced;
        }
    }

    /// Takes `#[doc = "…"]`, which is how `///` arrives, and returns what follows it.
    fn doc_comment<'a>(
        &mut self,
        pound: &Punct,
        after: &'a [TokenTree],
    ) -> Option<&'a [TokenTree]> {
        let is_inner = after.first().is_some_and(|bang| is_punct(bang, '!'));
        let ('#', [TokenTree::Group(attribute), rest @ ..]) =
            (pound.as_char(), &after[usize::from(is_inner)..])
        else {
            return None;
        };
        let text = match &trees(attribute.stream())[..] {
            [TokenTree::Ident(doc), _, TokenTree::Literal(text)] if doc == "doc" => {
                inline::text_literal(&text.to_string())?.0
            }
            _ => return None,
        };
        // `//!` is about no rule, and in a file it is a plain comment.
        if !is_inner {
            self.docs.extend(text.split('\n').map(str::to_owned));
        }
        Some(rest)
    }

    fn class(&mut self, group: &Group) {
        let mut pieces = Vec::new();
        spell(group.stream(), &mut pieces, 0);
        let source = group.span().source_text();
        let source = source.as_deref().and_then(|text| text.strip_prefix('[')?.strip_suffix(']'));
        // A `$` that did not arrive is a variable of the macro that wrote this class.
        let source = source.filter(|text| !text.contains('$') || pieces.iter().any(|it| it == "$"));
        let kind = inline::class(&pieces, source, self.next_span()).unwrap_or_else(|mistake| {
            self.output.diagnostics.push(mistake);
            TokenKind::Invalid
        });
        self.emit(kind, group.span());
    }

    fn reject(&mut self, code: Code, message: &str, help: &str, place: Span) {
        self.output.diagnostics.push(Diagnostic::new(code, self.next_span(), message, help));
        self.emit(TokenKind::Invalid, place);
    }

    fn emit(&mut self, kind: TokenKind, place: Span) {
        let (span, docs) = (self.next_span(), mem::take(&mut self.docs));
        self.output.tokens.push(Token { kind, span, is_spaced: false, docs });
        self.output.places.tokens.push(place);
    }

    fn next_span(&self) -> model::Span {
        let start = self.output.tokens.len();
        model::Span { start, end: start + 1 }
    }
}

/// Adds the text of each token and bracket in `stream` to `pieces`.
fn spell(stream: TokenStream, pieces: &mut Vec<String>, depth: usize) {
    for tree in trees(stream) {
        match tree {
            TokenTree::Group(group) if depth < MAX_DEPTH => {
                let (opener, closer) = brackets(&group);
                pieces.push(opener.to_string());
                spell(group.stream(), pieces, depth + 1);
                pieces.push(closer.to_string());
            }
            other => pieces.push(other.to_string()),
        }
    }
}

fn brackets(group: &Group) -> (char, char) {
    match group.delimiter() {
        Delimiter::Brace => ('{', '}'),
        Delimiter::Bracket => ('[', ']'),
        Delimiter::Parenthesis | Delimiter::None => ('(', ')'),
    }
}

/// Whether `next` is known to stand apart from `punct`. Editors may give all tokens one place.
fn is_gap_after(punct: &Punct, next: Span) -> bool {
    let places = line_and_column(punct.span()).zip(line_and_column(next));
    places.is_some_and(|((line, column), next)| next.0 == line && next.1 > column + 1)
}

/// Where `span` starts, if a compiler is there to say.
pub fn line_and_column(span: Span) -> Option<(usize, usize)> {
    proc_macro::is_available().then(|| (span.unwrap().line(), span.unwrap().column()))
}

/// The trees of `stream`, without the invisible groups that `macro_rules!` puts around fragments.
pub fn trees(stream: TokenStream) -> Vec<TokenTree> {
    let mut flat = Vec::new();
    for tree in stream {
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                flat.extend(trees(group.stream()))
            }
            other => flat.push(other),
        }
    }
    flat
}

/// The same, but a fragment that is a compound expression keeps its group, which acts as brackets.
fn with_fragments_grouped(stream: TokenStream) -> Vec<TokenTree> {
    let given: Vec<TokenTree> = stream.into_iter().collect();
    let mut kept: Vec<TokenTree> = Vec::new();
    for (index, tree) in given.iter().enumerate() {
        let inside = trees(tree.clone().into());
        let is_path =
            inside.iter().all(|it| matches!(it, TokenTree::Ident(_)) || is_punct(it, ':'));
        // After `@` or `~`, and before `<-`, it is a name with its arguments.
        let is_named = kept
            .last()
            .is_some_and(|before| is_punct(before, '@') || is_punct(before, '~'))
            || matches!(&given[index + 1..], [less, dash, ..] if is_punct(less, '<') && is_punct(dash, '-'));
        if inside.len() > 1 && !is_path && !is_named {
            kept.push(tree.clone());
        } else {
            kept.extend(inside);
        }
    }
    kept
}

pub fn is_punct(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == character)
}

pub fn is_group(tree: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == delimiter)
}
