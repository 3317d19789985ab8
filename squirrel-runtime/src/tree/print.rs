//! Trees as text.

use core::fmt::{self, Debug, Display, Formatter};

use super::{Node, Step, Tree};
use crate::RuleType;
use crate::program::Kind;

/// Deeper lines give their depth as a number, which keeps the output linear in the tree's size.
const MOST_INDENTS: usize = 40;

/// The node on one line: its rule and its span.
impl<R: RuleType> Debug for Node<'_, '_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.rule(), self.record().kind) {
            (Some(rule), _) => f.write_str(rule.name())?,
            (None, Kind::Missing(symbol) | Kind::MissingNode(symbol)) => {
                let expected = self.tree().start_rule.program().expected(symbol.into());
                write!(f, "<missing {expected}>")?;
            }
            (None, _) => f.write_str("<skipped>")?,
        }
        write!(f, " {:?}", self.span())
    }
}

/// The node and all below it, one per line, with the text of those that have no children.
impl<R: RuleType> Display for Node<'_, '_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for step in self.walk() {
            let Step::Enter(node) = step else {
                depth -= 1;
                continue;
            };
            if depth > 0 {
                write!(f, "\n{:1$}", "", 2 * MOST_INDENTS.min(depth))?;
            }
            if depth > MOST_INDENTS {
                write!(f, "[{depth}] ")?;
            }
            write!(f, "{node:?}")?;
            if !node.is_missing() && node.children().next().is_none() {
                write!(f, " {:?}", node.text())?;
            }
            depth += 1;
        }
        Ok(())
    }
}

impl<R: RuleType> Display for Tree<'_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl<R: RuleType> Debug for Tree<'_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
