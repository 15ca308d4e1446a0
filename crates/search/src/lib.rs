//! Answers questions that have no trace: finds one, or proves that there is none.
//!
//! ```
//! use soloist_api::{Outcome, Question, SolveRequest};
//!
//! let request = SolveRequest {
//!     properties: "G(p -> F[0,9] q)".to_owned(),
//!     question: Question::Implies,
//!     other: Some("G(p -> F[0,8] q)".to_owned()),
//!     ..SolveRequest::default()
//! };
//! let reply = soloist_search::answer_without_z3(&request, &mut drop).unwrap();
//! assert_eq!(reply.outcome, Outcome::Found);
//! assert_eq!(reply.trace.unwrap(), "@0 p\n@9 q\n");
//! ```
//!
//! ```text
//! request ─ inquiry ─▶ formula ─ data, goal ─▶ Goal ─┬─ sketch ─▶ a trace ─ shorten ─┬─ reply
//!                                                    └─ proof ──▶ none ─── doubts ───┘
//! ```
//!
//! `hunt` takes turns between sketches and the proof, and asks an [`Oracle`] about each. The
//! crate links no Z3, reads no clock, and builds for WebAssembly.

mod constraints;
mod coverage;
mod data;
mod doubts;
mod examples;
mod goal;
mod horizon;
mod hunt;
mod inquiry;
mod linear;
mod oracle;
mod proof;
mod reply;
mod sat;
mod schedule;
mod script;
mod shorten;
mod sketch;
mod space;
pub mod testing;
mod timeline;

use soloist_api::{Field, Refusal, SolveReply, SolveRequest};

use inquiry::Inquiry;
pub use oracle::{Answer, Effort, Oracle, Puzzle, Work};
pub use script::smtlib;

pub fn answer(request: &SolveRequest, oracle: &mut dyn Oracle) -> Result<SolveReply, Refusal> {
    let inquiry = Inquiry::read(request)?;
    reply::to(&inquiry, oracle).map_err(|mut error| {
        // With two texts in one formula, a span could lie in either.
        error.span = error.span.filter(|_| inquiry.other.is_empty());
        Refusal::of_field(Field::Properties, error)
    })
}

/// Stops by itself after some seconds' work. It seldom can show that there is no trace.
pub fn answer_without_z3(
    request: &SolveRequest,
    progress: &mut dyn FnMut(String),
) -> Result<SolveReply, Refusal> {
    answer(request, &mut sat::Sat::new(progress))
}
