//! The worker that checks: it hands the page's messages and files to a session, and posts the answers.

use std::io::{self, Read};
use std::ops::Range;

use gloo_events::EventListener;
use js_sys::{Array, Uint8Array};
use soloist_workbench::{Log, OpenedLog, Session};
use wasm_bindgen::JsCast;
use web_sys::{Blob, FileReaderSync, MessageEvent};

use super::scope;
use crate::signal::Signal;

const SLICE_BYTES: f64 = 8_000_000.0;

/// Answers the page from now on, except about logs and the queries that need extras.
pub fn serve_page() {
    serve(Session::default(), |_, _, _| None);
}

/// Answers the page from now on. The extras are reached through this alone.
pub fn serve_page_with_extras() {
    serve(Session::with_extras(), |log, by_position, bytes| {
        Some(read_log(log, by_position, bytes))
    });
}

fn serve(mut session: Session, open_log: fn(&Log, bool, Blob) -> Option<OpenedLog>) {
    scope().set_onmessage(None);
    EventListener::new(&scope(), "message", move |event| {
        let message: Array = event.unchecked_ref::<MessageEvent>().data().unchecked_into();
        let batch = message.get(0).unchecked_into::<Uint8Array>().to_vec();
        let file = || message.get(1).dyn_into().ok();
        let answers =
            session.answer_batch(&batch, |log, by_position| open_log(log, by_position, file()?));
        // A batch without queries is a head start, and the page awaits no reply to it.
        if !answers.is_empty() {
            // All at once, so that the page lays itself out once.
            signal(Signal::Answers(answers));
        }
    })
    .forget();
    signal(Signal::Ready);
}

fn signal(signal: Signal) {
    scope().post_message(&signal.into()).expect("a signal can be posted");
}

fn read_log(log: &Log, by_position: bool, bytes: Blob) -> OpenedLog {
    // At least 1, so that the share of an empty file is a number.
    let size = bytes.size().max(1.0);
    let on_progress = |taken| signal(Signal::Reading(taken as f64 / size));
    let opened = OpenedLog::read(files_of(log, &bytes), &log.settings, by_position, on_progress);
    signal(Signal::Read);
    let log = log.clone();
    opened.reopened_by(move |wanted| {
        let (_, file) =
            files_of(&log, &bytes).find(|file| wanted.is_none_or(|name| name == file.0))?;
        Some(Box::new(file))
    })
}

fn files_of<'a>(log: &'a Log, bytes: &Blob) -> impl Iterator<Item = (&'a str, Slices)> {
    log.pieces(bytes.size() as u64).into_iter().map(|(name, range)| {
        let unread = range.start as f64..range.end as f64;
        (name, Slices { bytes: bytes.clone(), unread, slice: Uint8Array::new_with_length(0) })
    })
}

/// A file, read a slice at a time so that it is never whole in memory.
struct Slices {
    bytes: Blob,
    /// What is left of the file's own part of the bytes.
    unread: Range<f64>,
    /// What is left of the last slice.
    slice: Uint8Array,
}

impl Read for Slices {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.slice.length() == 0 && !self.unread.is_empty() {
            let end = self.unread.end.min(self.unread.start + SLICE_BYTES);
            let slice = self.bytes.slice_with_f64_and_f64(self.unread.start, end);
            let slice = slice.and_then(|slice| FileReaderSync::new()?.read_as_array_buffer(&slice));
            let slice = slice
                .map_err(|_| io::Error::other("the file has changed or moved; drop it again"))?;
            (self.slice, self.unread.start) = (Uint8Array::new(&slice), end);
        }
        let length = self.slice.length().min(buffer.len() as u32);
        self.slice.subarray(0, length).copy_to(&mut buffer[..length as usize]);
        self.slice = self.slice.subarray(length, self.slice.length());
        Ok(length as usize)
    }
}
