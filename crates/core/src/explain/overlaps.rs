//! Warns where a plain `D` cannot tell which end answers which start.

use crate::diagnostic::{Diagnostic, Result};
use crate::direct::Evaluation;

impl Evaluation {
    /// A warning for each plain `D` in which one end closes several starts.
    ///
    /// # Errors
    /// As [`Self::holds`].
    pub fn overlap_warnings(&mut self) -> Result<Vec<Diagnostic>> {
        let (formula, trace) = (self.problem().formula(), self.problem().trace());
        let mut warnings = Vec::new();
        for (node, subformula) in formula.subformulas().enumerate() {
            let Some(pair) = subformula.pairs().first() else { continue };
            if let Some(position) = self.first_overlap(node)? {
                let cause = format!(
                    "pairs overlap: at {} one end closes several starts",
                    trace.show_position(position)
                );
                let (start, end) = (&pair.start.item, &pair.end.item);
                let hint = format!(
                    "for each request's own response time, pair by an id: D[K]({start}, {end} by id)"
                );
                warnings.push(Diagnostic::formula(subformula.span, cause).hint(hint));
            }
        }
        Ok(warnings)
    }
}
