//! The surroundings of an error: the tokens on either side of it, and what was expected there.

use alloc::vec::Vec;

use super::costs::{self, Cost};
use super::diagnosis::Diagnosis;
use super::draft::{Draft, Stuck};
use super::edit::Edit;
use super::lexer::{Lexer, Token, TokenKind};

/// How far before the error to start cutting tokens.
const BYTES_BEHIND: usize = 128;
/// Comments can fill those bytes, so with fewer tokens than this it starts farther back.
const ENOUGH_BEHIND: usize = 12;
const STEPS_BACK: usize = 3;
/// How many of the characters before an error within a token can be skipped one by one.
const CHARACTERS_BEHIND: usize = 4;

pub(super) struct Site {
    pub(super) stuck: Stuck,
    pub(super) diagnosis: Diagnosis,
    /// Tokens from some way before the error, but after the last edit. More are cut on demand.
    tokens: Vec<Token>,
    /// The index of the first token at or after the error.
    pub(super) at: usize,
    /// Where the token before the first ends, or where the last edit does.
    floor: usize,
    is_exhausted: bool,
}

impl Site {
    /// Looks around the place where a parse of `draft` is `stuck`.
    pub(super) fn survey(stuck: Stuck, draft: &mut Draft<'_>, lexer: &mut Lexer<'_>) -> Self {
        let (input, offset, keep) = (lexer.input(), stuck.offset, draft.chosen().len());
        let last_edit_end = draft.chosen().last().map_or(0, |edit| edit.skipped.end);
        let mut floors = [offset; STEPS_BACK];
        let mut floor = offset;
        for step in &mut floors {
            floor =
                draft.gap_before(floor.saturating_sub(BYTES_BEHIND)).max(last_edit_end).min(offset);
            *step = floor;
        }

        let bounds = draft.bounds_after(keep, &Edit::skip(offset..offset));
        let (nearest, work) = bounds.by_distance();
        let mut diagnosis = bounds.diagnose(&nearest, &input[offset..]);
        draft.charge(work);
        if let Some((_, start)) = &mut diagnosis.token {
            *start = draft.input_offset(*start);
        }
        if let Some(bracket) = &mut diagnosis.bracket {
            bracket.start = draft.input_offset(bracket.start);
        }

        let mut site =
            Self { stuck, diagnosis, tokens: Vec::new(), at: 0, floor, is_exhausted: false };
        for floor in floors {
            (site.floor, site.tokens) = (floor, Vec::new());
            site.cut_tokens_before(lexer);
            if site.at >= ENOUGH_BEHIND || floor <= last_edit_end {
                break;
            }
        }
        if let Some(Token { span, kind }) = site.token(site.at, lexer).cloned() {
            site.diagnosis.is_foreign = kind == TokenKind::Foreign;
            site.diagnosis.found = span;
        }
        let is_spacing = input[offset..].starts_with(|c: char| c.is_ascii_whitespace());
        if site.diagnosis.found.start != offset || site.diagnosis.found.is_empty() || is_spacing {
            let length = input[offset..].chars().next().map_or(0, char::len_utf8);
            site.diagnosis.found = offset..offset + length;
            site.diagnosis.is_foreign = false;
        }
        site
    }

