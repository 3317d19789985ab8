//! Building the model's rules: one per plain definition, and one per distinct use of the others.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::lift::{lift, step_over};
use super::names::{Names, Target};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{MAX_DEPTH, MAX_EXPANDED_SIZE, MAX_INSTANCES};
use crate::model::{
    Definition, DefinitionId, Expr, ExprKind, Function, FunctionId, Grammar, LabelId, Repeat, Rule,
    RuleId, Separator, Span, Visibility,
};
use crate::syntax;

/// What a mistake becomes. It indexes no function, but a model with mistakes is only ever checked.
const UNKNOWN: ExprKind = ExprKind::Function(FunctionId(usize::MAX));

pub fn expand(
    names: &Names,
    definitions: Vec<Definition>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Grammar {
    let mut expander = Expander {
        names,
        grammar: Grammar { definitions, ..Grammar::default() },
        pending: VecDeque::new(),
        instances: FxHashMap::default(),
        labels: FxHashMap::default(),
        functions: FxHashMap::default(),
        expanded_size: 0,
        overflow: None,
    };
    for definition in names.ids().filter(|&id| names.rule(id).parameters.is_empty()) {
        let id = expander.add_rule(definition, Vec::new(), 0);
        expander.grammar.definitions[definition.0].rule = Some(id);
    }
    let plain_rules = expander.grammar.rules.len();
    while let Some((id, arguments)) = expander.pending.pop_front() {
        let definition = expander.grammar.rules[id.0].definition;
        let mut scope = Scope { definition, arguments, captures: Vec::new() };
        expander.grammar.rules[id.0].body =
            expander.expr(&names.rule(definition).body, &mut scope, 1);
    }
    if let Some(overflow) = expander.overflow {
        diagnostics.push(overflow);
        // What was cut short would mislead the checks.
        expander.grammar.rules[plain_rules..].iter_mut().for_each(|rule| rule.body.kind = UNKNOWN);
    }
    expander.grammar
}

struct Expander<'a> {
    names: &'a Names<'a>,
    grammar: Grammar,
    /// Rules that have no body yet, with their arguments.
    pending: VecDeque<(RuleId, Vec<Expr>)>,
    instances: FxHashMap<(DefinitionId, Vec<Expr>), RuleId>,
    labels: FxHashMap<&'a str, LabelId>,
    functions: FxHashMap<&'a str, FunctionId>,
    expanded_size: usize,
    /// The first limit that was passed. After it, nothing more is expanded.
    overflow: Option<Diagnostic>,
}

/// What the names in the body of one rule stand for.
struct Scope<'a> {
    definition: DefinitionId,
    arguments: Vec<Expr>,
    /// Its own captures that are in scope, outermost first. Those that it is given lie beyond.
    captures: Vec<&'a str>,
}

impl<'a> Expander<'a> {
    fn add_rule(
        &mut self,
        definition: DefinitionId,
        arguments: Vec<Expr>,
        captures: usize,
    ) -> RuleId {
        let id = RuleId(self.grammar.rules.len());
        let body = Expr { kind: UNKNOWN, span: Span::default() };
        self.grammar.rules.push(Rule::new(definition, body, captures));
        self.pending.push_back((id, arguments));
        id
    }

    /// The model of `expr`, which stands at level `depth` of a body or an argument.
    fn expr(&mut self, expr: &'a syntax::Expr, scope: &mut Scope<'a>, depth: usize) -> Expr {
        use syntax::ExprKind as Syntax;
        let span = expr.span;
        let outer_captures = scope.captures.len();
        let mut inner = |expr| self.expr(expr, scope, depth + 1);
        let kind = match &expr.kind {
            Syntax::Invalid => UNKNOWN,
            Syntax::Literal(literal) => ExprKind::Literal(literal.clone()),
            Syntax::Class { set, spelling } => {
                ExprKind::Class { set: set.clone(), spelling: spelling.clone() }
            }
            Syntax::Function { path } => ExprKind::Function(self.function(path, span)),
            Syntax::Reference(reference) => return self.reference(reference, span, scope, depth),
            Syntax::Sequence(items) => {
                let items = items.iter().map(inner).collect();
                scope.captures.truncate(outer_captures);
                ExprKind::Sequence(items)
            }
            Syntax::Choice(alternatives) => {
                ExprKind::Choice(alternatives.iter().map(inner).collect())
            }
            Syntax::Repeat(repeat) => ExprKind::Repeat(Box::new(Repeat {
                item: inner(&repeat.item),
                min: repeat.min,
                max: repeat.max,
                separator: repeat.separator.as_ref().map(|separator| Separator {
                    expr: inner(&separator.expr),
                    may_trail: separator.may_trail,
                }),
            })),
            Syntax::FollowedBy(expr) => ExprKind::FollowedBy(Box::new(inner(expr))),
            Syntax::NotFollowedBy(expr) => ExprKind::NotFollowedBy(Box::new(inner(expr))),
            Syntax::Label(name, expr) => {
                let label = self.label(&name.text);
                ExprKind::Label(label, Box::new(self.expr(expr, scope, depth + 1)))
            }
            Syntax::Capture(name, expr) => {
                let captured = inner(expr);
                scope.captures.push(&name.text);
                ExprKind::Capture(Box::new(captured))
            }
            Syntax::BackReference(name) => {
                let distance =
                    scope.captures.iter().rev().position(|capture| *capture == name.text);
                distance.map_or(UNKNOWN, ExprKind::BackReference)
            }
            Syntax::Line(line) => ExprKind::Line(*line),
            Syntax::Block(block, item) => ExprKind::Block(*block, Box::new(inner(item))),
        };
        Expr { kind, span }
    }

