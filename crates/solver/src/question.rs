//! Each question without a trace is the search for a trace that satisfies one formula.

use soloist_api::{Field, Outcome, Question, Refusal, SolveReply, SolveRequest};
use soloist_core::Semantics;
use soloist_core::diagnostic::{Diagnostic, Kind, Result, Span};
use soloist_core::problem::fit_clock;
use soloist_core::smt::Space;
use soloist_core::syntax::ast::Node;
use soloist_core::syntax::{Formula, Property, PropertyFile};
use soloist_core::time::Clock;
use soloist_core::trace::Trace;
use soloist_core::wording::counted;

use crate::find::{Finder, holds_on};
use crate::{Error, Session};

/// A request that has been read and found sound.
struct Inquiry {
    question: Question,
    properties: Vec<Property>,
    /// Empty unless the question has two sides.
    other: Vec<Property>,
    semantics: Semantics,
    space: Space,
}

impl Session<'_> {
    /// Answers `POST /api/v1/solve` and `soloist solve`.
    pub fn solve(&mut self, request: &SolveRequest) -> Result<SolveReply, Refusal> {
        let inquiry = Inquiry::read(request)?;
        let reply = match inquiry.answer(self) {
            Ok(reply) => reply,
            Err(Error::Unknown(reason)) => reply(Outcome::Unknown, reason),
            Err(Error::Refused(mut error)) => {
                // With two texts in one formula, a span could lie in either.
                error.span = error.span.filter(|_| inquiry.other.is_empty());
                return Err(Refusal::of_field(Field::Properties, error));
            }
        };
        Ok(SolveReply { cost: self.cost, ..reply })
    }
}

impl Inquiry {
    fn read(request: &SolveRequest) -> Result<Self, Refusal> {
        let within = |field| move |error| Refusal::of_field(field, error);
        let prefix = request.prefix.as_deref().map(Trace::parse).transpose();
        let prefix = prefix.map_err(within(Field::Prefix))?;
        let mut clock = prefix.as_ref().map_or_else(Clock::default, Trace::clock);
        let mut read = |text: &str| {
            let file = PropertyFile::parse(text)?;
            for property in &file.properties {
                Space::admit(&property.formula, prefix.as_ref())?;
                clock = fit_clock(&property.formula, clock)?;
            }
            Ok(file)
        };
        let file = read(&request.properties).map_err(within(Field::Properties))?;
        let other = request.other.as_deref().map(read).transpose().map_err(within(Field::Other))?;

        let overrides = request.settings();
        let semantics = overrides.or(file.settings).semantics();
        let has_two_sides = matches!(request.question, Question::Implies | Question::Equivalent);
        let mistake =
            |cause, hint| within(Field::Other)(Diagnostic::new(Kind::Setting, cause).hint(hint));
        match &other {
            None if has_two_sides => {
                return Err(mistake(
                    "the question has only one side",
                    "give the formula to compare with",
                ));
            }
            Some(_) if !has_two_sides => {
                return Err(mistake(
                    "the question has no other side",
                    "ask `implies` or `equivalent`",
                ));
            }
            Some(other)
                if overrides.or(other.settings).or(file.settings).semantics() != semantics =>
            {
                return Err(mistake(
                    "the two sides set different options",
                    "set the same for both",
                ));
            }
            _ => {}
        }
        Ok(Self {
            question: request.question,
            properties: file.properties,
            other: other.map(|file| file.properties).unwrap_or_default(),
            semantics,
            space: Space::new(clock, prefix.as_ref(), request.bound.as_deref().unwrap_or("30"))
                .map_err(within(Field::Bound))?,
        })
    }

    fn goal(&self) -> Formula {
        let (left, right) = (conjunction(&self.properties), conjunction(&self.other));
        let made = |item| Formula { item, span: left.span };
        match self.question {
            Question::Satisfy | Question::Examples => left,
            Question::Violate => made(Node::Not(left.clone().into())),
            Question::Implies => made(Node::And(vec![left.clone(), made(Node::Not(right.into()))])),
            Question::Equivalent => {
                made(Node::Not(made(Node::Iff(left.clone().into(), right.into())).into()))
            }
        }
    }

