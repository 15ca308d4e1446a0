//! Batches and answers as the bytes that cross between the page and the worker.

use serde::Serialize;
use serde::de::DeserializeOwned;
use soloist_core::diagnostic::{Diagnostic, Result};

use super::query::Query;
use crate::work::Work;

/// Queries about one input.
pub fn encode_batch(input: &Work, queries: &[&Query]) -> Vec<u8> {
    // The worker knows no lessons, and leaving them out saves the code that would encode them.
    postcard::to_allocvec(&(&input.snapshot, &input.log, queries)).expect("a batch is plain data")
}

pub fn decode_batch(bytes: &[u8]) -> (Work, Vec<Query>) {
    let (snapshot, log, queries) = postcard::from_bytes(bytes).expect("the page sends batches");
    (Work { snapshot, log, lesson: None }, queries)
}

pub fn encode_answer(answer: Result<impl Serialize>) -> Vec<u8> {
    postcard::to_allocvec(&answer).expect("an answer is plain data")
}

/// Reads an answer as the type that its [`Query`] names.
///
/// # Errors
/// The worker's own, or bytes of another type.
pub fn decode_answer<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    postcard::from_bytes(bytes).unwrap_or_else(|_| {
        Err(Diagnostic::limit("the worker's answer cannot be read")
            .hint("reload the page; your work is kept"))
    })
}
