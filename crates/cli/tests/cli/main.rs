//! The `soloist` binary, as a user runs it.

mod check;
mod docs;
mod run;
mod tables;
