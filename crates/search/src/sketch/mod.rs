//! A sketch is a trace with unknowns: a row of slots, each of which may hold an instant.
//!
//! The goal on a sketch is a query, and a model of that query is a trace.

mod layout;
mod pairs;
mod slots;
mod temporal;
mod windows;

use std::ops::Range;
use std::rc::Rc;

use hashbrown::HashMap;
use soloist_core::smt::term::Term;
use soloist_core::smt::{Built, Section, Stop};
use soloist_core::time::Time;

use crate::constraints::Constraints;
use crate::goal::{Goal, Id, Node, Pair, Until, Weight};
use crate::linear::Linear;
use crate::space::{Occurrences, Space};
pub use layout::{Layout, Train};
use slots::{Families, Slot};

/// The most events that a trace may have.
pub const MOST_EVENTS: usize = 1_000_000;
/// The most terms of a query. A solver has to search these, not just work them out.
pub const MOST_TERMS: usize = 1_000_000;

/// What narrows a sketch besides its layout.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// How often an event may occur in an instant.
    pub repeats: Option<i128>,
    /// How far a summed value may be from 0.
    pub largest_value: Option<i128>,
    /// Summed values are not negative, and have no more decimals than the question's own numbers.
    pub has_plain_values: bool,
    pub events: Option<usize>,
}

pub struct Sketch<'a> {
    goal: &'a Goal,
    space: &'a Space,
    limits: Limits,
    pub constraints: Constraints,
    families: Families,
    slots: Vec<Slot>,
    /// The slots of the train, if it has one.
    train: Range<usize>,
    /// How many slots have variables of their own.
    contents: usize,
    /// By letter: whether more than its presence matters.
    is_counted: Vec<bool>,
    /// By letter: its counter at the last slot.
    counters: Vec<Linear>,
    verdicts: HashMap<(Id, usize), Term>,
    stretches: HashMap<(Until, Range<usize>), temporal::Stretch>,
    /// By slot, from before the first: the weight up to there.
    running: HashMap<Weight, Rc<[Linear]>>,
    pairings: HashMap<Pair, Rc<pairs::Pairing>>,
}

impl<'a> Sketch<'a> {
    pub fn new(
        goal: &'a Goal,
        space: &'a Space,
        (layout, limits): (&Layout, Limits),
        most_terms: usize,
    ) -> Built<Self> {
        let mut constraints = Constraints::new(most_terms);
        let mut sketch = Self {
            goal,
            space,
            limits,
            families: families(goal, &mut constraints),
            constraints,
            slots: Vec::new(),
            train: 0..0,
            contents: 0,
            is_counted: goal.counted_letters(),
            counters: vec![Linear::default(); goal.alphabet.letter_count()],
            verdicts: HashMap::new(),
            stretches: HashMap::new(),
            running: HashMap::new(),
            pairings: HashMap::new(),
        };
        sketch.lay_out(layout)?;
        let root = sketch.holds(goal.root, 0)?;
        sketch.constraints.query.assert(Section::Goal, root);
        if *layout == Layout::EveryTick {
            sketch.constraints.query.split(root);
        }
        sketch.observe_slots();
        sketch.constraints.step()?;
        Ok(sketch)
    }

    /// Whether the goal fails whatever the unknowns are, so that no solver is needed.
    pub fn is_hopeless(&self) -> bool {
        self.constraints.query.assertions().any(|assertion| assertion == Term::FALSE)
    }

    fn observe_slots(&mut self) {
        let mut events = Vec::new();
        for slot in &self.slots {
            let Some(content) = &slot.content else { continue };
            let numbers = [&slot.time].into_iter().chain(&content.columns);
            let terms: Vec<_> = numbers.map(|number| self.constraints.term(number)).collect();
            self.constraints.query.observe(terms);
            events.push(content.events.clone());
        }
        if let Some(most) = self.limits.events {
            let are_few = self.constraints.at_least(&(most as i128).into(), &Linear::sum(events));
            self.constraints.query.assert(Section::Goal, are_few);
        }
    }

