//! The texts that a node or a label can spell, so that the derive can tell if an enum of operators
//! lacks one.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use squirrel_grammar::model::{
    DefinitionId, Expr, ExprKind, Grammar, LabelId, Literal, RuleId, Visibility,
};

/// A longer list is of names or values, of which an enum may well take only some.
const MOST_TEXTS: usize = 200;
/// The same goes for a larger class.
const MOST_MEMBERS: usize = 8;
/// How many calls may lie between a label and its literals.
const MOST_CALLS: usize = 8;

/// Texts that an expression can match, or `None` if it is more than a few literals. The list may
/// lack some, but has none too many.
type Texts = Option<Vec<Literal>>;

pub(super) struct Spellings<'g> {
    grammar: &'g Grammar,
    rules: Vec<Texts>,
}

impl<'g> Spellings<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let mut known = Self { grammar, rules: vec![None; grammar.rules.len()] };
        for _ in 0..MOST_CALLS {
            for (index, rule) in grammar.rules.iter().enumerate().rev() {
                known.rules[index] = known.rules[index].take().or_else(|| known.of(&rule.body));
            }
        }
        known
    }

    /// The constant for the view of `definition`, if it has anything to say. `labels` names each
    /// label's method.
    pub(super) fn constant(
        &self,
        definition: DefinitionId,
        labels: &[Ident],
        krate: &TokenStream,
    ) -> Option<TokenStream> {
        let is_instance = |rule: &RuleId| self.grammar.rules[rule.0].definition == definition;
        let instances: Vec<_> = self.grammar.rule_ids().filter(is_instance).collect();
        let own = instances.iter().map(|rule| (quote!(None), self.rules[rule.0].clone()));
        let labelled = self.labelled(instances.clone()).into_iter().map(|(label, expr)| {
            let name = labels[label.0].to_string().replace("r#", "");
            (quote!(Some(#name)), self.of(expr))
        });
        let entries = own.chain(labelled).filter_map(|(label, texts)| {
            let texts = texts.filter(|texts| !texts.is_empty())?.into_iter().map(|literal| {
                let (form, text) = (
                    if literal.ignores_case { quote!(Caseless) } else { quote!(Exact) },
                    literal.text,
                );
                quote!(Spelling::#form(#text))
            });
            Some(quote!(Spellings(::core::option::Option::#label, &[#(#texts),*])))
        });
        let entries: Vec<_> = entries.collect();
        (!entries.is_empty()).then(|| {
            quote! {
                const SPELLINGS: &'static [#krate::__private::Spellings] = {
                    use #krate::__private::{Spelling, Spellings};
                    &[#(#entries),*]
                };
            }
        })
    }

    /// What is labelled in these `rules`, and in the hidden ones that show through to them.
    fn labelled(&self, mut rules: Vec<RuleId>) -> Vec<(LabelId, &'g Expr)> {
        let body = |rule: RuleId| &self.grammar.rules[rule.0].body;
        let (mut found, mut pending) =
            (Vec::new(), Vec::from_iter(rules.iter().copied().map(body)));
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_) => continue,
                ExprKind::Label(label, inner) => found.push((*label, &**inner)),
                ExprKind::Call { rule, visibility: Visibility::Hidden, .. }
                    if !rules.contains(rule) =>
                {
                    rules.push(*rule);
                    pending.push(body(*rule));
                }
                _ => {}
            }
            pending.extend(expr.children());
        }
        found
    }

    fn of(&self, expr: &Expr) -> Texts {
        let texts = match &expr.kind {
            ExprKind::Literal(literal) if literal.text.is_empty() => Vec::new(),
            ExprKind::Literal(literal) => vec![literal.clone()],
            ExprKind::Class { set, .. } => {
                let members = set.ranges().iter().flat_map(|&(low, high)| low..=high);
                let literal = |member: char| Literal { text: member.into(), ignores_case: false };
                let texts: Vec<_> = members.take(MOST_MEMBERS + 1).map(literal).collect();
                (texts.len() <= MOST_MEMBERS).then_some(texts)?
            }
            ExprKind::Call { rule, .. } => self.rules[rule.0].clone()?,
            ExprKind::Label(_, inner) => self.of(inner)?,
            ExprKind::Repeat(repeat) if repeat.max == Some(1) => self.of(&repeat.item)?,
            ExprKind::Choice(alternatives) => self.of_each(alternatives)?.concat(),
            ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_) => Vec::new(),
            // Trivia may stand between items, and a lookahead before one may rule some of it out.
            ExprKind::Sequence(items) => match &self.of_each(items)?[..] {
                [first, ..] if items[1..].iter().all(is_lookahead) => first.clone(),
                _ => Vec::new(),
            },
            _ => return None,
        };
        (texts.len() <= MOST_TEXTS).then_some(texts)
    }

    fn of_each(&self, exprs: &[Expr]) -> Option<Vec<Vec<Literal>>> {
        exprs.iter().map(|expr| self.of(expr)).collect()
    }
}

fn is_lookahead(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_))
}