    fn cut_tokens_before(&mut self, lexer: &mut Lexer<'_>) {
        let (input, offset) = (lexer.input(), self.stuck.offset);
        // The lexer cannot know a token that the error is in, but the parser does.
        let open_token = self.diagnosis.token.map(|(_, start)| start.max(self.floor));
        let whole_until = open_token.unwrap_or(offset);
        let mut pos = self.floor;
        while pos < whole_until
            && let Some(token) =
                lexer.token_from(pos).filter(|token| token.span.start < whole_until)
        {
            pos = token.span.end;
            // A token that runs past the error is not one here if the parser read several.
            if pos > whole_until
                && let Some(end) = lexer.end_within(token.span.start, whole_until)
                && end < whole_until
            {
                pos = end;
            }
            self.tokens.push(Token { span: token.span.start..pos.min(whole_until), ..token });
        }
        if let Some(start) = open_token.filter(|&start| start < offset) {
            let characters = input[start..offset].char_indices().rev().take(CHARACTERS_BEHIND);
            let mut cuts: Vec<usize> = characters.map(|(index, _)| start + index).collect();
            cuts.extend([start, offset]);
            cuts.sort_unstable();
            cuts.dedup();
            self.tokens.extend(cuts.windows(2).map(|cut| Token {
                span: cut[0]..cut[1],
                kind: if cut[0] == start { TokenKind::Known } else { TokenKind::Rest },
            }));
        }
        self.at = self.tokens.len();
        let next = input[offset..].chars().next();
        match (open_token, next) {
            (Some(_), Some(next)) if !matches!(next, '\n' | '\r') => {
                self.tokens
                    .push(Token { span: offset..offset + next.len_utf8(), kind: TokenKind::Rest });
            }
            (None, _) if pos > offset => {
                self.tokens.push(Token { span: offset..pos, kind: TokenKind::Rest })
            }
            // The lexer takes for spacing what the grammar has no place for here.
            (None, Some(_)) => {
                let end = lexer.token_from(offset).map_or(input.len(), |token| token.span.start);
                if end > offset {
                    self.tokens.push(Token { span: offset..end, kind: TokenKind::Foreign });
                }
            }
            _ => {}
        }
    }

    /// The token with this index, or `None` past the end of the input.
    pub(super) fn token(&mut self, index: usize, lexer: &mut Lexer<'_>) -> Option<&Token> {
        while self.tokens.len() <= index && !self.is_exhausted {
            let pos = self.tokens.last().map_or(0, |token| token.span.end).max(self.stuck.offset);
            let token = lexer.token_from(pos);
            self.is_exhausted = token.is_none();
            self.tokens.extend(token);
        }
        self.tokens.get(index)
    }

    /// Where the token with this index starts: past the last, the end of the input.
    pub(super) fn start_of(&mut self, index: usize, lexer: &mut Lexer<'_>) -> usize {
        let input_end = lexer.input().len();
        self.token(index, lexer).map_or(input_end, |token| token.span.start)
    }

    /// Where the token before the one with this index ends, if that has been cut.
    pub(super) fn end_before(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(self.floor, |before| self.tokens[before].span.end)
    }

    pub(super) fn text_of<'a>(&mut self, index: usize, lexer: &mut Lexer<'a>) -> &'a str {
        let input = lexer.input();
        self.token(index, lexer).map_or("", |token| &input[token.span.clone()])
    }

    /// Whether a line break lies just before the token with this index, or is that token.
    pub(super) fn is_line_edge(&mut self, index: usize, lexer: &mut Lexer<'_>) -> bool {
        let (input, start) = (lexer.input(), self.start_of(index, lexer));
        let before = self.end_before(index).saturating_sub(1);
        // Input of a single line says nothing by its edges.
        input.as_bytes()[before..start].iter().any(|byte| b"\r\n".contains(byte))
            || input[start..].starts_with(['\r', '\n'])
            || start == 0 && input.contains(['\r', '\n'])
    }

    /// Whether the token with this index is really the rest of the one before.
    pub(super) fn is_split(&mut self, index: usize, lexer: &mut Lexer<'_>) -> bool {
        self.token(index, lexer).is_some_and(|token| token.kind == TokenKind::Rest)
    }

    /// The cost of an edit that ends before the token with this index, for being far from the error.
    pub(super) fn distance_from(&mut self, index: usize, lexer: &mut Lexer<'_>) -> Cost {
        let later = index + 1..=self.at;
        later
            .map(|next| {
                costs::STEP_BACK + Cost::from(self.is_line_edge(next, lexer)) * costs::LINE_BACK
            })
            .sum()
    }

    /// How many tokens from index `first` on end by `offset`, counting no further than `most`.
    pub(super) fn tokens_within(
        &mut self,
        first: usize,
        offset: usize,
        most: usize,
        lexer: &mut Lexer<'_>,
    ) -> usize {
        (first..first + most)
            .take_while(|&index| {
                self.token(index, lexer).is_some_and(|token| token.span.end <= offset)
            })
            .count()
    }
}
