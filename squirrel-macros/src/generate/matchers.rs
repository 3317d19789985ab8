//! One `match_*` function per rule.
//!
//! Each takes the state `s`, the `input` and a position `pos`, and gives the end of its match. The
//! caller makes the rule's node, and drops any that a failed call has left behind.

use std::collections::HashSet;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use squirrel_grammar::lower::Tables;
use squirrel_grammar::lower::ir::{Expr, Grammar, Role, Rule};
use squirrel_grammar::model;
use squirrel_runtime::program::{ByteSet, Member, Procedure, Shape};

use super::constants::ByteTables;
use super::context;
use super::expression::Writer;

pub(super) fn matchers(
    grammar: &Grammar,
    source: &model::Grammar,
    tables: &mut Tables,
) -> TokenStream {
    let procedures = tables.program(&[]).procedures.to_vec();
    let mut writer = Writer {
        grammar,
        tables,
        names: function_names(grammar, source),
        cached_spacing: cached_spacing(grammar),
        bytes: ByteTables::default(),
        labels: 0,
        captures: 0,
        may_look_ahead: true,
        is_in_search: false,
        has_line_tests: (grammar.rules.iter())
            .any(|rule| rule.body.contains(|it| matches!(it, Expr::Line(_)))),
    };
    let is_generated = generated_rules(grammar);
    let functions: TokenStream = procedures
        .iter()
        .enumerate()
        .filter(|&(index, _)| is_generated[index])
        .map(|(index, procedure)| function(&mut writer, index, procedure))
        .collect();
    let (entries, bytes) = (entries(&writer, &is_generated), writer.bytes.definitions());
    quote!(#entries #functions #bytes)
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
        let matcher = writer.matcher(rule);
        Some(match writer.grammar.rules[rule].skip_around {
            Some(skip) => {
                let skip = writer.matcher(skip);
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

fn function(writer: &mut Writer<'_>, index: usize, procedure: &Procedure) -> TokenStream {
    let rule = &writer.grammar.rules[index];
    (writer.labels, writer.may_look_ahead) = (0, rule.cycle.is_none());
    writer.captures = rule.captures;
    let wraps = rule.body.contains(|expr| matches!(expr, Expr::Wrap(_) | Expr::When(_)));
    let start = (wraps && rule.role != Role::Continuation)
        .then(|| quote!(let (rule_start, rule_mark) = (pos, s.mark());));
    let no_break = (writer.has_line_tests && !rule.facts.reads.line_break)
        .then(|| quote!(let break_at = NO_BREAK;));
    let is_enclosed = rule.nests || rule.row.is_some();
    let fail = if is_enclosed { quote!(break 'rule None;) } else { quote!(return None;) };
    let mut expr = rule.body.clone();
    writer.grammar.trail_spacing(&mut expr);
    let statements = writer.expr(&expr, &fail);
    let mut body = quote!(let mut pos = pos; #start #no_break #statements Some(pos));
    if is_enclosed {
        body = quote!('rule: { #body });
    }
    if rule.nests {
        body = quote!(s.descend()?; let end = #body; s.ascend(); end);
    }
    let (row, key) = (procedure.row, context::key(rule));
    if let Some(Member { cycle, index, count, chains }) = procedure.member {
        let member =
            quote!(Member { cycle: #cycle, index: #index, count: #count, chains: #chains });
        let key = if rule.captures == 0 { quote!(Some(#key)) } else { quote!(None) };
        body = quote!(s.grown(#member, (#row, #key), pos, &|s| { #body }));
    } else if rule.row.is_some() {
        body = quote! {
            let call = match s.recall(#row, pos, #key) { Ok(end) => return end, Err(call) => call };
            let end = { #body };
            s.remember(call, end)
        };
    }
    if rule.burns_fuel {
        body = quote!(s.step()?; #body);
    }

    let name = &writer.names[index];
    let parameters = context::parameters(rule).into_iter().map(|(name, ty)| quote!(, #name: #ty));
    let signature = quote!(<const TREE: bool>(s: &mut State<'_, TREE>, input: &[u8], pos: usize #(#parameters)*) -> Option<usize>);
    if writer.cached_spacing != Some(index) {
        let hint =
            rule.is_inlined.then(|| quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
        return quote!(#hint fn #name #signature { #body });
    }
    spacing_functions(writer, index, &signature, &body)
}

/// The functions for the spacing whose latest run is kept: one to match it, and one to look past it.
fn spacing_functions(
    writer: &mut Writer<'_>,
    index: usize,
    signature: &TokenStream,
    body: &TokenStream,
) -> TokenStream {
    let (rule, name) = (&writer.grammar.rules[index], &writer.names[index]);
    let run = match &rule.body {
        Expr::Repeat(repeat) => writer.grammar.run_of(repeat).unwrap_or_default(),
        _ => ByteSet::EMPTY,
    };
    let is_next = writer.bytes.test(rule.facts.first, &quote!(pos));
    let is_blank = writer.bytes.test(run & ByteSet::range(b' ', b' '), &quote!(pos));
    let goes_on = writer.bytes.test(rule.facts.first, &quote!(next));
    // Nearly all spacing is nothing or one space.
    let usual = quote! {
        let next = pos + 1;
        if !#is_next { return Some(pos); }
        if #is_blank && !#goes_on { return Some(next); }
    };
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn #name #signature { #usual scan_spacing(s, input, pos) }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn spacing_end #signature { #usual peek_spacing(s, input, pos) }

        #[inline(never)]
        fn peek_spacing #signature {
            let mark = s.mark();
            let end = match s.known_spacing(pos) { None => scan_spacing(s, input, pos), known => return known };
            s.rewind(mark);
            end
        }

        #[inline(never)]
        fn scan_spacing #signature {
            if let Some(end) = s.known_spacing(pos) {
                s.repeat_spacing();
                return Some(end);
            }
            let mark = s.mark();
            let end = { #body }?;
            s.keep_spacing(pos..end, mark);
            Some(end)
        }
    }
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

/// The spacing rule whose latest run is worth keeping: the one most called, if it is more than a
/// run of bytes or levels of precedence would each scan it again.
fn cached_spacing(grammar: &Grammar) -> Option<usize> {
    let mut calls = vec![0; grammar.rules.len()];
    let is_level =
        |expr: &Expr| matches!(expr, Expr::Repeat(repeat) if repeat.shape == Shape::Growth);
    let has_levels = grammar.rules.iter().any(|rule| rule.body.contains(is_level));
    for rule in &grammar.rules {
        grammar.calls(&rule.body).into_iter().for_each(|callee| calls[callee] += 1);
    }
    let is_plain = |rule: &Rule| rule.role == Role::Spacing && rule.facts.key(false).is_none();
    let spacings = (0..grammar.rules.len()).filter(|&rule| is_plain(&grammar.rules[rule]));
    spacings.max_by_key(|&rule| calls[rule]).filter(|&rule| {
        has_levels || !matches!(&grammar.rules[rule].body, Expr::Repeat(repeat) if grammar.facts(&repeat.item).is_class)
    })
}
