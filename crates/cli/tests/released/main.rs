//! The binary as it was first released. Every later release must pass these tests unchanged.
//!
//! A release may add commands, flags and JSON fields, and may reword its sentences. So the tests
//! use only the binary and literal data, and ask only that what was there is still there.

mod check;
// One of its tests looks for a child process in /proc.
#[cfg(target_os = "linux")]
mod companion;
mod expect;
mod generate;
mod logs;
#[path = "../cli/run.rs"]
mod run;
#[cfg(target_os = "linux")]
#[path = "../cli/server.rs"]
#[allow(dead_code, reason = "the other test target uses the rest")]
mod server;
mod solve;
mod tables;
