//! `squirrel parse`: the tree and the errors of each input.

use std::slice;

use squirrel::Tree;
use squirrel_grammar::lower::Rewrites;

use super::for_each_input;
use crate::args::Parse;
use crate::console::Console;
use crate::failure::Failure;
use crate::format::Parsed;
use crate::grammar::Grammar;

pub fn run(args: &Parse, console: &mut Console) -> Result<(), Failure> {
    let grammar = Grammar::load(&args.setup.grammar, Rewrites::All)?;
    if !args.quiet {
        grammar.show_warnings(console);
    }
    let parser = grammar.parser(&args.setup)?.options(&args.options());
    for_each_input(&args.files, console, |source, console| {
        let outcome = if args.strict {
            parser.parse_strict(&source.text)
        } else {
            Ok(parser.parse(&source.text))
        };
        let errors = outcome.as_ref().map_or_else(slice::from_ref, Tree::errors);
        let is_one_of_many = args.files.len() > 1;
        let parsed = Parsed { name: &source.name, is_one_of_many, outcome: outcome.as_ref() };
        console.report(source, errors, |out| {
            if args.quiet { Ok(()) } else { args.format.write(out, &parsed) }
        })
    })?;
    Ok(())
}
