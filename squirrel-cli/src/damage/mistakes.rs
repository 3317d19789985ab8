//! The mistakes that people make, done to a valid file of any language.

use std::ops::Range;

use fastrand::Rng;
use squirrel::{RuleType, TokenKind, Tree};

use super::judge::{Change, lines_around};

const PROSE: [&str; 3] =
    ["fix this before the release", "Is the order right here?", "NOTE see the other file (line 3)"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    Delete,
    Insert,
    Replace,
    Typo,
    /// The end of a line is not typed.
    Unfinished,
    /// The mark at the end of a line is lost.
    Terminator,
    /// The last token of a line that has lines indented under it is lost.
    Opener,
    /// The first token of a line that steps back out is lost.
    Closer,
    ExtraCloser,
    /// A closing bracket within a line is lost.
    Bracket,
    Quote,
    /// The start of some other line stands on a line of its own.
    HalfLine,
    Prose,
    Conflict,
    Indentation,
}

/// The tokens of a valid file, but its trivia.
pub struct Victim<'t> {
    pub text: &'t str,
    tokens: Vec<(Range<usize>, TokenKind)>,
}

impl Mistake {
    /// Mistakes of one token, anywhere.
    pub const SLIPS: &[Self] =
        &[Self::Delete, Self::Insert, Self::Replace, Self::Typo, Self::Unfinished];
    /// What goes wrong while code is written and merged.
    pub const HABITS: &[Self] = &[
        Self::Terminator,
        Self::Opener,
        Self::Closer,
        Self::ExtraCloser,
        Self::Bracket,
        Self::Quote,
        Self::HalfLine,
        Self::Prose,
        Self::Conflict,
        Self::Indentation,
    ];

    /// Whether it only drops a token, which a repair could put back.
    pub fn drops_token(self) -> bool {
        matches!(self, Self::Terminator | Self::Opener | Self::Closer | Self::Bracket)
    }
}

impl<'t> Victim<'t> {
    pub fn new<R: RuleType>(tree: &Tree<'t, R>) -> Self {
        let tokens = tree
            .root()
            .tokens()
            .filter(|token| !token.is_trivia() && !token.text().trim().is_empty());
        Self {
            text: tree.root().text(),
            tokens: tokens.map(|token| (token.span(), token.kind())).collect(),
        }
    }

    /// Makes `mistake` at a random token, if it can be made there. The result may be valid.
    pub fn attempt(&self, mistake: Mistake, rng: &mut Rng) -> Option<Vec<Change>> {
        let (index, other) = (rng.choice(0..self.tokens.len())?, rng.choice(0..self.tokens.len())?);
        let (span, kind) = self.tokens[index].clone();
        let (token, line) = (&self.text[span.clone()], lines_around(self.text, &span));
        let other_token =
            Some(&self.text[self.tokens[other].0.clone()]).filter(|text| !text.contains('\n'))?;
        let change = |cut: Range<usize>, text: &str| Change { cut, text: text.to_owned() };
        let new_line = |text: &str| {
            let line_text = format!("{}{text}\n", &self.text[line.start..span.start]);
            self.starts_line(index).then(|| change(line.start..line.start, &line_text))
        };
        let is_fixed =
            matches!(kind, TokenKind::Keyword | TokenKind::Bracket | TokenKind::Operator);
        let (ends_line, drop) = (self.starts_line(index + 1), change(span.clone(), ""));
        let opens = ends_line && self.indent(index + 1) > self.indent(index);
        let closes = is_fixed
            && index > 0
            && self.starts_line(index)
            && self.indent(index) < self.indent(index - 1);
        let one = match mistake {
            Mistake::Delete => drop,
            Mistake::Insert => change(span.start..span.start, &format!("{other_token} ")),
            Mistake::Replace => change(span, other_token),
            Mistake::Typo => {
                let (at, character) =
                    token.char_indices().nth(rng.usize(..token.chars().count()))?;
                change(span.start + at..span.start + at + character.len_utf8(), "")
            }
            Mistake::Unfinished if !ends_line => change(span.end..self.end_of_line(index), ""),
            Mistake::Terminator if ends_line && !opens && kind == TokenKind::Operator => drop,
            Mistake::Opener if opens && is_fixed => drop,
            Mistake::Closer if closes => drop,
            Mistake::ExtraCloser if closes => new_line(token)?,
            Mistake::Bracket
                if kind == TokenKind::Bracket
                    && token.ends_with([')', ']', '}'])
                    && !self.starts_line(index) =>
            {
                drop
            }
            Mistake::Quote if token.len() > 1 && token.ends_with(['"', '\'', '`']) => {
                change(span.end - 1..span.end, "")
            }
            Mistake::HalfLine if !self.starts_line(other + 1) => {
                let end = self.tokens[other].0.end;
                new_line(self.text[lines_around(self.text, &(end..end)).start..end].trim_start())?
            }
            Mistake::Prose => new_line(rng.choice(PROSE)?)?,
            Mistake::Conflict => {
                let starts = (index..self.tokens.len()).filter(|&index| self.starts_line(index));
                let starts =
                    starts.map(|index| lines_around(self.text, &self.tokens[index].0).start);
                let markers = starts.step_by(rng.usize(1..4)).zip([
                    "<<<<<<< ours\n",
                    "=======\n",
                    ">>>>>>> theirs\n",
                ]);
                let changes: Vec<_> =
                    markers.map(|(start, marker)| change(start..start, marker)).collect();
                return (changes.len() == 3).then_some(changes);
            }
            Mistake::Indentation if self.starts_line(index) => match span.start - line.start {
                2.. if rng.bool() && self.text.is_char_boundary(line.start + 2) => {
                    change(line.start..line.start + 2, "")
                }
                _ => change(line.start..line.start, " "),
            },
            _ => return None,
        };
        (!self.text[one.cut.clone()].contains('\n')).then(|| vec![one])
    }

    /// Whether the token with this index is the first of its line, or past the last.
    fn starts_line(&self, index: usize) -> bool {
        match (index.checked_sub(1), self.tokens.get(index)) {
            (Some(before), Some((span, _))) => {
                self.text[self.tokens[before].0.end..span.start].contains('\n')
            }
            _ => true,
        }
    }

    /// Where the last token ends on the line of the one with this index.
    fn end_of_line(&self, index: usize) -> usize {
        let last = (index..self.tokens.len()).find(|&index| self.starts_line(index + 1));
        self.tokens[last.unwrap_or(index)].0.end
    }

    /// The indentation of the line of the token with this index.
    fn indent(&self, index: usize) -> usize {
        self.tokens.get(index).map_or(0, |(span, _)| {
            let line = &self.text[lines_around(self.text, span)];
            line.len() - line.trim_start().len()
        })
    }
}
