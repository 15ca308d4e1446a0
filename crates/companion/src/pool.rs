//! The bounded queue, and the child process that solves each request.

use std::io;
use std::process::Stdio;
use std::sync::Arc;
use std::time::Duration;

use serde_json::value::RawValue;
use soloist_api::{Code, Limits, Line, Refusal};
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::process::{Child, Command};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc};

use crate::reply::{json_line, refusal};

/// How long past its time limit a child has to report what it found.
const GRACE: Duration = Duration::from_secs(2);

/// A line of the child's, whose reply is passed on unread.
pub(crate) type RawLine = Line<Box<RawValue>>;

pub(crate) struct Pool {
    solver: fn() -> io::Result<std::process::Command>,
    pub limits: Limits,
    /// One for each request that is being read, waits or runs.
    places: Arc<Semaphore>,
    workers: Semaphore,
}

impl Pool {
    pub fn new(solver: fn() -> io::Result<std::process::Command>, limits: Limits) -> Self {
        let places = Arc::new(Semaphore::new(limits.workers + limits.queue));
        Self { solver, limits, places, workers: Semaphore::new(limits.workers) }
    }

    /// `None` when the queue is full.
    pub fn reserve(&self) -> Option<OwnedSemaphorePermit> {
        self.places.clone().try_acquire_owned().ok()
    }

    /// Starts a job. Dropping the receiver ends it.
    pub fn submit(
        self: Arc<Self>,
        place: OwnedSemaphorePermit,
        job: &crate::child::Job,
    ) -> mpsc::Receiver<RawLine> {
        let (lines, receiver) = mpsc::channel(16);
        let (input, patience) = (json_line(job), job.timeout() + GRACE);
        tokio::spawn(async move {
            let last = self.run(input, patience, &lines).await;
            drop(place);
            if let Some(last) = last {
                let _ = lines.send(last).await;
            }
        });
        receiver
    }

    /// The last line, or `None` if the client left. The child is gone by the time this returns.
    async fn run(
        &self,
        input: String,
        patience: Duration,
        lines: &mpsc::Sender<RawLine>,
    ) -> Option<RawLine> {
        if self.workers.available_permits() == 0 {
            let _ = lines.try_send(Line::Progress("waiting for a free solver".to_owned()));
        }
        let _worker = tokio::select! {
            worker = self.workers.acquire() => worker.ok()?,
            () = lines.closed() => return None,
        };
        let mut child = match self.spawn() {
            Ok(child) => child,
            Err(error) => {
                let cause = format!("the solver could not start: {error}");
                return Some(Line::Error(refusal(Code::Unknown, cause, "restart `soloist serve`")));
            }
        };
        let last = tokio::select! {
            last = converse(&mut child, input, lines) => {
                Some(last.unwrap_or_else(|| Line::Error(self.died())))
            }
            () = tokio::time::sleep(patience) => Some(Line::Error(overran())),
            () = lines.closed() => None,
        };
        let _ = child.kill().await;
        last
    }

    fn spawn(&self) -> io::Result<Child> {
        Command::from((self.solver)()?)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .kill_on_drop(true)
            .spawn()
    }

    fn died(&self) -> Refusal {
        let hint = format!(
            "it was killed, or needed more than {} MB; `soloist serve --memory` sets that limit",
            self.limits.memory_mb
        );
        refusal(Code::Unknown, "the solver ended without an answer", hint)
    }
}

fn overran() -> Refusal {
    let hint = "ask a smaller question, or raise `soloist serve --timeout`";
    refusal(Code::Unknown, "the solver was stopped at its time limit", hint)
}

/// Hands the child its job and passes its progress on. `None` if it ends without a last line.
async fn converse(
    child: &mut Child,
    input: String,
    lines: &mpsc::Sender<RawLine>,
) -> Option<RawLine> {
    // The pipe stays open: the child ends itself when it closes, even if the server is killed.
    child.stdin.as_mut()?.write_all(input.as_bytes()).await.ok()?;
    let mut output = BufReader::new(child.stdout.take()?).lines();
    loop {
        match serde_json::from_str(&output.next_line().await.ok()??).ok()? {
            // A client that reads slowly misses progress and holds nothing up.
            progress @ Line::Progress(_) => drop(lines.try_send(progress)),
            last => return Some(last),
        }
    }
}
