//! The `smt` engine on the command line.
