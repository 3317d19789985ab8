//! Sets of characters.

/// A set of characters, held as sorted inclusive ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet {
    ranges: Vec<(char, char)>,
}

impl CharSet {
    /// Every character.
    pub fn any() -> Self {
        Self { ranges: vec![('\0', char::MAX)] }
    }

    /// One character.
    pub fn single(character: char) -> Self {
        Self { ranges: vec![(character, character)] }
    }

    /// The union of inclusive ranges, given in any order. Backward ranges are empty.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        let mut sorted: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        sorted.sort();
        let mut ranges: Vec<(char, char)> = Vec::new();
        for (low, high) in sorted {
            match ranges.last_mut() {
                Some((_, last)) if after(*last).is_none_or(|next| low <= next) => {
                    *last = high.max(*last);
                }
                _ => ranges.push((low, high)),
            }
        }
        Self { ranges }
    }

    /// The inclusive ranges, in order.
    pub fn ranges(&self) -> &[(char, char)] {
        &self.ranges
    }

    /// Whether the set has no members.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Whether `character` is a member.
    pub fn contains(&self, character: char) -> bool {
        let index = self.ranges.partition_point(|&(_, high)| high < character);
        self.ranges.get(index).is_some_and(|&(low, _)| low <= character)
    }

    /// Whether every member is also a member of `other`.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.ranges.iter().all(|&(low, high)| {
            let index = other.ranges.partition_point(|&(_, last)| last < high);
            other.ranges.get(index).is_some_and(|&(first, _)| first <= low)
        })
    }

    /// The characters in either set.
    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.ranges.iter().chain(&other.ranges).copied())
    }

    /// The characters in this set and not in `other`.
    pub fn difference(&self, other: &Self) -> Self {
        self.complement().union(other).complement()
    }

    /// The characters not in this set.
    pub fn complement(&self) -> Self {
        let mut ranges = Vec::new();
        let mut gap_start = Some('\0');
        for &(low, high) in &self.ranges {
            ranges.extend(gap_start.zip(before(low)));
            gap_start = after(high);
        }
        ranges.extend(gap_start.map(|start| (start, char::MAX)));
        Self { ranges }
    }
}

fn after(character: char) -> Option<char> {
    (character..=char::MAX).nth(1)
}

fn before(character: char) -> Option<char> {
    ('\0'..character).next_back()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_merge_across_the_surrogate_gap() {
        let set = CharSet::from_ranges([('\u{e000}', char::MAX), ('\0', '\u{d7ff}')]);
        assert_eq!(set, CharSet::any());
        assert!(set.complement().is_empty());
    }

    #[test]
    fn difference_cuts_a_hole() {
        let set = CharSet::from_ranges([('a', 'z')]).difference(&CharSet::single('m'));
        assert_eq!(set.ranges(), [('a', 'l'), ('n', 'z')]);
        assert!(set.contains('l') && !set.contains('m'));
    }
}
