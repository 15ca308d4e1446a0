//! A limit on the work that quantifiers may take, shared by all threads.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::diagnostic::Diagnostic;

/// Probes allowed for one question, besides [`PROBES_PER_EVENT`]: a few seconds' worth.
const BASE_PROBES: u64 = 50_000_000;
const PROBES_PER_EVENT: u64 = 200;
/// A thread reports its work in batches, so that threads seldom touch the same memory.
const BATCH: u64 = 4_096;

/// Why an evaluation stopped. It is boxed because every probe returns one of these results.
pub(crate) type Result<T> = std::result::Result<T, Box<Diagnostic>>;

pub(super) struct Allowance {
    limit: u64,
    spent: AtomicU64,
}

impl Allowance {
    pub fn for_events(count: usize) -> Self {
        Self { limit: BASE_PROBES + PROBES_PER_EVENT * count as u64, spent: AtomicU64::new(0) }
    }

    pub fn renew(&self) {
        self.spent.store(0, Ordering::Relaxed);
    }
}

/// One thread's draw on an allowance.
pub(super) struct Tab<'a> {
    allowance: &'a Allowance,
    unreported: u64,
}

impl<'a> Tab<'a> {
    pub fn new(allowance: &'a Allowance) -> Self {
        Self { allowance, unreported: 0 }
    }

    #[inline]
    pub fn spend(&mut self, probes: usize) -> Result<()> {
        self.unreported += probes as u64;
        if self.unreported < BATCH { Ok(()) } else { self.report() }
    }

    #[cold]
    fn report(&mut self) -> Result<()> {
        let batch = std::mem::take(&mut self.unreported);
        if self.allowance.spent.fetch_add(batch, Ordering::Relaxed) + batch < self.allowance.limit {
            return Ok(());
        }
        let cause = "the quantified formula takes too long: it must be read at most instants for each value";
        let hint = "guard it with an event that has the variable, as in G(request(client = c) -> …), or list fewer values";
        Err(Diagnostic::limit(cause).hint(hint).into())
    }
}
