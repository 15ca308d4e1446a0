//! The `@time event…` format, which also covers the logs of MonPoly and Hydra.
//!
//! ```text
//! option unit = ms              # of numeric times; seconds unless given
//! option spans = id             # the field that ties NAME_start to NAME_end
//! option unit.wait = s          # of a field's numbers
//! @2 p
//! @5 p q "check access"
//! @7.5 request(client = "a") select(1, 2)(3, 4);
//! @8 request(path = "/") = GET  # one record with two names
//! @9                            # an instant without events
//! ```

mod bounds;
mod commands;
mod edit;
mod print;
mod quoted;
mod read;
mod record;
mod scan;
#[cfg(test)]
mod tests;

pub use bounds::{last_block_start, starts_record};
pub use edit::{add_event, remove_event};
pub use print::show_name;
pub use read::{Block, BlockReader, span_field_of};

use super::{Builder, Trace};
use crate::diagnostic::Result;

impl Trace {
    /// Reads the `@time event…` format.
    pub fn parse(text: &str) -> Result<Self> {
        let mut builder = Builder::default();
        let block = BlockReader::default().read(text, &mut builder, &mut Err)?;
        builder.finish(block.unit.unwrap_or_default())
    }
}
