//! Links to the page, which carry the whole of the user's work in their fragment.
//!
//! A fragment is its version, a point and then, in unpadded base64url, the CRC-32 of the content
//! (little-endian) followed by the deflated content, which is JSON. In `v1` that is a [`Snapshot`].
//! In `v2` it is a [`Work`], since a page that passed over its log or its lesson would mislead.
//! Every old version keeps opening.

#[cfg(test)]
mod tests;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

use soloist_core::diagnostic::{Diagnostic, Kind, Result};

pub use crate::work::{Question, QuestionKind, Snapshot, Tab, Zoom};
use crate::work::{Work, crc32};

/// The most characters in a fragment.
pub const MAX_LENGTH: usize = 100_000;
/// The most bytes that a fragment may inflate to.
pub const MAX_CONTENT: usize = 2_000_000;
const MOST_STRAY_SIGNS: usize = 3;

impl Work {
    /// The address of the page at `base`, opened on this work.
    ///
    /// # Errors
    /// The work passes [`MAX_CONTENT`] or [`MAX_LENGTH`].
    pub fn to_link(&self, base: &str) -> Result<String> {
        let too_large = || {
            Diagnostic::limit("the trace is too large for a link")
                .hint("share it as a file, which opens when it is dropped on the page")
        };
        let (version, content) = match (&self.log, &self.lesson) {
            (None, None) => (1, serde_json::to_vec(&self.snapshot)),
            _ => (2, serde_json::to_vec(self)),
        };
        let content = content.expect("work has only text and numbers");
        if content.len() > MAX_CONTENT {
            return Err(too_large());
        }
        let mut bytes = crc32(&content).to_le_bytes().to_vec();
        bytes.extend(compress_to_vec(&content, 9));
        let fragment = format!("v{version}.{}", URL_SAFE_NO_PAD.encode(bytes));
        if fragment.len() > MAX_LENGTH {
            return Err(too_large());
        }
        let page = base.split_once('#').map_or(base, |(page, _)| page);
        Ok(format!("{page}#{fragment}"))
    }

    /// Reads a link, or only its fragment.
    ///
    /// # Errors
    /// The link is damaged, passes a limit, or has a later version.
    pub fn from_link(link: &str) -> Result<Self> {
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment).trim();
        if fragment.len() > MAX_LENGTH {
            return Err(oversized());
        }
        let (version, payload) =
            fragment.strip_prefix('v').and_then(|rest| rest.split_once('.')).ok_or_else(damaged)?;
        let work = match version.parse::<u32>() {
            Ok(1) => serde_json::from_str::<Snapshot>(&content_of(payload)?).map(Self::from),
            Ok(2) => serde_json::from_str(&content_of(payload)?),
            Ok(3..) => {
                return Err(Diagnostic::new(Kind::Setting, "the link is from a newer soloist")
                    .hint("open it on the page that made it, or update this one"));
            }
            _ => return Err(damaged()),
        };
        work.map_err(|_| damaged())
    }
}

impl Snapshot {
    /// # Errors
    /// As [`Work::to_link`].
    pub fn to_link(&self, base: &str) -> Result<String> {
        Work::from(self.clone()).to_link(base)
    }

    /// # Errors
    /// As [`Work::from_link`], and for a link that holds more than a snapshot.
    pub fn from_link(link: &str) -> Result<Self> {
        match Work::from_link(link)? {
            Work { snapshot, log: None, lesson: None } => Ok(snapshot),
            _ => Err(Diagnostic::new(Kind::Setting, "the link also has a log or a lesson")),
        }
    }
}

/// A message may put a full stop or a bracket after a link, which the checksum lets us drop.
fn content_of(payload: &str) -> Result<String> {
    let is_foreign = |c: char| !c.is_ascii_alphanumeric() && !matches!(c, '-' | '_');
    let mut payload = payload.split(is_foreign).next().unwrap_or_default();
    // These two may be the link's own, or a dash or emphasis after it.
    for _ in 0..MOST_STRAY_SIGNS {
        match (unpacked(payload), payload.strip_suffix(['-', '_'])) {
            (Err(_), Some(shorter)) => payload = shorter,
            (content, _) => return content,
        }
    }
    unpacked(payload)
}

fn unpacked(payload: &str) -> Result<String> {
    let bytes = URL_SAFE_NO_PAD.decode(payload).map_err(|_| damaged())?;
    let (checksum, deflated) = bytes.split_first_chunk().ok_or_else(damaged)?;
    let content = decompress_to_vec_with_limit(deflated, MAX_CONTENT).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { oversized() } else { damaged() }
    })?;
    if crc32(&content) != u32::from_le_bytes(*checksum) {
        return Err(damaged());
    }
    String::from_utf8(content).map_err(|_| damaged())
}

fn damaged() -> Diagnostic {
    Diagnostic::new(Kind::Setting, "the link is damaged")
        .hint("it may have been cut short or changed on the way; ask for it again")
}

fn oversized() -> Diagnostic {
    Diagnostic::limit("the link is too large to open").hint("ask for the trace as a file")
}
