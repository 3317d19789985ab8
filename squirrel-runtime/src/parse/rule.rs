//! The link between a grammar and the runtime.

use alloc::boxed::Box;
use core::fmt::{self, Debug, Display, Formatter};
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

    /// The name of the grammar's label at `index`.
    #[doc(hidden)]
    fn label_at(&self, index: u16) -> &str;

    /// The grammar as a table.
    #[doc(hidden)]
    fn program(&self) -> Program<'_>;

    /// The generated code that starts at this rule, if there is any.
    #[doc(hidden)]
    fn matcher<const TREE: bool>(self) -> Option<Matcher<TREE>> {
        None
    }
}

/// A name that none of a grammar's rules has: the error of `FromStr` for its `Rule` enum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownRule {
    name: Box<str>,
}

impl Display for UnknownRule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "the grammar has no rule called {:?}", self.name)
    }
}

impl core::error::Error for UnknownRule {}

/// The one of `rules` that has this `name`.
pub fn find_rule<R: RuleType>(rules: &[R], name: &str) -> Result<R, UnknownRule> {
    let found = rules.iter().find(|rule| rule.name() == name);
    found.copied().ok_or_else(|| UnknownRule { name: name.into() })
}
