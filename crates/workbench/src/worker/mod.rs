//! What the worker keeps: the trace, its verdicts, and the property on show.

mod extras;
mod facts;
mod session;
mod source;
mod verdicts;

pub use session::Session;
pub use source::OpenedLog;
