//! The search of a `@longest` cycle: a loop over its branches, with an arm per state.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use squirrel_grammar::lower::ir::{Expr, Route, Search};

use super::expression::Writer;

impl Writer<'_> {
    pub(super) fn search(&mut self, search: &Search, fail: &TokenStream) -> TokenStream {
        self.is_in_search = true;
        let arms = search.states().enumerate().map(|(state, routes)| {
            let goal = (state == search.goal).then(|| quote!(s.goal(pos);));
            let routes = routes.into_iter().map(|(route, step)| self.route(route, step));
            let state = Literal::usize_unsuffixed(state);
            quote!(#state => { #goal #(#routes)* })
        });
        let arms: TokenStream = arms.collect();
        self.is_in_search = false;
        quote! {
            s.begin_search();
            let mut state = 0;
            loop {
                match state { #arms _ => {} }
                let Some(branch) = s.next_branch() else { break };
                (pos, state) = branch;
            }
            pos = match s.end_search() { Some(end) => end, None => { #fail } };
        }
    }

    fn route(&mut self, Route { to, rank, .. }: Route, step: &Expr) -> TokenStream {
        let (route, attempt) = (self.label("route"), self.label("attempt"));
        let (guard, step) = (self.guard(step), self.expr(step, &quote!(break #attempt;)));
        let (to, rank) = (to as u32, rank as u32);
        quote! {
            if #guard {
                let (mut pos, mark) = (pos, s.mark());
                #route: {
                    #attempt: { s.route(); #step s.reach(#to, #rank, pos); break #route; }
                    s.rewind(mark);
                }
            }
        }
    }
}
