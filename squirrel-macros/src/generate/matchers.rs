//! One `match_*` function per rule.
//!
//! Each takes the state `s`, the `input` and a position `pos`, and gives the end of its match. The
//! caller makes the rule's node, and drops any that a failed call has left behind.

use std::collections::HashSet;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use squirrel_grammar::lower::ir::{Expr, Grammar, Role, RowReason};
use squirrel_grammar::lower::{LoneName, Tables};
use squirrel_grammar::model;
use squirrel_runtime::program::{Member, Procedure};

use super::constants::ByteTables;
use super::expression::Writer;
use super::words::{self, CueTables};
use super::{context, spacing};

/// What spares a rule's function some of its calls.
#[derive(Clone, Copy)]
struct Shortcuts<'g> {
    lone_name: Option<&'g LoneName>,
    /// The slot in which it keeps its latest result.
    latest: Option<usize>,
}

pub(super) fn matchers(
    grammar: &Grammar,
    source: &model::Grammar,
    tables: &mut Tables,
) -> TokenStream {
    let procedures = tables.program(&[]).procedures.to_vec();
    let prediction = tables.prediction().cloned();
    let lone_names = tables.lone_names().to_vec();
    let is_reread = grammar.reread_rules(source, prediction.as_ref());
    let mut writer = Writer {
        grammar,
        tables,
        names: function_names(grammar, source),
        prediction: prediction.as_ref(),
        kept_spacings: spacing::kept_spacings(grammar),
        cues: CueTables::default(),
        bytes: ByteTables::default(),
        labels: 0,
        captures: 0,
        may_look_ahead: true,
        is_in_token: false,
        is_in_search: false,
        has_line_tests: (grammar.rules.iter())
            .any(|rule| rule.body.contains(|it| matches!(it, Expr::Line(_)))),
    };
    let is_generated = generated_rules(grammar);
    let (mut functions, mut slots) = (TokenStream::new(), 0..);
    for (index, procedure) in procedures.iter().enumerate().filter(|it| is_generated[it.0]) {
        let lone_name = lone_names.get(index).and_then(Option::as_ref);
        let latest = if is_reread[index] { slots.next() } else { None };
        functions.extend(function(&mut writer, index, procedure, Shortcuts { lone_name, latest }));
    }
    let reader = prediction.as_ref().map(|it| words::reader(&it.words, &mut writer.bytes));
    let (bytes, cues) = (writer.bytes.definitions(), writer.cues.definitions());
    let entries = entries(&writer, &is_generated);
    quote!(#entries #functions #reader #bytes #cues)
}

/// Per rule, whether it gets a function. Each rule of a `@longest` cycle holds a copy of all of it,
/// so one that only a parse from it would call is left to the machine.
fn generated_rules(grammar: &Grammar) -> Vec<bool> {
    let mut is_generated: Vec<bool> =
        grammar.rules.iter().map(|rule| !matches!(rule.body, Expr::Search(_))).collect();
    let callees = grammar.rules.iter().flat_map(|rule| grammar.calls(&rule.body));
    let lexicons = grammar.rules.iter().enumerate().filter(|(_, rule)| rule.is_lexical);
    let start = grammar.entries.first().copied().flatten();
    for rule in callees.chain(lexicons.map(|(index, _)| index)).chain(start) {
        is_generated[rule] = true;
    }
    is_generated
}

fn entries(writer: &Writer<'_>, is_generated: &[bool]) -> TokenStream {
    let arms = writer.grammar.entries.iter().enumerate().filter_map(|(index, &rule)| {
        let (index, rule) =
            (Literal::usize_unsuffixed(index), rule.filter(|&it| is_generated[it])?);
        let matcher = writer.matcher(rule, &quote!(break_after(input, 0, pos, NO_BREAK)));
        Some(match writer.grammar.rules[rule].skip_around {
            Some(skip) => {
                let skip = writer.matcher(skip, &quote!(NO_BREAK));
                quote!(#index => |s, input, pos| s.spaced(input, pos, #skip, #matcher),)
            }
            None => quote!(#index => #matcher,),
        })
    });
    quote! {
        #[inline]
        pub(super) fn matcher<const TREE: bool>(rule: u16) -> Option<Matcher<TREE>> {
            Some(match rule { #(#arms)* _ => return None })
        }
    }
}

fn function(
    writer: &mut Writer<'_>,
    index: usize,
    procedure: &Procedure,
    Shortcuts { lone_name, latest }: Shortcuts<'_>,
) -> TokenStream {
    let rule = &writer.grammar.rules[index];
    let body = body(writer, index, procedure, latest);
    let name = writer.names[index].clone();
    let (names, types): (Vec<_>, Vec<_>) = context::parameters(rule).into_iter().unzip();
    let signature = quote!(<const TREE: bool>(s: &mut State<'_, TREE>, input: &[u8], pos: usize #(, #names: #types)*) -> Option<usize>);
    if let Some(slot) = writer.kept_spacings.iter().position(|&spacing| spacing == index) {
        return writer.spacing_functions(slot, &signature, &body);
    }
    let inline = quote!(#[cfg_attr(not(debug_assertions), inline(always))]);
    let shortcut = lone_name.map(|lone| writer.cues.shortcut(lone));
    if shortcut.is_some() && rule.is_lexical {
        // All that is left is a keyword, a failure, or a name that is not ASCII.
        let spell = format_ident!("spell_{name}");
        return quote! {
            #inline fn #name #signature { #shortcut #spell(s, input, pos #(, #names)*) }
            #[inline(never)] fn #spell #signature { #body }
        };
    }
    let hint = (rule.is_inlined && latest.is_none()).then_some(inline);
    quote!(#hint fn #name #signature { #shortcut #body })
}

fn body(
    writer: &mut Writer<'_>,
    index: usize,
    procedure: &Procedure,
    latest: Option<usize>,
) -> TokenStream {
    let rule = &writer.grammar.rules[index];
    (writer.labels, writer.may_look_ahead) = (0, rule.cycle.is_none());
    (writer.captures, writer.is_in_token) = (rule.captures, rule.is_lexical);
    let wraps = rule.body.contains(|expr| matches!(expr, Expr::Wrap(_) | Expr::When(_)));
    let start = (wraps && rule.role != Role::Continuation)
        .then(|| quote!(let (rule_start, rule_mark) = (pos, s.mark());));
    let no_break = (writer.has_line_tests && !rule.facts.reads.line_break)
        .then(|| quote!(let break_at = NO_BREAK;));
    let is_enclosed = rule.nests || rule.row.is_some() || latest.is_some();
    let fail = if is_enclosed { quote!(break 'rule None;) } else { quote!(return None;) };
    let mut expr = rule.body.clone();
    writer.grammar.trail_spacing(&mut expr);
    let statements = writer.expr(&expr, &fail);
    let mut body = quote!(let mut pos = pos; #start #no_break #statements Some(pos));
    if is_enclosed {
        body = quote!('rule: { #body });
    }
    let hand_over = context::hand_over(rule, index);
    if rule.nests {
        let nested = quote!(let end = #body; s.ascend(); end);
        body = match hand_over.as_ref().filter(|_| rule.cycle.is_none()) {
            Some(hand_over) => quote!(if s.try_descend() { #nested } else { #hand_over }),
            None => quote!(s.descend()?; #nested),
        };
    }
    let (row, key) = (procedure.row, context::key(rule));
    if let Some(Member { cycle, index, count, chains }) = procedure.member {
        let member =
            quote!(Member { cycle: #cycle, index: #index, count: #count, chains: #chains });
        let key = if rule.captures == 0 { quote!(Some(#key)) } else { quote!(None) };
        body = quote!(s.grown(#member, (#row, #key), pos, &|s| { #body }));
        if let Some(hand_over) = hand_over {
            body = quote!(if s.is_too_deep_to_grow(#cycle, pos) { #hand_over } else { #body });
        }
    } else if latest.is_some() || rule.row.is_some() {
        let (recall, remember) = match latest {
            Some(slot) => (
                quote!(recall_latest(#slot, #row, pos, #key)),
                quote!(keep_latest(#slot, call, end)),
            ),
            None if rule.row == Some(RowReason::Forced) => {
                (quote!(recall(#row, pos, #key)), quote!(remember_at_once(call, end)))
            }
            None => (quote!(recall(#row, pos, #key)), quote!(remember(call, end))),
        };
        body = quote! {
            let call = match s.#recall { Ok(end) => return end, Err(call) => call };
            let end = { #body };
            s.#remember
        };
    }
    if rule.burns_fuel { quote!(s.step()?; #body) } else { body }
}

fn function_names(grammar: &Grammar, source: &model::Grammar) -> Vec<Ident> {
    let mut taken = HashSet::new();
    let names = grammar.rules.iter().enumerate().map(|(index, rule)| {
        let verb = if rule.role == Role::Continuation { "continue" } else { "match" };
        let mut name = match rule.definition {
            Some(id) => {
                format!("{verb}_{}", super::names::unqualified(&source.definitions[id.0].name))
            }
            None => "skip_trivia".to_owned(),
        };
        while !taken.insert(name.clone()) {
            name = format!("{name}_{index}");
        }
        format_ident!("{name}")
    });
    names.collect()
}
