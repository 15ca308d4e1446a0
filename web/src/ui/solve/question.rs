//! The questions on offer, and the request that the form stands for.

use soloist_api::{Question, SolveRequest};
use soloist_workbench::both_sides::own_side;
use soloist_workbench::link::Snapshot;

#[derive(PartialEq)]
pub struct Offer {
    pub title: &'static str,
    pub note: &'static str,
    question: Question,
    /// Whether the trace in Explore is the start of the one looked for.
    pub continues: bool,
    pub headings: Headings,
}

/// What each outcome but "unknown" means for a question.
#[derive(PartialEq)]
pub struct Headings {
    pub found: &'static str,
    pub none_within_bound: &'static str,
    pub none_at_all: &'static str,
}

pub static OFFERS: [Offer; 6] = [
    Offer {
        title: "Can the properties hold together?",
        note: "A trace that exercises them all, or those that conflict.",
        question: Question::Satisfy,
        continues: false,
        headings: Headings {
            found: "They can hold together",
            none_within_bound: "No trace within the bound satisfies them",
            none_at_all: "They can never hold together",
        },
    },
    Offer {
        title: "Can they be violated?",
        note: "A trace on which one of them fails.",
        question: Question::Violate,
        continues: false,
        headings: Headings {
            found: "They can be violated",
            none_within_bound: "No violation within the bound",
            none_at_all: "They can never be violated",
        },
    },
    Offer {
        title: "Show me examples",
        note: "Traces that only just hold, and near misses.",
        question: Question::Examples,
        continues: false,
        headings: Headings {
            found: "Examples",
            none_within_bound: "No example within the bound",
            none_at_all: "There is no example",
        },
    },
    Offer {
        title: "Do they imply another formula?",
        note: "If not, a trace on which they hold and it fails.",
        question: Question::Implies,
        continues: false,
        headings: Headings {
            found: "Not implied: here is a counterexample",
            none_within_bound: "No counterexample within the bound",
            none_at_all: "The implication holds",
        },
    },
    Offer {
        title: "Are they equivalent to another?",
        note: "If not, a trace that tells the two apart.",
        question: Question::Equivalent,
        continues: false,
        headings: Headings {
            found: "Not equivalent: this trace tells them apart",
            none_within_bound: "No difference within the bound",
            none_at_all: "They are equivalent",
        },
    },
    Offer {
        title: "Can the trace be continued?",
        note: "Events to add to the trace in Explore, so that they hold.",
        question: Question::Satisfy,
        continues: true,
        headings: Headings {
            found: "The trace can be continued",
            none_within_bound: "No continuation within the bound",
            none_at_all: "No continuation satisfies them",
        },
    },
];

/// What the user has chosen and typed in the form.
#[derive(Clone, PartialEq)]
pub struct Draft {
    pub offer: &'static Offer,
    pub other: String,
    pub bound: String,
    pub no_repeats: bool,
}

impl Default for Draft {
    fn default() -> Self {
        Self { offer: &OFFERS[0], other: String::new(), bound: String::new(), no_repeats: false }
    }
}

impl Draft {
    pub fn compares(&self) -> bool {
        matches!(self.offer.question, Question::Implies | Question::Equivalent)
    }

    /// All but the trace to continue, which the worker holds.
    pub fn request(&self, snapshot: &Snapshot) -> SolveRequest {
        let Offer { question, continues, .. } = *self.offer;
        let options = snapshot.semantics().options;
        SolveRequest {
            properties: own_side(&snapshot.properties).unwrap_or(&snapshot.properties).to_owned(),
            question,
            other: self.compares().then(|| self.other.clone()),
            bound: Some(self.bound.trim().to_owned()).filter(|bound| !bound.is_empty()),
            no_repeats: self.no_repeats,
            instructive: matches!(question, Question::Satisfy | Question::Violate) && !continues,
            warmup: Some(options.warmup),
            empty: Some(options.empty),
            ..SolveRequest::default()
        }
    }
}
