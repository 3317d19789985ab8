//! The meaning of a grammar, written to be plainly right: no analysis but that of left-recursive
//! cycles, and no memo but the one that growing a seed needs.

use std::collections::HashMap;
use std::ops::Range;

use squirrel_grammar::model::{
    Expr, ExprKind, Grammar, LabelId, Repeat, Reserved, Role, RuleId, Visibility,
};

use crate::cycles::{Instance, cycles};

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
type Match = Option<(usize, Vec<Item>)>;

#[derive(Clone, Default)]
struct Scope<'i> {
    is_lexical: bool,
    is_lookahead: bool,
    captures: Vec<&'i str>,
}

#[derive(Default)]
struct Growth {
    version: usize,
    entries: HashMap<Instance, Entry>,
}

struct Entry {
    result: Match,
    is_open: bool,
    is_recursive: bool,
    version: usize,
}

pub struct Naive<'a> {
    grammar: &'a Grammar,
    cycles: HashMap<Instance, Instance>,
    input: &'a str,
    growths: HashMap<(Instance, usize), Growth>,
    farthest: usize,
    steps_left: usize,
    /// How many calls are open.
    depth: usize,
}

impl<'a> Naive<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            cycles: cycles(grammar),
            input: "",
            growths: HashMap::new(),
            farthest: 0,
            steps_left: 0,
            depth: 0,
        }
    }

    /// `None` if it takes too long, as backtracking with no memo can, or recurses too deeply.
    pub fn parse(&mut self, input: &'a str, start: usize) -> Option<Verdict> {
        (self.input, self.farthest, self.steps_left) = (input, 0, 20_000);
        let rule = self.grammar.definitions[start].rule?;
        let scope = Scope {
            is_lexical: self.grammar.definitions[start].role != Role::Phrase,
            ..Scope::default()
        };
        let (pos, mut children) = self.skip(0, &scope);
        let end = self.call(rule, pos, &scope).map(|(end, items)| {
            let (end, trivia) = self.skip(end, &scope);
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
                let found = rest.get(..literal.text.len())?;
                let is_same = found == literal.text
                    || literal.ignores_case && found.to_lowercase() == literal.text.to_lowercase();
                let has_words = self
                    .grammar
                    .definitions
                    .iter()
                    .any(|rule| matches!(rule.role, Role::Identifier(_)));
                let is_keyword = has_words
                    && !scope.is_lexical
                    && !found.is_empty()
                    && found.chars().all(|c| c.is_ascii_lowercase());
                let goes_on = rest[found.len()..].starts_with(|c: char| c.is_ascii_lowercase());
                let is_match = is_same && !(is_keyword && goes_on);
                self.advance(pos + is_match.then_some(found.len())?, scope)
            }
            ExprKind::Class { set, .. } => self
                .advance(pos + rest.chars().next().filter(|&c| set.contains(c))?.len_utf8(), scope),
            ExprKind::BackReference(depth) => {
                let captured = scope.captures[scope.captures.len() - 1 - depth];
                self.advance(pos + rest.starts_with(captured).then_some(captured.len())?, scope)
            }
            ExprKind::Function(_) | ExprKind::Line(_) | ExprKind::Block(..) => {
                unreachable!("random grammars have none")
            }
            ExprKind::Call { rule, visibility, .. } => {
                let (end, children) = self.call(*rule, pos, scope)?;
                let node = Item {
                    tag: Tag::Rule(self.grammar.rules[rule.0].definition.0),
                    span: pos..end,
                    children,
                };
                let items = match (visibility, sole_child(&node)) {
                    (Visibility::Hidden, _) => node.children,
                    (Visibility::Collapsing, Some(child)) => vec![child.clone()],
                    _ => vec![node],
                };
                Some((end, items))
            }
            ExprKind::Sequence(items) => self.sequence(items, pos, scope),
            ExprKind::Choice(alternatives) => {
                alternatives.iter().find_map(|one| self.expr(one, pos, scope))
            }
            ExprKind::Repeat(repeat) => self.repeat(repeat, pos, scope).map(|(matched, _)| matched),
            ExprKind::FollowedBy(inner) | ExprKind::NotFollowedBy(inner) => {
                let found =
                    self.expr(inner, pos, &Scope { is_lookahead: true, ..scope.clone() }).is_some();
                (found == matches!(expr.kind, ExprKind::FollowedBy(_))).then_some((pos, Vec::new()))
            }
            ExprKind::Label(label, inner) => {
                let ((end, children), is_absent) = match &inner.kind {
                    ExprKind::Repeat(repeat) => self.repeat(repeat, pos, scope)?,
                    _ => (self.expr(inner, pos, scope)?, false),
                };
                let field = Item { tag: Tag::Label(*label), span: pos..end, children };
                Some((end, if is_absent { Vec::new() } else { vec![field] }))
            }
            ExprKind::Capture(inner) => self.expr(inner, pos, scope),
        }
    }

    fn advance(&mut self, end: usize, scope: &Scope<'a>) -> Match {
        if !scope.is_lookahead {
            self.farthest = self.farthest.max(end);
        }
        Some((end, Vec::new()))
    }

    fn sequence(&mut self, items: &[Expr], pos: usize, scope: &Scope<'a>) -> Match {
        let Some((first, rest)) = items.split_first() else { return Some((pos, Vec::new())) };
        let (mut end, mut made) = self.expr(first, pos, scope)?;
        let mut scope = scope.clone();
        scope
            .captures
            .extend(matches!(first.kind, ExprKind::Capture(_)).then_some(&self.input[pos..end]));
        for (index, item) in rest.iter().enumerate() {
            // A capture and its scope are one element.
            let is_capture = matches!(item.kind, ExprKind::Capture(_));
            let element = if is_capture { &rest[index..] } else { &rest[index..=index] };
            let (next, items) =
                self.spaced(end, &scope, |naive, start| naive.sequence(element, start, &scope))?;
            made.extend(items);
            end = next;
            if is_capture {
                break;
            }
        }
        Some((end, made))
    }

    /// The match, and whether it is that of an option or a list with no item.
    fn repeat(
        &mut self,
        repeat: &Repeat,
        mut pos: usize,
        scope: &Scope<'a>,
    ) -> Option<((usize, Vec<Item>), bool)> {
        let separator = repeat.separator.as_ref();
        let has_first = separator.is_some() || repeat.max == Some(1);
        let (mut count, mut made) = (0, Vec::new());
        while Some(count) != repeat.max {
            let next = self.spaced(pos, scope, |naive, start| {
                let (end, mut items) = match separator.filter(|_| count > 0) {
                    Some(separator) => naive.expr(&separator.expr, start, scope)?,
                    None => (start, Vec::new()),
                };
                let (end, more) = naive
                    .spaced(end, scope, |naive, start| naive.expr(&repeat.item, start, scope))?;
                items.extend(more);
                Some((end, items))
            });
            let keeps_empty = count < repeat.min || count == 0 && has_first;
            let Some((end, items)) = next.filter(|&(end, _)| end > pos || keeps_empty) else {
                break;
            };
            made.extend(items);
            count = if end > pos || count == 0 && has_first { count + 1 } else { repeat.min };
            pos = end;
        }
        if let Some(separator) =
            separator.filter(|separator| separator.may_trail && count >= repeat.min.max(1))
            && let Some((end, items)) =
                self.spaced(pos, scope, |naive, start| naive.expr(&separator.expr, start, scope))
        {
            made.extend(items);
            pos = end;
        }
        (count >= repeat.min).then_some(((pos, made), count == 0 && has_first))
    }

    /// Skips trivia before an element, unless that matches nothing.
    fn spaced(
        &mut self,
        pos: usize,
        scope: &Scope<'a>,
        element: impl FnOnce(&mut Self, usize) -> Match,
    ) -> Match {
        fn move_to(items: &mut [Item], pos: usize) {
            for item in items {
                item.span = pos..pos;
                move_to(&mut item.children, pos);
            }
        }

        let (start, mut made) = self.skip(pos, scope);
        let (end, mut items) = element(self, start)?;
        if end == start {
            move_to(&mut items, pos);
            return Some((pos, items));
        }
        made.extend(items);
        Some((end, made))
    }

    fn skip(&mut self, mut pos: usize, scope: &Scope<'a>) -> (usize, Vec<Item>) {
        let mut made = Vec::new();
        let definitions = self.grammar.definitions.iter().enumerate();
        let trivia: Vec<_> = definitions
            .filter(|(_, rule)| rule.role == Role::Trivia && !scope.is_lexical)
            .collect();
        while let Some((index, rule, (end, children))) = trivia.iter().find_map(|&(index, rule)| {
            Some((index, rule, self.call(rule.rule?, pos, scope).filter(|&(end, _)| end > pos)?))
        }) {
            made.extend((rule.visibility != Visibility::Hidden).then_some(Item {
                tag: Tag::Trivia(index),
                span: pos..end,
                children,
            }));
            pos = end;
        }
        (pos, made)
    }

    fn call(&mut self, rule: RuleId, pos: usize, scope: &Scope<'a>) -> Match {
        const DEEPEST: usize = 64;

        if self.depth == DEEPEST {
            self.steps_left = 0;
        }
        self.depth += 1;
        let result = self.evaluate(rule, pos, scope);
        self.depth -= 1;
        result
    }

    fn evaluate(&mut self, rule: RuleId, pos: usize, scope: &Scope<'a>) -> Match {
        let instance = Instance::called_from(self.grammar, rule, scope.is_lexical);
        let scope = Scope {
            is_lexical: instance.is_lexical,
            is_lookahead: scope.is_lookahead,
            captures: Vec::new(),
        };
        if let Role::Identifier(Reserved::Words(words)) = &self.grammar.definition_of(rule).role {
            let word = self.input[pos..].split(|c: char| !c.is_ascii_lowercase()).next();
            if words.iter().any(|reserved| word == Some(&reserved.text)) {
                return None;
            }
        }
        let Some(&cycle) = self.cycles.get(&instance) else {
            return self.expr(&self.grammar.rules[rule.0].body, pos, &scope);
        };
        let is_head = !self.growths.contains_key(&(cycle, pos));
        let result = self.grow(instance, (cycle, pos), &scope);
        if is_head {
            self.growths.remove(&(cycle, pos));
        }
        result.and_then(|(end, items)| self.advance(end, &scope).map(|_| (end, items)))
    }

    /// The paper's loop, with a version per cycle, and stale entries cleared.
    fn grow(&mut self, rule: Instance, place: (Instance, usize), scope: &Scope<'a>) -> Match {
        let growth = self.growths.entry(place).or_default();
        if let Some(entry) = growth
            .entries
            .get_mut(&rule)
            .filter(|entry| entry.is_open || entry.version == growth.version)
        {
            entry.is_recursive |= entry.is_open;
            return entry.result.clone();
        }
        growth
            .entries
            .insert(rule, Entry { result: None, is_open: true, is_recursive: false, version: 0 });
        loop {
            let outcome = self.expr(&self.grammar.rules[rule.rule.0].body, place.1, scope);
            let growth = self.growths.get_mut(&place)?;
            let entry = growth.entries.get_mut(&rule)?;
            let is_longer =
                outcome.as_ref().map(|found| found.0) > entry.result.as_ref().map(|seed| seed.0);
            if is_longer {
                entry.result = outcome;
            }
            if !is_longer || !entry.is_recursive {
                (entry.is_open, entry.version) = (false, growth.version);
                return entry.result.clone();
            }
            growth.version += 1;
        }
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
