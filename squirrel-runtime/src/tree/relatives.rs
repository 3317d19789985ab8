//! What a record does not link to: its parent, its label, its first descendant and its errors.
//!
//! Each can be found by a walk, which is nearly always short, or in a table, which takes a pass
//! over the whole tree. An editor asks a few questions of each new tree, and a compiler asks them of
//! every node. So walks are charged for, and the table is built once they have cost as much as it
//! does. Any series of questions then takes time in proportion to its length plus the tree's size.

use alloc::vec;
use alloc::vec::Vec;

use super::flat::{Edge, Held};
use super::once::Earned;
use crate::program::Kind;

/// A walk of so many steps is as good as a look-up, and is not charged for.
const FREE_STEPS: usize = 32;

#[derive(Default)]
pub(super) struct Relatives(Earned<Table>);

/// What holds a record.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Holder {
    /// The nearest visible ancestor. The root is its own.
    pub(super) parent: u32,
    /// The innermost label between the two.
    pub(super) label: Option<u16>,
}

struct Table {
    holders: Vec<Holder>,
    /// Per record, the first of its subtree.
    firsts: Vec<u32>,
    /// The records of skipped text and missing elements, in order.
    errors: Vec<u32>,
}

impl Relatives {
    pub(super) fn holder(&self, flat: &Held<'_>, index: usize) -> Holder {
        if let Some(table) = self.table(flat) {
            return table.holders[index];
        }
        let mut holder = Holder { parent: index as u32, label: None };
        // An invisible record that the walk has entered comes after `index`, and does not hold it.
        let (mut entered, mut steps) = (0, 0);
        for edge in flat.onwards(index) {
            steps += 1;
            let (Edge::Enter(other) | Edge::Leave(other)) = edge;
            match (edge, flat.records()[other].kind) {
                (Edge::Enter(_), kind) => entered += usize::from(!kind.is_visible()),
                _ if entered > 0 => entered -= 1,
                (_, Kind::Field(label)) => holder.label = holder.label.or(Some(label)),
                (_, Kind::Transparent | Kind::Mistake(_)) => {}
                _ => {
                    holder.parent = other as u32;
                    break;
                }
            }
        }
        self.charge(steps);
        holder
    }

    /// The first record of the subtree at `index`.
    pub(super) fn first(&self, flat: &Held<'_>, index: usize) -> usize {
        if let Some(table) = self.table(flat) {
            return table.firsts[index] as usize;
        }
        let (mut first, mut steps) = (index, 0);
        while let Some(child) = flat.first_child(first) {
            (first, steps) = (child, steps + 1);
        }
        self.charge(steps);
        first
    }

    /// Whether the subtree at `index` has skipped text or a missing element.
    pub(super) fn has_errors(&self, flat: &Held<'_>, index: usize) -> bool {
        let first = self.first(flat, index);
        if let Some(Table { errors, .. }) = self.table(flat) {
            let next = errors.get(errors.partition_point(|&error| (error as usize) < first));
            return next.is_some_and(|&error| error as usize <= index);
        }
        // Most errors that a node only touches are at its end.
        let subtree = &flat.records()[first..=index];
        let found = subtree.iter().rev().position(|record| record.kind.is_error());
        self.charge(found.unwrap_or(subtree.len()));
        found.is_some()
    }

    fn charge(&self, steps: usize) {
        if steps > FREE_STEPS {
            self.0.charge(steps);
        }
    }

    fn table(&self, flat: &Held<'_>) -> Option<&Table> {
        self.0.get(2 * flat.records().len(), || Table::new(flat))
    }
}

impl Table {
    fn new(flat: &Held<'_>) -> Self {
        let records = flat.records();
        let mut holders = vec![Holder::default(); records.len()];
        let mut current = Holder { parent: flat.root() as u32, label: None };
        for edge in flat.edges(flat.root()) {
            match edge {
                Edge::Enter(index) => {
                    holders[index] = current;
                    match records[index].kind {
                        Kind::Field(label) => current.label = Some(label),
                        Kind::Transparent | Kind::Mistake(_) => {}
                        _ => current = Holder { parent: index as u32, label: None },
                    }
                }
                Edge::Leave(index) => current = holders[index],
            }
        }
        let (mut firsts, mut errors) = (Vec::with_capacity(records.len()), Vec::new());
        for (index, record) in records.iter().enumerate() {
            firsts.push(flat.first_child(index).map_or(index as u32, |child| firsts[child]));
            errors.extend(record.kind.is_error().then_some(index as u32));
        }
        Self { holders, firsts, errors }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::flat::Flat;
    use crate::tree::record::Record;

    /// A tree of records of every kind, whose shape `seed` decides.
    fn random(mut seed: u64, size: usize) -> Held<'static> {
        let mut next = |bound: usize| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 33) as usize % bound
        };
        let (mut records, mut firsts) = (Vec::new(), Vec::new());
        for index in 0..size {
            let kinds = [Kind::Rule(0), Kind::Field(index as u16), Kind::Transparent];
            let children = next(3).min(firsts.len());
            let first = firsts.drain(firsts.len() - children..).next().unwrap_or(index);
            let kind = if children == 0 && next(4) == 0 { Kind::Skipped } else { kinds[next(3)] };
            records.push(Record::new(kind, 0..0, index - first));
            firsts.push(first);
        }
        records.push(Record::new(Kind::Rule(0), 0..0, size));
        Flat::new(records).owned()
    }

    fn ask(relatives: &Relatives, flat: &Held<'_>, index: usize) -> (Holder, usize, bool) {
        let has_errors = relatives.has_errors(flat, index);
        (relatives.holder(flat, index), relatives.first(flat, index), has_errors)
    }

    #[test]
    fn walks_agree_with_the_table() {
        for flat in (0..200).map(|seed| random(seed, 40)) {
            let tabled = Relatives::default();
            tabled.charge(usize::MAX);
            for index in 0..=flat.root() {
                assert_eq!(ask(&Relatives::default(), &flat, index), ask(&tabled, &flat, index));
            }
        }
    }

    #[test]
    fn one_question_builds_no_table_and_many_walk_no_more_than_it_costs() {
        const SIZE: usize = 10_000;
        let wide = (0..SIZE).map(|_| 0).chain([SIZE]);
        for sizes in [wide.collect::<Vec<_>>(), (0..=SIZE).collect()] {
            let records = sizes.iter().map(|&size| Record::new(Kind::Rule(0), 0..0, size));
            let (flat, relatives) = (Flat::new(records.collect()).owned(), Relatives::default());
            ask(&relatives, &flat, SIZE / 2);
            assert!(relatives.table(&flat).is_none());
            (0..=SIZE).for_each(|index| _ = ask(&relatives, &flat, index));
            assert!(relatives.table(&flat).is_some());
            assert!(relatives.0.charged() < 4 * SIZE);
        }
    }
}
