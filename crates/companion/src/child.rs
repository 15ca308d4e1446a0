//! The child's side of a job: read it, submit to the limits, and write lines back.

use std::io::{self, BufRead, Write};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use soloist_api::{CheckRequest, Line, SolveRequest};

use crate::reply::json_line;

/// A request and the limits on solving it.
#[derive(Debug, Serialize, Deserialize)]
pub struct Job {
    pub request: Request,
    pub(crate) timeout_ms: u64,
    pub(crate) memory_mb: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    Check(CheckRequest),
    Solve(SolveRequest),
}

impl Job {
    /// Reads the job from standard input. From here on the process has limited memory, and ends
    /// as soon as the companion does.
    pub fn receive() -> io::Result<Self> {
        let mut line = String::new();
        io::stdin().lock().read_line(&mut line)?;
        let job: Self = serde_json::from_str(&line)?;
        // Z3 panics when memory runs out, and a backtrace that finds none either would hang.
        std::panic::set_hook(Box::new(|_| end_now()));
        limit_memory(job.memory_mb.saturating_mul(1 << 20))?;
        std::thread::Builder::new().spawn(|| {
            let _ = io::copy(&mut io::stdin(), &mut io::sink());
            end_now();
        })?;
        Ok(job)
    }

    pub fn timeout(&self) -> Duration {
        Duration::from_millis(self.timeout_ms)
    }
}

/// Writes a line for the companion to pass on.
pub fn send<Reply: Serialize>(line: &Line<Reply>) {
    if io::stdout().write_all(json_line(line).as_bytes()).is_err() {
        end_now();
    }
}

/// `exit` would run Z3's destructors while another thread is inside Z3.
fn end_now() -> ! {
    std::process::abort()
}

#[cfg(unix)]
fn limit_memory(bytes: u64) -> io::Result<()> {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
    for (resource, limit) in [(Resource::Core, 0), (Resource::Data, bytes)] {
        let limit = Some(getrlimit(resource).maximum.map_or(limit, |most| most.min(limit)));
        setrlimit(resource, Rlimit { current: limit, maximum: limit })?;
    }
    Ok(())
}

#[cfg(not(unix))]
fn limit_memory(_: u64) -> io::Result<()> {
    Ok(())
}
