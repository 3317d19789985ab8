//! Passing captures to the rules whose arguments refer to them.
//!
//! In `$a:X $b:Y $c:Z Body($a $c)` the argument is `$2 $0`, counting outwards from the call. `Body`
//! is given just those two captures, and its argument becomes `$1 $0`. It no longer depends on where
//! the call stands, so a recursive rule that passes it on unchanged calls the same instance.

use crate::model::{Expr, ExprKind};

/// Makes `arguments` refer to only the captures that they need, as if no others were in scope.
///
/// Returns how far out each of those was, outermost first.
pub fn lift(arguments: &mut [Expr]) -> Vec<usize> {
    let mut needed = Vec::new();
    for argument in &mut *arguments {
        renumber(argument, 0, &mut |distance| {
            needed.push(distance);
            distance
        });
    }
    needed.sort_unstable();
    needed.dedup();
    for argument in arguments {
        renumber(argument, 0, &mut |distance| needed.partition_point(|&other| other < distance));
    }
    needed.reverse();
    needed
}

/// Fits a lifted `argument` to a place where its rule has made `count` captures of its own.
pub fn step_over(argument: &mut Expr, count: usize) {
    renumber(argument, 0, &mut |distance| distance + count);
}

/// Changes each reference to a capture outside `expr` and the `inner` ones around it.
fn renumber(expr: &mut Expr, mut inner: usize, change: &mut dyn FnMut(usize) -> usize) {
    let distances = match &mut expr.kind {
        ExprKind::BackReference(distance) => std::slice::from_mut(distance),
        ExprKind::Call { captures, .. } => captures,
        _ => &mut [][..],
    };
    for distance in distances.iter_mut().filter(|distance| **distance >= inner) {
        *distance = inner + change(*distance - inner);
    }
    for child in expr.children_mut() {
        renumber(child, inner, change);
        inner += usize::from(matches!(child.kind, ExprKind::Capture(_)));
    }
}
