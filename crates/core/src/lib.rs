//! Checks properties in SOLOIST, a metric temporal logic with aggregates, on traces of events.
//!
//! ```
//! use soloist_core::{At, Evaluation, Options, Problem, Trace, parse};
//!
//! let formula = parse("G(logOff -> C[10m](withdraw) <= 2)")?;
//! let trace = Trace::parse("@700 withdraw\n@760 withdraw\n@790 withdraw\n@800 logOff\n")?;
//! let problem = Problem::new(formula, trace, Options::default(), &At::Start)?;
//!
//! let report = Evaluation::new(&problem)?.report(10)?;
//! assert!(!report.holds);
//! assert_eq!(report.violations[0].written_time, "800");
//! assert!(report.violations[0].reason.summary().contains("is 3, which is more than 2"));
//! # Ok::<(), soloist_core::Diagnostic>(())
//! ```
//!
//! This crate is the language: one formula on one trace. To read a log and check a file of
//! properties on it, use `soloist-check`.
//!
//! It does no I/O and builds for WebAssembly. Its interface is what this page lists. The hidden
//! modules hold just what soloist's other crates need, and may change in any release.

mod decimal;
mod graph;
mod options;
mod rules;
mod signed;

#[doc(hidden)]
pub mod cltl;
#[doc(hidden)]
pub mod counters;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod direct;
#[doc(hidden)]
pub mod english;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod log_time;
#[doc(hidden)]
pub mod math;
#[doc(hidden)]
pub mod measure;
#[doc(hidden)]
pub mod number;
#[doc(hidden)]
pub mod outlook;
#[doc(hidden)]
pub mod parallel;
#[doc(hidden)]
pub mod problem;
#[doc(hidden)]
pub mod smt;
#[doc(hidden)]
pub mod sorting;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod time;
#[doc(hidden)]
pub mod trace;
#[doc(hidden)]
pub mod translate;
#[doc(hidden)]
pub mod wording;

#[doc(hidden)]
pub use signed::Signed;
#[doc(inline)]
pub use {
    diagnostic::{Diagnostic, Fix, Span},
    direct::Evaluation,
    explain::{Reason, Report, Violation},
    options::{Open, Options, Semantics, Until, Warmup},
    problem::{At, Problem},
    syntax::{Formula, Property, PropertyFile, parse},
    time::Time,
    trace::Trace,
};
