//! Traces that teach: those that only just hold, and those that only just fail.

mod variants;

use std::rc::Rc;

use hashbrown::HashSet;
use soloist_api::{Example, Question, SolveReply};
use soloist_core::Formula;
use soloist_core::diagnostic::Result;
use soloist_core::syntax::ast::Node;
use soloist_core::time::Time;

use crate::goal::Scales;
use crate::hunt::{Attempt, Finding, Hunt};
use crate::inquiry::{Inquiry, all, any, conjunction, not};
use crate::oracle::{Effort, Oracle};
use crate::sketch::{Layout, Limits};
use crate::space::{Occurrences, Space};
use crate::timeline;
use variants::{Closeness, Place, Variant};

const MOST_PLACES: usize = 8;
/// Of each kind, unless there are more places than this.
const EXAMPLES: usize = 3;
/// A longer trace keeps its repeats, as an instant for each event would not be a small timeline.
const MOST_SPREAD_EVENTS: usize = 12;

/// That a trace should turn on one place of one property.
struct Wish<'i> {
    inquiry: &'i Inquiry,
    property: usize,
    place: Place,
    variants: Vec<Variant>,
    holds: bool,
}

impl<'i> Wish<'i> {
    /// For each place in turn.
    fn all(inquiry: &'i Inquiry, closeness: Closeness, holds: bool) -> Vec<Self> {
        let wishes = inquiry.properties.iter().enumerate().flat_map(|(property, own)| {
            variants::places(&own.formula).into_iter().map(move |place| {
                let variants = place.variants(&own.formula, closeness, &inquiry.space);
                Self { inquiry, property, place, variants, holds }
            })
        });
        wishes.take(MOST_PLACES).collect()
    }

    fn is_anywhere_of_a_measure(&self) -> bool {
        let part = self.place.part(&self.inquiry.properties[self.property].formula);
        matches!(part.item, Node::Aggregate(_))
            && self.variants.iter().all(|own| own.part.is_none())
    }

    /// A variant has the other verdict.
    fn formula(&self) -> Formula {
        let turned = |variant: &Variant| with_verdict(variant.formula.clone(), !self.holds);
        any(self.variants.iter().map(turned))
    }

    /// The property has the wished verdict, and all others hold.
    fn verdicts(&self) -> Formula {
        let properties = self.inquiry.properties.iter().enumerate();
        all(properties.map(|(index, own)| {
            with_verdict(own.formula.clone(), self.holds || index != self.property)
        }))
    }

    fn find(&self, oracle: &mut dyn Oracle) -> Option<Occurrences> {
        let hunt = hunt(self.inquiry, all([self.verdicts(), self.formula()]), oracle)?;
        Some(presented(self.inquiry, hunt, oracle))
    }

    /// What the trace shows, as the direct engine has it.
    fn caption(&self, added: &Occurrences) -> String {
        let property = &self.inquiry.properties[self.property];
        let turns = |variant: &&Variant| {
            self.inquiry.space.replays(&variant.formula.clone().into(), added) != self.holds
        };
        let moved = self.variants.iter().find(turns).and_then(|variant| variant.part.as_ref());
        let part = self.place.part(&property.formula);
        let caption = match (self.holds, moved) {
            (true, Some(moved)) => format!("holds, but would not with `{moved}`"),
            (false, Some(moved)) => format!("fails, but would hold with `{moved}`"),
            (true, None) => format!("holds, and depends on `{part}`"),
            (false, None) => format!("fails because of `{part}`"),
        };
        format!("{} {caption}", property.name.as_deref().unwrap_or("it"))
    }
}

fn with_verdict(formula: Formula, holds: bool) -> Formula {
    if holds { formula } else { not(formula) }
}

/// One trace for the question that exercises all it can, and what it shows.
pub fn instructive(inquiry: &Inquiry, oracle: &mut dyn Oracle) -> Option<(Occurrences, String)> {
    oracle.report("looking for a trace that exercises the properties".to_owned());
    let holds = inquiry.question == Question::Satisfy;
    let mut levels =
        Closeness::ALL.map(|closeness| Wish::all(inquiry, closeness, holds).into_iter());
    if !holds {
        let near_miss = |wish: Wish| wish.find(oracle).map(|added| (wish.caption(&added), added));
        return levels
            .into_iter()
            .flatten()
            .find_map(near_miss)
            .map(|(caption, added)| (added, caption));
    }
    // Each place gets the closest wish that can be granted.
    let (mut granted, mut pieces) = (Vec::new(), Vec::new());
    while let Some(wishes) = levels.iter_mut().map(Iterator::next).collect::<Option<Vec<_>>>() {
        let found = wishes.into_iter().find_map(|wish| Some((wish.find(oracle)?, wish)));
        if let Some((piece, wish)) = found {
            pieces.push(piece);
            granted.push(wish);
        }
    }
    // Wishes that do not go together are given up, the last first.
    while !granted.is_empty() {
        let wished = granted.iter().map(Wish::formula);
        let formula = all([conjunction(&inquiry.properties)].into_iter().chain(wished));
        let found = joined(&pieces, &formula, &inquiry.space).or_else(|| {
            hunt(inquiry, formula, oracle).map(|found| presented(inquiry, found, oracle))
        });
        if let Some(added) = found {
            let captions: Vec<_> = granted.iter().map(|wish| wish.caption(&added)).collect();
            return Some((added, captions.join("; ")));
        }
        granted.pop();
        pieces.pop();
    }
    None
}

