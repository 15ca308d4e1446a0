//! A session, asked as the page asks it.

mod both_sides;
mod exercises;
mod explore;
mod exports;
mod fixes;
mod logs;
mod measures;
mod options;
mod page;
mod report;
mod saved;
mod stepper;
