//! `soloist serve`.

use crate::failure::{Exit, Result};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result<Exit> {
    Ok(Exit::BadInput)
}

#[derive(clap::Args)]
pub struct ChildArgs {}

pub fn run_child(_: &ChildArgs) -> Result<Exit> {
    Ok(Exit::BadInput)
}
