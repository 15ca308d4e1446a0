//! Finds the character set of a log, and decodes it.

use std::mem;

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::trace::excerpt;

use super::platform::Decoder;
use crate::{about_log, about_setting};

const WESTERN: &str = "windows-1252";

pub(super) struct Charset {
    /// `None` for UTF-8, which is checked in place.
    decoder: Option<Decoder>,
    /// The start of a UTF-8 character that the last block ended in.
    unfinished: Vec<u8>,
    /// The code page taken for bytes that were not UTF-8.
    guessed: Option<String>,
}

impl Charset {
    /// A byte-order mark counts most, then the user's `label`, then an XML declaration.
    pub fn find(head: &[u8], label: Option<&str>) -> Result<Self> {
        let label = match head {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err(about_log("the log is in UTF-32").hint("save it as UTF-8"));
            }
            [0xef, 0xbb, 0xbf, ..] => None,
            [0xff, 0xfe, ..] => Some("utf-16le"),
            [0xfe, 0xff, ..] => Some("utf-16be"),
            _ if label.is_some() => label,
            [1..=0x7f, 0, 1..=0xff, 0, ..] => Some("utf-16le"),
            [0, 1..=0x7f, 0, 1..=0xff, ..] => Some("utf-16be"),
            _ => declared(head),
        };
        let decoder = label.map(|label| {
            Decoder::new(label).ok_or_else(|| {
                about_setting(format!("the character set `{}` is unknown", excerpt(label)))
                    .hint("give --charset a name such as utf-8, windows-1250 or shift_jis")
            })
        });
        let decoder = decoder.transpose()?.filter(|decoder| decoder.name() != "utf-8");
        Ok(Self { decoder, unfinished: Vec::new(), guessed: None })
    }

    pub fn name(&self) -> String {
        let given = self.decoder.as_ref().map(Decoder::name);
        given.or_else(|| self.guessed.clone()).unwrap_or_else(|| "utf-8".into())
    }

    pub fn note(&self) -> Option<Diagnostic> {
        let note =
            about_log(format!("text that is not UTF-8 was read as {}", self.guessed.as_ref()?));
        Some(note.hint("if names look wrong, give the code page with --charset"))
    }

    /// Decodes what `read` appends to a buffer, adds it to `text`, and returns whether there is more.
    pub fn extend(
        &mut self,
        text: &mut String,
        read: impl FnOnce(&mut Vec<u8>) -> Result<bool>,
    ) -> Result<bool> {
        if let Some(decoder) = &mut self.decoder {
            let mut bytes = Vec::new();
            let more = read(&mut bytes)?;
            decoder.decode(&bytes, !more, text);
            return Ok(more);
        }
        let mut bytes = mem::take(text).into_bytes();
        let old = bytes.len();
        bytes.append(&mut self.unfinished);
        let more = read(&mut bytes)?;
        if more {
            self.unfinished = bytes.split_off(bytes.len() - unfinished_length(&bytes[old..]));
        }
        match String::from_utf8(bytes) {
            Ok(valid) => *text = valid,
            Err(error) => {
                let (old, new) = error.as_bytes().split_at(old);
                text.push_str(&String::from_utf8_lossy(old));
                self.mend(new, more, text)?;
            }
        }
        Ok(more)
    }

    /// Decodes bytes that should have been UTF-8.
    fn mend(&mut self, bytes: &[u8], more: bool, text: &mut String) -> Result<()> {
        let invalid: Vec<u8> =
            bytes.utf8_chunks().flat_map(|chunk| chunk.invalid()).copied().collect();
        let western = Decoder::new(WESTERN)
            .filter(|_| self.guessed.is_some() || is_western(bytes, invalid.len()));
        if let Some(mut western) = western {
            // Only the odd bytes are decoded, so that UTF-8 around them stays whole.
            let mut mended = String::new();
            western.decode(&invalid, true, &mut mended);
            let mut mended = mended.chars();
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(mended.by_ref().take(chunk.invalid().len()));
            }
            self.guessed = Some(WESTERN.into());
            return Ok(());
        }
        let mut decoder = Decoder::guess(bytes).ok_or_else(|| {
            about_log("the log is neither in UTF-8 nor in a Western code page")
                .hint("give its code page with --charset, such as windows-1251 or shift_jis")
        })?;
        decoder.decode(&[bytes, &mem::take(&mut self.unfinished)].concat(), !more, text);
        self.guessed = Some(decoder.name());
        self.decoder = Some(decoder);
        Ok(())
    }
}

/// The label in `<?xml … encoding="…"?>`. Bytes that spell it in ASCII are not UTF-16.
fn declared(head: &[u8]) -> Option<&str> {
    let rest = head.strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(&rest[..memchr::memchr(b'>', rest)?]).ok()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    (!label.to_lowercase().starts_with("utf")).then_some(label)
}

/// How many bytes at the end may be the start of a character that goes on.
fn unfinished_length(bytes: &[u8]) -> usize {
    let start = bytes.iter().rev().take(3).position(|&byte| byte & 0xc0 != 0x80);
    start.filter(|&back| bytes[bytes.len() - 1 - back] >= 0xc0).map_or(0, |back| back + 1)
}

/// Western accents stand alone among plain letters, while other scripts fill whole words.
/// A few stray bytes in UTF-8 count as Western too.
fn is_western(bytes: &[u8], invalid: usize) -> bool {
    let (mut high, mut foreign) = (0, 0);
    for run in bytes.split(u8::is_ascii) {
        high += run.len();
        if run.len() > 3 || matches!(run, [0x81..=0x83 | 0x88..=0x89 | 0x8d | 0x8f | 0x90, ..]) {
            foreign += run.len();
        }
    }
    2 * foreign < high || 8 * invalid < high
}
