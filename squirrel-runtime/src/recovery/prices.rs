//! What it costs to say that an element is missing at some place.

use alloc::vec::Vec;

use super::costs::{self, Cost};
use super::missing::{Need, Offer};
use super::spelling::{is_mark_slip, is_slip};
use super::usage::{Shape, Usage};

/// A place for an element, and the text around it.
pub(super) struct Slot<'i> {
    pub(super) before: Shape,
    pub(super) after: Shape,
    /// The text that is skipped for it, and the first token of that.
    pub(super) replaced: &'i str,
    pub(super) first_replaced: &'i str,
    pub(super) rest_of_line: &'i str,
    pub(super) ends_line: bool,
    /// Whether no other element is put in before it.
    pub(super) is_first: bool,
    pub(super) takes_only_closers: bool,
}

pub(super) struct Price {
    /// The index of the offer.
    pub(super) offer: usize,
    pub(super) cost: Cost,
    /// What it costs if more is put in after it.
    pub(super) to_grow: Cost,
}

impl Slot<'_> {
    /// The price of each of the `offers` that suits, on top of `base`, with the cheapest last.
    pub(super) fn prices(&self, offers: &[Offer<'_>], base: Cost, usage: &Usage) -> Vec<Price> {
        let mut suited = Vec::with_capacity(offers.len());
        for (index, offer) in offers.iter().enumerate().filter(|(_, offer)| self.suits(offer)) {
            let (own, odd_after) = self.cost_of(offer, usage);
            suited.push((own + odd_after, index as u32, odd_after));
        }
        suited.sort_unstable();
        // The more ways there are to go on, the less likely is each. Owed ones are counted apart.
        let (mut sequels, mut rivals) = (Vec::with_capacity(suited.len()), [0; 2]);
        let price = |(cost, index, odd_after): (Cost, u32, Cost)| {
            let Offer { need, sequel, .. } = offers[index as usize];
            let cost = base
                + cost
                + if sequels.contains(&sequel) {
                    costs::ALIKE
                } else {
                    sequels.push(sequel);
                    let rivals = &mut rivals[usize::from(need == Need::Owed)];
                    *rivals += 1;
                    costs::RIVAL * (*rivals - 1)
                };
            // What follows a guess is more guesswork. The only way to go on is no guess.
            let within_line = if offers.len() > 1 { costs::GUESSWORK } else { costs::ALSO_MISSING };
            let growth = Cost::from(!self.ends_line) * within_line
                + Cost::from(need != Need::Owed) * costs::GUESSWORK;
            Price { offer: index as usize, cost, to_grow: cost - odd_after + growth }
        };
        let mut prices: Vec<_> = suited.into_iter().map(price).collect();
        prices.sort_by_key(|price| price.cost);
        prices.reverse();
        prices
    }

    fn suits(&self, Offer { element, need, is_opener, .. }: &Offer<'_>) -> bool {
        // A token that would be put back where it was is no part of the error.
        !(self.is_first && self.first_replaced == element.text)
            && (!self.takes_only_closers || matches!(need, Need::Owed | Need::Separator))
            && (!is_opener || self.rest_of_line.matches(&*element.text).count() % 2 == 1)
    }

    /// What the offer costs by itself, and how odd it is before what follows.
    fn cost_of(&self, Offer { element, need, .. }: &Offer<'_>, usage: &Usage) -> (Cost, Cost) {
        let text = &*element.text;
        if self.is_first
            && !self.replaced.is_empty()
            && (is_slip(self.replaced, text) || is_mark_slip(self.replaced, text))
        {
            return (costs::STEP, 0);
        }
        let odd_before = usage.oddity(self.before, usage.first_of(text));
        let odd_after = usage.oddity(usage.last_of(text), self.after);
        let further = if self.is_first { 0 } else { costs::ALSO_MISSING };
        match need {
            Need::Phrase => (costs::OPTIONAL + further + costs::OWED, 0),
            Need::Owed if self.ends_line && !self.is_first => (costs::UNTYPED, 0),
            Need::Owed if self.ends_line => (costs::OWED, 0),
            Need::Owed => (costs::OWED + odd_before / 4, odd_after / 4),
            Need::Separator => (costs::SEPARATOR + further + odd_before / 2, odd_after / 2),
            Need::Optional(more) => {
                (costs::OPTIONAL + further + odd_before + more.min(&4), odd_after)
            }
        }
    }
}
