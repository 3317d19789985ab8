//! The properties say nothing of an optimisation that no compiled grammar meets.

use squirrel_grammar::lower::ir::Expr;
use squirrel_grammar::lower::{Prediction, Rewrites, lower};

use crate::grammars::{COMPILED, Engine, samples};

#[test]
fn compiled_grammars_reach_each_shortcut() {
    let [mut cues, mut lone_names, mut lone_chains, mut rereads] = [0; 4];
    for sample in samples(Engine::Compiled).take(COMPILED) {
        let source = sample.model().unwrap();
        let grammar = lower(&source, Rewrites::All);
        let prediction = Prediction::new(&grammar, &source);
        rereads += usize::from(grammar.reread_rules(&source, prediction.as_ref()).contains(&true));

        let Some(prediction) = prediction else { continue };
        let rules = grammar.rules.iter().zip(prediction.lone_names(&grammar));
        let lone = Vec::from_iter(rules.filter_map(|(rule, lone)| lone.map(|_| rule)));
        cues += 1;
        lone_names += usize::from(lone.iter().any(|rule| rule.reaches_recursion));
        lone_chains += usize::from(lone.iter().any(|rule| matches!(rule.body, Expr::Search(_))));
    }
    let counts = [cues, lone_names, lone_chains, rereads];
    assert!(counts.iter().all(|&count| count >= 2), "{counts:?}");
}
