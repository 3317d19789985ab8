//! Sets of rules.
//!
//! They are sorted lists, since B-trees would add an eighth to the code that each user has to compile
//! for this crate.

use std::ops::Deref;

use crate::model::DefinitionId;

/// The rules that nodes can be of, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Kinds(Vec<DefinitionId>);

impl Kinds {
    pub(super) fn only(kind: DefinitionId) -> Self {
        Self(vec![kind])
    }

    pub(super) fn add(&mut self, others: &Self) {
        for &kind in &others.0 {
            if let Err(place) = self.0.binary_search(&kind) {
                self.0.insert(place, kind);
            }
        }
    }

    pub(super) fn is_superset(&self, others: &Self) -> bool {
        others.iter().all(|kind| self.binary_search(kind).is_ok())
    }
}

impl Deref for Kinds {
    type Target = [DefinitionId];

    fn deref(&self) -> &[DefinitionId] {
        &self.0
    }
}
