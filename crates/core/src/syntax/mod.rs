//! Formulas and property files as text and as trees.

mod advice;
mod aggregate;
pub mod ast;
mod condition;
mod cursor;
mod edit;
mod expression;
mod file;
mod highlight;
mod lexer;
mod literal;
mod parser;
mod print;
mod print_measure;
mod quantifier;
mod selector;
mod spanned;
pub mod vocabulary;

pub use ast::Formula;
pub use edit::{has_option, holes, with_fix, with_option};
pub use file::{Property, PropertyFile, Settings};
pub use highlight::{Class, highlight};
pub use parser::{MAX_DEPTH, parse, parse_measure};
pub use print::{quote, written_field, written_name};
pub(crate) use print_measure::{signed_terms, written_sum};
