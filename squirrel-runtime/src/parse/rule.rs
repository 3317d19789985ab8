//! The link between a grammar and the runtime.

use core::fmt::Debug;
use core::hash::Hash;

use crate::matching::native::Matcher;
use crate::program::Program;

/// The rules of one grammar. `grammar!` implements this for each `Rule` enum.
///
/// Use it as a bound, for code that works with any grammar. Do not implement it: its other methods
/// are hidden, and change with the generated code.
pub trait RuleType: Copy + Eq + Hash + Debug + Send + Sync {
    /// The rule's name as the grammar spells it.
    fn name(&self) -> &str;

    /// The rule's place in its grammar.
    #[doc(hidden)]
    fn index(self) -> u16;

    /// The rule at `index` in the same grammar.
    #[doc(hidden)]
    fn sibling(self, index: u16) -> Self;

    /// The grammar as a table.
    #[doc(hidden)]
    fn program(&self) -> Program<'_>;

    /// The generated code that starts at this rule, if there is any.
    #[doc(hidden)]
    fn matcher<const TREE: bool>(self) -> Option<Matcher<TREE>> {
        None
    }
}
