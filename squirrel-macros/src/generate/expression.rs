//! Statements that match an expression: they move `pos` past it, or else run the code to `fail`.
//!
//! Failing leaves `pos` and the nodes in any state. Whatever catches the failure restores them.

use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};
use squirrel_grammar::charset::CharSet;
use squirrel_grammar::lower::ir::{Expr, Grammar, Repeat, Word};
use squirrel_grammar::lower::{Prediction, Tables, bytes_of};
use squirrel_grammar::model;
use squirrel_runtime::program::{ByteSet, Kind};

use super::constants::ByteTables;
use super::context::capture_name;
use super::guards::Guards;
use super::words::CueTables;

pub(super) struct Writer<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) tables: &'g mut Tables,
    /// Per rule, its function.
    pub(super) names: Vec<Ident>,
    pub(super) prediction: Option<&'g Prediction>,
    /// The spacing rules whose latest run is kept, by their slots.
    pub(super) kept_spacings: Vec<usize>,
    pub(super) bytes: ByteTables,
    pub(super) cues: CueTables,
    /// How many labels the present function has.
    pub(super) labels: usize,
    /// How many captures are in scope.
    pub(super) captures: usize,
    /// False while a seed grows, when even a call that must fail has an effect.
    pub(super) may_look_ahead: bool,
    /// Whether the present rule is part of a token, where no word is likely to start.
    pub(super) is_in_token: bool,
    /// Whether wraps enclose nodes that other routes of a search share.
    pub(super) is_in_search: bool,
    /// Whether any rule asks about line breaks.
    pub(super) has_line_tests: bool,
}

/// The statements that note a place to go back to, and those that go back.
struct Backtrack {
    save: TokenStream,
    restore: TokenStream,
}

