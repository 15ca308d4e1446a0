//! The playground: state and drawing. All that it knows of the language comes from the core.

mod checker;
mod companion;
mod dom;
mod examples;
mod figure;
mod lessons;
mod protocol;
mod reference;
mod state;
mod translate;
mod ui;
mod wording;
mod worker;

pub use ui::show_page;
pub use worker::{EXTRAS, serve_page};
