//! A session, asked as the page asks it.

mod explore;
mod exports;
mod logs;
mod page;
mod report;
mod saved;
mod stepper;
