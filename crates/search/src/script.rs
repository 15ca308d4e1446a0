//! The search at every tick, as a script for any SMT solver.

use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_core::problem::fit_clock;
use soloist_core::smt::comment;
use soloist_core::time::Clock;
use soloist_core::{Formula, Semantics};

use crate::goal::{Goal, admit};
use crate::hunt::{Certainty, Hunt};
use crate::inquiry::admit_options;
use crate::sketch::{Layout, Limits, MOST_TERMS, Sketch};
use crate::space::Space;

/// `sat` means that some trace within `bound` satisfies the formula.
pub fn smtlib(formula: &Formula, semantics: Semantics, bound: &str) -> Result<String> {
    admit(formula)?;
    admit_options(semantics)?;
    let space = Space::new(fit_clock(formula, Clock::default())?, semantics, None)?;
    let space = space.up_to(space.read_bound(bound)?);
    let goal = Goal::new(formula, &space)?;
    let hunt = Hunt { formula: formula.clone().into(), space, goal, limits: Limits::default() };
    let sketch =
        Sketch::new(&hunt.goal, &hunt.space, (&Layout::EveryTick, hunt.limits), MOST_TERMS);
    let sketch = sketch.map_err(|_| {
        Diagnostic::limit(format!("the search would have more than {MOST_TERMS} terms"))
            .hint("use a lower bound, or shorter windows with it")
    })?;
    let certainty = Certainty::SearchedWithinBound;
    Ok(format!(
        "; Property: {}\n\
         ; There is no trace, so the events are unknown: x@i is x at i ticks after the first instant.\n\
         ; `sat` means that some {} satisfies the property{}.\n{}",
        comment(&formula.to_string()),
        hunt.traces(certainty),
        comment(&hunt.provisos(certainty)),
        sketch.constraints.query
    ))
}
