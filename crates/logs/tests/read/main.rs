//! Reads small logs of each format, and compares the trace with what it should be.

mod access;
mod csv;
mod json;
mod large;
mod lines;
mod otlp;
mod saved;
mod several;
mod spans;
mod tables;
mod timed;
mod times;
mod xes;

use soloist_core::diagnostic::Diagnostic;
use soloist_logs::{Log, Reader, Settings};

/// Settings from JSON, as the page sends them.
fn settings(json: &str) -> Settings {
    serde_json::from_str(&format!("{{{json}}}")).unwrap()
}

#[track_caller]
fn read(log: impl AsRef<[u8]>, json: &str) -> Log {
    match Reader::new(&settings(json)).read(log.as_ref()) {
        Ok(log) => log,
        Err(failure) => panic!("{failure}\nin {:.300}", String::from_utf8_lossy(log.as_ref())),
    }
}

#[track_caller]
fn text(log: impl AsRef<[u8]>, json: &str) -> String {
    read(log, json).trace.to_text()
}

/// The trace without its data.
#[track_caller]
fn events(log: impl AsRef<[u8]>, json: &str) -> String {
    let settings = settings(json);
    Reader::new(&settings).only_fields([""; 0]).read(log.as_ref()).unwrap().trace.to_text()
}

#[track_caller]
fn error(log: impl AsRef<[u8]>, json: &str) -> Diagnostic {
    match Reader::new(&settings(json)).read(log.as_ref()) {
        Ok(log) => panic!("read as {:.300}", log.trace.to_text()),
        Err(failure) => failure.error,
    }
}

/// Asserts that reading fails with a message that has each of `pieces`.
#[track_caller]
fn refused(log: impl AsRef<[u8]>, json: &str, pieces: &[&str]) {
    let message = error(log, json).to_string();
    assert!(pieces.iter().all(|piece| message.contains(piece)), "{message}");
}

#[track_caller]
fn noted(log: &Log, piece: &str) {
    assert!(log.notes.iter().any(|note| note.to_string().contains(piece)), "{:?}", log.notes);
}

fn lines(log: &Log) -> Vec<u64> {
    (0..log.trace.events().len()).map(|occurrence| log.trace.line(occurrence)).collect()
}

fn case_names(log: &Log) -> Vec<&str> {
    log.cases.iter().flatten().map(|case| case.name.as_str()).collect()
}
