//! What the checks and the lowering both have to know, found once and written into the model.

mod left_recursion;
pub(crate) mod property;
mod regions;
pub(crate) mod trial;
mod words;

pub use self::left_recursion::LeftCall;
pub(crate) use self::left_recursion::emptiness;
use crate::model::Grammar;

/// Completes a grammar whose names are resolved. Each step rests on those before it.
pub(crate) fn analyse(grammar: &mut Grammar) {
    regions::split_by_region(grammar);
    left_recursion::find_cycles(grammar);
    grammar.lexicons = words::lexicons(grammar);
}
