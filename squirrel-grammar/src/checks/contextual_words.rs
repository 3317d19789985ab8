//! Words that `@contextual` frees, though nothing would reserve them.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Grammar, Reserved, Role};
use crate::notation::quote;

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for lexicon in &grammar.lexicons {
        let definition = grammar.definition_of(lexicon.rule);
        let Role::Identifier(Reserved::KeywordsBut(free)) = &definition.role else { continue };
        let keywords: FxHashSet<_> =
            lexicon.words.iter().map(|word| word.literal.text.to_lowercase()).collect();
        if let Some(stray) =
            free.iter().find(|literal| !keywords.contains(&literal.text.to_lowercase()))
        {
            let message =
                format!("`@contextual` names {}, which is not a keyword", quote(&stray.text));
            let help = "remove it from the list, or spell it as the grammar's rules do";
            diagnostics.push(Diagnostic::new(Code::Unused, definition.span, message, help));
        }
    }
}
