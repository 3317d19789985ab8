//! Which nodes and labels an expression can make, and how many of each.

use super::kinds::Kinds;
use crate::graph;
use crate::model::{Expr, ExprKind, Grammar, LabelId, Line, Repeat, RuleId, Visibility};

/// How many there can be, with 2 for any number above 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Count {
    pub(super) least: u8,
    pub(super) most: u8,
}

/// Some nodes side by side.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Nodes {
    pub(super) count: Count,
    pub(super) kinds: Kinds,
    /// Whether some are there because a `@collapse` rule gave way to them.
    pub(super) has_collapsed: bool,
}

/// The matches of one label.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Field {
    pub(super) count: Count,
    pub(super) nodes: Nodes,
    /// Whether it is somewhere on an expression that makes no nodes.
    pub(super) is_text: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) nodes: Nodes,
    /// In order of label.
    pub(super) fields: Vec<(LabelId, Field)>,
    /// Whether it can match text that is outside its nodes.
    pub(super) has_own_text: bool,
    /// Whether it can match no text and make no node.
    may_be_blank: bool,
    /// The rules of which one node can be all of its match.
    sole: Kinds,
}

/// The shapes of a grammar's rules. `None` is the shape of what never matches.
pub(super) struct Shapes<'g> {
    grammar: &'g Grammar,
    rules: Vec<Option<Shape>>,
}

impl<'g> Shapes<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let calls: Vec<_> = grammar.rules.iter().map(|rule| calls_that_show(&rule.body)).collect();
        let mut shapes = Self { grammar, rules: vec![None; grammar.rules.len()] };
        for component in graph::components(&calls) {
            let mut is_changing = true;
            while std::mem::take(&mut is_changing) {
                for &rule in &component {
                    let found = shapes.of(&grammar.rules[rule].body);
                    let shape = either(shapes.rules[rule].clone(), found);
                    is_changing |=
                        shape != shapes.rules[rule] && graph::is_cycle(&component, &calls);
                    shapes.rules[rule] = shape;
                }
            }
        }
        shapes
    }

    /// The shape of what is in a node of `rule`, which leaves out matches that surely collapse.
    pub(super) fn of_node(&self, rule: RuleId) -> Option<Shape> {
        match (&self.grammar.rules[rule.0].body.kind, self.grammar.definition_of(rule).visibility) {
            (ExprKind::Choice(alternatives), Visibility::Collapsing) => {
                let kept = alternatives
                    .iter()
                    .filter_map(|one| self.of(one))
                    .filter(|shape| !shape.is_one_node());
                kept.map(Some).fold(None, either)
            }
            _ => self.rules[rule.0].clone(),
        }
    }

    fn of(&self, expr: &Expr) -> Option<Shape> {
        let text =
            |may_be_blank| Some(Shape { has_own_text: true, may_be_blank, ..Shape::default() });
        match &expr.kind {
            ExprKind::Literal(literal) if literal.text.is_empty() => Some(Shape::blank()),
            ExprKind::Literal(_) | ExprKind::Class { .. } | ExprKind::Function(_) => text(false),
            ExprKind::Line(Line::Ended) => Some(Shape::blank()),
            ExprKind::BackReference(_) | ExprKind::Line(_) => text(true),
            ExprKind::Block(_, item) => {
                let item = text(true)?.then(self.of(item)?);
                let more = item.clone().or(Shape::blank());
                Some(item.then(more.clone()).then(more))
            }
            ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_) => Some(Shape::blank()),
            ExprKind::Capture(inner) => self.of(inner),
            ExprKind::Call { rule, visibility, .. } => self.of_call(*rule, *visibility),
            ExprKind::Sequence(items) => {
                items.iter().try_fold(Shape::blank(), |all, item| Some(all.then(self.of(item)?)))
            }
            ExprKind::Choice(alternatives) => {
                alternatives.iter().map(|one| self.of(one)).fold(None, either)
            }
            ExprKind::Repeat(repeat) => self.of_repeat(repeat),
            ExprKind::Label(label, inner) => {
                let mut shape = self.of(inner)?;
                // The label goes inside what is optional, so that it is absent rather than empty.
                let is_optional = matches!(&inner.kind, ExprKind::Repeat(repeat)
                    if repeat.min == 0 && (repeat.max == Some(1) || repeat.separator.is_some()));
                let count = Count { least: u8::from(!is_optional), most: 1 };
                let is_text = shape.nodes.kinds.is_empty() && !self.calls_visible(inner);
                *shape.field(*label) = Field { count, nodes: shape.nodes.clone(), is_text };
                Some(shape)
            }
        }
    }

    /// Whether `expr` can reach a node. Unlike a shape, this holds before the fixed point does.
    fn calls_visible(&self, expr: &Expr) -> bool {
        let mut is_seen = vec![false; self.grammar.rules.len()];
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            match expr.kind {
                ExprKind::Call { rule, visibility: Visibility::Hidden, .. } => {
                    if !std::mem::replace(&mut is_seen[rule.0], true) {
                        pending.push(&self.grammar.rules[rule.0].body);
                    }
                }
                ExprKind::Call { .. } => return true,
                ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_) => {}
                _ => pending.extend(expr.children()),
            }
        }
        false
    }

    fn of_call(&self, rule: RuleId, visibility: Visibility) -> Option<Shape> {
        let mut kinds = Kinds::only(self.grammar.rules[rule.0].definition);
        match (visibility, &self.rules[rule.0]) {
            (Visibility::Hidden, body) => return body.clone(),
            (Visibility::Collapsing, Some(body)) => kinds.add(&body.sole),
            _ => {}
        }
        let nodes =
            Nodes { count: Count::ONE, has_collapsed: kinds.len() > 1, kinds: kinds.clone() };
        Some(Shape { nodes, sole: kinds, ..Shape::default() })
    }

    fn of_repeat(&self, repeat: &Repeat) -> Option<Shape> {
        let none = (repeat.min == 0).then(Shape::blank);
        let Some(item) = self.of(&repeat.item) else { return none };
        let separator = repeat
            .separator
            .as_ref()
            .map_or(Some(Shape::blank()), |separator| self.of(&separator.expr));
        let mut some = item.clone();
        if let Some(separator) = separator {
            if repeat.max != Some(1) {
                // Twice, since a count stops at 2.
                let more = separator.clone().then(item).or(Shape::blank());
                some = some.then(more.clone()).then(more);
            }
            if repeat.separator.as_ref().is_some_and(|separator| separator.may_trail) {
                some = some.then(separator.or(Shape::blank()));
            }
        }
        either(Some(some), none)
    }
}

