//! RQ4, and the project's own targets.

use soloist_api::SolveRequest;

use crate::questions::{P, Q};
use crate::run::{Check, Measured, Run};
use crate::{Result, table};

const PROPERTIES: [(&str, &str); 3] = [
    ("QP1", "G(logOff -> C[600](withdraw) <= 3)"),
    ("QP2", "G(D[900](checkAccess_start, checkAccess_end) < 5)"),
    ("QP3", "G(logOff -> M[600,60](getBalance) <= 2)"),
];

/// Whether every check met its target.
pub fn running_example() -> Result<bool> {
    table(
        "RQ4, ten traces of length 1,000",
        &[
            "Property",
            "Holds on",
            "Translation (s)",
            "Solver (s)",
            "Total (s), mean/deviation",
            "Memory (MB)",
        ],
    );
    let mut slowest = 0.0f64;
    for (sign, not) in [("", ""), ("¬", "!")] {
        for (name, formula) in PROPERTIES {
            let check = Check { sparseness: None, ..Check::new(format!("{not}{formula}"), 1000) };
            let runs = check.on_traces(10)?;
            let Measured { yes, translation, solver, total, memory, .. } = Measured::mean(&runs);
            let squares = runs.iter().map(|run| (run.total - total).powi(2)).sum::<f64>();
            let deviation = (squares / (runs.len() - 1) as f64).sqrt();
            println!(
                "| {sign}{name} | {:.0} | {translation:.3} | {solver:.3} | {total:.3}/{deviation:.3} | {memory:.0} |",
                yes * 10.0
            );
            slowest = runs.iter().map(|run| run.total).fold(slowest, f64::max);
        }
    }
    target_table("RQ4's target");
    Ok(target("each check under 0.5 s", format!("slowest {slowest:.3} s"), slowest < 0.5))
}

/// Whether every target was met.
pub fn beyond_the_paper() -> Result<bool> {
    target_table("Targets");
    let mut all_met = true;
    let count = format!("G(C[100]({P}) < 30)");
    let distance = format!("G(D[100]({P}, {Q}) < 30)");
    for (name, formula) in [("𝔆", count), ("𝔇", distance)] {
        let long = Check::new(&formula, 100_000).mean_of(1)?;
        let goal = format!("100,000 instants of {name} within 2 GB");
        all_met &= target(&goal, cost(long), long.memory < 2_000.0);

        let check = Check::new(&formula, 20_000);
        let (ours, plain) = (check.mean_of(3)?, Check { plain: true, ..check }.mean_of(3)?);
        let speedup = plain.total / ours.total;
        let goal = format!("20,000 instants of {name} 3× faster than the plain encoding");
        let result = format!("{speedup:.1}×: {} against {}", cost(ours), cost(plain));
        all_met &= target(&goal, result, speedup >= 3.0);
    }

    let log_off = ("LogOff", "F(logOff & C[900](withdraw) >= 0)");
    let properties = PROPERTIES.into_iter().chain([log_off]);
    let properties =
        properties.map(|(name, formula)| format!("property {name}: {formula}\n")).collect();
    let request =
        SolveRequest { properties, bound: Some("1000".to_owned()), ..SolveRequest::default() };
    let witness = Run::Solve(request).measure()?;
    let goal = "a witness for QP1–QP3 with a log-off after a full window, bound 1,000, under 5 s";
    Ok(target(goal, cost(witness), witness.yes == 1.0 && witness.total < 5.0) && all_met)
}

fn cost(run: Measured) -> String {
    format!("{:.2} s, {:.0} MB", run.total, run.memory)
}

fn target_table(heading: &str) {
    table(heading, &["Target", "Measured", "Met"]);
}

fn target(goal: &str, measured: String, is_met: bool) -> bool {
    println!("| {goal} | {measured} | {} |", if is_met { "yes" } else { "NO" });
    is_met
}
