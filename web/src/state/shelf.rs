//! The user's earlier work, kept when something else is opened in its place.

use soloist_workbench::Work;

use crate::content::is_built_in;
use crate::storage::{SHELF, load, save};

const SHELF_SIZE: usize = 8;

/// Work that an example, a link or a file replaced, the latest first.
pub fn shelf() -> Vec<Work> {
    load(SHELF).unwrap_or_default()
}

/// Keeps work that is about to be replaced. Returns whether it was the user's own.
pub fn shelve(work: &Work) -> bool {
    if is_built_in(work) {
        return false;
    }
    let mut shelf = shelf();
    shelf.retain(|earlier| !earlier.has_texts_of(work));
    shelf.insert(0, work.clone());
    shelf.truncate(SHELF_SIZE);
    // When storage is full, the oldest work makes room.
    while !save(SHELF, &shelf) && shelf.pop().is_some() && !shelf.is_empty() {}
    true
}
