//! Checks properties on a log, and returns one report. soloist's command line, its page and its
//! companion all go through here, so a program that embeds this gets the same answers.
//!
//! ```
//! use soloist_check::{Check, PropertyFile, Reader, Runs, Settings, Verdict};
//!
//! let csv = "\
//! order,time,event
//! A,1,placed
//! B,2,placed
//! A,3,shipped
//! B,9,shipped
//! ";
//! let file = PropertyFile::parse("property Prompt: G(placed -> F[0,5] shipped)")?;
//!
//! let mut settings = Settings::default();
//! settings.case = Some("order".to_owned());
//! let log = Reader::new(&settings).read(csv.as_bytes())?;
//! // What the reader sorted, skipped or took for granted.
//! assert!(log.notes.is_empty());
//!
//! let report = Check::new(&file).run(&Runs::from(log))?;
//! assert_eq!(report.verdict(), Verdict::Violated);
//! // Such as an event that the log never has.
//! assert!(report.warnings.is_empty());
//!
//! let mut found = Vec::new();
//! for property in &report.properties {
//!     for outcome in &property.outcomes {
//!         for violation in &outcome.violations {
//!             found.push((property.title.as_str(), outcome.case.as_deref(), violation.line));
//!             assert!(violation.summary.contains("the nearest at which it occurs is 9"));
//!         }
//!     }
//! }
//! assert_eq!(found, [("Prompt", Some("B"), Some(3))]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Reader::read_all`] merges several files by time, and each violation then has its `file`.
//! For a log that is still growing, see [`watch`].
//!
//! The crate opens no file, needs no Z3 and builds for WebAssembly. Its interface is what this page
//! lists. Hidden items serve soloist's own front ends, and may change in any release.

mod check;
#[doc(hidden)]
pub mod csv;
mod doubts;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod findings;
#[doc(hidden)]
pub mod fit;
mod outcome;
mod report;
mod runs;
#[doc(hidden)]
pub mod suggest;
#[doc(hidden)]
pub mod timeline;
pub mod watch;

pub use check::Check;
pub use report::{
    Episode, Moment, Offender, Outcome, PropertyReport, Report, Verdict, Violation, Worst,
};
pub use runs::Runs;
/// The options that a file or a user sets.
pub use soloist_core::syntax::Settings as OptionSettings;
pub use soloist_core::{
    At, Diagnostic, Fix, Open, Options, PropertyFile, Semantics, Trace, Until, Warmup,
};
pub use soloist_logs::{Log, Reader, Settings};
