//! A run of queries under one deadline, with what they cost.

use std::time::{Duration, Instant};

use soloist_api::Cost;
use soloist_check::engine::Error;
use soloist_core::diagnostic::Result;
use soloist_core::smt::Query;

use crate::bridge::{self, Answer, Strategy};

/// Z3 counts its time limit in 32 bits of milliseconds.
const MAX_TIMEOUT: Duration = Duration::from_millis(u32::MAX as u64 - 1);

pub struct Session<'a> {
    timeout: Duration,
    pub(crate) deadline: Instant,
    pub(crate) cost: Cost,
    pub(crate) checking: Strategy,
    progress: Box<dyn FnMut(String) + 'a>,
    pub(crate) has_left_a_search: bool,
}

impl<'a> Session<'a> {
    /// All that the session is asked shares `timeout`, counted from now.
    pub fn new(timeout: Duration) -> Self {
        let timeout = timeout.min(MAX_TIMEOUT);
        let (deadline, cost) = (Instant::now() + timeout, Cost::default());
        Self {
            timeout,
            deadline,
            cost,
            checking: Strategy::Derive,
            progress: Box::new(drop),
            has_left_a_search: false,
        }
    }

    /// Calls `progress` with a phrase each time the session starts on something.
    pub fn reporting(self, progress: impl FnMut(String) + 'a) -> Self {
        Self { progress: Box::new(progress), ..self }
    }

    /// Checks traces another way. The benchmark measures against Z3's own choice.
    #[doc(hidden)]
    pub fn checking_by(self, checking: Strategy) -> Self {
        Self { checking, ..self }
    }

    pub fn cost(&self) -> Cost {
        self.cost
    }

    pub(crate) fn report(&mut self, phrase: String) {
        (self.progress)(phrase);
    }

    /// Does some work of translating or encoding, and charges its time.
    pub(crate) fn translating<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = work();
        self.cost.translation_ms += started.elapsed().as_secs_f64() * 1e3;
        result
    }

    /// Encodes a query and gives it to Z3. A model gives the observed values.
    pub(crate) fn ask(
        &mut self,
        encode: impl FnOnce() -> Result<Query>,
    ) -> Result<Option<Vec<i128>>, Error> {
        let query = self.translating(encode)?;
        self.cost.terms = self.cost.terms.max(query.terms().count());
        let started = Instant::now();
        let answer = bridge::ask(&query, self.checking, self.deadline);
        self.cost.solver_ms += started.elapsed().as_secs_f64() * 1e3;
        match answer {
            Answer::Sat(values) => Ok(Some(values)),
            Answer::Unsat => Ok(None),
            Answer::OutOfTime => Err(Error::Unknown(self.out_of_time_in_words())),
            Answer::Unknown(reason) => Err(Error::Unknown(format!("Z3 gave up: {reason}"))),
        }
    }

    pub(crate) fn out_of_time_in_words(&self) -> String {
        format!("Z3 had no answer within {} s", self.timeout.as_secs_f64())
    }
}
