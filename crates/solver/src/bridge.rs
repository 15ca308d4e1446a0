//! Hands a query to Z3 and reads its answer.

use std::time::Instant;

use soloist_core::smt::Query;
use z3::{Params, SatResult, Solver, StatisticsValue, Tactic};

use crate::asts::Asts;

/// Values of Z3's `arith.solver`.
const DIFFERENCE_LOGIC: u32 = 1;
const SIMPLEX: u32 = 2;
/// Z3's limits start anew with each case, so they are brought up to date after so many.
const CASES_PER_LOOK: usize = 16;

/// How Z3 goes about a query on a known trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// The axioms are equations that fix every counter: solve them first.
    Derive,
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
    let solver = match strategy {
        Strategy::Derive => {
            // A count of a formula with a count in it takes a round for each.
            let round = Tactic::new("propagate-values").and_then(&Tactic::new("solve-eqs"));
            Tactic::repeat(&round, 8).and_then(&Tactic::new("smt")).solver()
        }
        Strategy::Default => Solver::new(),
    };
    solver.set_params(&until(deadline));
    query.assertions().for_each(|assertion| solver.assert(asts.bool(assertion)));
    // Z3 drops an assertion without a word when it has no memory for it.
    if strategy == Strategy::Derive && solver.get_assertions().len() < query.assertions().count() {
        return Answer::Unknown("out of memory".to_owned());
    }
    read(solver.check(), &solver, (query, &asts), deadline)
}

/// For an unknown trace. It gives up after `steps` of Z3's own, and says how many it took.
pub(crate) fn search(query: &Query, steps: u64, deadline: Instant) -> (Answer, u64) {
    let Some(asts) = Asts::load(query, deadline) else { return (Answer::OutOfTime, 0) };
    // The whole solver keeps what each case taught it, and takes ten times as long to start.
    let has_cases = query.cases().len() != 1;
    let solver = if has_cases { Solver::new() } else { Tactic::new("smt").solver() };
    let mut params = until(deadline);
    params.set_bool("auto_config", false);
    params.set_u32(
        "arith.solver",
        if query.is_difference_logic() { DIFFERENCE_LOGIC } else { SIMPLEX },
    );
    params.set_bool("arith.propagate_eqs", false);
    params.set_u32("relevancy", 0);
    // Z3 reads 0 as no limit.
    params.set_u32("rlimit", steps.try_into().unwrap_or(0));
    solver.set_params(&params);
    query.assertions().for_each(|assertion| solver.assert(asts.bool(assertion)));

    let first_step = steps_so_far(&solver);
    // Z3 counts them in 32 bits.
    let taken = || u64::from(steps_so_far(&solver).wrapping_sub(first_step));
    let result = match has_cases {
        true => by_cases(&solver, (query, &asts), deadline, || taken() > steps),
        false => solver.check(),
    };
    (read(result, &solver, (query, &asts), deadline), taken())
}

fn by_cases(
    solver: &Solver,
    (query, asts): (&Query, &Asts),
    deadline: Instant,
    is_spent: impl Fn() -> bool,
) -> SatResult {
    for cases in query.cases().chunks(CASES_PER_LOOK) {
        if is_spent() {
            return SatResult::Unknown;
        }
        solver.set_params(&until(deadline));
        for case in cases.iter().map(|&case| asts.bool(case)) {
            match solver.check_assumptions(std::slice::from_ref(case)) {
                SatResult::Unsat if Instant::now() >= deadline => return SatResult::Unknown,
                SatResult::Unsat => solver.assert(case.not()),
                result => return result,
            }
        }
    }
    SatResult::Unsat
}

fn read(
    result: SatResult,
    solver: &Solver,
    (query, asts): (&Query, &Asts),
    deadline: Instant,
) -> Answer {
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

fn steps_so_far(solver: &Solver) -> u32 {
    match solver.get_statistics().value("rlimit count") {
        Some(StatisticsValue::UInt(steps)) => steps,
        Some(StatisticsValue::Double(steps)) => steps as u64 as u32,
        None => 0,
    }
}

fn until(deadline: Instant) -> Params {
    let mut params = Params::new();
    // Z3 reads 0 as no limit.
    params.set_u32("timeout", (deadline - Instant::now()).as_millis() as u32 + 1);
    // Otherwise Z3 would take Ctrl-C for itself, and a search would go on with its next query.
    params.set_bool("ctrl_c", false);
    params
}
