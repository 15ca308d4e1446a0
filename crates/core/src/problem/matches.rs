//! The occurrences that a selector matches.

use std::borrow::Cow;

use super::matching::Matcher;
use crate::syntax::ast::Selector;
use crate::trace::Trace;

/// Some occurrences in order, and the position of each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Matches<'a> {
    pub positions: Cow<'a, [u32]>,
    pub occurrences: Cow<'a, [u32]>,
}

impl Matches<'_> {
    /// A variable matches any value here.
    pub fn of_selector(selector: &Selector, trace: &Trace) -> Self {
        let each =
            selector.patterns().map(|pattern| Self::of(&Matcher::new(trace, pattern), trace));
        Self::any_of(each.collect(), trace)
    }

    /// The position of each record that any of these matches, in one pass.
    pub fn positions_of_any(matchers: &[&Matcher], trace: &Trace) -> Vec<u32> {
        let (mut positions, mut last_head) = (Vec::new(), None);
        for (position, occurrence) in trace.occurrences() {
            if matchers.iter().any(|matcher| matcher.matches(trace, occurrence)) {
                let head = Some(trace.head(occurrence));
                positions.extend((head != last_head).then_some(position as u32));
                last_head = head;
            }
        }
        positions
    }

    pub fn of(matcher: &Matcher, trace: &Trace) -> Self {
        let narrow = |(position, occurrence)| (position as u32, occurrence as u32);
        Self::from_pairs(matcher.occurrences(trace).map(narrow))
    }

    /// A record counts once, even where two of these have it under different names.
    pub fn any_of(mut alternatives: Vec<Self>, trace: &Trace) -> Self {
        if alternatives.len() == 1 {
            return alternatives.remove(0);
        }
        let head =
            |(position, occurrence): (u32, u32)| (position, trace.head(occurrence as usize) as u32);
        Self::sorted(alternatives.iter().flat_map(Self::iter).map(head).collect())
    }

    /// Each position with its occurrence.
    pub fn iter(&self) -> impl Iterator<Item = (u32, u32)> {
        self.positions.iter().copied().zip(self.occurrences.iter().copied())
    }

    /// An occurrence in both, as `[1, 1.0]` is, counts once.
    pub(super) fn union(self, other: Self) -> Self {
        Self::sorted(self.iter().chain(other.iter()).collect())
    }

    fn sorted(mut pairs: Vec<(u32, u32)>) -> Self {
        // This sort merges the runs that it finds.
        pairs.sort_by_key(|&(_, occurrence)| occurrence);
        pairs.dedup();
        Self::from_pairs(pairs.into_iter())
    }

    fn from_pairs(pairs: impl Iterator<Item = (u32, u32)>) -> Self {
        let (positions, occurrences): (Vec<_>, Vec<_>) = pairs.unzip();
        Self { positions: positions.into(), occurrences: occurrences.into() }
    }
}