/// The rules whose shapes the shape of `expr` depends on.
fn calls_that_show(expr: &Expr) -> Vec<usize> {
    match expr.kind {
        ExprKind::Call {
            rule, visibility: Visibility::Hidden | Visibility::Collapsing, ..
        } => {
            vec![rule.0]
        }
        _ => expr.children().into_iter().flat_map(calls_that_show).collect(),
    }
}

pub(super) fn either(one: Option<Shape>, other: Option<Shape>) -> Option<Shape> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.or(other)),
        (one, other) => one.or(other),
    }
}

impl Shape {
    fn blank() -> Self {
        Self { may_be_blank: true, ..Self::default() }
    }

    /// Whether every match is one node and no other text.
    pub(super) fn is_one_node(&self) -> bool {
        self.nodes.count == Count::ONE && !self.has_own_text
    }

    fn field(&mut self, label: LabelId) -> &mut Field {
        let place = self.fields.partition_point(|(known, _)| *known < label);
        if place == self.fields.len() || self.fields[place].0 != label {
            self.fields.insert(place, (label, Field::default()));
        }
        &mut self.fields[place].1
    }

    fn then(mut self, next: Self) -> Self {
        if !next.may_be_blank {
            self.sole = Kinds::default();
        }
        if self.may_be_blank {
            self.sole.add(&next.sole);
        }
        self.may_be_blank &= next.may_be_blank;
        self.merge(next, Count::plus)
    }

    fn or(mut self, other: Self) -> Self {
        self.sole.add(&other.sole);
        self.may_be_blank |= other.may_be_blank;
        self.merge(other, Count::or)
    }

    fn merge(mut self, mut other: Self, combine: fn(Count, Count) -> Count) -> Self {
        for (label, _) in &other.fields {
            self.field(*label);
        }
        for (label, field) in &mut self.fields {
            let other = other.field(*label);
            field.count = combine(field.count, other.count);
            field.is_text |= other.is_text;
            field.nodes.merge(&other.nodes, combine);
        }
        self.nodes.merge(&other.nodes, combine);
        self.has_own_text |= other.has_own_text;
        self
    }
}

impl Nodes {
    fn merge(&mut self, other: &Self, combine: fn(Count, Count) -> Count) {
        self.count = combine(self.count, other.count);
        self.kinds.add(&other.kinds);
        self.has_collapsed |= other.has_collapsed;
    }
}

impl Count {
    pub(super) const ONE: Self = Self { least: 1, most: 1 };

    fn plus(self, other: Self) -> Self {
        Self { least: (self.least + other.least).min(2), most: (self.most + other.most).min(2) }
    }

    fn or(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }
}
