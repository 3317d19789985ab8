//! From the skeleton of a parse to the whole tree, and the stretches that it has.

use alloc::vec::Vec;

use super::change::Change;
use crate::matching::reuse::{Kept, Note};
use crate::program::Kind;
use crate::tree::flat::{Edge, Flat, Splice};

/// How to make the new tree of the old, and its stretches. The `old` ones have been shifted for
/// `change`, and their records have not.
pub(super) fn flesh_out(
    skeleton: &Flat,
    notes: &[Note],
    old: &[Kept],
    change: &Change,
) -> (Splice, Vec<Kept>) {
    let (mut splice, mut stretches) =
        (Splice::default(), Vec::with_capacity(old.len() + notes.len()));
    let note = |index: usize| match skeleton.records()[index].kind {
        Kind::Stretch(number) => Some(&notes[u32::from(number) as usize]),
        _ => None,
    };
    // Per open record, how many records and stretches come before it.
    let mut open = Vec::new();
    for edge in skeleton.edges(skeleton.root()) {
        match edge {
            Edge::Enter(index) => {
                open.push((splice.length, stretches.len()));
                match note(index) {
                    Some(&Note::Matched(stretch)) => {
                        stretches.push(Kept {
                            stretch,
                            first_record: splice.length as u32,
                            records: 0,
                            inner: 0,
                        });
                    }
                    Some(Note::Reused(kept)) => {
                        reuse(&old[kept.clone()], change, &mut splice, &mut stretches)
                    }
                    None => {}
                }
            }
            Edge::Leave(index) => {
                let (mark, place) = open.pop().unwrap_or_default();
                match note(index) {
                    Some(Note::Matched(_)) => {
                        stretches[place].records = (splice.length - mark) as u32;
                        stretches[place].inner = (stretches.len() - place - 1) as u32;
                    }
                    Some(Note::Reused(_)) => {}
                    None => splice.close(skeleton.records()[index], mark),
                }
            }
        }
    }
    debug_assert!(stretches.is_sorted_by(|one, next| one.stretch.start < next.stretch.start));
    (splice, stretches)
}

/// Takes over the records of `kept`, whose outermost are neighbours in the new tree.
fn reuse(mut kept: &[Kept], change: &Change, splice: &mut Splice, stretches: &mut Vec<Kept>) {
    while let Some(first) = kept.first() {
        let is_after = |kept: &Kept| kept.stretch.start as usize >= change.new_end();
        // As many as were neighbours in the old tree too, on one side of the edit.
        let (mut count, mut end) = (0, first.first_record);
        while let Some(next) =
            kept.get(count).filter(|it| it.first_record == end && is_after(it) == is_after(first))
        {
            (count, end) = (count + 1 + next.inner as usize, end + next.records);
        }
        let moved = (splice.length as u32).wrapping_sub(first.first_record);
        let at_new_place =
            |kept: &Kept| Kept { first_record: kept.first_record.wrapping_add(moved), ..*kept };
        stretches.extend(kept[..count].iter().map(at_new_place));
        let distance = if is_after(first) { change.distance() } else { 0 };
        splice.keep(first.first_record as usize..end as usize, distance);
        kept = &kept[count..];
    }
}
