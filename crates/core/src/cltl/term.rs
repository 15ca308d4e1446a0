//! Arithmetic temporal terms.

use std::ops::{Add, Mul, Sub};

use super::{AtomId, CounterId, Id};
use crate::time::Ticks;

/// When a counter is read, from the present.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shift {
    /// `X`
    Next,
    /// `Y^k`, which reads time 0 for any time before it. `Y^0` is the present.
    Ago(Ticks),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Constant(i128),
    /// `t`, the present time.
    Now,
    Counter(CounterId, Shift),
    /// `#p`: how often the event occurs at the present time; with a weight, what those add.
    Occurrences(AtomId),
    Sum(Vec<Term>),
    Difference(Box<Term>, Box<Term>),
    /// The left factor is a constant or [`Term::Occurrences`].
    Product(Box<Term>, Box<Term>),
    Minimum(Box<Term>, Box<Term>),
    If(Id, Box<Term>, Box<Term>),
}

impl CounterId {
    pub fn now(self) -> Term {
        self.ago(0)
    }

    pub fn next(self) -> Term {
        Term::Counter(self, Shift::Next)
    }

    /// `X(c) − Y^{K−1}(c)`
    pub(crate) fn gain(self, window: Ticks) -> Term {
        self.next() - self.ago(window.0 - 1)
    }

    pub fn ago(self, ticks: u64) -> Term {
        Term::Counter(self, Shift::Ago(Ticks(ticks)))
    }
}

impl Term {
    pub(crate) fn choose(condition: Id, then: Self, otherwise: Self) -> Self {
        Self::If(condition, Box::new(then), Box::new(otherwise))
    }

    /// This term and all within it, left to right.
    pub fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            match term {
                Self::Constant(_) | Self::Now | Self::Counter(..) | Self::Occurrences(_) => {}
                Self::Sum(terms) => pending.extend(terms.iter().rev()),
                Self::Difference(left, right)
                | Self::Product(left, right)
                | Self::Minimum(left, right)
                | Self::If(_, left, right) => pending.extend([&**right, &**left]),
            }
            Some(term)
        })
    }
}

impl From<i128> for Term {
    fn from(value: i128) -> Self {
        Self::Constant(value)
    }
}

impl<T: Into<Term>> Add<T> for Term {
    type Output = Self;

    fn add(self, other: T) -> Self {
        Self::Sum(vec![self, other.into()])
    }
}

impl<T: Into<Term>> Sub<T> for Term {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        Self::Difference(Box::new(self), Box::new(other.into()))
    }
}

impl Mul for Term {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self == Self::Constant(1) {
            other
        } else {
            Self::Product(Box::new(self), Box::new(other))
        }
    }
}
