//! Kleene's three values, in which "and" is the least and "or" the greatest.

use std::ops::Not;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    False,
    Undecided,
    True,
}

impl From<bool> for Truth {
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Undecided => Self::Undecided,
            Self::True => Self::False,
        }
    }
}

impl Truth {
    /// From whether it holds possibly, and whether surely.
    pub fn of_sides(possibly: bool, surely: bool) -> Self {
        assert!(possibly || !surely, "what is sure is possible");
        if possibly == surely { surely.into() } else { Self::Undecided }
    }

    pub(super) fn any(truths: impl IntoIterator<Item = Self>) -> Self {
        let mut greatest = Self::False;
        for truth in truths {
            greatest = greatest.max(truth);
            if greatest == Self::True {
                break;
            }
        }
        greatest
    }

    pub(super) fn all(truths: impl IntoIterator<Item = Self>) -> Self {
        !Self::any(truths.into_iter().map(Self::not))
    }

    pub(super) fn and(self, other: impl FnOnce() -> Self) -> Self {
        if self == Self::False { self } else { self.min(other()) }
    }
}
