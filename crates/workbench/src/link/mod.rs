//! Links to the page, which carry the whole of the user's work in their fragment.
//!
//! Version 1 is `v1.` and then, in unpadded base64url, the CRC-32 of the content (little-endian)
//! followed by the deflated content: a [`Snapshot`] as JSON. A change that an older page would
//! misread takes a new version, and every old one keeps opening.

mod snapshot;
#[cfg(test)]
mod tests;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
pub use snapshot::{Snapshot, Tab};

use soloist_core::diagnostic::{Diagnostic, Kind, Result};

/// The most characters in a fragment.
pub const MAX_LENGTH: usize = 100_000;
/// The most bytes that a fragment may inflate to.
pub const MAX_CONTENT: usize = 2_000_000;

impl Snapshot {
    /// The address of the page at `base`, opened on this snapshot.
    ///
    /// # Errors
    /// The snapshot passes [`MAX_CONTENT`] or [`MAX_LENGTH`].
    pub fn to_link(&self, base: &str) -> Result<String> {
        let too_large = || {
            Diagnostic::limit("the trace is too large for a link")
                .hint("share it as a file, which opens when it is dropped on the page")
        };
        let content = serde_json::to_vec(self).expect("a snapshot has only text and numbers");
        if content.len() > MAX_CONTENT {
            return Err(too_large());
        }
        let mut bytes = crc32(&content).to_le_bytes().to_vec();
        bytes.extend(compress_to_vec(&content, 9));
        let fragment = format!("v1.{}", URL_SAFE_NO_PAD.encode(bytes));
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
        match version.parse::<u32>() {
            Ok(1) => read_version_1(payload),
            Ok(2..) => Err(Diagnostic::new(Kind::Setting, "the link is from a newer soloist")
                .hint("open it on the page that made it, or update this one")),
            _ => Err(damaged()),
        }
    }
}

fn read_version_1(payload: &str) -> Result<Snapshot> {
    let bytes = URL_SAFE_NO_PAD.decode(payload).map_err(|_| damaged())?;
    let (checksum, deflated) = bytes.split_first_chunk().ok_or_else(damaged)?;
    let content = decompress_to_vec_with_limit(deflated, MAX_CONTENT).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { oversized() } else { damaged() }
    })?;
    if crc32(&content) != u32::from_le_bytes(*checksum) {
        return Err(damaged());
    }
    serde_json::from_slice(&content).map_err(|_| damaged())
}

/// Bit by bit, since the tables of a faster one would add 16 kB to the page.
fn crc32(bytes: &[u8]) -> u32 {
    let shift = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320);
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))
}

fn damaged() -> Diagnostic {
    Diagnostic::new(Kind::Setting, "the link is damaged")
        .hint("it may have been cut short or changed on the way; ask for it again")
}

fn oversized() -> Diagnostic {
    Diagnostic::limit("the link is too large to open").hint("ask for the trace as a file")
}
