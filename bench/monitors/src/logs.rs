//! Seeded logs, the same events in each format.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

const SEED: u64 = 1;
const CLIENTS: u32 = 100_000;
/// A log ends in this many events without a request, so that no tool waits for a verdict.
const CLOSING_EVENTS: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Timed,
    Csv,
    JsonLines,
}

impl Format {
    pub const ALL: [Self; 3] = [Self::Timed, Self::Csv, Self::JsonLines];

    pub fn name(self) -> &'static str {
        ["@time", "CSV", "JSON Lines"][self as usize]
    }
}

/// Events come 1 to 3 ticks apart. A fifth are `logoff`; in the rest `req` and `resp` alternate.
#[derive(Clone, Copy)]
pub struct Log {
    pub events: usize,
    pub format: Format,
    /// Each `req` and its `resp` name a client. One client in 100,000 sends a thirtieth of them.
    pub has_clients: bool,
}

impl Log {
    /// The log's file in `directory`, which is written on first use.
    pub fn file(self, directory: &Path) -> io::Result<PathBuf> {
        let kind = if self.has_clients { "clients" } else { "plain" };
        let extension = ["log", "csv", "jsonl"][self.format as usize];
        let path = directory.join(format!("{kind}-{}.{extension}", self.events));
        if !path.exists() {
            let mut out = BufWriter::new(File::create(&path)?);
            self.write(&mut out)?;
            // Writing it back to disk would otherwise go on during the timings.
            out.into_inner()?.sync_all()?;
        }
        Ok(path)
    }

    fn write(self, out: &mut impl Write) -> io::Result<()> {
        if self.format == Format::Csv {
            writeln!(out, "time,event{}", if self.has_clients { ",client" } else { "" })?;
        }
        let mut random = fastrand::Rng::with_seed(SEED);
        let (mut time, mut waiting) = (0u64, None);
        for left in (0..self.events).rev() {
            time += random.u64(1..=3);
            let is_closing = left < CLOSING_EVENTS;
            let (event, client) = match waiting {
                _ if !is_closing && random.u8(..5) == 0 => ("logoff", None),
                Some(_) => ("resp", waiting.take()),
                None if is_closing => ("logoff", None),
                None => {
                    waiting = Some(if random.u8(..30) == 0 { 0 } else { random.u32(..CLIENTS) });
                    ("req", waiting)
                }
            };
            match (self.format, client.filter(|_| self.has_clients)) {
                (Format::Timed, None) => writeln!(out, "@{time} {event}"),
                (Format::Timed, Some(client)) => writeln!(out, "@{time} {event}(c{client})"),
                (Format::Csv, None) if self.has_clients => writeln!(out, "{time},{event},"),
                (Format::Csv, None) => writeln!(out, "{time},{event}"),
                (Format::Csv, Some(client)) => writeln!(out, "{time},{event},c{client}"),
                (Format::JsonLines, None) => {
                    writeln!(out, r#"{{"time":{time},"event":"{event}"}}"#)
                }
                (Format::JsonLines, Some(client)) => {
                    writeln!(out, r#"{{"time":{time},"event":"{event}","client":"c{client}"}}"#)
                }
            }?;
        }
        Ok(())
    }
}
