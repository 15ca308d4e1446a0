//! Moves the selected instant. Only the worker knows where the next event or violation is.

use soloist_core::diagnostic::Result;
use soloist_figure::Cursor;
use soloist_workbench::protocol::{Move, Query};
use yew::prelude::*;

use super::page::use_page;
use crate::state::Action;
use crate::wording::sentences;

#[hook]
pub fn use_seek() -> Callback<Move> {
    let page = use_page();
    // Moves made before the last is answered are sent with it, from the same start.
    let unanswered = use_mut_ref(|| (Cursor::default(), Vec::new()));
    Callback::from(move |step| {
        let (start, moves) = &mut *unanswered.borrow_mut();
        if moves.is_empty() {
            *start = page.cursor();
        }
        moves.push(step);
        let (count, unanswered, dispatch) =
            (moves.len(), unanswered.clone(), page.dispatch.clone());
        page.ask(Query::Seek(start.clone(), moves.clone()), move |time: Result<String>| {
            if unanswered.borrow().1.len() == count {
                unanswered.borrow_mut().1.clear();
            }
            dispatch.emit(match time {
                Ok(time) => Action::Select(time, None),
                Err(error) => Action::problem(sentences(&error)),
            });
        });
    })
}
