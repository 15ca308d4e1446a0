//! Reads a request. Each question is the search for a trace that satisfies one formula.

use soloist_api::{Field, Question, Refusal, SolveRequest};
use soloist_core::diagnostic::{Diagnostic, Kind, Result, Span};
use soloist_core::problem::fit_clock_to;
use soloist_core::syntax::ast::Node;
use soloist_core::time::{Clock, Time};
use soloist_core::{Formula, Open, Property, PropertyFile, Semantics, Trace};

use crate::goal::admit;
use crate::horizon;
use crate::space::Space;

/// A request that has been read and found sound.
pub struct Inquiry {
    pub question: Question,
    pub is_instructive: bool,
    pub properties: Vec<Property>,
    /// Empty unless the question has two sides.
    pub other: Vec<Property>,
    pub space: Space,
    /// The bound that the formulas call for, whichever was given.
    pub sufficient: Time,
}

impl Inquiry {
    pub fn read(request: &SolveRequest) -> Result<Self, Refusal> {
        let within = |field| move |error| Refusal::of_field(field, error);
        let prefix = request.prefix.as_deref().map(Trace::parse).transpose();
        let prefix = prefix.map_err(within(Field::Prefix))?;
        let mut clock = prefix.as_ref().map_or_else(Clock::default, Trace::clock);
        let mut read = |text: &str| {
            let file = PropertyFile::parse(text)?;
            for property in &file.properties {
                admit(&property.formula)?;
                clock = fit_clock_to(&property.formula, clock, prefix.as_ref())?;
            }
            Ok(file)
        };
        let file = read(&request.properties).map_err(within(Field::Properties))?;
        let other = request.other.as_deref().map(read).transpose().map_err(within(Field::Other))?;

        let semantics = request.settings().or(file.settings).semantics();
        admit_options(semantics).map_err(within(Field::Properties))?;
        match_sides(request, &file, other.as_ref()).map_err(within(Field::Other))?;
        let space = Space::new(clock, semantics, prefix.as_ref()).map_err(within(Field::Bound))?;
        let mut inquiry = Self {
            question: request.question,
            is_instructive: request.instructive,
            properties: file.properties,
            other: other.map(|file| file.properties).unwrap_or_default(),
            space,
            sufficient: Time::MAX,
        };
        inquiry.space.has_repeats = !request.no_repeats;
        inquiry.sufficient = horizon::sufficient(&inquiry.goal(), &inquiry.space);
        let given = request.bound.as_deref().map(|text| inquiry.space.read_bound(text));
        inquiry.space.bound =
            given.transpose().map_err(within(Field::Bound))?.unwrap_or(inquiry.sufficient);
        Ok(inquiry)
    }

    pub fn goal(&self) -> Formula {
        let (left, right) = (conjunction(&self.properties), conjunction(&self.other));
        match self.question {
            Question::Satisfy | Question::Examples => left,
            Question::Violate => not(left),
            Question::Implies => all([left, not(right)]),
            Question::Equivalent => not(made(Node::Iff(left.into(), right.into()))),
        }
    }

    /// The properties in a sentence.
    pub fn subject(&self) -> String {
        match &self.properties[..] {
            [only] => only.name.clone().unwrap_or_else(|| "the property".to_owned()),
            _ => "the properties".to_owned(),
        }
    }
}

pub fn admit_options(semantics: Semantics) -> Result<()> {
    if semantics.open == Open::None && !semantics.by_position {
        return Ok(());
    }
    let option = if semantics.by_position { "by_position" } else { "open" };
    let cause = format!("the option `{option}` says how to read a log, and a search has none");
    Err(Diagnostic::new(Kind::Setting, cause)
        .hint("leave it out: the traces that a search finds are whole and timed"))
}

fn match_sides(
    request: &SolveRequest,
    file: &PropertyFile,
    other: Option<&PropertyFile>,
) -> Result<()> {
    let has_two_sides = matches!(request.question, Question::Implies | Question::Equivalent);
    let semantics =
        |own: &PropertyFile| request.settings().or(own.settings).or(file.settings).semantics();
    let (cause, hint) = match other {
        None if has_two_sides => {
            ("the question has only one side", "give the formula to compare with")
        }
        Some(_) if !has_two_sides => {
            ("the question has no other side", "ask `implies` or `equivalent`")
        }
        Some(other) if semantics(other) != semantics(file) => {
            ("the two sides set different options", "set the same for both")
        }
        _ => return Ok(()),
    };
    Err(Diagnostic::new(Kind::Setting, cause).hint(hint))
}

/// No property at all is true.
pub fn conjunction(properties: &[Property]) -> Formula {
    Property::conjunction(properties).unwrap_or(made(Node::Constant(true)))
}

pub fn made(item: Node) -> Formula {
    Formula { item, span: Span::default() }
}

pub fn not(formula: Formula) -> Formula {
    made(Node::Not(formula.into()))
}

pub fn all(formulas: impl IntoIterator<Item = Formula>) -> Formula {
    joined(formulas, true, Node::And)
}

pub fn any(formulas: impl IntoIterator<Item = Formula>) -> Formula {
    joined(formulas, false, Node::Or)
}

fn joined(
    formulas: impl IntoIterator<Item = Formula>,
    neutral: bool,
    node: fn(Vec<Formula>) -> Node,
) -> Formula {
    let mut formulas = Vec::from_iter(formulas);
    match formulas.len() {
        0 => made(Node::Constant(neutral)),
        1 => formulas.remove(0),
        _ => made(node(formulas)),
    }
}
