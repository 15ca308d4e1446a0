//! The log's own text, which is not kept while it is read and so is read again.

use std::io::Read;

use soloist_core::diagnostic::Result;

use crate::Settings;
use crate::places::count_lines;
use crate::source::{Cut, Source};

/// In bytes. A longer line is cut, and ends in `…`.
const LONGEST_LINE: usize = 2_000;

/// The lines with these numbers, from 1 and ascending, as far as the file has them.
///
/// # Errors
/// A file that cannot be read, or has a line past the limit on a record.
pub fn lines_of(
    input: impl Read + Send,
    settings: &Settings,
    numbers: &[u64],
) -> Result<Vec<(u64, String)>> {
    let mut source = Source::open(Box::new(input), None, settings)?;
    let (mut found, mut block, mut first) = (Vec::new(), String::new(), 1);
    let mut wanted = numbers.iter().copied().peekable();
    while wanted.peek().is_some() && source.next_block(Cut::LINES, &mut block)? {
        let next = first + count_lines(&block);
        if wanted.peek().is_some_and(|&number| number <= next) {
            for (number, line) in (first..).zip(block.lines()) {
                if wanted.next_if_eq(&number).is_some() {
                    let kept = &line[..line.floor_char_boundary(LONGEST_LINE)];
                    found.push((number, format!("{kept}{}", if kept == line { "" } else { "…" })));
                }
            }
        }
        first = next;
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Reader;

    #[test]
    fn a_records_line_is_found_however_the_file_was_saved() {
        let rows = (2..=60_000).map(|line| format!("{line},é{}\n", line % 7));
        let text = "time,event\n".to_owned() + &rows.collect::<String>();
        let utf_16 =
            "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
        let [windows, old_mac] = ["\r\n", "\r"].map(|end| text.replace('\n', end).into_bytes());
        for bytes in [windows, old_mac, utf_16.collect(), text.trim_end().into()] {
            let settings = Settings::default();
            let trace = Reader::new(&settings).read(&bytes[..]).unwrap().trace;
            let numbers = [0, 29_998, 59_998].map(|record| trace.line(record));
            let lines = lines_of(&bytes[..], &settings, &numbers).unwrap();
            assert_eq!(
                Vec::from_iter(lines.iter().map(|line| &*line.1)),
                ["2,é2", "30000,é5", "60000,é3"]
            );
        }
    }
}
