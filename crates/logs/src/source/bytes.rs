//! The bytes of a log: counted for progress, and decompressed within limits.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::read::MultiGzDecoder;
use soloist_core::diagnostic::{Diagnostic, Result};

use super::zstd;
use crate::{Layout, about_log};

const MAX_DECOMPRESSED: u64 = 2 << 30;
/// Logs shrink by 5 to 50 times. Data that is made to exhaust memory shrinks by about 1,000.
const MAX_RATIO: u64 = 250;
const RATIO_APPLIES_FROM: u64 = 32 << 20;

/// Files that are not text, by their first bytes.
const OTHER_FILES: [(&[u8], &str, &str); 6] = [
    (b"PK\x03\x04", "a ZIP archive or a workbook", "unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an old Office file", "save the sheet as CSV"),
    (b"\xfd7zXZ", "compressed with xz", "pipe it in: `xz -dc FILE | soloist … -`"),
    (b"BZh91AY", "compressed with bzip2", "pipe it in: `bzip2 -dc FILE | soloist … -`"),
    (b"PAR1\x15", "a Parquet file", "export it as CSV or JSON Lines"),
    (b"%PDF-", "a PDF document", "give the log as text"),
];

const GZIP: &str = "gzip";
const ZSTD: &str = "zstd";

pub(crate) type Input<'a> = Box<dyn Read + Send + 'a>;
pub(crate) type Progress<'a> = Option<&'a mut (dyn FnMut(u64) + Send)>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pause {
    /// More may come.
    Idle,
    /// The reader has to stop, perhaps in the middle of a line.
    Stopped,
}

impl Pause {
    fn of(error: &io::Error) -> Option<Self> {
        match error.kind() {
            io::ErrorKind::WouldBlock => Some(Self::Idle),
            io::ErrorKind::ConnectionAborted => Some(Self::Stopped),
            _ => None,
        }
    }
}

pub(super) struct Bytes<'a> {
    input: Input<'a>,
    /// The program that compressed it.
    compressor: Option<&'static str>,
    taken: Arc<AtomicU64>,
    given: u64,
    progress: Progress<'a>,
    is_live: bool,
    /// Why the last read of a live input gave less than was asked for, short of its end.
    pub pause: Option<Pause>,
}

impl<'a> Bytes<'a> {
    pub fn open(mut input: Input<'a>, progress: Progress<'a>, is_live: bool) -> Result<Self> {
        let mut magic = Vec::new();
        while let Err(error) = input.by_ref().take(8 - magic.len() as u64).read_to_end(&mut magic) {
            match Pause::of(&error).filter(|_| is_live) {
                Some(Pause::Idle) if !magic.contains(&b'\n') => {}
                Some(_) => break,
                None => return Err(unreadable(&error)),
            }
        }
        if let Some((_, kind, hint)) = OTHER_FILES.iter().find(|file| magic.starts_with(file.0)) {
            return Err(about_log(format!("the log is {kind}")).hint(*hint));
        }
        let (is_gzip, is_zstd) = (magic.starts_with(b"\x1f\x8b"), zstd::starts(&magic));
        let taken = Arc::default();
        input = Box::new(Cursor::new(magic).chain(input));
        let counted = |input| Counted { input, count: Arc::clone(&taken), is_live };
        let (input, compressor): (Input, _) = if is_gzip {
            (Box::new(MultiGzDecoder::new(counted(input))), Some(GZIP))
        } else if is_zstd {
            (Box::new(zstd::Frames::new(counted(input))), Some(ZSTD))
        } else {
            (input, None)
        };
        Ok(Self { input, compressor, taken, given: 0, progress, is_live, pause: None })
    }

    pub fn describe(&self, layout: &mut Layout) {
        layout.gzip = self.compressor == Some(GZIP);
        layout.zstd = self.compressor == Some(ZSTD);
    }

    /// Appends `count` bytes, or fewer at the end. Returns whether there may be more.
    pub fn read(&mut self, count: usize, into: &mut Vec<u8>) -> Result<bool> {
        into.reserve(count);
        let before = into.len();
        let outcome = self.input.by_ref().take(count as u64).read_to_end(into);
        self.pause = outcome.as_ref().err().and_then(Pause::of).filter(|_| self.is_live);
        if let Some(pause) = self.pause {
            self.given += (into.len() - before) as u64;
            return Ok(pause == Pause::Idle);
        }
        let read = outcome.map_err(|error| {
            use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
            if let Some(program) = self.compressor
                && matches!(error.kind(), InvalidData | InvalidInput | UnexpectedEof)
            {
                return about_log(format!("the {program} data is damaged or cut short: {error}"))
                    .hint(format!("`{program} -dc FILE` gives the part that is sound"));
            }
            unreadable(&error)
        })?;
        self.given += read as u64;
        let mut taken = self.given;
        if let Some(program) = self.compressor {
            taken = self.taken.load(Ordering::Relaxed);
            // What is read live is not kept.
            if !self.is_live {
                check_growth(taken, self.given, program)?;
            }
        }
        if let Some(progress) = &mut self.progress {
            progress(taken);
        }
        Ok(read == count)
    }
}

fn check_growth(compressed: u64, decompressed: u64, program: &str) -> Result<()> {
    let limit = if decompressed > MAX_DECOMPRESSED {
        format!("{} GiB", MAX_DECOMPRESSED >> 30)
    } else if decompressed > RATIO_APPLIES_FROM.max(compressed * MAX_RATIO) {
        format!("{MAX_RATIO} times its size")
    } else {
        return Ok(());
    };
    Err(Diagnostic::limit(format!("the log decompresses to more than the limit of {limit}"))
        .hint(format!("if you trust it, pipe it in: `{program} -dc FILE | soloist … -`")))
}

fn unreadable(error: &io::Error) -> Diagnostic {
    about_log(format!("the log cannot be read: {error}"))
}

struct Counted<'a> {
    input: Input<'a>,
    count: Arc<AtomicU64>,
    is_live: bool,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = loop {
            match self.input.read(buffer) {
                // A decoder cannot go on after an error.
                Err(error) if self.is_live && Pause::of(&error) == Some(Pause::Idle) => {}
                outcome => break outcome?,
            }
        };
        self.count.fetch_add(read as u64, Ordering::Relaxed);
        Ok(read)
    }
}
