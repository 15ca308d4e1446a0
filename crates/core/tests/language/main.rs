//! The language end to end within the core: syntax, engines, translation and reasons.

mod engines;
mod limits;
mod reasons;
mod repairs;
mod syntax;
mod translation;
