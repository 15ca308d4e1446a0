//! A log that is watched gives what `check` gives once it is complete.

mod drip;
mod formats;
mod random;
mod timing;
