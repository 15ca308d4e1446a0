//! The hooks and small components that several parts of the page use.

pub mod fix;
pub mod job;
pub mod lines;
pub mod math;
pub mod messages;
pub mod opening;
pub mod page;
pub mod seek;
pub mod standing;
pub mod timeline;
pub mod trail;
pub mod unreachable;
pub mod verdicts;
pub mod widgets;
pub mod z3;
