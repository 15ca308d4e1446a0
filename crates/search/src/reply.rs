//! Puts a finding into words.

use soloist_api::{Outcome, Question, SolveReply, Timeline};
use soloist_core::Property;
use soloist_core::diagnostic::Result;
use soloist_core::wording::counted;

use crate::hunt::{Certainty, Finding, Hunt};
use crate::inquiry::{Inquiry, conjunction};
use crate::oracle::Oracle;
use crate::space::Occurrences;
use crate::{doubts, examples, timeline};

pub fn to(inquiry: &Inquiry, oracle: &mut dyn Oracle) -> Result<SolveReply> {
    let hunt = Hunt::new(inquiry.goal(), &inquiry.space, oracle)?;
    let found = match hunt.decide(oracle) {
        Finding::Trace(found) => found,
        Finding::None(certainty) => return Ok(none(inquiry, &hunt, certainty, oracle)),
        Finding::Unknown(searched) => {
            return Ok(reply(inquiry, Outcome::Unknown, hunt.unknown(&searched)));
        }
    };
    let size = |added: &Occurrences, is_minimal| {
        let verb = if inquiry.space.prefix.is_some() { "adds" } else { "has" };
        let claim = if is_minimal { "the fewest possible" } else { "and fewer may do" };
        format!("it {verb} {}, {claim}", counted(added.len(), "event"))
    };
    oracle.offer(&|| with_trace(inquiry, &hunt, &found.added, &size(&found.added, false)).ok());
    let (added, minimal) = hunt.shortened(oracle, found);
    let added = hunt.compacted(added, 1);
    let shortest =
        SolveReply { minimal, ..with_trace(inquiry, &hunt, &added, &size(&added, minimal))? };
    oracle.offer(&|| Some(shortest.clone()));

    match inquiry.question {
        Question::Examples => with_examples(inquiry, &shortest, oracle),
        Question::Satisfy | Question::Violate if inquiry.is_instructive => {
            match examples::instructive(inquiry, oracle) {
                Some((added, lesson)) => with_trace(inquiry, &hunt, &added, &lesson),
                None => Ok(SolveReply {
                    summary: shortest.summary
                        + "; none was found that exercises more of the formula",
                    ..shortest
                }),
            }
        }
        _ => Ok(shortest),
    }
}

fn reply(inquiry: &Inquiry, outcome: Outcome, summary: String) -> SolveReply {
    SolveReply {
        outcome,
        summary,
        bound: inquiry.space.clock.show(inquiry.space.bound),
        warnings: Vec::from_iter(doubts::of_the_bound(inquiry)),
        ..SolveReply::default()
    }
}

fn with_trace(
    inquiry: &Inquiry,
    hunt: &Hunt,
    added: &Occurrences,
    remark: &str,
) -> Result<SolveReply> {
    let trace = inquiry.space.text(added);
    let timeline = timeline::of(inquiry, &trace)?;
    let summary =
        format!("this trace within {} {}; {remark}", inquiry.space, deed(inquiry, &timeline));
    let mut reply = reply(inquiry, Outcome::Found, summary);
    reply.warnings.extend(doubts::of_a_violation(inquiry, hunt, added));
    Ok(SolveReply { trace: Some(trace), timeline: Some(timeline), ..reply })
}

/// What a trace that was found does.
fn deed(inquiry: &Inquiry, timeline: &Timeline) -> String {
    let failing = timeline.rows.iter().filter(|row| !row.holds && !row.is_other_side);
    let failing: Vec<_> = failing.map(|row| row.title.as_str()).collect();
    let subject = inquiry.subject();
    match inquiry.question {
        Question::Satisfy | Question::Examples => format!("satisfies {subject}"),
        Question::Violate if inquiry.properties.len() == 1 => format!("violates {subject}"),
        Question::Violate => format!("violates {}", failing.join(", ")),
        _ if failing.is_empty() => format!("satisfies {subject} and violates the other side"),
        _ => format!("violates {subject} and satisfies the other side"),
    }
}

fn with_examples(
    inquiry: &Inquiry,
    shortest: &SolveReply,
    oracle: &mut dyn Oracle,
) -> Result<SolveReply> {
    let examples = examples::gallery(inquiry, shortest, oracle)?;
    let holding = examples.iter().filter(|example| example.holds).count();
    let summary = format!(
        "of these {} within {}, {holding} {} {} and {} {} not",
        counted(examples.len(), "trace"),
        inquiry.space,
        if holding == 1 { "satisfies" } else { "satisfy" },
        inquiry.subject(),
        examples.len() - holding,
        if examples.len() - holding == 1 { "does" } else { "do" },
    );
    Ok(SolveReply { examples, ..reply(inquiry, Outcome::Found, summary) })
}

fn none(
    inquiry: &Inquiry,
    hunt: &Hunt,
    certainty: Certainty,
    oracle: &mut dyn Oracle,
) -> SolveReply {
    let any_length = certainty == Certainty::ProvedForAnyLength;
    let (traces, subject) = (hunt.traces(certainty), inquiry.subject());
    let claim = match (inquiry.question, any_length) {
        (Question::Implies, _) => format!("the implication holds for every {traces}"),
        (Question::Equivalent, _) => format!("the two sides are equivalent for every {traces}"),
        (Question::Violate, true) => {
            format!("nothing violates {subject}: this holds for every {traces}")
        }
        (Question::Violate, false) => format!("no {traces} violates {subject}"),
        (_, true) => format!("nothing satisfies {subject}: this holds for every {traces}"),
        (_, false) => format!("no {traces} satisfies {subject}"),
    };
    let summary = claim + &hunt.provisos(certainty);
    let mut reply = SolveReply { any_length, ..reply(inquiry, Outcome::None, summary) };
    if any_length {
        reply.warnings.clear();
    }
    let asks_for_all = matches!(inquiry.question, Question::Satisfy | Question::Examples);
    if asks_for_all && inquiry.properties.len() > 1 {
        reply.conflict = inquiry.properties.iter().map(Property::title).collect();
    }
    oracle.offer(&|| Some(reply.clone()));
    reply.warnings = doubts::of_none(inquiry, hunt, certainty, oracle);
    if !reply.conflict.is_empty() {
        oracle.offer(&|| Some(reply.clone()));
        (reply.conflict, reply.minimal) = conflict(inquiry, any_length, oracle);
    }
    reply
}

/// Leaves out each property in turn, for good if the rest still cannot hold together.
fn conflict(inquiry: &Inquiry, any_length: bool, oracle: &mut dyn Oracle) -> (Vec<String>, bool) {
    // A proof for any length says that the properties it names conflict whatever the bound is.
    let bound = inquiry.space.bound;
    let space = inquiry.space.up_to(if any_length { bound.max(inquiry.sufficient) } else { bound });
    let (mut kept, mut is_minimal) = (inquiry.properties.clone(), true);
    for index in (0..kept.len()).rev() {
        let mut rest = kept.clone();
        let left_out = rest.remove(index);
        if rest.is_empty() {
            break;
        }
        oracle.report(format!("trying without {}", left_out.title()));
        match Hunt::new(conjunction(&rest), &space, oracle).map(|hunt| hunt.decide(oracle)) {
            Ok(Finding::None(own)) if !any_length || own == Certainty::ProvedForAnyLength => {
                kept = rest
            }
            Ok(Finding::Trace(_)) => {}
            _ => is_minimal = false,
        }
    }
    (kept.iter().map(Property::title).collect(), is_minimal)
}
