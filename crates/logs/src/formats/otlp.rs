//! The way in to the formats of telemetry.

pub(super) use super::spans::{read as read_any, recognise};
