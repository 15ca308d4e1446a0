//! Hands a query to Z3 and reads its answer.

use std::time::{Duration, Instant};

use soloist_core::smt::Query;
use z3::{Params, SatResult, Solver, Tactic};

use crate::asts::Asts;

/// Z3's time limit starts anew with each case, so it is set again once it is this far out of date.
const LIMIT_SLACK: Duration = Duration::from_millis(50);
/// Values of Z3's `arith.solver`.
const DIFFERENCE_LOGIC: u32 = 1;
const SIMPLEX: u32 = 2;

/// How Z3 goes about a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// For a known trace, where the axioms are equations that fix every counter: solve them first.
    Derive,
    /// For an unknown trace: one case of the goal at a time, keeping what each one taught.
    Search,
    /// Z3's own choice.
    Default,
}

pub(crate) enum Answer {
    /// The value of each observed term; truth is 1.
    Sat(Vec<i128>),
    Unsat,
    OutOfTime,
    Unknown(String),
}

/// The version of the Z3 library that is loaded.
pub fn z3_version() -> String {
    z3::full_version().trim_start_matches("Z3 ").to_owned()
}

pub(crate) fn ask(query: &Query, strategy: Strategy, deadline: Instant) -> Answer {
    let Some(asts) = Asts::load(query, deadline) else { return Answer::OutOfTime };
    let solver = strategy.solver(query);
    limit_time(&solver, deadline);
    query.assertions().for_each(|assertion| solver.assert(asts.bool(assertion)));
    let result = match strategy {
        Strategy::Search => by_cases(&solver, query, &asts, deadline),
        // Z3 drops an assertion without a word when it has no memory for it.
        Strategy::Derive if solver.get_assertions().len() < query.assertions().count() => {
            return Answer::Unknown("out of memory".to_owned());
        }
        Strategy::Derive | Strategy::Default => solver.check(),
    };
    match result {
        SatResult::Unsat => Answer::Unsat,
        SatResult::Sat if query.observed().is_empty() => Answer::Sat(Vec::new()),
        SatResult::Sat => {
            let read =
                |model| query.observed().iter().map(|&term| asts.value(&model, term)).collect();
            let values = solver.get_model().and_then(read);
            values
                .map_or_else(|| Answer::Unknown("its model cannot be read".to_owned()), Answer::Sat)
        }
        SatResult::Unknown if Instant::now() >= deadline => Answer::OutOfTime,
        SatResult::Unknown => Answer::Unknown(solver.get_reason_unknown().unwrap_or_default()),
    }
}

fn by_cases(solver: &Solver, query: &Query, asts: &Asts, deadline: Instant) -> SatResult {
    let mut limited_at = Instant::now();
    for &case in query.cases() {
        if Instant::now() >= deadline {
            return SatResult::Unknown;
        }
        if limited_at.elapsed() > LIMIT_SLACK {
            limit_time(solver, deadline);
            limited_at = Instant::now();
        }
        let case = asts.bool(case);
        match solver.check_assumptions(std::slice::from_ref(case)) {
            SatResult::Unsat => solver.assert(case.not()),
            result => return result,
        }
    }
    SatResult::Unsat
}

fn limit_time(solver: &Solver, deadline: Instant) {
    let mut params = Params::new();
    // Z3 reads 0 as no limit.
    params.set_u32("timeout", (deadline - Instant::now()).as_millis() as u32 + 1);
    // Otherwise Z3 would take Ctrl-C for itself, and a search would go on with its next query.
    params.set_bool("ctrl_c", false);
    solver.set_params(&params);
}

impl Strategy {
    fn solver(self, query: &Query) -> Solver {
        match self {
            Self::Derive => {
                // A count of a formula with a count in it takes a round for each.
                let round = Tactic::new("propagate-values").and_then(&Tactic::new("solve-eqs"));
                Tactic::repeat(&round, 8).and_then(&Tactic::new("smt")).solver()
            }
            Self::Search => {
                let (solver, mut params) = (Solver::new(), Params::new());
                let arithmetic =
                    if query.is_difference_logic() { DIFFERENCE_LOGIC } else { SIMPLEX };
                params.set_bool("auto_config", false);
                params.set_u32("arith.solver", arithmetic);
                params.set_bool("arith.propagate_eqs", false);
                params.set_u32("relevancy", 0);
                solver.set_params(&params);
                solver
            }
            Self::Default => Solver::new(),
        }
    }
}
