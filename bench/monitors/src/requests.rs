//! The log of a made-up service, as such logs are written: dates, clients, paths, decimals and ids.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use jiff::Timestamp;

const SEED: u64 = 3;
/// 2024-05-17T00:00:00Z
pub const START_MS: i64 = 1_715_904_000_000;
const CLIENTS: f64 = 50_000.0;
const PATHS: [&str; 4] = ["/api/orders/", "/api/users/", "/static/img/", "/search/"];
const AGENT: &str = "Mozilla/5.0 (X11; Linux x86_64)";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Csv,
    JsonLines,
    Access,
}

impl Layout {
    pub const ALL: [Self; 3] = [Self::Csv, Self::JsonLines, Self::Access];

    pub fn name(self) -> &'static str {
        ["CSV", "JSON Lines", "access log"][self as usize]
    }
}

#[derive(Clone, Copy)]
struct Record {
    time_ms: i64,
    event: &'static str,
    client: u32,
    path: (usize, u32),
    status: u16,
    duration_ms: f64,
    id: u64,
}

/// A file in `directory`, written on first use. With `has_responses`, every other record is one.
pub fn log(
    directory: &Path,
    layout: Layout,
    count: usize,
    has_responses: bool,
) -> io::Result<PathBuf> {
    let ending = ["csv", "jsonl", "log"][layout as usize];
    let kind = if has_responses { "calls" } else { "requests" };
    let path = directory.join(format!("{kind}-{count}.{ending}"));
    if path.exists() {
        return Ok(path);
    }
    let mut out = BufWriter::new(File::create(&path)?);
    if layout == Layout::Csv {
        writeln!(out, "time,event,client,path,status,duration_ms,id")?;
    }
    records(count, has_responses).iter().try_for_each(|record| record.write(layout, &mut out))?;
    out.into_inner()?.sync_all()?;
    Ok(path)
}

/// About 50 a second. One in a hundred fails, and more in a bad minute every three hours.
fn records(count: usize, has_responses: bool) -> Vec<Record> {
    let mut random = fastrand::Rng::with_seed(SEED);
    let (mut records, mut time_ms) = (Vec::new(), START_MS);
    while records.len() < count {
        time_ms += random.i64(0..40);
        let is_bad_minute = time_ms / 60_000 % 180 == 90;
        let fails = random.u8(..100) < if is_bad_minute { 5 } else { 1 };
        let slowness = if is_bad_minute { 25.0 } else { 20.0 };
        let request = Record {
            time_ms,
            event: "request",
            // The client of rank `n` makes about one `n`th of the first one's requests.
            client: CLIENTS.powf(random.f64()) as u32,
            path: (random.usize(..PATHS.len()), random.u32(..2_000)),
            status: if fails {
                500
            } else {
                random.choice([200, 200, 200, 304, 404]).unwrap_or(200)
            },
            duration_ms: slowness / (1.0 - 0.99 * random.f64()),
            id: random.u64(..),
        };
        records.push(request);
        if has_responses {
            let time_ms = time_ms + request.duration_ms as i64;
            records.push(Record { time_ms, event: "response", ..request });
        }
    }
    records.sort_by_key(|record| record.time_ms);
    records
}

impl Record {
    fn write(&self, layout: Layout, out: &mut impl Write) -> io::Result<()> {
        let Self { event, status, duration_ms, id, .. } = *self;
        let time = Timestamp::from_millisecond(self.time_ms).map_err(io::Error::other)?;
        let client = format!("10.0.{}.{}", self.client / 256, self.client % 256);
        let path = format!("{}{}", PATHS[self.path.0], self.path.1);
        match layout {
            Layout::Csv => {
                writeln!(
                    out,
                    "{time:.3},{event},{client},{path},{status},{duration_ms:.2},{id:016x}"
                )
            }
            Layout::JsonLines => writeln!(
                out,
                r#"{{"time":"{time:.3}","event":"{event}","client":"{client}","path":"{path}","status":{status},"duration_ms":{duration_ms:.2},"id":"{id:016x}"}}"#
            ),
            Layout::Access => writeln!(
                out,
                r#"{client} - - [{}] "GET {path} HTTP/1.1" {status} {} "-" "{AGENT}" {:.3}"#,
                time.strftime("%d/%b/%Y:%H:%M:%S +0000"),
                id % 50_000,
                duration_ms / 1_000.0
            ),
        }
    }
}
