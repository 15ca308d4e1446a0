//! Where something is in a text.

/// How many line ends `text` has.
pub(crate) fn count_lines(text: impl AsRef<[u8]>) -> u64 {
    memchr::memchr_iter(b'\n', text.as_ref()).count() as u64
}

/// Where `inner`, a slice of `outer`, starts in it. `None` for text from elsewhere.
pub(crate) fn offset_in(outer: &str, inner: &str) -> Option<usize> {
    let offset = inner.as_ptr().addr().checked_sub(outer.as_ptr().addr())?;
    (offset + inner.len() <= outer.len()).then_some(offset)
}
