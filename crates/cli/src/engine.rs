//! The choice of engine.

use soloist_check::engine::{self, Counters};

use crate::smt;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Engine {
    /// Columns of verdicts over the event instants
    Direct,
    /// The CLTLB(D) translation, evaluated on its counters
    Counters,
    /// The negated translation, given to Z3
    Smt,
}

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct EngineArgs {
    /// How to reach the verdict
    #[arg(long, value_enum, default_value_t = Engine::Direct)]
    #[arg(default_value_ifs = smt::IMPLIED_BY_ENCODING)]
    pub engine: Engine,
    #[command(flatten)]
    pub smt: smt::Args,
}

impl EngineArgs {
    /// `None` for the direct engine.
    pub fn translating(&self) -> Option<Box<dyn engine::Engine>> {
        match self.engine {
            Engine::Direct => None,
            Engine::Counters => Some(Box::new(Counters)),
            Engine::Smt => Some(Box::new(self.smt.engine())),
        }
    }
}
