//! Bounded satisfiability checking: CLTLB(D) as SMT terms. Z3 itself is not linked here.
//!
//! One encoder serves every encoding. They differ in their positions, and in that `ltl` spells
//! the counters out. It evaluates no counter and no temporal operator: that is the solver's work.

mod axioms;
mod check;
mod counters;
mod encoder;
mod encoding;
mod letters;
mod ltl;
mod model;
mod positions;
mod query;
mod smtlib;
mod temporal;
pub mod term;

pub use check::Checker;
pub use encoding::Encoding;
pub use model::{ModelCounter, ModelTable, TableRange};
pub use query::{Built, Query, Section, Stop};
pub use smtlib::comment;

use crate::diagnostic::Result;
use crate::problem::Problem;

/// The SMT-LIB script that checks a problem: `unsat` means that the property holds.
///
/// # Errors
/// A problem that is too large for the encoding, or outside what `ltl` covers.
pub fn smtlib(problem: &Problem, encoding: Encoding) -> Result<String> {
    Checker::new(problem, encoding)?.with_plain_axioms().smtlib()
}
