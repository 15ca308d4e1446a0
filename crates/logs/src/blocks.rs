//! Parses the blocks of a log on all cores, and joins the results in order.
//!
//! Each thread takes a block from the source, parses it while it is still in that core's cache,
//! and hands in the part. Only a few blocks exist at a time, however long the log is. The parts of a
//! live log are passed on, and not joined. While one thread is busy with that, the others read ahead.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use soloist_core::diagnostic::{Diagnostic, Result};

use crate::complaints::moved_down;
use crate::part::{LiveBlock, Part};
use crate::source::{Cut, Source, Tail};
use crate::table::Sample;

/// Reading and joining take turns, so more threads than this only wait.
const MAX_THREADS: usize = 8;
/// How many parts of a live log may wait to be passed on.
const MOST_AHEAD: usize = 64;

/// Adds a block's records to an empty part, and sets its `lines`.
pub(crate) type Parse<'p> = &'p (dyn Fn(&str, &mut Part) -> Result<()> + Sync);

/// Adds the rest of `source` to `whole`.
pub(crate) fn read<'a>(
    source: &mut Source,
    cut: Cut,
    whole: Part<'a>,
    parse: Parse,
) -> Result<Part<'a>> {
    let (job, is_long, is_live) = (whole.job, source.has_more(), source.is_live());
    let supply = Mutex::new((source, 0));
    let waiting = Waiting::default();
    let joiner = Mutex::new(Joiner { whole, next: 0, spare: Vec::new(), error: None });
    let work = || {
        let (mut block, mut part) = (String::new(), Part::new(job));
        loop {
            let (number, taken) = {
                let (source, count) = &mut *lock(&supply);
                *count += 1;
                let taken = source.next_block(cut, &mut block);
                if matches!(taken, Ok(false)) {
                    return;
                }
                let tail =
                    taken.and_then(|_| is_live.then(|| source.tail(block.len())).transpose());
                (*count - 1, tail)
            };
            let parsed = taken.and_then(|tail| match tail {
                Some(tail) => parse_live(&block, tail, part, parse),
                None => parse(&block, &mut part).map(|()| (part, None)),
            });
            // At a pause there is nothing to read ahead, and a queue would only delay the alerts.
            let has_more = matches!(&parsed, Ok((_, Some(live))) if !live.tail.is_idle);
            lock(&waiting).insert(number, parsed);
            if has_more && lock(&waiting).len() < MOST_AHEAD && joiner.try_lock().is_err() {
                part = Part::new(job);
                continue;
            }
            let Some(spare) = lock(&joiner).join(&waiting) else { return };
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
    let mut joiner = joiner.into_inner().unwrap_or_else(PoisonError::into_inner);
    joiner.join(&waiting);
    joiner.error.map_or(Ok(joiner.whole), Err)
}

/// The records before an error are passed on too, so that it does not matter where blocks end.
fn parse_live<'a>(block: &str, mut tail: Tail, mut part: Part<'a>, parse: Parse) -> Parsed<'a> {
    let (mut good, mut draft) = (block, Part::new(part.job));
    let error = parse(block, &mut part).err();
    if let Some(error) = &error {
        good = first_lines(block, error.line.unwrap_or(0).saturating_sub(1) as usize);
        part = Part::new(part.job);
        parse(good, &mut part).map_err(|_| error.clone())?;
        tail = Tail { draft: String::new(), is_idle: false, has_news: true };
    }
    // An error in a draft is reported once its lines are final.
    let is_sound = tail.draft.is_empty() || parse(&tail.draft, &mut draft).is_ok();
    let text = first_lines(good, Sample::ROWS).to_owned();
    Ok((part, Some(Box::new(LiveBlock { text, tail, draft, is_sound, error }))))
}

fn first_lines(block: &str, count: usize) -> &str {
    &block[..block.split_inclusive('\n').take(count).map(str::len).sum()]
}

/// A thread's panic is raised when its scope ends, so the lock need not raise it too.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

type Parsed<'a> = Result<(Part<'a>, Option<Box<LiveBlock<'a>>>)>;
/// The blocks that are parsed but not yet joined, by number.
type Waiting<'a> = Mutex<BTreeMap<u64, Parsed<'a>>>;

struct Joiner<'a> {
    whole: Part<'a>,
    /// The number of the block that `whole` needs next.
    next: u64,
    spare: Vec<Part<'a>>,
    /// The first error in the order of the log, not the first to be found.
    error: Option<Diagnostic>,
}

impl<'a> Joiner<'a> {
    /// Returns an empty part for the next block, or `None` once any block has failed.
    fn join(&mut self, waiting: &Waiting<'a>) -> Option<Part<'a>> {
        // A closure, so that the lock is not held while the part is joined.
        let take = |number| lock(waiting).remove(&number);
        while self.error.is_none()
            && let Some(parsed) = take(self.next)
        {
            self.next += 1;
            match parsed {
                Ok((part, Some(live))) => self.error = self.whole.pass_on(part, *live).err(),
                Ok((mut part, None)) => {
                    self.error = self.whole.append(&mut part).err();
                    self.spare.push(part.recycled());
                }
                Err(error) => self.error = Some(moved_down(error, self.whole.lines)),
            }
        }
        let failed = self.error.is_some() || lock(waiting).values().any(Result::is_err);
        (!failed).then(|| self.spare.pop().unwrap_or_else(|| Part::new(self.whole.job)))
    }
}
