//! Reads the log that a command is given.
