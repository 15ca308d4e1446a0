//! The answers that are worked out from a checked property.

mod csv;
pub mod export;
pub mod findings;
pub mod fit;
pub mod request;
pub mod seek;
pub mod slides;
pub mod table;
pub mod why;