    fn answer(&self, session: &mut Session) -> Result<SolveReply, Error> {
        let mut finder = Finder::new(session, self.goal(), self.semantics, &self.space)?;
        let Some(found) = finder.any(session)? else { return Ok(self.none(session)) };
        let (found, minimal) = finder.shortened(session, found);
        let trace = self.space.text(&found);
        let size = format!(
            "{} {}, {}",
            if self.space.has_prefix() { "it adds" } else { "it has" },
            counted(found.len(), "event"),
            if minimal { "the fewest possible" } else { "and fewer may do" }
        );
        let summary =
            format!("this trace within {} {}; {size}", self.space, self.verdicts_in_words(&trace));
        Ok(SolveReply { trace: Some(trace), minimal, ..reply(Outcome::Found, summary) })
    }

    fn subject(&self) -> String {
        match &self.properties[..] {
            [only] => only.name.clone().unwrap_or_else(|| "the property".to_owned()),
            _ => "the properties".to_owned(),
        }
    }

    /// What a trace that was found does.
    fn verdicts_in_words(&self, trace: &str) -> String {
        let fails = |property: &&Property| {
            !holds_on(&property.formula.clone().into(), trace, self.semantics)
        };
        let failing: Vec<_> = self.properties.iter().filter(fails).map(Property::title).collect();
        let subject = self.subject();
        match self.question {
            Question::Satisfy => format!("satisfies {subject}"),
            Question::Violate if self.properties.len() == 1 => format!("violates {subject}"),
            Question::Violate => format!("violates {}", failing.join(", ")),
            _ if failing.is_empty() => format!("satisfies {subject} and violates the other side"),
            _ => format!("violates {subject} and satisfies the other side"),
        }
    }

    fn none(&self, session: &mut Session) -> SolveReply {
        let noun = if self.space.has_prefix() { "continuation" } else { "trace" };
        let (traces, subject) = (format!("{noun} within {}", self.space), self.subject());
        let summary = match self.question {
            Question::Satisfy | Question::Examples => format!("no {traces} satisfies {subject}"),
            Question::Violate => format!("no {traces} violates {subject}"),
            Question::Implies => format!(
                "the implication holds: every {traces} that satisfies {subject} satisfies the other side"
            ),
            Question::Equivalent => {
                format!("the two sides are equivalent: no {traces} tells them apart")
            }
        };
        let mut reply = reply(Outcome::None, summary);
        let goal = self.goal();
        let counts = goal.subformulas().any(|part| matches!(part.item, Node::Aggregate(_)));
        let unsearched = [
            counts.then_some("no event occurs twice in an instant"),
            goal.fields().next().map(|_| "no field holds a list"),
        ];
        let unsearched: Vec<_> = unsearched.into_iter().flatten().collect();
        if !unsearched.is_empty() {
            reply.summary += &format!(" (where {})", unsearched.join(", and "));
        }
        if self.question == Question::Satisfy && self.properties.len() > 1 {
            (reply.conflict, reply.minimal) = self.conflict(session);
        }
        reply
    }

    /// Leaves out each property in turn, for good if the rest still cannot hold together.
    fn conflict(&self, session: &mut Session) -> (Vec<String>, bool) {
        let (mut kept, mut minimal) = (self.properties.clone(), true);
        for index in (0..kept.len()).rev() {
            let mut rest = kept.clone();
            let left_out = rest.remove(index);
            if rest.is_empty() {
                break;
            }
            session.report(format!("trying without {}", left_out.title()));
            let finder = Finder::new(session, conjunction(&rest), self.semantics, &self.space);
            match finder.map_err(Error::from).and_then(|mut finder| finder.any(session)) {
                Ok(None) => kept = rest,
                Ok(Some(_)) => {}
                Err(_) => minimal = false,
            }
        }
        (kept.iter().map(Property::title).collect(), minimal)
    }
}

/// No property at all is true.
fn conjunction(properties: &[Property]) -> Formula {
    let truth = Formula { item: Node::Constant(true), span: Span::default() };
    Property::conjunction(properties).unwrap_or(truth)
}

fn reply(outcome: Outcome, summary: String) -> SolveReply {
    SolveReply { outcome, summary, ..SolveReply::default() }
}
