//! The measures of fields and the second readings, on the log of a made-up web service.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

const SEED: u64 = 2;
const CLIENTS: u32 = 20_000;
const PATHS: [&str; 4] = ["/api/orders/", "/api/users/", "/static/", "/health/"];

/// Formulas with a window `K`, in milliseconds.
pub const MEASURES: [&str; 8] = [
    "G(C[K](reply(status >= 500)) / C[K](reply) < 5%)",
    r#"G(C[K](request(path ~ "^/api/")) <= K)"#,
    "G(sum[K](bytes of reply) <= 100000 * K)",
    "G(avg[K](latency_ms of reply) < 1s)",
    "G(p95[K](latency_ms of reply) < 2s)",
    "G(distinct[K](client of request) <= K)",
    "G(p99[K](request, reply by id) < 9s)",
    "forall c: G(sum[K](bytes of reply(client = c)) <= 100000 * K)",
];

/// A formula that has a second reading, and the same check written so that it has none.
pub const READINGS: [(&str, &str); 6] = [
    (
        "G(reply -> (!restart S request))",
        "option until = strict  option by_position = false  G(reply -> (!restart S request))",
    ),
    ("G(C[1m](request | reply) <= 99999)", "G(C[1m](request | (reply & true)) <= 99999)"),
    (
        "G !(reply(status = 500) & reply(bytes = 0))",
        "G !(reply(status = 500) & (reply(bytes = 0) | false))",
    ),
    ("G request -> F[0,9s] reply", "(G request) -> F[0,9s] reply"),
    ("C[1m](request) <= 99999", "P[0,0] C[1m](request) <= 99999"),
    (
        "G(restart | request | reply -> F[1,1h] reply)",
        "option open = none  G(restart | request | reply -> F[1,1h] reply)",
    ),
];

/// A CSV file in `directory`, written on first use. Each request gets its reply, a few of them late.
pub fn log(directory: &Path, events: usize) -> io::Result<PathBuf> {
    let path = directory.join(format!("service-{events}.csv"));
    if path.exists() {
        return Ok(path);
    }
    let mut random = fastrand::Rng::with_seed(SEED);
    let (mut rows, mut time) = (Vec::new(), 0);
    for id in 0..events / 2 {
        time += random.u64(0..40);
        let client = random.u32(..CLIENTS);
        let path = format!("{}{}", PATHS[random.usize(..PATHS.len())], random.u32(..2_000));
        let latency = 20.0 / (1.0 - 0.99 * random.f64());
        let (status, bytes) =
            (if random.u8(..100) == 0 { 500 } else { 200 }, random.u32(1..50_000));
        rows.push((time, format!("request,{id},c{client},{path},,,")));
        rows.push((
            time + latency as u64,
            format!("reply,{id},c{client},{path},{status},{bytes},{latency:.2}"),
        ));
    }
    rows.sort_by_key(|&(time, _)| time);

    let mut out = BufWriter::new(File::create(&path)?);
    writeln!(out, "time_ms,event,id,client,path,status,bytes,latency_ms\n0,restart,,,,,,")?;
    rows.iter().try_for_each(|(time, row)| writeln!(out, "{time},{row}"))?;
    out.into_inner()?.sync_all()?;
    Ok(path)
}
