//! The playground: its components, its state, and the glue between its worker and the workbench.

mod checker;
mod companion;
mod content;
mod dom;
mod parts;
mod run;
mod searcher;
mod signal;
mod state;
mod storage;
mod thread;
mod ui;
mod wording;
mod workers;

pub use ui::show_page;
pub use workers::{serve_page, serve_page_with_extras, start_worker};
