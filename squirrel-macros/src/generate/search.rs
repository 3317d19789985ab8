//! The search of a `@longest` cycle: a loop over its branches, with an arm per state.

use std::cmp::Reverse;

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use squirrel_grammar::lower::ir::{Expr, Route, Search};

use super::expression::Writer;
use super::guards::Guards;

impl Writer<'_> {
    pub(super) fn search(&mut self, search: &Search, fail: &TokenStream) -> TokenStream {
        self.is_in_search = true;
        let (mut arms, mut goes_on) = (TokenStream::new(), TokenStream::new());
        for (state, mut routes) in search.states().enumerate() {
            // Ranks decide ties, so any order will do. A dead end that is tried last leaves no gap.
            routes.sort_by_key(|(_, step)| Reverse(step.size()));
            let steps: Vec<&Expr> = routes.iter().map(|&(_, step)| step).collect();
            let Guards { prelude, tests } = self.guards(&steps);
            let goal = (state == search.goal).then(|| quote!(s.goal(&mut chain, pos);));
            let routes = routes.into_iter().map(|(route, step)| self.route(route, step));
            let number = Literal::usize_unsuffixed(state);
            arms.extend(quote!(#number => { #goal #prelude #(if #tests { #routes })* }));
            if state > 0 {
                goes_on.extend(quote!(#number => { #prelude false #(|| #tests)* }));
            }
        }
        self.is_in_search = false;
        let goal = search.goal as u32;
        quote! {
            let mut chain = s.begin_search(#goal, |s, input, pos, state| Some(match state { #goes_on _ => false }));
            let mut state = 0;
            loop {
                match state { #arms _ => {} }
                let Some(branch) = s.next_branch(&mut chain) else { break };
                (pos, state) = branch;
            }
            pos = match s.end_search(&chain) { Some(end) => end, None => { #fail } };
        }
    }

    fn route(&mut self, Route { to, rank, .. }: Route, step: &Expr) -> TokenStream {
        let (route, attempt) = (self.label("route"), self.label("attempt"));
        let step = self.expr(step, &quote!(break #attempt;));
        let (to, rank) = (to as u32, rank as u32);
        quote! {
            let (mut pos, route) = (pos, s.route(&chain));
            #route: {
                #attempt: { #step s.reach(&mut chain, route, (pos, #to), #rank); break #route; }
                s.abandon(route);
            }
        }
    }
}
