//! Seeded random formulas, traces and options.

use fastrand::Rng;
use soloist_core::options::{Options, Warmup};

use crate::Case;

const EVENTS: [&str; 3] = ["p", "q", "r"];
const FIELDS: [&str; 2] = ["u", "v"];

/// What a random case may contain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Features {
    /// The paper's setting: no event twice in an instant, and `D` over `p` and `q`, which alternate.
    Paper,
    /// Repeated events, and pairs in any order.
    Plain,
    /// Also pooled pairs and counts of subformulas.
    Sugar,
    /// Also data, quantifiers and pairs by id.
    Data,
}

pub struct Generator {
    rng: Rng,
    features: Features,
    /// The variables in scope.
    variables: Vec<String>,
}

/// `count` cases, the same for the same seed.
pub fn cases(seed: u64, features: Features, count: usize) -> impl Iterator<Item = Case> {
    let mut generator = Generator::new(seed, features);
    (0..count).map(move |_| generator.case(3, 9))
}

impl Generator {
    pub fn new(seed: u64, features: Features) -> Self {
        Self { rng: Rng::with_seed(seed), features, variables: Vec::new() }
    }

    /// A formula of at most this depth on a trace of at most this many instants.
    pub fn case(&mut self, depth: usize, instants: usize) -> Case {
        let (depth, instants) = (self.rng.usize(1..=depth), self.rng.usize(1..=instants));
        let (trace, last) = self.trace(instants);
        let formula = if self.features == Features::Data && self.rng.bool() {
            self.quantified(depth)
        } else {
            self.formula(depth)
        };
        Case { formula, trace, options: self.options(), at: self.rng.u64(0..last + 3) }
    }

    pub fn options(&mut self) -> Options {
        Options {
            warmup: self.pick(&[Warmup::False, Warmup::True, Warmup::Partial, Warmup::Partial]),
            empty: self.rng.bool(),
        }
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    /// The text and its last time.
    pub fn trace(&mut self, instants: usize) -> (String, u64) {
        let (mut text, mut time, mut waiting) = (String::new(), self.rng.u64(0..4), false);
        for index in 0..instants {
            time += if index == 0 { 0 } else { self.pick(&[1, 1, 1, 2, 2, 3, 6]) };
            let events = if self.features == Features::Paper {
                let choices: &[_] =
                    if waiting { &["q", "q r", "r"] } else { &["p", "p r", "p", "r", "p q"] };
                let events = self.pick(choices);
                waiting = (waiting || events.contains('p')) && !events.contains('q');
                events.to_owned()
            } else {
                (0..self.pick(&[1, 1, 1, 2, 2, 3, 4]))
                    .map(|_| self.occurrence())
                    .collect::<Vec<_>>()
                    .join(" ")
            };
            text += &format!("@{time} {events}\n");
        }
        (text, time)
    }

    fn occurrence(&mut self) -> String {
        let name = self.pick(&EVENTS);
        match (self.features, self.rng.u8(0..8)) {
            (Features::Data, 1) => format!("{name}(u = {})", self.rng.u8(1..4)),
            (Features::Data, 2..) => {
                format!("{name}(u = {}, v = {})", self.rng.u8(1..4), self.rng.u8(1..4))
            }
            _ => name.to_owned(),
        }
    }

    fn event(&mut self, name: &str) -> String {
        let mut arguments = Vec::new();
        for field in
            FIELDS.into_iter().filter(|_| self.features == Features::Data).collect::<Vec<_>>()
        {
            match self.rng.u8(0..10) {
                0 => arguments.push(format!("{field} = {}", self.rng.u8(1..5))),
                1..=4 if !self.variables.is_empty() => {
                    arguments.push(format!(
                        "{field} = {}",
                        self.variables[self.rng.usize(..self.variables.len())]
                    ));
                }
                _ => {}
            }
        }
        if arguments.is_empty() {
            name.to_owned()
        } else {
            format!("{name}({})", arguments.join(", "))
        }
    }

    fn any_event(&mut self) -> String {
        let name = self.pick(&EVENTS);
        self.event(name)
    }

    fn interval(&mut self) -> String {
        let low = self.pick(&[0, 0, 0, 1, 1, 2, 4]);
        let high = low + self.rng.u8(0..6);
        match self.rng.u8(0..8) {
            0 | 1 => String::new(),
            2 => format!("[{low},*)"),
            3 => format!("({low},{}]", high + 1),
            4 => format!("[{low},{})", high + 1),
            _ => format!("[{low},{high}]"),
        }
    }

    pub fn formula(&mut self, depth: usize) -> String {
        let Some(below) = depth.checked_sub(1) else {
            return match self.rng.u8(0..20) {
                0 => self.rng.bool().to_string(),
                1..=12 => self.any_event(),
                _ => self.aggregate(0),
            };
        };
        match self.rng.u8(0..14) {
            0 => format!("!({})", self.formula(below)),
            1..=3 => format!(
                "({}) {} ({})",
                self.formula(below),
                self.pick(&["&", "|", "->", "<->"]),
                self.formula(below)
            ),
            4..=6 => format!(
                "{}{} ({})",
                self.pick(&["F", "G", "P", "H", "X", "Y"]),
                self.interval(),
                self.formula(below)
            ),
            7 | 8 => format!(
                "({}) {}{} ({})",
                self.formula(below),
                self.pick(&["U", "S", "R", "T"]),
                self.interval(),
                self.formula(below)
            ),
            9 => format!("({}) W ({})", self.formula(below), self.formula(below)),
            10 if self.features == Features::Data && self.variables.len() < 3 => {
                self.quantified(depth)
            }
            _ => self.aggregate(below),
        }
    }

    fn quantified(&mut self, depth: usize) -> String {
        let variable = format!("x{}", self.variables.len());
        self.variables.push(variable.clone());
        let body = std::iter::repeat_with(|| self.formula(depth))
            .find(|body| body.contains(&variable))
            .unwrap_or_default();
        self.variables.pop();
        let domain = self.pick(&["", "", "", " in {1, 2}", " in {3, 7}"]);
        format!("{} {variable}{domain}: {body}", self.pick(&["forall", "exists"]))
    }

    fn aggregate(&mut self, depth: usize) -> String {
        let sugar = matches!(self.features, Features::Sugar | Features::Data);
        let window = self.rng.u8(1..10);
        let counted = if sugar && depth > 0 && self.rng.bool() {
            self.formula(depth)
        } else {
            self.any_event()
        };
        let measure = match self.rng.u8(0..5) {
            0 => format!("C[{window}]({counted})"),
            1 => format!("A[{window},{}]({counted})", self.rng.u8(1..=window)),
            2 => format!("M[{window},{}]({counted})", self.rng.u8(1..=window + 1)),
            3 if sugar => format!("D[{window}](({}), ({}))", self.pair(), self.pair()),
            _ => format!("D[{window}]({})", self.pair()),
        };
        let relation = self.pick(&["<", "<=", "=", "!=", ">=", ">"]);
        format!("{measure} {relation} {}", self.pick(&["0", "0.5", "1", "1", "1.5", "2", "2", "3"]))
    }

    fn pair(&mut self) -> String {
        if self.features == Features::Paper {
            return "p, q".to_owned();
        }
        let start = self.rng.usize(0..3);
        let end = (start + self.rng.usize(1..3)) % 3;
        let by =
            if self.features == Features::Data { self.pick(&["", " by u", " by v"]) } else { "" };
        format!("{}, {}{by}", self.event(EVENTS[start]), self.event(EVENTS[end]))
    }
}
