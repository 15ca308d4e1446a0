//! Why a verdict is what it is: witnesses, windows and pairs, down to the events.

mod aggregate;
mod episodes;
mod explainer;
mod gauge;
mod grounds;
mod obligations;
mod offenders;
mod overlaps;
mod progress;
mod reason;
mod records;
mod report;
mod temporal;
mod undecided;
mod vacuity;
mod window;

pub use episodes::Episode;
pub use gauge::Worst;
pub use grounds::Grounds;
pub use offenders::{Offender, Offenders};
pub use progress::{Known, Progress, Streak};
pub use reason::{Cause, Evidence, Gap, Lateness, PairArc, Reason, Standing, Step, Window};
pub use report::{Report, Undecided, Violation};