    fn reference(
        &mut self,
        reference: &'a syntax::Reference,
        span: Span,
        scope: &mut Scope<'a>,
        depth: usize,
    ) -> Expr {
        let mut expr = match self.names.look_up(&reference.path, scope.definition) {
            Some(Target::Parameter(index)) => self.substitute(index, scope, span, depth),
            Some(Target::Definition(definition)) => {
                let mut arguments: Vec<_> =
                    reference.arguments.iter().map(|it| self.expr(it, scope, 1)).collect();
                let visibility = self.grammar.definitions[definition.0].visibility;
                let captures = lift(&mut arguments);
                let rule = self.instance(definition, arguments, captures.len(), span);
                let kind =
                    |rule| ExprKind::Call { rule, visibility, captures, is_left_recursive: false };
                rule.map(kind).map(|kind| Expr { kind, span })
            }
            None => None,
        }
        .unwrap_or(Expr { kind: UNKNOWN, span });
        if reference.is_hidden {
            hide_calls(&mut expr);
        }
        expr
    }

    /// A copy of the argument for the use at `span` of the parameter with this `index`.
    fn substitute(
        &mut self,
        index: usize,
        scope: &Scope,
        span: Span,
        depth: usize,
    ) -> Option<Expr> {
        if self.overflow.is_some() {
            return None;
        }
        let argument = &scope.arguments[index];
        let (size, height) = measure(argument);
        if depth - 1 + height > MAX_DEPTH {
            return self.give_up(span, &format!("an expression nested more than {MAX_DEPTH} deep"));
        }
        self.charge(size, span)?;
        let mut copy = argument.clone();
        step_over(&mut copy, scope.captures.len());
        Some(copy)
    }

    /// The rule for `definition` with these arguments, which refer to so many `captures`.
    fn instance(
        &mut self,
        definition: DefinitionId,
        arguments: Vec<Expr>,
        captures: usize,
        span: Span,
    ) -> Option<RuleId> {
        let rule = self.names.rule(definition);
        if arguments.len() != rule.parameters.len() {
            return None;
        }
        if arguments.is_empty() {
            return self.grammar.definitions[definition.0].rule;
        }
        let key = (definition, arguments);
        if let Some(&id) = self.instances.get(&key) {
            return Some(id);
        }
        if self.instances.len() == MAX_INSTANCES {
            return self.give_up(span, &format!("more than {MAX_INSTANCES} rules"));
        }
        self.charge(count(&rule.body), span)?;
        let id = self.add_rule(definition, key.1.clone(), captures);
        self.instances.insert(key, id);
        Some(id)
    }

    fn charge(&mut self, size: usize, span: Span) -> Option<()> {
        self.expanded_size += size;
        if self.expanded_size > MAX_EXPANDED_SIZE {
            return self.give_up(span, &format!("more than {MAX_EXPANDED_SIZE} expressions"));
        }
        Some(())
    }

    fn give_up<T>(&mut self, span: Span, result: &str) -> Option<T> {
        self.overflow.get_or_insert_with(|| {
            let message = format!("parameterised rules expand to {result}");
            let help = "pass a recursive rule its own parameters unchanged, and give a large argument a rule of its own";
            Diagnostic::new(Code::ExpansionTooLarge, span, message, help)
        });
        None
    }

    fn label(&mut self, name: &'a str) -> LabelId {
        *self.labels.entry(name).or_insert_with(|| {
            self.grammar.labels.push(name.to_owned());
            LabelId(self.grammar.labels.len() - 1)
        })
    }

    fn function(&mut self, path: &'a str, span: Span) -> FunctionId {
        *self.functions.entry(path).or_insert_with(|| {
            self.grammar.functions.push(Function { path: path.to_owned(), span });
            FunctionId(self.grammar.functions.len() - 1)
        })
    }
}

/// The size and height of `expr`. A long terminal counts as several expressions, by its memory.
fn measure(expr: &Expr) -> (usize, usize) {
    let bytes = match &expr.kind {
        ExprKind::Literal(literal) => literal.text.len(),
        ExprKind::Class { set, .. } => size_of_val(set.ranges()),
        _ => 0,
    };
    let own = (1 + bytes / 256, 1);
    expr.children().into_iter().map(measure).fold(
        own,
        |(size, height), (child_size, child_height)| {
            (size + child_size, height.max(child_height + 1))
        },
    )
}

fn count(expr: &syntax::Expr) -> usize {
    1 + expr.children().into_iter().map(count).sum::<usize>()
}

fn hide_calls(expr: &mut Expr) {
    match &mut expr.kind {
        ExprKind::Call { visibility, .. } => *visibility = Visibility::Hidden,
        ExprKind::Sequence(items) | ExprKind::Choice(items) => {
            items.iter_mut().for_each(hide_calls)
        }
        ExprKind::Repeat(repeat) => {
            hide_calls(&mut repeat.item);
            if let Some(separator) = &mut repeat.separator {
                hide_calls(&mut separator.expr);
            }
        }
        ExprKind::Label(_, inner) | ExprKind::Capture(inner) | ExprKind::Block(_, inner) => {
            hide_calls(inner)
        }
        // The rest are terminals and lookahead, which make no nodes.
        _ => {}
    }
}
