//! A part of a formula, with where it was written.

use std::hash::{Hash, Hasher};

use crate::diagnostic::Span;

/// Something with its place in the source. The place takes no part in equality.
#[derive(Clone, Copy, Debug)]
pub struct Spanned<T> {
    pub item: T,
    pub span: Span,
}

impl<T: PartialEq> PartialEq for Spanned<T> {
    fn eq(&self, other: &Self) -> bool {
        self.item == other.item
    }
}

impl<T: Eq> Eq for Spanned<T> {}

impl<T: Hash> Hash for Spanned<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.item.hash(state);
    }
}
