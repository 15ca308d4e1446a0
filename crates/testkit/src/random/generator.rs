//! Makes formulas, logs and options out of a stream of choices.

use soloist_core::{Open, Options, Until, Warmup};

use super::choices::Choices;
use super::log::{Log, Record};
use crate::Case;

const EVENTS: [&str; 3] = ["p", "q", "r"];
pub(super) const FIELDS: [&str; 2] = ["u", "v"];
/// Few, so that they meet often, and alike in the ways that a lookup could confuse.
const VALUES: [&str; 12] = ["1", "1", "2", "2", "1.0", "1e0", "2.5", "2.50", "-1", "01", "a", "a "];
pub(super) const LITERALS: [&str; 10] =
    ["1", "2", "1.0", "\"1\"", "\"1.0\"", "2.5", "-1", "01", "\"a\"", "7"];
const LISTS: [&str; 6] = ["", "", "", " in {1, 2}", " in {2.5, a, 7}", " in {\"1\", 1.0}"];

/// What a random case may contain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Features {
    /// The paper's setting: no event twice in an instant, and `D` over `p` and `q`, which alternate.
    Paper,
    /// Repeated events, and pairs in any order.
    Plain,
    /// Also pooled pairs and counts of subformulas.
    Sugar,
    /// Also data with decimals, lists and missing fields, quantifiers, and pairs by id.
    Data,
    /// Also selectors, open logs, the inclusive until, and the measures that translate to counters.
    Counters,
    /// Also `distinct`, and the ranks of distances.
    Everything,
}

pub struct Generator {
    pub(super) choices: Choices,
    pub(super) features: Features,
    /// The variables in scope.
    variables: Vec<String>,
}

impl Generator {
    pub fn new(seed: u64, features: Features) -> Self {
        Self { choices: Choices::seeded(seed), features, variables: Vec::new() }
    }

    pub(super) fn following(choices: Vec<u8>, features: Features) -> Self {
        Self { choices: Choices::following(choices), features, variables: Vec::new() }
    }

    /// A formula of at most this depth on a trace of at most this many instants.
    pub fn case(&mut self, depth: usize, instants: usize) -> Case {
        let instants = self.choices.number(1..instants + 1);
        let log = self.log(instants);
        let formula = self.property(depth);
        self.case_on(formula, &log)
    }

    /// With random options, at a random time.
    pub(super) fn case_on(&mut self, formula: String, log: &Log) -> Case {
        let options = self.options();
        let mut case = Case { options, ..Case::new(&formula, &log.timed(), self.time_in(log)) };
        if self.features >= Features::Counters {
            case.open =
                self.choices.pick(&[Open::None, Open::None, Open::Both, Open::Start, Open::End]);
            case.until = self.choices.pick(&[Until::Strict, Until::Inclusive]);
        }
        if case.open != Open::None {
            case.at = case.at.clamp(log.records[0].time, log.last_time().unwrap_or(0));
        }
        case
    }

    /// A formula of at most this depth. With data, every other one starts with a quantifier.
    pub(super) fn property(&mut self, depth: usize) -> String {
        let depth = self.choices.number(1..depth + 1);
        if self.features >= Features::Data && self.choices.bool() {
            self.quantified(depth)
        } else {
            self.formula(depth)
        }
    }

    /// Any time up to a little after the log.
    fn time_in(&mut self, log: &Log) -> u64 {
        self.choices.number(0..log.last_time().unwrap_or(0) as usize + 3) as u64
    }

    pub fn options(&mut self) -> Options {
        Options {
            warmup: self.choices.pick(&[
                Warmup::False,
                Warmup::True,
                Warmup::Partial,
                Warmup::Partial,
            ]),
            empty: self.choices.bool(),
        }
    }

    /// The text and its last time.
    pub fn trace(&mut self, instants: usize) -> (String, u64) {
        let log = self.log(instants);
        (log.timed(), log.last_time().unwrap_or(0))
    }

    fn log(&mut self, instants: usize) -> Log {
        let mut log = Log::default();
        (0..instants).for_each(|_| self.add_instant(&mut log));
        log
    }

    pub(super) fn add_instant(&mut self, log: &mut Log) {
        let time = match log.last_time() {
            Some(last) => last + self.choices.pick(&[1, 1, 1, 2, 2, 3, 6]),
            None => self.choices.pick(&[0, 1, 2, 3]),
        };
        let events = if self.features == Features::Paper {
            let last_of_pair = log.records.iter().rfind(|record| record.event != "r");
            let is_waiting = last_of_pair.is_some_and(|record| record.event == "p");
            let instants: &[_] =
                if is_waiting { &["q", "q r", "r"] } else { &["p", "p r", "p", "r", "p q"] };
            self.choices.pick(instants).split(' ').collect()
        } else {
            (0..self.choices.pick(&[1, 1, 1, 2, 2, 3, 4]))
                .map(|_| self.choices.pick(&EVENTS))
                .collect::<Vec<_>>()
        };
        for event in events {
            log.records.push(Record { time, event, data: self.data() });
        }
    }

