//! Z3 for SOLOIST: checks a trace, and answers questions that have no trace.
//!
//! ```
//! use std::time::Duration;
//!
//! use soloist_api::{Outcome, SolveRequest};
//!
//! let request = SolveRequest {
//!     properties: "F(C[5](p) >= 2)".to_owned(),
//!     ..SolveRequest::default()
//! };
//! let reply = soloist_solver::Session::new(Duration::from_secs(60)).solve(&request).unwrap();
//! assert_eq!(reply.outcome, Outcome::Found);
//! assert_eq!(reply.trace.unwrap().matches('p').count(), 2);
//! ```

mod asts;
mod bridge;
mod check;
mod request;
mod session;
mod solve;

pub use bridge::{Strategy, z3_version};
pub use session::Session;
pub use soloist_check::engine::Error;
