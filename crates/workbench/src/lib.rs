//! The user's work in the playground.

pub mod link;
