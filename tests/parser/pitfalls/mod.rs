//! Faults that users of other parser generators have reported. Those that are diagnostics are
//! tested in `squirrel-grammar` and in `tests/ui`.

mod errors;
mod grammars;
mod imports;
mod layout;
mod meaning;
