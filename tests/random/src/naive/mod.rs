//! The meaning of a grammar, written to be plainly right: no analysis but that of left-recursive
//! cycles, and no memo but the one that growing a seed needs.
//!
//! Of what the front end has worked out, it takes on trust only the list of reserved words.

mod cycles;
mod layout;
mod longest;
mod seeds;
mod spacing;
mod words;

use std::collections::HashMap;
use std::ops::Range;

use squirrel_grammar::model::{Expr, ExprKind, Grammar, LabelId, Repeat, RuleId, Visibility};

use self::cycles::Cycles;
use self::layout::Indent;
use self::seeds::Growth;
use self::spacing::Region;
use crate::functions;

/// A node, or the match of a label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub tag: Tag,
    pub span: Range<usize>,
    pub children: Vec<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    Rule(usize),
    Trivia(usize),
    Label(LabelId),
}

pub enum Verdict {
    Valid(Item),
    /// The farthest position reached outside lookahead.
    Stuck(usize),
}

/// The end of a match, and what it made.
type Found = (usize, Vec<Item>);
type Match = Option<Found>;

/// All that flows down from callers.
#[derive(Clone, Default)]
struct Scope<'i> {
    region: Region,
    is_lookahead: bool,
    captures: Vec<&'i str>,
    /// That of the enclosing block.
    indent: Indent,
    /// Where trivia that held a line break has just ended.
    break_at: Option<usize>,
}

pub struct Naive<'a> {
    grammar: &'a Grammar,
    cycles: Cycles,
    input: &'a str,
    /// The seeds that are being grown, by cycle and position.
    growths: HashMap<(RuleId, usize), Growth>,
    farthest: usize,
    steps_left: usize,
    /// How many calls are open.
    depth: usize,
}

