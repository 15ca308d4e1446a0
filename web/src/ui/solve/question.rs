//! The questions on offer, and the request that the form stands for.

use soloist_api::{Question, SolveRequest};
use soloist_workbench::both_sides::own_side;
use soloist_workbench::link::{QuestionKind, Snapshot};

pub struct Offer {
    pub title: &'static str,
    pub note: &'static str,
    pub kind: QuestionKind,
    pub headings: Headings,
}

/// What each outcome but "unknown" means for a question.
pub struct Headings {
    pub found: &'static str,
    pub none_within_bound: &'static str,
    pub none_at_all: &'static str,
}

pub static OFFERS: [Offer; 6] = [
    Offer {
        title: "Can the properties hold together?",
        note: "A trace that exercises them all, or those that conflict.",
        kind: QuestionKind::Satisfy,
        headings: Headings {
            found: "They can hold together",
            none_within_bound: "No trace within the bound satisfies them",
            none_at_all: "They can never hold together",
        },
    },
    Offer {
        title: "Can they be violated?",
        note: "A trace on which one of them fails.",
        kind: QuestionKind::Violate,
        headings: Headings {
            found: "They can be violated",
            none_within_bound: "No violation within the bound",
            none_at_all: "They can never be violated",
        },
    },
    Offer {
        title: "Show me examples",
        note: "Traces that only just hold, and near misses.",
        kind: QuestionKind::Examples,
        headings: Headings {
            found: "Examples",
            none_within_bound: "No example within the bound",
            none_at_all: "There is no example",
        },
    },
    Offer {
        title: "Do they imply another formula?",
        note: "If not, a trace on which they hold and it fails.",
        kind: QuestionKind::Implies,
        headings: Headings {
            found: "Not implied: here is a counterexample",
            none_within_bound: "No counterexample within the bound",
            none_at_all: "The implication holds",
        },
    },
    Offer {
        title: "Are they equivalent to another?",
        note: "If not, a trace that tells the two apart.",
        kind: QuestionKind::Equivalent,
        headings: Headings {
            found: "Not equivalent: this trace tells them apart",
            none_within_bound: "No difference within the bound",
            none_at_all: "They are equivalent",
        },
    },
    Offer {
        title: "Can the trace be continued?",
        note: "Events to add to the trace in Explore, so that they hold.",
        kind: QuestionKind::Continue,
        headings: Headings {
            found: "The trace can be continued",
            none_within_bound: "No continuation within the bound",
            none_at_all: "No continuation satisfies them",
        },
    },
];

pub fn offer(kind: QuestionKind) -> &'static Offer {
    OFFERS.iter().find(|offer| offer.kind == kind).expect("each kind is on offer")
}

pub fn compares(kind: QuestionKind) -> bool {
    matches!(kind, QuestionKind::Implies | QuestionKind::Equivalent)
}

/// All but the trace to continue, which the worker holds.
pub fn request(snapshot: &Snapshot) -> SolveRequest {
    let (form, options) = (&snapshot.question, snapshot.semantics().options);
    SolveRequest {
        properties: own_side(&snapshot.properties).unwrap_or(&snapshot.properties).to_owned(),
        question: match form.kind {
            QuestionKind::Satisfy | QuestionKind::Continue => Question::Satisfy,
            QuestionKind::Violate => Question::Violate,
            QuestionKind::Examples => Question::Examples,
            QuestionKind::Implies => Question::Implies,
            QuestionKind::Equivalent => Question::Equivalent,
        },
        other: compares(form.kind).then(|| form.other.clone()),
        bound: Some(form.bound.trim().to_owned()).filter(|bound| !bound.is_empty()),
        no_repeats: form.no_repeats,
        instructive: matches!(form.kind, QuestionKind::Satisfy | QuestionKind::Violate),
        warmup: Some(options.warmup),
        empty: Some(options.empty),
        ..SolveRequest::default()
    }
}
