//! The endless log of a busy service, whose clients, ids and sessions keep changing.

use std::io::{self, Write};

use jiff::Timestamp;

use crate::requests::START_MS;

pub const HEADER: &str = "time,event,client,session,status,duration_ms,id\n";
pub const RECORDS_PER_MS: u64 = 2 * REQUESTS_PER_MS;
const REQUESTS_PER_MS: u64 = 5;
const RESPONSE_MS: u64 = 100;
/// This often, a request of one client fails, and gets no response.
const FAILURE_EVERY_MS: u64 = 250;
const REQUESTS_PER_SESSION: u64 = 10;
/// So many are active at a time, and they are all replaced within ten minutes.
const CLIENTS: u64 = 50_000;
const NEW_CLIENT_EVERY_MS: u64 = 12;

/// Writes the records of one millisecond of the log, as CSV.
pub fn write_millisecond(now_ms: u64, out: &mut Vec<u8>) -> io::Result<()> {
    let time = Timestamp::from_millisecond(START_MS + now_ms as i64).map_err(io::Error::other)?;
    let time = format!("{time:.3}");
    let requests = |ms: u64| (ms * REQUESTS_PER_MS..(ms + 1) * REQUESTS_PER_MS).map(Request);
    for request in requests(now_ms) {
        request.write(&time, "request", out)?;
    }
    let answered = now_ms.checked_sub(RESPONSE_MS).into_iter().flat_map(requests);
    for request in answered.filter(|request| !request.fails()) {
        request.write(&time, "response", out)?;
    }
    Ok(())
}

/// Which millisecond of the log a date is.
pub fn millisecond_of(date: &str) -> Option<u64> {
    u64::try_from(date.parse::<Timestamp>().ok()?.as_millisecond() - START_MS).ok()
}

/// By its number, from which all its data follow.
struct Request(u64);

impl Request {
    fn fails(&self) -> bool {
        self.0.is_multiple_of(FAILURE_EVERY_MS * REQUESTS_PER_MS)
    }

    fn write(&self, time: &str, event: &str, out: &mut Vec<u8>) -> io::Result<()> {
        let mut random = fastrand::Rng::with_seed(self.0);
        let oldest_client = 1 + self.0 / REQUESTS_PER_MS / NEW_CLIENT_EVERY_MS;
        let (client, status) =
            if self.fails() { (0, 500) } else { (oldest_client + random.u64(..CLIENTS), 200) };
        let session = self.0 / REQUESTS_PER_SESSION;
        let (whole, hundredths, id) = (random.u8(20..), random.u8(..100), random.u64(..));
        writeln!(
            out,
            "{time},{event},c{client},s{session},{status},{whole}.{hundredths:02},{id:016x}"
        )
    }
}