    /// The trace in a model. It fails if that has too many events.
    pub fn occurrences(&self, model: &[i128]) -> Built<Occurrences> {
        let alphabet = &self.goal.alphabet;
        let (mut occurrences, mut written) = (Occurrences::new(), HashMap::new());
        for slot in model.chunks(1 + alphabet.column_count()) {
            let (time, columns) = (Time(slot[0] as u64), &slot[1..]);
            if !written.contains_key(columns) {
                let events = alphabet.events(columns).map_err(|_| Stop::TooLarge)?;
                let shared =
                    events.into_iter().map(|(event, count)| (Rc::<str>::from(event), count));
                written.insert(columns, shared.collect::<Vec<_>>());
            }
            for (event, count) in &written[columns] {
                if count.saturating_add(occurrences.len()) > MOST_EVENTS {
                    return Err(Stop::TooLarge);
                }
                occurrences.extend(std::iter::repeat_n((time, Rc::clone(event)), *count));
            }
        }
        Ok(occurrences)
    }

    /// The node's verdict at a slot, if that is an instant.
    fn holds(&mut self, id: Id, slot: usize) -> Built {
        if let Some(&term) = self.verdicts.get(&(id, slot)) {
            return Ok(term);
        }
        self.constraints.step()?;
        let term = match *self.goal.node(id) {
            Node::True => Term::TRUE,
            Node::Event(tally) => self.has(tally, slot),
            Node::Not(operand) => {
                let operand = self.holds(operand, slot)?;
                self.constraints.not(operand)
            }
            Node::And(ref operands) => self.all(operands, slot)?,
            Node::Iff(left, right) => {
                let (left, right) = (self.holds(left, slot)?, self.holds(right, slot)?);
                self.constraints.iff(left, right)
            }
            Node::Until(until) => self.until(until, slot)?,
            Node::AtStart(operand) => self.holds(operand, 0)?,
            Node::From(time) => self.constraints.at_least(&self.slots[slot].time, &time.into()),
            Node::Exceeds(ref inequality) => self.exceeds(inequality, slot)?,
            Node::Peak(peak) => self.peak(peak, slot)?,
            Node::Mean(ref mean) => self.mean(mean, slot)?,
        };
        self.verdicts.insert((id, slot), term);
        Ok(term)
    }

    fn all(&mut self, operands: &[Id], slot: usize) -> Built {
        let mut terms = Vec::new();
        for &operand in operands {
            match self.holds(operand, slot)? {
                Term::FALSE => return Ok(Term::FALSE),
                term => terms.push(term),
            }
        }
        Ok(self.constraints.and(terms))
    }

    fn has(&mut self, tally: usize, slot: usize) -> Term {
        let tally = &self.goal.alphabet.tallies[tally];
        let Some(content) = &self.slots[slot].content else {
            return Term::truth(tally.given[slot] > 0);
        };
        let counts: Vec<_> =
            tally.letters.iter().map(|&own| content.columns[own].clone()).collect();
        self.occurs(&counts)
    }

    fn amount(&self, tally: usize, slot: usize) -> Linear {
        let tally = &self.goal.alphabet.tallies[tally];
        match &self.slots[slot].content {
            Some(content) => Linear::sum(
                tally.factors.iter().map(|&(own, factor)| &content.columns[own] * factor),
            ),
            None => tally.given[slot].into(),
        }
    }

    fn distance(&self, earlier: usize, later: usize) -> Linear {
        &self.slots[later].time - &self.slots[earlier].time
    }

    fn least_distance(&self, one: usize, other: usize) -> i128 {
        (self.slots[one].earliest - self.slots[other].earliest).abs()
    }
}

fn families(goal: &Goal, constraints: &mut Constraints) -> Families {
    let (alphabet, query) = (&goal.alphabet, &mut constraints.query);
    let written = |letter| alphabet.written(letter).unwrap_or_default();
    let mut columns = Vec::new();
    for event in (0..alphabet.letter_count()).map(written) {
        let meaning = format!("the event {event}: whether it occurs, or how often so far");
        columns.push(query.family(&event, meaning));
    }
    for total in &alphabet.totals {
        let meaning = format!("the sum of a field over events like {}", written(total.letter));
        columns.push(query.family("total", meaning));
    }
    Families { time: query.family("time", "the time of an instant".to_owned()), columns }
}
