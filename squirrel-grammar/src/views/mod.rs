//! The typed views of a grammar: which types there are, and what their accessors give.

mod kinds;
mod shape;

use std::cmp::Reverse;

use self::kinds::Kinds;
use self::shape::{Count, Nodes, Shape, Shapes, either};
use crate::graph;
use crate::model::{DefinitionId, Grammar, LabelId, RuleId, Visibility};

/// One generated type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct View {
    /// What it is named after.
    pub name: Name,
    /// What it is.
    pub form: Form,
}

/// What a view is named after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    /// A rule.
    Rule(DefinitionId),
    /// A label on a choice that no rule names, and the rule that it is in.
    Label(DefinitionId, LabelId),
}

/// What a view is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// A node of the rule.
    Struct(Vec<Accessor>),
    /// A node of any of these rules, or a node of its own rule that only holds one.
    Enum(Vec<DefinitionId>),
    /// Another name for an enum with the same variants.
    Alias(Name),
}

/// A method for a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accessor {
    /// The label.
    pub label: LabelId,
    /// How many children it gives.
    pub quantity: Quantity,
    /// Their view, or `None` if they are only text.
    pub target: Option<Name>,
}

/// How many children a label stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// Exactly one.
    One,
    /// None or one.
    Optional,
    /// Any number.
    Many,
}

/// The views of `grammar`: one per rule that makes nodes or chooses among them, and one per label
/// on a choice that has no name.
pub fn views(grammar: &Grammar) -> Vec<View> {
    let shapes = node_shapes(grammar);
    let is_hidden = |id: DefinitionId| grammar.definitions[id.0].visibility == Visibility::Hidden;
    let mut enums = Enums::default();
    let (mut views, mut structs) = (Vec::new(), Vec::new());
    let choices = visible_choices(grammar, &shapes);
    for (id, shape) in shapes.iter().enumerate().map(|(index, shape)| (DefinitionId(index), shape))
    {
        let (name, kinds) = (Name::Rule(id), &shape.nodes.kinds);
        if is_hidden(id) && shape.nodes.count == Count::ONE && kinds.len() > 1 {
            views.push(View { name, form: enums.declare(name, kinds) });
        } else if choices[id.0] {
            views.push(View { name, form: Form::Enum(kinds.to_vec()) });
        } else if !is_hidden(id) || id.0 == 0 {
            structs.push((id, shape));
        }
    }

    // The widest choices go first, so that the levels of a tower of precedence can share one.
    let mut fields = Vec::new();
    for &(id, shape) in &structs {
        for (label, field) in &shape.fields {
            if !field.is_text && field.nodes.kinds.len() > 1 {
                fields.push((id, *label, field));
            }
        }
    }
    fields.sort_by_key(|(_, _, field)| Reverse(field.nodes.kinds.len()));
    for (id, label, field) in fields {
        if enums.find(&field.nodes).is_none() {
            let name = Name::Label(id, label);
            views.push(View { name, form: enums.declare(name, &field.nodes.kinds) });
        }
    }

    for (id, shape) in structs {
        let accessors = shape.fields.iter().map(|&(label, ref field)| {
            let target = enums.find(&field.nodes).filter(|_| !field.is_text);
            let quantity = match if target.is_some() { field.nodes.count } else { field.count } {
                Count::ONE => Quantity::One,
                Count { most: 2, .. } => Quantity::Many,
                _ => Quantity::Optional,
            };
            Accessor { label, quantity, target }
        });
        views.push(View { name: Name::Rule(id), form: Form::Struct(accessors.collect()) });
    }
    views
}

/// Per definition, what a node of it holds, whatever its arguments.
fn node_shapes(grammar: &Grammar) -> Vec<Shape> {
    let shapes = Shapes::new(grammar);
    let mut nodes = vec![None; grammar.definitions.len()];
    for (index, rule) in grammar.rules.iter().enumerate() {
        let node = &mut nodes[rule.definition.0];
        *node = either(node.take(), shapes.of_node(RuleId(index)));
    }
    nodes.into_iter().map(Option::unwrap_or_default).collect()
}

/// Per definition, whether it is visible and only chooses among rules. Such a view is an enum,
/// unless it would then contain itself.
fn visible_choices(grammar: &Grammar, shapes: &[Shape]) -> Vec<bool> {
    let variants = grammar.definitions.iter().zip(shapes).map(|(definition, shape)| {
        let is_choice =
            shape.is_one_node() && shape.fields.is_empty() && shape.nodes.kinds.len() > 1;
        let kinds = shape
            .nodes
            .kinds
            .iter()
            .filter(|_| is_choice && definition.visibility == Visibility::Visible);
        kinds.map(|kind| kind.0).collect()
    });
    let variants: Vec<Vec<usize>> = variants.collect();
    let mut choices: Vec<bool> = variants.iter().map(|kinds| !kinds.is_empty()).collect();
    for component in graph::components(&variants)
        .iter()
        .filter(|component| graph::is_cycle(component, &variants))
    {
        component.iter().for_each(|&rule| choices[rule] = false);
    }
    choices
}

/// The enums that labels can have as their type.
#[derive(Default)]
struct Enums(Vec<(Kinds, Name)>);

impl Enums {
    fn declare(&mut self, name: Name, kinds: &Kinds) -> Form {
        if let Some(first) = self.exactly(kinds) {
            return Form::Alias(first);
        }
        self.0.push((kinds.clone(), name));
        Form::Enum(kinds.to_vec())
    }

    fn exactly(&self, kinds: &Kinds) -> Option<Name> {
        self.0.iter().find(|(known, _)| known == kinds).map(|&(_, name)| name)
    }

    /// The view for `nodes`. Each level of collapsing rules can be any of the levels below it, and
    /// one type for them all is of more use than an exact one for each.
    fn find(&self, nodes: &Nodes) -> Option<Name> {
        if nodes.kinds.len() <= 1 {
            return nodes.kinds.first().copied().map(Name::Rule);
        }
        self.exactly(&nodes.kinds).or_else(|| {
            let wider = self
                .0
                .iter()
                .filter(|(kinds, _)| nodes.has_collapsed && kinds.is_superset(&nodes.kinds));
            wider.min_by_key(|(kinds, _)| kinds.len()).map(|&(_, name)| name)
        })
    }
}
