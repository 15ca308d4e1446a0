//! Why a verdict is what it is: witnesses, windows and pairs, down to the events.

mod aggregate;
mod explainer;
mod obligations;
mod offenders;
mod overlaps;
mod reason;
mod report;
mod temporal;

pub use offenders::{Offender, Offenders};
pub use reason::{Cause, Evidence, PairArc, Reason, Standing, Step, Window};
pub use report::{Report, Violation};
