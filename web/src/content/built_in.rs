//! Tells what the page comes with from the user's own work.

use soloist_core::translate::Rule;
use soloist_workbench::Work;

use super::course::LESSONS;
use super::lesson::Progress;
use super::sample::Sample;
use super::{examples, reference};

/// Whether the work is one of the page's own samples, which there is no need to keep.
pub fn is_built_in(work: &Work) -> bool {
    let repairs = Rule::ALL.iter().filter_map(|rule| rule.counterexample()).map(Sample::from);
    examples::all().any(|example| example.work().has_texts_of(work))
        || repairs.chain(reference::samples()).any(|sample| sample.work().has_texts_of(work))
        || LESSONS.iter().any(|lesson| lesson.progress(work) != Progress::Astray)
}
