//! `soloist generate`.

use crate::failure::{Exit, Result};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result<Exit> {
    Ok(Exit::BadInput)
}
