//! A question that is being answered, by the companion or by the browser's own search.

use soloist_api::{Line, Refusal};
use web_sys::AbortSignal;
use yew::Callback;

#[derive(Clone)]
pub struct Run {
    pub cancel: AbortSignal,
    pub on_progress: Callback<String>,
}

impl Run {
    /// Passes on a line of progress. Any other line is the end of the run.
    pub fn hear<Reply>(&self, line: Line<Reply>) -> Option<Result<Reply, Refusal>> {
        match line {
            Line::Progress(note) => {
                self.on_progress.emit(note);
                None
            }
            Line::Done(reply) => Some(Ok(reply)),
            Line::Error(refusal) => Some(Err(refusal)),
        }
    }
}
