//! Spreads the checks of a command, one per property and case, over the cores.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use soloist_core::Trace;
use soloist_logs::Log;

use crate::failure::Result;

/// That of a main thread, which the deepest formulas are tested on.
const STACK_BYTES: usize = 8 << 20;

/// A trace to check: a case, or the whole log.
pub struct Run {
    pub case: Option<String>,
    pub trace: Arc<Trace>,
}

impl Run {
    pub fn all(log: Log) -> Vec<Self> {
        match log.cases {
            Some(cases) => cases
                .into_iter()
                .map(|case| Self { case: Some(case.name), trace: Arc::new(case.trace) })
                .collect(),
            None => vec![Self { case: None, trace: Arc::new(log.trace) }],
        }
    }
}

/// `work` of each number below `count`, in order; or the first failure in that order.
pub fn each<T: Send>(
    count: usize,
    parallel: bool,
    work: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&number| number < count);
        let stop = |_: &_| next.store(count, Ordering::Relaxed);
        numbers.map(|number| (number, work(number).inspect_err(stop))).collect::<Vec<_>>()
    };
    let threads = if parallel && count > 1 {
        thread::available_parallelism().map_or(1, usize::from).min(count)
    } else {
        1
    };
    let mut results = thread::scope(|scope| {
        let spawn =
            |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, worker).ok();
        let others: Vec<_> = (1..threads).filter_map(spawn).collect();
        let mut results = worker();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|&(number, _)| number);
    results.into_iter().map(|(_, result)| result).collect()
}
