//! Formulas and property files as text and as trees.

mod aggregate;
pub mod ast;
mod cursor;
mod data;
mod file;
mod highlight;
mod lexer;
mod parser;
mod print;
pub mod vocabulary;

pub use ast::Formula;
pub use file::{Property, PropertyFile, Settings};
pub use highlight::{Class, highlight};
pub use parser::{MAX_DEPTH, parse};
pub use print::{quote, written_name};
