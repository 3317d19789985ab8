//! What flows down from callers, as the arguments of the functions that read it.
//!
//! A block or a gap shadows `indent` or `break_at` for the code inside it, so nothing is undone on
//! failure, and a rule that reads none of it has no such arguments.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use squirrel_grammar::lower::ir::{Expr, Role, Rule, Spaced};
use squirrel_runtime::program::{Block, Line};

use super::expression::Writer;

pub(super) fn capture_name(index: usize) -> Ident {
    format_ident!("capture_{index}")
}

/// The names and types of the parameters of `rule` after `pos`.
pub(super) fn parameters(rule: &Rule) -> Vec<(Ident, TokenStream)> {
    let (goes_on, reads) = (rule.role == Role::Continuation, rule.facts.reads);
    let fixed = [
        (goes_on, "rule_start", quote!(usize)),
        (goes_on, "rule_mark", quote!(usize)),
        (reads.line_break, "break_at", quote!(usize)),
        (reads.indentation, "indent", quote!(Indent)),
    ];
    let fixed = fixed.into_iter().filter(|(is_needed, ..)| *is_needed);
    let captures = (0..rule.captures).map(|index| (capture_name(index), quote!(&[u8])));
    fixed.map(|(_, name, ty)| (format_ident!("{name}"), ty)).chain(captures).collect()
}

/// The memo key of a call of `rule`, captures aside.
pub(super) fn key(rule: &Rule) -> TokenStream {
    let reads = rule.facts.reads;
    let indent = if reads.indentation { quote!(indent) } else { quote!(Indent::NONE) };
    match (reads.line_break, reads.indentation) {
        (false, false) => quote!(0),
        (false, true) => quote!(layout_key(indent, false)),
        (true, _) => quote!(layout_key(#indent, break_at == pos)),
    }
}

/// An expression that has the machine match `rule`, if it nests and needs nothing of its callers.
pub(super) fn hand_over(rule: &Rule, index: usize) -> Option<TokenStream> {
    let (procedure, reads) = (index as u32, rule.facts.reads);
    let break_at = if reads.line_break { quote!(break_at) } else { quote!(break_at: NO_BREAK) };
    let indent = if reads.indentation { quote!(indent) } else { quote!(indent: Indent::NONE) };
    (rule.nests && rule.captures == 0 && rule.role != Role::Continuation).then(|| {
        quote!(s.hand_over(DeepCall { program: &PROGRAM, procedure: #procedure, pos, #break_at, #indent }))
    })
}

impl Writer<'_> {
    /// An expression that calls `rule` at `pos`.
    pub(super) fn call(&self, rule: usize) -> TokenStream {
        let arguments = parameters(&self.grammar.rules[rule]).into_iter().map(|(name, _)| name);
        let name = &self.names[rule];
        quote!(#name(s, input, pos #(, #arguments)*))
    }

    /// A `Matcher` that calls `rule` with no context but `break_at`.
    pub(super) fn matcher(&self, rule: usize, break_at: &TokenStream) -> TokenStream {
        if parameters(&self.grammar.rules[rule]).is_empty() {
            let name = &self.names[rule];
            return quote!(#name);
        }
        let call = self.call(rule);
        quote!(|s, input, pos| { let (break_at, indent) = (#break_at, Indent::NONE); #call })
    }

    pub(super) fn pass(
        &mut self,
        depths: &[usize],
        call: &Expr,
        fail: &TokenStream,
    ) -> TokenStream {
        let names = (0..depths.len()).map(capture_name);
        let values: Vec<_> =
            depths.iter().map(|depth| capture_name(self.captures - 1 - depth)).collect();
        let call = self.expr(call, fail);
        quote!({ let (#(#names,)*) = (#(#values,)*); #call })
    }

    pub(super) fn line(line: Line, fail: &TokenStream) -> TokenStream {
        let indent = if line == Line::Ended { quote!(Indent::NONE) } else { quote!(indent) };
        let line = format_ident!("{}", format!("{line:?}"));
        quote!(if !is_on(Line::#line, input, pos, break_at, #indent) { #fail })
    }

    pub(super) fn block(&mut self, block: Block, inner: &Expr, fail: &TokenStream) -> TokenStream {
        let opened = match block {
            Block::Indented => quote!(open_block(Block::Indented, input, pos, break_at, indent)),
            Block::Aligned => {
                quote!(open_block(Block::Aligned, input, pos, NO_BREAK, Indent::NONE))
            }
        };
        let inner = self.expr(inner, fail);
        quote!({ let Some(indent) = #opened else { #fail }; #inner })
    }

    pub(super) fn spaced(&mut self, spaced: &Spaced, fail: &TokenStream) -> TokenStream {
        let (skip, inner) =
            (self.expr(&Expr::Call(spaced.skip), fail), self.expr(&spaced.inner, fail));
        let gap = (self.grammar.facts(&spaced.inner).reads.line_break)
            .then(|| quote!(let break_at = break_after(input, before, pos, break_at);));
        if !spaced.gives_back {
            return quote!({ let before = pos; #skip #gap #inner });
        }
        quote!({
            let (before, mark) = (pos, s.mark());
            #skip
            #gap
            let (after, element) = (pos, s.mark());
            #inner
            if pos == after && before < after {
                pos = before;
                s.give_back(pos, mark, element);
            }
        })
    }
}
