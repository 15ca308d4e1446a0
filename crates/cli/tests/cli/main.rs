//! The `soloist` binary, as a user runs it.

mod architecture;
mod check;
// Its tests look for child processes in /proc.
#[cfg(target_os = "linux")]
mod companion;
mod docs;
mod figure;
mod findings;
mod generate;
mod logs;
mod measures;
mod run;
#[cfg(target_os = "linux")]
mod server;
mod solve;
mod tables;
// Its tests send signals, and rename open files.
#[cfg(unix)]
mod watch;
