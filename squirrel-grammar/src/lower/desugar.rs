//! Spells out nodes, lists and the places where trivia may stand.

use rustc_hash::FxHashMap;

use squirrel_runtime::program::Kind;

use super::ir::{Expr, Grammar, Rule};
use crate::model::{self, ExprKind, Role, RuleId, Visibility};

pub(super) fn desugar(source: &model::Grammar) -> Grammar {
    let mut pass = Desugar {
        source,
        instances: Vec::new(),
        indices: FxHashMap::default(),
        has_trivia: source.definitions.iter().any(|rule| rule.role == Role::Trivia),
        is_lexical: false,
    };
    let entries =
        source.definitions.iter().map(|definition| Some(pass.instance(definition.rule?))).collect();
    let mut grammar = Grammar { rules: Vec::new(), entries, skip: None };
    while let Some(&(id, is_lexical)) = pass.instances.get(grammar.rules.len()) {
        let rule = &source.rules[id.0];
        pass.is_lexical = is_lexical;
        grammar.rules.push(Rule::new(Some(rule.definition), pass.expr(&rule.body), is_lexical));
    }
    if pass.has_trivia {
        let trivia = (0..)
            .zip(&source.definitions)
            .filter(|(_, definition)| definition.role == Role::Trivia);
        let calls = trivia.filter_map(|(index, definition)| {
            let call = Expr::Call(grammar.entries[usize::from(index)]?);
            Some(match definition.visibility {
                Visibility::Hidden => call,
                Visibility::Visible | Visibility::Collapsing => {
                    Expr::Node(Kind::Trivia(index), Box::new(call))
                }
            })
        });
        let body = Expr::Choice(calls.collect());
        grammar.skip = Some(grammar.rules.len());
        grammar.rules.push(Rule::new(None, body, true));
    }
    grammar
}

struct Desugar<'g> {
    source: &'g model::Grammar,
    /// The rules to make, each with whether it is inside a token.
    instances: Vec<(RuleId, bool)>,
    indices: FxHashMap<(RuleId, bool), usize>,
    has_trivia: bool,
    is_lexical: bool,
}

impl Desugar<'_> {
    fn instance(&mut self, rule: RuleId) -> usize {
        let is_declared = self.source.rules[rule.0].region == model::Region::Token;
        let key = (rule, is_declared);
        *self.indices.entry(key).or_insert_with(|| {
            self.instances.push(key);
            self.instances.len() - 1
        })
    }

    fn expr(&mut self, expr: &model::Expr) -> Expr {
        match &expr.kind {
            ExprKind::Literal(literal) if literal.text.is_empty() => Expr::EMPTY,
            ExprKind::Literal(literal) => Expr::Literal(literal.clone()),
            ExprKind::Class { set, spelling } => Expr::Class(set.clone(), spelling.clone()),
            ExprKind::Function(function) => Expr::Function(*function),
            ExprKind::Call { rule, visibility, .. } => {
                let (call, index) = (
                    Expr::Call(self.instance(*rule)),
                    self.source.rules[rule.0].definition.0 as u16,
                );
                match visibility {
                    Visibility::Visible => Expr::Node(Kind::Rule(index), Box::new(call)),
                    Visibility::Collapsing => Expr::Node(Kind::Collapsing(index), Box::new(call)),
                    Visibility::Hidden => call,
                }
            }
            ExprKind::Sequence(items) => self.sequence(items),
            ExprKind::Choice(alternatives) => {
                Expr::choice(alternatives.iter().map(|alternative| self.expr(alternative)))
            }
            ExprKind::Repeat(repeat) => self.repeat(repeat, None),
            ExprKind::FollowedBy(inner) => {
                Expr::Look { negated: false, inner: Box::new(self.expr(inner)) }
            }
            ExprKind::NotFollowedBy(inner) => self.expr(inner).not(),
            ExprKind::Label(label, inner) => {
                let field = Kind::Field(label.0 as u16);
                match &inner.kind {
                    ExprKind::Repeat(repeat) => self.repeat(repeat, Some(field)),
                    _ => Expr::Node(field, Box::new(self.expr(inner))),
                }
            }
            ExprKind::Capture(inner) => self.expr(inner),
            ExprKind::BackReference(depth) => Expr::BackReference(*depth),
            ExprKind::Line(_) | ExprKind::Block(..) => Expr::Choice(Vec::new()),
        }
    }

    fn sequence(&mut self, items: &[model::Expr]) -> Expr {
        // Built from the end, since a capture holds all that follows it.
        let mut reversed = Vec::new();
        for (index, item) in items.iter().enumerate().rev() {
            let mut lowered = self.expr(item);
            if let ExprKind::Capture(_) = item.kind {
                lowered =
                    Expr::Capture(Box::new([lowered, Expr::sequence(reversed.drain(..).rev())]));
            }
            reversed.push(if index == 0 { lowered } else { self.spaced(lowered) });
        }
        Expr::sequence(reversed.into_iter().rev())
    }

    /// A `field` goes inside what is optional, so that it is absent rather than empty.
    fn repeat(&mut self, repeat: &model::Repeat, field: Option<Kind>) -> Expr {
        let in_field = |expr| match field {
            Some(kind) => Expr::Node(kind, Box::new(expr)),
            None => expr,
        };
        let item = self.expr(&repeat.item);
        let some = match &repeat.separator {
            None if repeat.max == Some(1) => item,
            None => return in_field(self.spaced(item).repeated(repeat.min, repeat.max)),
            Some(separator) => {
                let mark = self.expr(&separator.expr);
                let mut parts = vec![item.clone()];
                if repeat.max != Some(1) {
                    let pair = self.spaced(Expr::sequence([mark.clone(), self.spaced(item)]));
                    parts.push(self.spaced(
                        pair.repeated(repeat.min.saturating_sub(1), repeat.max.map(|max| max - 1)),
                    ));
                }
                parts.extend(separator.may_trail.then(|| self.spaced(mark.optional())));
                Expr::sequence(parts)
            }
        };
        if repeat.min == 0 { in_field(some).optional() } else { in_field(some) }
    }

    fn spaced(&self, expr: Expr) -> Expr {
        if self.has_trivia && !self.is_lexical { Expr::Spaced(Box::new(expr)) } else { expr }
    }
}
