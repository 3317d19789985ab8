//! The functions for spacing whose latest run is kept, since each optional part and each level of
//! precedence asks for it again.

use std::cmp::Reverse;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use squirrel_grammar::lower::ir::{Expr, Grammar, Role};
use squirrel_runtime::program::{ByteSet, KEPT_SPACINGS, Shape};

use super::expression::Writer;

/// Those spacing rules: the most called, if they are more than a run of bytes or there are levels.
pub(super) fn kept_spacings(grammar: &Grammar) -> Vec<usize> {
    let mut calls = vec![0; grammar.rules.len()];
    for rule in &grammar.rules {
        grammar.calls(&rule.body).into_iter().for_each(|callee| calls[callee] += 1);
    }
    let is_level = |expr: &Expr| match expr {
        Expr::Repeat(repeat) => repeat.shape == Shape::Growth,
        _ => matches!(expr, Expr::Search(_)),
    };
    let has_levels = grammar.rules.iter().any(|rule| rule.body.contains(is_level));
    let is_worth_keeping = |&index: &usize| {
        let rule = &grammar.rules[index];
        let is_run = matches!(&rule.body, Expr::Repeat(it) if grammar.facts(&it.item).is_class);
        rule.role == Role::Spacing && rule.facts.key(false).is_none() && (has_levels || !is_run)
    };
    let mut spacings: Vec<usize> = (0..grammar.rules.len()).filter(is_worth_keeping).collect();
    spacings.sort_by_key(|&rule| Reverse(calls[rule]));
    spacings.truncate(KEPT_SPACINGS);
    spacings
}

/// The function that looks past the spacing which `matcher` matches.
pub(super) fn end_of_spacing(matcher: &Ident) -> Ident {
    format_ident!("end_of_{matcher}")
}

impl Writer<'_> {
    /// A function to match the spacing with this `slot`, and one to look past it.
    pub(super) fn spacing_functions(
        &mut self,
        slot: usize,
        signature: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let index = self.kept_spacings[slot];
        let (rule, name) = (&self.grammar.rules[index], &self.names[index]);
        let run = match &rule.body {
            Expr::Repeat(repeat) => self.grammar.run_of(repeat).unwrap_or_default(),
            _ => ByteSet::EMPTY,
        };
        let is_next = self.bytes.test(rule.facts.first, &quote!(pos));
        let is_blank = self.bytes.test(run & ByteSet::range(b' ', b' '), &quote!(pos));
        let goes_on = self.bytes.test(rule.facts.first, &quote!(next));
        // Nearly all spacing is nothing or one space.
        let usual = quote! {
            let next = pos + 1;
            if !#is_next { return Some(pos); }
            if #is_blank && !#goes_on { return Some(next); }
        };
        let (end_of, peek, scan) =
            (end_of_spacing(name), format_ident!("peek_{name}"), format_ident!("scan_{name}"));
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn #name #signature { #usual #scan(s, input, pos) }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn #end_of #signature { #usual #peek(s, input, pos) }

            #[inline(never)]
            fn #peek #signature {
                let mark = s.mark();
                let end = match s.known_spacing(#slot, pos) { None => #scan(s, input, pos), known => return known };
                s.rewind(mark);
                end
            }

            #[inline(never)]
            fn #scan #signature {
                if let Some(end) = s.known_spacing(#slot, pos) {
                    s.repeat_spacing(#slot);
                    return Some(end);
                }
                let mark = s.mark();
                let end = { #body }?;
                s.keep_spacing(#slot, pos..end, mark);
                Some(end)
            }
        }
    }
}