impl Writer<'_> {
    pub(super) fn expr(&mut self, expr: &Expr, fail: &TokenStream) -> TokenStream {
        let facts = self.grammar.facts(expr);
        if facts.is_class && !facts.sure.meets(ByteSet::WIDE) && self.may_look_ahead {
            let is_next = self.is_next(facts.sure);
            return quote!(if !#is_next { #fail } pos += 1;);
        }
        match expr {
            Expr::Literal(literal) => literal_match(literal, fail),
            Expr::Word(word) => self.word(word, fail),
            Expr::Class(set, _) => self.class(set, fail),
            Expr::Function(model::FunctionId(index)) => {
                advance(&quote!(s.function(pos, FUNCTIONS[#index])), fail)
            }
            Expr::Call(rule) | Expr::Recursion(rule) => advance(&self.call(*rule), fail),
            Expr::Sequence(items) => items.iter().map(|item| self.expr(item, fail)).collect(),
            Expr::Choice(alternatives) => self.choice(alternatives, fail),
            Expr::Repeat(repeat) => self.repeat(repeat, fail),
            Expr::Look { negated, inner } => self.lookahead(*negated, inner, fail),
            Expr::Node(kind, inner) => {
                let (inner, close) =
                    (self.expr(inner, fail), close(*kind, &quote!(start..pos, mark)));
                quote!({ let (start, mark) = (pos, s.mark()); #inner #close })
            }
            Expr::Wrap(Kind::Collapsing(rule)) if self.is_in_search => {
                quote!(s.collapse_branch(#rule, rule_start..pos, rule_mark);)
            }
            Expr::Wrap(kind) => close(*kind, &quote!(rule_start..pos, rule_mark)),
            Expr::Capture(parts) => {
                let (name, value) = (capture_name(self.captures), self.expr(&parts[0], fail));
                self.captures += 1;
                let rest = self.expr(&parts[1], fail);
                self.captures -= 1;
                quote!({ let start = pos; #value let #name = &input[start..pos]; #rest })
            }
            Expr::BackReference(depth) => {
                let name = capture_name(self.captures - 1 - depth);
                advance(&quote!(s.back_reference(pos, #name)), fail)
            }
            Expr::When(when) => {
                let (test, then) =
                    (self.is_ahead(when.spacing, when.first), self.expr(&when.then, fail));
                quote!(if #test { #then })
            }
            Expr::Pass(depths, call) => self.pass(depths, call, fail),
            Expr::Line(line) => Self::line(*line, fail),
            Expr::Block(block, inner) => self.block(*block, inner, fail),
            Expr::Spaced(spaced) => self.spaced(spaced, fail),
            Expr::Search(search) => self.search(search, fail),
        }
    }

    fn word(&mut self, Word { word, lexicon }: &Word, fail: &TokenStream) -> TokenStream {
        let (literal, may_go_on) = (literal_match(&word.literal, fail), self.is_next(!word.stops));
        let (lexicon, length) =
            (&self.names[*lexicon], Literal::usize_unsuffixed(word.literal.text.len()));
        if word.literal.ignores_case {
            // The sets say nothing of a spelling with characters that only fold into ASCII.
            quote!({
                let start = pos;
                #literal
                if (#may_go_on || pos != start + #length) && s.matches_more(input, start, pos, #lexicon) { #fail }
            })
        } else if word.stops | word.goes_on == ByteSet::ALL {
            quote!(#literal if #may_go_on { #fail })
        } else {
            quote!(#literal if #may_go_on && s.matches_more(input, pos - #length, pos, #lexicon) { #fail })
        }
    }

    fn class(&mut self, set: &CharSet, fail: &TokenStream) -> TokenStream {
        let (sure, possible) = bytes_of(set);
        let is_next = self.is_next(sure);
        if sure == possible {
            return quote!(if !#is_next { #fail } pos += input[pos].leading_ones().max(1) as usize;);
        }
        let (first, end) = self.tables.ranges(set);
        let (first, end, is_wide) = (first as usize, end as usize, self.is_next(ByteSet::WIDE));
        let wide = advance(&quote!(s.class(pos, &RANGES[#first..#end])), fail);
        quote!(if #is_next { pos += 1; } else if #is_wide { #wide } else { #fail })
    }

    fn choice(&mut self, alternatives: &[Expr], fail: &TokenStream) -> TokenStream {
        let Some((last, others)) = alternatives.split_last() else {
            return quote!(if true { #fail });
        };
        let done = self.label("choice");
        // Where no later alternative can start with the same byte, there is no going back.
        let later_guards = self.grammar.later_guards(alternatives);
        let own_bytes = others.iter().zip(later_guards).map(|(alternative, later)| {
            let first = self.grammar.facts(alternative).guard().filter(|_| self.may_look_ahead)?;
            (!first.meets(later?)).then_some(first)
        });
        let own_bytes: Vec<Option<ByteSet>> = own_bytes.collect();
        let contested = others.iter().zip(&own_bytes).filter(|(_, own)| own.is_none());
        let Guards { prelude, tests } = self.guards(&contested.map(|it| it.0).collect::<Vec<_>>());
        let (mut branches, mut tests) = (prelude, tests.into_iter());
        for (alternative, own_bytes) in others.iter().zip(own_bytes) {
            let branch = if let Some(first) = own_bytes {
                let (is_next, body) = (self.is_next(first), self.expr(alternative, fail));
                quote!(if #is_next { #body break #done; })
            } else {
                let guard = tests.next();
                let (attempt, Backtrack { save, restore }) =
                    (self.label("attempt"), self.backtrack(alternative));
                let body = self.expr(alternative, &quote!(break #attempt;));
                quote!(if #guard { #save #attempt: { #body break #done; } #restore })
            };
            branches.extend(branch);
        }
        let last = self.expr(last, fail);
        quote!(#done: { #branches #last })
    }

    fn repeat(&mut self, repeat: &Repeat, fail: &TokenStream) -> TokenStream {
        let Repeat { item, min, max, .. } = repeat;
        let facts = self.grammar.facts(item);
        let run = self.grammar.run_of(repeat).filter(|_| self.may_look_ahead);
        if let Some(run) = run.filter(|_| facts.is_class) {
            let (is_next, scan) = (self.is_next(run), self.bytes.scan(run));
            let otherwise = (*min == 1).then_some(fail);
            // Many runs are one byte, and a branch that is predicted is faster than a vector.
            return quote!(if #is_next { pos += 1; if #is_next { pos = #scan; } } else { #otherwise });
        }

        let (items, attempt) = (self.label("items"), self.label("item"));
        let is_counted = run.is_none() && (*min > 0 || max.is_some());
        let scan = run.map(|run| self.bytes.scan(run)).map(|scan| quote!(pos = #scan;));
        let guard = match run {
            // The scan has left none of its own bytes.
            Some(run) => self.is_next(facts.first & !run),
            None => self.guard(item),
        };
        let Backtrack { save, restore } = self.backtrack(item);
        let body = self.expr(item, &quote!(break #attempt;));
        let has_enough = if is_counted && *min > 0 { quote!(count >= #min) } else { quote!(true) };
        let stop_if_empty =
            facts.is_nullable.then(|| quote!(if pos == saved && #has_enough { break #attempt; }));
        let count = is_counted.then(|| match facts.is_nullable {
            true => quote!(count = if pos == saved { #min } else { count + 1 };),
            false => quote!(count += 1;),
        });
        let stop_if_full = max.map(|max| quote!(if count == #max { break #items; }));
        let repetition = quote! {
            #items: loop {
                #scan
                if !(#guard) { break; }
                #save
                #attempt: { #body #stop_if_empty s.step()?; #count #stop_if_full continue #items; }
                #restore
                break;
            }
        };
        match (is_counted, min) {
            (true, 0) => quote!({ let mut count = 0u32; #repetition }),
            (true, _) => quote!({ let mut count = 0u32; #repetition if count < #min { #fail } }),
            (false, 0) => repetition,
            (false, _) => quote!({ let start = pos; #repetition if pos == start { #fail } }),
        }
    }

    fn lookahead(&mut self, negated: bool, inner: &Expr, fail: &TokenStream) -> TokenStream {
        let facts = self.grammar.facts(inner);
        let matched = if facts.is_class {
            self.is_next(facts.sure)
        } else {
            let (label, Backtrack { save, restore }) = (self.label("look"), self.backtrack(inner));
            let (guard, body) = (self.guard(inner), self.expr(inner, &quote!(break #label false;)));
            quote!(#guard && { #save let matched = #label: { #body true }; #restore matched })
        };
        quote!(let matched = #matched; if matched == #negated { #fail })
    }

    fn backtrack(&self, expr: &Expr) -> Backtrack {
        if self.grammar.facts(expr).makes_nodes {
            Backtrack {
                save: quote!(let (saved, mark) = (pos, s.mark());),
                restore: quote!(pos = saved; s.rewind(mark);),
            }
        } else {
            Backtrack { save: quote!(let saved = pos;), restore: quote!(pos = saved;) }
        }
    }

    pub(super) fn label(&mut self, purpose: &str) -> TokenStream {
        self.labels += 1;
        let (tick, name) =
            (Punct::new('\'', Spacing::Joint), format_ident!("{purpose}_{}", self.labels));
        quote!(#tick #name)
    }
}

fn literal_match(
    model::Literal { text, ignores_case }: &model::Literal,
    fail: &TokenStream,
) -> TokenStream {
    if *ignores_case {
        return advance(&quote!(s.caseless(pos, #text)), fail);
    }
    let (bytes, length) =
        (Literal::byte_string(text.as_bytes()), Literal::usize_unsuffixed(text.len()));
    quote!(if !has(input, pos, #bytes) { #fail } pos += #length;)
}

/// Moves `pos` to the `end` that an expression gives, if it gives one.
fn advance(end: &TokenStream, fail: &TokenStream) -> TokenStream {
    quote!(pos = match #end { Some(end) => end, None => { #fail } };)
}

pub(super) fn close(kind: Kind, span_and_mark: &TokenStream) -> TokenStream {
    let (variant, index) = match kind {
        Kind::Collapsing(rule) => return quote!(s.collapse(#rule, #span_and_mark);),
        Kind::Rule(rule) => (quote!(Rule), rule),
        Kind::Trivia(rule) => (quote!(Trivia), rule),
        Kind::Field(label) => (quote!(Field), label),
        Kind::Mistake(rule) => (quote!(Mistake), rule),
        _ => unreachable!("only the runtime makes a node of the kind {kind:?}"),
    };
    quote!(s.close(Kind::#variant(#index), #span_and_mark);)
}