impl<'a> Naive<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let (cycles, growths) = (Cycles::of(grammar), HashMap::new());
        Self { grammar, cycles, input: "", growths, farthest: 0, steps_left: 0, depth: 0 }
    }

    /// `None` if it takes too long, as backtracking with no memo can, or recurses too deeply.
    pub fn parse(&mut self, input: &'a str, start: usize) -> Option<Verdict> {
        (self.input, self.farthest, self.steps_left) = (input, 0, 20_000);
        let rule = self.grammar.definitions[start].rule?;
        let scope = Scope { region: self.region_of(rule, None), ..Scope::default() };
        let margin = self.margin(&scope);
        let (pos, mut children, inner) = self.skip(0, &scope, margin);
        let end = self.call(rule, pos, &inner).map(|(end, items)| {
            let (end, trivia, _) = self.skip(end, &scope, margin);
            children.extend(items.into_iter().chain(trivia));
            end
        });
        (self.steps_left > 0).then_some(match end {
            Some(end) if end == input.len() => {
                Verdict::Valid(Item { tag: Tag::Rule(start), span: 0..end, children })
            }
            _ => Verdict::Stuck(self.farthest),
        })
    }

    fn expr(&mut self, expr: &Expr, pos: usize, scope: &Scope<'a>) -> Match {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let rest = &self.input[pos..];
        match &expr.kind {
            ExprKind::Literal(literal) => {
                let end = self.literal(literal, pos, scope)?;
                self.advance(end, scope)
            }
            ExprKind::Class { set, .. } => self
                .advance(pos + rest.chars().next().filter(|&c| set.contains(c))?.len_utf8(), scope),
            ExprKind::BackReference(depth) => {
                let captured = scope.capture(*depth);
                self.advance(pos + rest.starts_with(captured).then_some(captured.len())?, scope)
            }
            ExprKind::Function(function) => {
                let length = functions::named(&self.grammar.functions[function.0].path)(rest)?;
                let is_sound = length > 0 && rest.is_char_boundary(length);
                self.advance(pos + is_sound.then_some(length)?, scope)
            }
            ExprKind::Call { rule, captures, .. } => {
                let captures = captures.iter().map(|&depth| scope.capture(depth)).collect();
                let found = self.call(*rule, pos, &Scope { captures, ..scope.clone() })?;
                Some(self.wrap(expr, pos, found))
            }
            ExprKind::Sequence(items) => self.sequence(items, pos, scope),
            ExprKind::Choice(alternatives) => {
                alternatives.iter().find_map(|one| self.expr(one, pos, scope))
            }
            ExprKind::Repeat(repeat) => {
                let first = self.first_item(repeat, pos, scope);
                self.repeat(repeat, pos, first, scope).map(|(found, _)| found)
            }
            ExprKind::FollowedBy(inner) | ExprKind::NotFollowedBy(inner) => {
                let found =
                    self.expr(inner, pos, &Scope { is_lookahead: true, ..scope.clone() }).is_some();
                (found == matches!(expr.kind, ExprKind::FollowedBy(_))).then_some((pos, Vec::new()))
            }
            ExprKind::Label(_, inner) => {
                let (found, is_absent) = match &inner.kind {
                    ExprKind::Repeat(repeat) => {
                        let first = self.first_item(repeat, pos, scope);
                        self.repeat(repeat, pos, first, scope)?
                    }
                    _ => (self.expr(inner, pos, scope)?, false),
                };
                Some(if is_absent { found } else { self.wrap(expr, pos, found) })
            }
            ExprKind::Capture(inner) => self.expr(inner, pos, scope),
            ExprKind::Line(line) => self.line(*line, pos, scope),
            ExprKind::Block(block, item) => self.block(*block, item, pos, scope),
        }
    }

    /// Puts a match in the node of the call or the label `expr`.
    fn wrap(&self, expr: &Expr, pos: usize, (end, children): Found) -> Found {
        let (tag, visibility) = match expr.kind {
            ExprKind::Call { rule, visibility, .. } => {
                (Tag::Rule(self.grammar.rules[rule.0].definition.0), visibility)
            }
            ExprKind::Label(label, _) => (Tag::Label(label), Visibility::Visible),
            _ => unreachable!("nothing else makes a node"),
        };
        let node = Item { tag, span: pos..end, children };
        let items = match (visibility, sole_child(&node)) {
            (Visibility::Hidden, _) => node.children,
            (Visibility::Collapsing, Some(child)) => vec![child.clone()],
            _ => vec![node],
        };
        (end, items)
    }

    fn advance(&mut self, end: usize, scope: &Scope<'a>) -> Match {
        if !scope.is_lookahead {
            self.farthest = self.farthest.max(end);
        }
        Some((end, Vec::new()))
    }

    fn sequence(&mut self, items: &[Expr], pos: usize, scope: &Scope<'a>) -> Match {
        let Some((first, rest)) = items.split_first() else { return Some((pos, Vec::new())) };
        let found = self.expr(first, pos, scope)?;
        let mut scope = scope.clone();
        let is_capture = matches!(first.kind, ExprKind::Capture(_));
        scope.captures.extend(is_capture.then_some(&self.input[pos..found.0]));
        self.rest_of_sequence(rest, found, &scope)
    }

    fn rest_of_sequence(&mut self, rest: &[Expr], first: Found, scope: &Scope<'a>) -> Match {
        let (mut end, mut made) = first;
        for (index, item) in rest.iter().enumerate() {
            // A capture and its scope are one element.
            let is_capture = matches!(item.kind, ExprKind::Capture(_));
            let element = if is_capture { &rest[index..] } else { &rest[index..=index] };
            let (next, items) = self
                .spaced(end, scope, |naive, start, scope| naive.sequence(element, start, scope))?;
            made.extend(items);
            end = next;
            if is_capture {
                break;
            }
        }
        Some((end, made))
    }

    /// An option or a list starts with its first item, and a loop with the trivia before that.
    fn first_item(&mut self, repeat: &Repeat, pos: usize, scope: &Scope<'a>) -> Match {
        if repeat.separator.is_some() || repeat.max == Some(1) {
            return self.expr(&repeat.item, pos, scope);
        }
        self.spaced(pos, scope, |naive, start, scope| naive.expr(&repeat.item, start, scope))
    }

    /// The match given that of the `first` item, and whether it is an option or a list with none.
    fn repeat(
        &mut self,
        repeat: &Repeat,
        mut pos: usize,
        first: Match,
        scope: &Scope<'a>,
    ) -> Option<(Found, bool)> {
        let separator = repeat.separator.as_ref();
        let has_first = separator.is_some() || repeat.max == Some(1);
        let (mut count, mut made, mut next) = (0, Vec::new(), first);
        loop {
            let keeps_empty = count < repeat.min || count == 0 && has_first;
            let Some((end, items)) = next.filter(|&(end, _)| end > pos || keeps_empty) else {
                break;
            };
            made.extend(items);
            count = if end > pos || count == 0 && has_first { count + 1 } else { repeat.min };
            pos = end;
            if Some(count) == repeat.max {
                break;
            }
            next = self.spaced(pos, scope, |naive, start, scope| match separator {
                Some(separator) => {
                    let found = naive.expr(&separator.expr, start, scope)?;
                    naive.rest_of_sequence(std::slice::from_ref(&repeat.item), found, scope)
                }
                None => naive.expr(&repeat.item, start, scope),
            });
        }
        if let Some(separator) =
            separator.filter(|separator| separator.may_trail && count >= repeat.min.max(1))
            && let Some((end, items)) = self
                .spaced(pos, scope, |naive, start, scope| naive.expr(&separator.expr, start, scope))
        {
            made.extend(items);
            pos = end;
        }
        (count >= repeat.min).then_some(((pos, made), count == 0 && has_first))
    }

    fn call(&mut self, rule: RuleId, pos: usize, scope: &Scope<'a>) -> Match {
        if self.is_reserved(rule, pos) { None } else { self.evaluate(rule, pos, scope) }
    }

    /// What `rule` matches, reserved words aside.
    fn evaluate(&mut self, rule: RuleId, pos: usize, scope: &Scope<'a>) -> Match {
        const DEEPEST: usize = 64;

        if self.depth == DEEPEST {
            self.steps_left = 0;
        }
        self.depth += 1;
        let scope = &Scope { region: self.region_of(rule, Some(&scope.region)), ..scope.clone() };
        let result = match self.cycles.cycle_of(rule) {
            None => self.expr(&self.grammar.rules[rule.0].body, pos, scope),
            Some(_) if self.is_longest(rule) => self.longest(rule, pos, scope),
            Some(cycle) => self.member(rule, cycle, pos, scope),
        };
        self.depth -= 1;
        result
    }
}

impl<'i> Scope<'i> {
    fn capture(&self, depth: usize) -> &'i str {
        self.captures[self.captures.len() - 1 - depth]
    }
}

fn sole_child(node: &Item) -> Option<&Item> {
    match &node.children[..] {
        [field @ Item { tag: Tag::Label(_), .. }] => {
            sole_child(field).filter(|child| child.span == node.span)
        }
        [child @ Item { tag: Tag::Rule(_), .. }] if child.span == node.span => Some(child),
        _ => None,
    }
}
