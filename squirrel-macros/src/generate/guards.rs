//! Quick tests that fail only where an expression would: of the next byte, or of the cue there.

use proc_macro2::TokenStream;
use quote::quote;
use squirrel_grammar::lower::Cues;
use squirrel_grammar::lower::ir::Expr;
use squirrel_runtime::program::ByteSet;

use super::expression::Writer;
use super::spacing::end_of_spacing;

/// What has to come next, after any `spacing`.
#[derive(Clone, Copy)]
struct Guard {
    spacing: Option<usize>,
    test: Test,
}

#[derive(Clone, Copy)]
enum Test {
    Bytes(ByteSet),
    Cues(Cues),
}

/// The tests for expressions that are tried at one position.
pub(super) struct Guards {
    /// Statements that read what the tests ask about, once for all of them.
    pub(super) prelude: TokenStream,
    pub(super) tests: Vec<TokenStream>,
}

impl Writer<'_> {
    /// An expression that is false only if `expr` would fail.
    pub(super) fn guard(&mut self, expr: &Expr) -> TokenStream {
        let Guards { prelude, tests } = self.guards(&[expr]);
        quote!(({ #prelude #(#tests)* }))
    }

    pub(super) fn guards(&mut self, exprs: &[&Expr]) -> Guards {
        let guards: Vec<_> = exprs.iter().map(|expr| self.guard_of(expr)).collect();
        let shared = guards.iter().flatten().find_map(|guard| guard.spacing);
        let (mut reads_cue, mut reads_cue_ahead) = (false, false);
        let tests = guards.iter().map(|guard| match *guard {
            Some(Guard { spacing: None, test }) => {
                reads_cue |= matches!(test, Test::Cues(_));
                self.test(test, &quote!(pos), &quote!(cue))
            }
            Some(Guard { spacing, test }) if spacing == shared => {
                reads_cue_ahead |= matches!(test, Test::Cues(_));
                self.test(test, &quote!(ahead), &quote!(cue_ahead))
            }
            _ => quote!(true),
        });
        let tests = tests.collect();
        let cue = reads_cue.then(|| quote!(let cue = cue_at(s, input, pos).0;));
        let ahead = shared.map(|spacing| self.past(spacing)).map(|end| quote!(let ahead = #end;));
        let cue_ahead = reads_cue_ahead.then(|| quote!(let cue_ahead = cue_at(s, input, ahead).0;));
        Guards { prelude: quote!(#cue #ahead #cue_ahead), tests }
    }

    fn guard_of(&self, expr: &Expr) -> Option<Guard> {
        if !self.may_look_ahead {
            return None;
        }
        let (spacing, first) = match self.grammar.past_spacing(expr) {
            Some((spacing, first)) if self.kept_spacings.contains(&spacing) => {
                (Some(spacing), Some(first))
            }
            // Spacing is about to test the same byte.
            Some(_) => return None,
            None => (None, self.grammar.facts(expr).guard()),
        };
        // Spacing may match nothing, so the cues of the whole hold after it too.
        let prediction = self.prediction.filter(|prediction| {
            !self.is_in_token && first.is_none_or(|first| first.meets(prediction.words.starts))
        });
        let test = match prediction.map(|prediction| prediction.cues(self.grammar, expr)) {
            Some(cues) if cues != Cues::ALL => Test::Cues(cues),
            _ => Test::Bytes(first?),
        };
        Some(Guard { spacing, test })
    }

    fn test(&mut self, test: Test, pos: &TokenStream, cue: &TokenStream) -> TokenStream {
        match test {
            Test::Bytes(set) => self.bytes.test(set, pos),
            Test::Cues(set) => self.cues.test(set, cue),
        }
    }

    /// Whether a byte of `set` comes next after any `spacing`.
    pub(super) fn is_ahead(&mut self, spacing: Option<usize>, set: ByteSet) -> TokenStream {
        let Some(spacing) = spacing else { return self.is_next(set) };
        let (ahead, is_next) = (self.past(spacing), self.bytes.test(set, &quote!(ahead)));
        quote!({ let ahead = #ahead; #is_next })
    }

    /// An expression for the end of `spacing` from `pos`, which makes no nodes.
    fn past(&self, spacing: usize) -> TokenStream {
        if self.kept_spacings.contains(&spacing) {
            let end_of = end_of_spacing(&self.names[spacing]);
            return quote!(#end_of(s, input, pos)?);
        }
        let call = self.call(spacing);
        quote!({ let mark = s.mark(); let end = #call?; s.rewind(mark); end })
    }

    pub(super) fn is_next(&mut self, set: ByteSet) -> TokenStream {
        self.bytes.test(set, &quote!(pos))
    }
}
