//! The choice of engine.

use soloist_core::{Evaluation, Problem, counters};

use crate::failure::Result;
use crate::properties::Properties;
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
    /// The verdict at the problem's time, unless the engine is the direct one.
    pub fn second_opinion(
        &self,
        problem: &Problem,
        properties: &Properties,
    ) -> Result<Option<bool>> {
        Ok(match self.engine {
            Engine::Direct => None,
            Engine::Counters => {
                Some(properties.located(counters::Verdicts::of(problem))?.at(problem.at()))
            }
            Engine::Smt => Some(self.smt.holds(problem, &properties.source)?),
        })
    }

    /// The verdict at each event instant.
    pub fn verdicts(&self, direct: &mut Evaluation, properties: &Properties) -> Result<Vec<bool>> {
        let problem = &direct.problem().clone();
        Ok(match self.engine {
            Engine::Direct => properties.located(direct.column(0, &[]))?.iter().collect(),
            Engine::Counters => {
                let verdicts = properties.located(counters::Verdicts::of(problem))?;
                problem.trace().times().iter().map(|&time| verdicts.at(time)).collect()
            }
            Engine::Smt => self.smt.verdicts(problem, &properties.source)?,
        })
    }

    /// The translating engines run one check at a time, as each may take much of the memory.
    pub fn is_parallel(&self) -> bool {
        self.engine == Engine::Direct
    }
}