/// The traces laid over one another, or else in a row. Either reads better than a solver's own.
fn joined(pieces: &[Occurrences], formula: &Formula, space: &Space) -> Option<Occurrences> {
    let (mut layered, mut in_a_row) = (Occurrences::new(), Occurrences::new());
    for piece in pieces {
        let earlier: HashSet<_> = layered.iter().collect();
        let new: Vec<_> = piece.iter().filter(|own| !earlier.contains(own)).cloned().collect();
        drop(earlier);
        layered.extend(new);
        let start = in_a_row.last().map_or(0, |(time, _)| time.0.saturating_add(1));
        in_a_row.extend(
            piece
                .iter()
                .map(|(time, event)| (Time(time.0.saturating_add(start)), Rc::clone(event))),
        );
    }
    layered.sort_by_key(|(time, _)| *time);
    let formula = formula.clone().into();
    let fits = |trace: &Occurrences| {
        trace.iter().all(|(time, _)| *time <= space.bound) && space.replays(&formula, trace)
    };
    [layered, in_a_row].into_iter().find(fits)
}

/// A few that hold, and then a few that fail. `shortest` is a reply with some trace that holds.
pub fn gallery(
    inquiry: &Inquiry,
    shortest: &SolveReply,
    oracle: &mut dyn Oracle,
) -> Result<Vec<Example>> {
    let mut examples = Vec::<Example>::new();
    for holds in [true, false] {
        let levels = Closeness::ALL.map(|closeness| Wish::all(inquiry, closeness, holds));
        let wanted = examples.len() + EXAMPLES.max(levels[0].len());
        let mut shown = Vec::new();
        for wish in levels.into_iter().flatten() {
            // Far from its bound a measure teaches little, so that is only the last resort.
            let place = (wish.property, wish.place.clone());
            if examples.len() == wanted || wish.is_anywhere_of_a_measure() && shown.contains(&place)
            {
                continue;
            }
            oracle.report(format!("looking for example {}", examples.len() + 1));
            let Some(added) = wish.find(oracle) else { continue };
            shown.push(place);
            let trace = inquiry.space.text(&added);
            let timeline = timeline::of(inquiry, &trace)?;
            if examples.iter().all(|other| other.trace != trace) {
                examples.push(Example { holds, caption: wish.caption(&added), trace, timeline });
            }
        }
        if let (true, Some(trace), Some(timeline)) =
            (examples.is_empty(), &shortest.trace, &shortest.timeline)
        {
            let caption = "it holds, but exercises no bound or consequence".to_owned();
            examples.push(Example {
                holds,
                caption,
                trace: trace.clone(),
                timeline: timeline.clone(),
            });
        }
    }
    Ok(examples)
}

/// A hunt that found something, and its shortest trace. It starts once all windows are full, if it can.
fn hunt(
    inquiry: &Inquiry,
    formula: Formula,
    oracle: &mut dyn Oracle,
) -> Option<(Hunt, Occurrences)> {
    let early = Hunt::new(formula.clone(), &inquiry.space, oracle).ok()?;
    let Finding::Trace(found) = early.glance(oracle) else { return None };
    let first = early.goal.longest_window();
    if inquiry.space.prefix.is_none() && first > 0 {
        let late = Hunt::new(formula, &Space { first, ..inquiry.space.clone() }, oracle).ok()?;
        if let Finding::Trace(found) = late.glance(oracle) {
            let (added, _) = late.shortened(oracle, found);
            return Some((late, added));
        }
    }
    let (added, _) = early.shortened(oracle, found);
    Some((early, added))
}

/// With an instant for each event, spread over the windows, and one at time 0 to show where they begin.
fn presented(
    inquiry: &Inquiry,
    (hunt, added): (Hunt, Occurrences),
    oracle: &mut dyn Oracle,
) -> Occurrences {
    let mut added = spread(&hunt, added.len(), oracle).unwrap_or_else(|| hunt.compacted(added, 1));
    let alphabet = &hunt.goal.alphabet;
    let idle = alphabet.idle_letter().and_then(|letter| alphabet.written(letter).ok());
    if let Some(idle) = idle.filter(|_| hunt.space.first > inquiry.space.first) {
        added.insert(0, (Time(0), Rc::from(idle)));
        if !hunt.replays(&added) {
            added.remove(0);
        }
    }
    added
}

fn spread(hunt: &Hunt, count: usize, oracle: &mut dyn Oracle) -> Option<Occurrences> {
    if !(2..=MOST_SPREAD_EVENTS).contains(&count) {
        return None;
    }
    let limits = Limits { has_plain_values: true, repeats: Some(1), ..hunt.limits };
    let mut with_gap = |gap: i128, effort| match hunt.attempt(
        oracle,
        &Layout::Spread { count, gap },
        limits,
        effort,
    ) {
        Attempt::Found(found) => Some(hunt.compacted(found.added, gap as u64)),
        _ => None,
    };
    let close = with_gap(1, Effort::FIRST.next())?;
    let lengths = Scales::of(&hunt.goal).lengths;
    let gaps = lengths.iter().rev().map(|length| length / (count as i128 + 1));
    gaps.filter(|&gap| gap > 1).find_map(|gap| with_gap(gap, Effort::FIRST)).or(Some(close))
}
