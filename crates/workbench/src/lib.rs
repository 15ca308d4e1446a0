//! What the playground's worker does: it keeps the trace, and answers the page's queries.
//!
//! ```
//! use soloist_workbench::link::Snapshot;
//! use soloist_workbench::protocol::{Query, Report, decode_answer, encode_batch};
//! use soloist_workbench::{Session, Work};
//!
//! let work = Work::from(Snapshot::new("G(req -> F[0,4] resp)", "@1 req\n@9 resp\n"));
//! let batch = encode_batch(&work, &[&Query::Report]);
//!
//! let answers = Session::default().answer_batch(&batch, |_log, _by_position| None);
//! let report: Report = decode_answer(&answers[0])?;
//! assert_eq!(report.checked().unwrap().verdicts[0].violations, 1);
//! # Ok::<(), soloist_core::Diagnostic>(())
//! ```

mod answers;
pub mod both_sides;
pub mod exercise;
pub mod link;
pub mod protocol;
mod work;
mod worker;

pub use work::{Fingerprint, Log, LogFile, Work};
pub use worker::{OpenedLog, Session};