    fn fields(&self) -> &'static [&'static str] {
        if self.features >= Features::Data { &FIELDS } else { &[] }
    }

    fn data(&mut self) -> Vec<(&'static str, &'static str)> {
        let mut data = Vec::new();
        for &field in self.fields() {
            let count = self.choices.pick(&[0, 1, 1, 1, 1, 1, 1, 2]);
            data.extend((0..count).map(|_| (field, self.choices.pick(&VALUES))));
        }
        data
    }

    fn event(&mut self, name: &str) -> String {
        let mut arguments = Vec::new();
        for field in self.fields() {
            arguments.extend(self.condition(field));
            let argument = match self.choices.number(0..12) {
                0..=4 => continue,
                5 | 6 => self.choices.pick(&LITERALS).to_owned(),
                7 => "_".to_owned(),
                _ if self.variables.is_empty() => continue,
                _ => self.variables[self.choices.number(0..self.variables.len())].clone(),
            };
            arguments.push(format!("{field} = {argument}"));
        }
        if arguments.is_empty() {
            name.to_owned()
        } else {
            format!("{name}({})", arguments.join(", "))
        }
    }

    pub(super) fn any_event(&mut self) -> String {
        let name = self.choices.pick(&EVENTS);
        self.selector(name)
    }

    fn selector(&mut self, name: &str) -> String {
        match if self.features >= Features::Counters { self.choices.number(0..8) } else { 0 } {
            6 => self.event("*"),
            7 => {
                let other = self.choices.pick(&EVENTS);
                format!("{{{}, {}}}", self.event(name), self.event(other))
            }
            _ => self.event(name),
        }
    }

    fn interval(&mut self) -> String {
        let low = self.choices.pick(&[0, 0, 0, 1, 1, 2, 4]);
        let high = low + self.choices.number(0..6);
        match self.choices.number(0..8) {
            0 | 1 => String::new(),
            2 => format!("[{low},*)"),
            3 => format!("({low},{}]", high + 1),
            4 => format!("[{low},{})", high + 1),
            _ => format!("[{low},{high}]"),
        }
    }

    pub fn formula(&mut self, depth: usize) -> String {
        let Some(below) = depth.checked_sub(1) else {
            return match self.choices.number(0..20) {
                0..=11 => self.any_event(),
                12 => self.choices.bool().to_string(),
                _ => self.aggregate(0),
            };
        };
        match self.choices.number(0..14) {
            0 => format!("!({})", self.formula(below)),
            1..=3 => format!(
                "({}) {} ({})",
                self.formula(below),
                self.choices.pick(&["&", "|", "->", "<->"]),
                self.formula(below)
            ),
            4..=6 => format!(
                "{}{} ({})",
                self.choices.pick(&["F", "G", "P", "H", "X", "Y"]),
                self.interval(),
                self.formula(below)
            ),
            7 | 8 => format!(
                "({}) {}{} ({})",
                self.formula(below),
                self.choices.pick(&["U", "S", "R", "T"]),
                self.interval(),
                self.formula(below)
            ),
            9 => format!("({}) W ({})", self.formula(below), self.formula(below)),
            10 if self.features >= Features::Data && self.variables.len() < 3 => {
                self.quantified(depth)
            }
            _ => self.aggregate(below),
        }
    }

    fn quantified(&mut self, depth: usize) -> String {
        let variable = format!("x{}", self.variables.len());
        self.variables.push(variable.clone());
        let mut body = self.formula(depth);
        if !body.contains(&variable) {
            let (event, field) = (self.choices.pick(&EVENTS), self.choices.pick(&FIELDS));
            body = format!(
                "{event}({field} = {variable}) {} ({body})",
                self.choices.pick(&["->", "&", "|"])
            );
        }
        self.variables.pop();
        let domain = self.choices.pick(&LISTS);
        format!("{} {variable}{domain}: {body}", self.choices.pick(&["forall", "exists"]))
    }

    fn aggregate(&mut self, depth: usize) -> String {
        if self.features >= Features::Counters && self.choices.number(0..3) > 0 {
            return self.beyond_the_paper(depth);
        }
        let sugar = self.features >= Features::Sugar;
        let window = self.choices.number(1..10);
        let counted = if sugar && depth > 0 && self.choices.bool() {
            self.formula(depth)
        } else {
            self.any_event()
        };
        let measure = match self.choices.number(0..5) {
            0 => format!("C[{window}]({counted})"),
            1 => format!("A[{window},{}]({counted})", self.choices.number(1..window + 1)),
            2 => format!("M[{window},{}]({counted})", self.choices.number(1..window + 2)),
            3 if sugar => format!("D[{window}](({}), ({}))", self.pair(), self.pair()),
            _ => format!("D[{window}]({})", self.pair()),
        };
        let relation = self.choices.pick(&["<", "<=", "=", "!=", ">=", ">"]);
        format!(
            "{measure} {relation} {}",
            self.choices.pick(&["0", "0.5", "1", "1", "1.5", "2", "2", "3"])
        )
    }

    pub(super) fn pair(&mut self) -> String {
        if self.features == Features::Paper {
            return "p, q".to_owned();
        }
        let start = self.choices.number(0..3);
        let end = (start + self.choices.number(1..3)) % 3;
        let by = if self.features >= Features::Data {
            self.choices.pick(&["", " by u", " by v"])
        } else {
            ""
        };
        format!("{}, {}{by}", self.selector(EVENTS[start]), self.event(EVENTS[end]))
    }
}
