//! What the page comes with: examples, lessons and the syntax reference, as data.

mod built_in;
pub mod course;
pub mod examples;
pub mod patterns;
pub mod reference;
mod sample;

pub use built_in::is_built_in;
pub use sample::Sample;

#[cfg(test)]
mod tests;
