//! Finds where records start without reading them, so that a long text can be read in blocks.

/// Whether `@` and a time come first on the line that `text` starts with.
pub fn starts_record(text: &str) -> bool {
    let spaces = |c: char| c.is_whitespace() && c != '\n';
    let time = text.trim_start_matches(spaces).strip_prefix('@');
    time.is_some_and(|time| {
        time.trim_start_matches(spaces).starts_with(|c: char| c.is_ascii_digit() || c == '-')
    })
}

/// The start of the last line at which a block may start.
///
/// A record may go on over several lines, so only the next one shows that it has ended.
pub fn last_block_start(text: &str) -> Option<usize> {
    let mut starts = memchr::memrchr_iter(b'\n', text.as_bytes()).map(|end| end + 1);
    let mut records = starts.by_ref().filter(|&start| starts_record(&text[start..]));
    let last = records.next()?;
    // A block with a command that stops MonPoly must also show that a record follows it.
    let follows_command = |start: usize| text[..start].trim_end().ends_with('<');
    Some(if follows_command(last) { records.next().unwrap_or(last) } else { last })
}
