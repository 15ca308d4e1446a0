//! Work spread over all cores, where there are threads. A browser's worker has just the one.

/// `work` of each item, in order; or the failure of the first item that has one.
pub fn try_map<T: Sync, R: Send, E: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    #[cfg(not(target_family = "wasm"))]
    if items.len() > 1
        && let Some(pool) = threads::pool()
    {
        return pool.install(|| threads::try_map(items, &work));
    }
    items.iter().map(work).collect()
}

/// Does both, at the same time if a core is free.
pub fn join<A: Send, B: Send>(
    one: impl FnOnce() -> A + Send,
    other: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(not(target_family = "wasm"))]
    if let Some(pool) = threads::pool() {
        return pool.join(one, other);
    }
    (one(), other())
}

#[cfg(not(target_family = "wasm"))]
mod threads {
    use std::sync::OnceLock;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use rayon::prelude::*;
    use rayon::{ThreadPool, ThreadPoolBuilder};

    /// That of a main thread, which the deepest formulas are tested on.
    const STACK_BYTES: usize = 8 << 20;

    /// `None` if the system has no thread to give.
    pub fn pool() -> Option<&'static ThreadPool> {
        static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
        POOL.get_or_init(|| ThreadPoolBuilder::new().stack_size(STACK_BYTES).build().ok()).as_ref()
    }

    pub fn try_map<T: Sync, R: Send, E: Send>(
        items: &[T],
        work: impl Fn(&T) -> Result<R, E> + Sync,
    ) -> Result<Vec<R>, E> {
        // Items after a failure are skipped, and those before it never, so the result is repeatable.
        let first_failure = AtomicUsize::new(usize::MAX);
        let attempt = |(index, item): (usize, &T)| {
            if index > first_failure.load(Ordering::Relaxed) {
                return None;
            }
            let result = work(item);
            if result.is_err() {
                first_failure.fetch_min(index, Ordering::Relaxed);
            }
            Some(result)
        };
        let results: Vec<_> = items.par_iter().enumerate().map(attempt).collect();
        results.into_iter().flatten().collect()
    }
}
