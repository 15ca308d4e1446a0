//! The real Z3, held to the naive evaluator and to exhaustive search.

mod checking;
mod examples;
mod exhaustive;
mod export;
mod limits;
mod proofs;
mod solving;
mod world;

use std::time::Duration;

use soloist_solver::Session;

fn session() -> Session<'static> {
    Session::new(Duration::from_secs(300))
}

/// Multiplies the number of random cases, for a longer hunt than a test run has time for.
fn scaled(count: usize) -> usize {
    count * std::env::var("SOLOIST_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}
