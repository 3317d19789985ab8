//! The rules that the parser calls by itself: it must know which they are, and have no need of
//! arguments.

use rustc_hash::FxHashMap;

use super::names::Names;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Definition, DefinitionId, Role};

pub fn check(names: &Names, definitions: &[Definition], diagnostics: &mut Vec<Diagnostic>) {
    let mut firsts = FxHashMap::default();
    for (id, definition) in names.ids().zip(definitions) {
        let sole = match definition.role {
            Role::Identifier(_) => Some("@identifier"),
            Role::Operator => Some("@operator"),
            _ => None,
        };
        if let Some(attribute) = sole {
            let first = *firsts.entry((definition.language, attribute)).or_insert(definition.span);
            if first != definition.span {
                let message = format!("a grammar has only one `{attribute}` rule");
                let help = "mark this one `@token`";
                let mistake =
                    Diagnostic::new(Code::ConflictingAttributes, definition.span, message, help);
                diagnostics.push(mistake.with_related(first, "this is the first"));
            }
        }
        if !names.rule(id).parameters.is_empty() {
            diagnostics.extend(check_parameters(id, definition));
        }
    }
}

fn check_parameters(id: DefinitionId, definition: &Definition) -> Option<Diagnostic> {
    const MARK_ANOTHER: &str = "mark a rule that uses this one instead";
    let (what, help) = match definition.role {
        Role::Trivia => ("a `@trivia` rule", MARK_ANOTHER),
        Role::Identifier(_) => ("the `@identifier` rule", MARK_ANOTHER),
        Role::Operator => ("the `@operator` rule", MARK_ANOTHER),
        _ if id.0 == 0 => ("the start rule", "the first rule is the start rule: put another first"),
        _ => return None,
    };
    let message = format!("{what} cannot have parameters");
    Some(Diagnostic::new(Code::MisplacedParameters, definition.span, message, help))
}
