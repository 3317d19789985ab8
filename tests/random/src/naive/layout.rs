//! Line breaks and indentation.

use squirrel_grammar::model::{Block, Expr, ExprKind, Line};

use super::spacing::{Gap, Region};
use super::{Match, Naive, Scope};

const BLANKS: [char; 3] = [' ', '\t', '\x0c'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// A width with a tab as one column, and with a tab as reaching the next multiple of eight.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Indent(usize, usize);

impl Indent {
    fn of(text: &str) -> Self {
        text.chars().fold(Self(0, 0), |Self(narrow, wide), character| match character {
            '\x0c' => Self(0, 0),
            '\t' => Self(narrow + 1, (wide + 1).next_multiple_of(8)),
            _ => Self(narrow + 1, wide + 1),
        })
    }

    fn is_deeper_than(self, other: Self) -> bool {
        self.0 > other.0 && self.1 > other.1
    }
}

impl<'a> Naive<'a> {
    /// What is skipped around the start rule.
    pub(super) fn margin(&self, scope: &Scope) -> Gap {
        let mut all = self.grammar.rules.iter().flat_map(|rule| rule.body.descendants());
        let has_layout = all.any(|expr| {
            matches!(expr.kind, ExprKind::Block(..) | ExprKind::Line(Line::Next | Line::Deeper))
        });
        if has_layout && scope.region != Region::Token { Gap::Lines } else { Gap::Trivia }
    }

    pub(super) fn line(&mut self, line: Line, pos: usize, scope: &Scope<'a>) -> Match {
        if line == Line::Ended {
            let rest = &self.input[pos..];
            let has_ended =
                scope.break_at == Some(pos) || rest.is_empty() || rest.starts_with(LINE_ENDS);
            return has_ended.then_some((pos, Vec::new()));
        }
        let (end, trivia, after) = self.skip(pos, scope, Gap::Lines);
        let indent = self.indent_of_line(end, &after)?;
        let fits = match line {
            Line::Deeper => indent.is_deeper_than(scope.indent),
            _ => indent == scope.indent,
        };
        fits.then_some((end, trivia))
    }

    pub(super) fn block(
        &mut self,
        block: Block,
        item: &Expr,
        pos: usize,
        scope: &Scope<'a>,
    ) -> Match {
        let (start, mut made, scope) = match block {
            Block::Indented => self.skip(pos, scope, Gap::Lines),
            Block::Aligned => (pos, Vec::new(), scope.clone()),
        };
        let indent = match block {
            Block::Indented => {
                self.indent_of_line(start, &scope).filter(|it| it.is_deeper_than(scope.indent))?
            }
            Block::Aligned => Indent::of(self.line_before(start)),
        };
        let scope = Scope { indent, ..scope };
        let (mut end, items) = self.expr(item, start, &scope)?;
        made.extend(items);
        loop {
            let (start, trivia, scope) = self.skip(end, &scope, Gap::Lines);
            let is_aligned = self.indent_of_line(start, &scope) == Some(indent);
            match is_aligned.then(|| self.expr(item, start, &scope)).flatten() {
                Some((next, items)) if next > end => {
                    made.extend(trivia.into_iter().chain(items));
                    end = next;
                }
                _ => return Some((end, made)),
            }
        }
    }

    /// The indentation of the line that the token at `pos` starts, if it starts one.
    fn indent_of_line(&self, pos: usize, scope: &Scope) -> Option<Indent> {
        let before = self.line_before(pos);
        let others = before.trim_start_matches(BLANKS);
        (others.is_empty() || scope.break_at == Some(pos))
            .then(|| Indent::of(&before[..before.len() - others.len()]))
    }

    fn line_before(&self, pos: usize) -> &'a str {
        self.input[..pos].rsplit(LINE_ENDS).next().unwrap_or_default()
    }
}
