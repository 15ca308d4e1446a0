//! Parses the blocks of a log on all cores, and joins the results in order.
//!
//! Each thread takes a block from the source, parses it while it is still in that core's cache,
//! and hands in the part. Only a few blocks exist at a time, however long the log is.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use soloist_core::diagnostic::{Diagnostic, Result};

use crate::part::{Part, moved_down};
use crate::source::{Cut, Source};

/// Reading and joining take turns, so more threads than this only wait.
const MAX_THREADS: usize = 8;

/// Adds a block's records to an empty part, and sets its `lines`.
pub(crate) type Parse<'p> = &'p (dyn Fn(&str, &mut Part) -> Result<()> + Sync);

/// Adds the rest of `source` to `whole`.
pub(crate) fn read<'a>(
    source: &mut Source,
    cut: Cut,
    whole: Part<'a>,
    parse: Parse,
) -> Result<Part<'a>> {
    let (job, is_long) = (whole.job, source.has_more());
    let supply = Mutex::new((source, 0));
    let joiner = Mutex::new(Joiner {
        whole,
        next: 0,
        waiting: BTreeMap::new(),
        spare: Vec::new(),
        error: None,
    });
    let work = || {
        let (mut block, mut part) = (String::new(), Part::new(job));
        loop {
            let (number, taken) = {
                let (source, count) = &mut *lock(&supply);
                *count += 1;
                (*count - 1, source.next_block(cut, &mut block))
            };
            let parsed = match taken {
                Ok(false) => return,
                Ok(true) => parse(&block, &mut part).map(|()| part),
                Err(error) => Err(error),
            };
            let Some(spare) = lock(&joiner).hand_in(number, parsed) else { return };
            part = spare;
        }
    };
    if cfg!(target_family = "wasm") || !is_long {
        work();
    } else {
        thread::scope(|scope| {
            for _ in 1..thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS) {
                // If the system has no thread to give, this one does all the work.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
    }
    let joiner = joiner.into_inner().unwrap_or_else(PoisonError::into_inner);
    joiner.error.map_or(Ok(joiner.whole), Err)
}

/// A thread's panic is raised when its scope ends, so the lock need not raise it too.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Joiner<'a> {
    whole: Part<'a>,
    /// The number of the block that `whole` needs next.
    next: u64,
    waiting: BTreeMap<u64, Result<Part<'a>>>,
    spare: Vec<Part<'a>>,
    /// The first error in the order of the log, not the first to be found.
    error: Option<Diagnostic>,
}

impl<'a> Joiner<'a> {
    /// Returns an empty part for the next block, or `None` once any block has failed.
    fn hand_in(&mut self, number: u64, parsed: Result<Part<'a>>) -> Option<Part<'a>> {
        self.waiting.insert(number, parsed);
        while self.error.is_none()
            && let Some(parsed) = self.waiting.remove(&self.next)
        {
            self.next += 1;
            match parsed {
                Ok(mut part) => {
                    self.error = self.whole.append(&mut part).err();
                    self.spare.push(part.recycled());
                }
                Err(error) => self.error = Some(moved_down(error, self.whole.lines)),
            }
        }
        let failed = self.error.is_some() || self.waiting.values().any(Result::is_err);
        (!failed).then(|| self.spare.pop().unwrap_or_else(|| Part::new(self.whole.job)))
    }
}
