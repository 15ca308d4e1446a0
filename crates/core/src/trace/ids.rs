//! The numbers that stand for names and values in one trace.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EventId(pub(super) u16);

impl EventId {
    /// Stands in an instant that the log lists without any event. Its name is empty.
    pub const NOTHING: Self = Self(0);

    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// The name of a piece of data. Arguments without names are the fields `1`, `2`, ….
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FieldId(pub(super) u32);

/// A piece of data. Values are text, and equal when their text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ValueId(pub(super) u32);

impl ValueId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
