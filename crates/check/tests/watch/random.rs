//! Random formulas on random logs, cut at random bytes.

use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;
use soloist_check::watch::Watch;
use soloist_check::{Check, Open, OptionSettings, PropertyFile, Settings, Until};
use soloist_testkit::random::{Features, Log, Sample, Samples};

use crate::drip::{Drip, watched};

/// A record with its time in quarters of a second, and all that follows the time on its line.
type Line = (u64, String);

struct Trial {
    random: Rng,
    late: u64,
    has_cases: bool,
    has_dates: bool,
}

impl Trial {
    fn of(sample: &Sample) -> Self {
        let mut hasher = DefaultHasher::new();
        sample.other_formula.hash(&mut hasher);
        sample.at.hash(&mut hasher);
        let mut random = Rng::with_seed(hasher.finish());
        let late = random.choice([0, 0, 1, 3]).unwrap();
        Self { late, has_cases: random.u8(..4) == 0, has_dates: random.u8(..3) == 0, random }
    }

    /// Times get finer part of the way, and some records are held back.
    fn lines(&mut self, log: &Log) -> Vec<Line> {
        let finer_from = self.random.usize(..2 * log.records.len());
        let mut lines = Vec::new();
        for (index, record) in log.records.iter().enumerate() {
            let mut alone = Log { records: vec![record.clone()] };
            if self.has_cases {
                alone.records[0].data.push(("run", self.random.choice(["x", "x", "y"]).unwrap()));
            }
            let quarters = if index >= finer_from { record.time % 4 } else { 0 };
            lines.push((
                4 * record.time + quarters,
                alone.timed().split_once(' ').unwrap().1.to_owned(),
            ));
        }
        for _ in 0..self.random.usize(..4) {
            let from = self.random.usize(..lines.len());
            let to = (from + self.random.usize(..6)).min(lines.len() - 1);
            lines[from..=to].rotate_left(1);
        }
        lines
    }

    fn text(&self, lines: &[Line], is_kept: &[bool]) -> String {
        let line = |((quarters, rest), is_kept): (&Line, &bool)| {
            let (seconds, hundredths) = (quarters / 4, quarters % 4 * 25);
            let (minutes, second) = (seconds / 60, seconds % 60);
            match (is_kept, self.has_dates) {
                (false, _) => "\n".to_owned(),
                (_, false) => format!("@{seconds}.{hundredths:02} {rest}"),
                (_, true) => {
                    format!("@2024-05-17T10:{minutes:02}:{second:02}.{hundredths:02}+02:00 {rest}")
                }
            }
        };
        lines.iter().zip(is_kept).map(line).collect()
    }

    fn run(mut self, properties: &str, sample: &Sample, by_position: bool) {
        let file = PropertyFile::parse(properties).unwrap();
        let open = if sample.open == Open::End || sample.open == Open::Start {
            Open::End
        } else {
            Open::Both
        };
        let (until, by_position) = (Some::<Until>(sample.until), Some(by_position));
        let options =
            OptionSettings { open: Some(open), until, by_position, ..sample.options.into() };
        let check = Check::new(&file).with_settings(options);
        let mut settings = Settings::default();
        settings.case = self.has_cases.then(|| "run".to_owned());

        let lines = self.lines(&sample.log);
        let mut latest = 0;
        let is_timely = |&(time, _): &Line| {
            latest = time.max(latest);
            latest - time <= 4 * self.late
        };
        let is_timely: Vec<_> = lines.iter().map(is_timely).collect();
        let (all, timely) =
            (self.text(&lines, &vec![true; lines.len()]), self.text(&lines, &is_timely));

        let watch = match Watch::new(&check) {
            Ok(watch) => watch.allowing_late(&self.late.to_string()).unwrap(),
            Err(refusal) => return assert!(refusal.cause.contains("cannot be watched")),
        };
        let watch = watch.in_batches_of(self.random.usize(1..4));
        let (input, hurries) =
            (Drip::new(&all, self.random.usize(8..80), self.random.u64(..)), self.random.bool());
        let watched = watched(watch, &settings, input, hurries).unwrap();
        assert_eq!(
            watched.summary.late_count as usize,
            is_timely.iter().filter(|own| !**own).count()
        );
        watched.assert_as_checked(&check, (&timely, &settings), |_| String::new());
    }
}

fn samples(seed: u64, features: Features, count: u32) -> Samples {
    Samples { seed, features, most_instants: 50, count }
}

/// With an end to each interval, so that the watch forgets all the time.
fn bounded(formula: &str) -> String {
    let mut text = formula.replace(",*)", ",9]");
    for operator in ["F", "G", "P", "H", "U", "S", "R", "T"] {
        text = text.replace(&format!("{operator} "), &format!("{operator}[0,4] "));
    }
    text
}

#[test]
fn invariants_with_bounded_intervals() {
    samples(1, Features::Everything, 300).for_all(|sample| {
        Trial::of(sample).run(&format!("G({})", bounded(&sample.formula)), sample, false);
    });
}

#[test]
fn any_formula_beside_an_invariant() {
    samples(2, Features::Everything, 150).for_all(|sample| {
        let (one, other) = (&sample.formula, bounded(&sample.other_formula));
        let properties = match sample.at % 4 {
            0 => format!("property a: {one}\nproperty b: G({other})"),
            1 => format!("({}) & G[3,*)({other})", bounded(one)),
            2 => format!("G[2,12]({other}) & H({one})"),
            _ => format!("G({one})"),
        };
        Trial::of(sample).run(&properties, sample, false);
    });
}

#[test]
fn verdicts_of_the_first_instant_that_wait_for_later_records() {
    const JOINTS: [&str; 6] = ["<->", "<-> !", "->", "|", "&", "U[0,9]"];
    samples(7, Features::Everything, 120).for_all(|sample| {
        let (joint, other) = (JOINTS[sample.at as usize % JOINTS.len()], bounded(&sample.formula));
        let properties = format!(
            "property a: (F[3,9] q) {joint} ({other})\n\
             property b: G !r & (({other}) {joint} (G[3,9] p))"
        );
        Trial::of(sample).run(&properties, sample, false);
    });
}

#[test]
fn pairs_whose_starts_are_older_than_the_stretch() {
    const PAIRS: [&str; 5] = [
        "G(D[3](p, q) < 1)",
        "G(D[3](p, q by u) < 1)",
        "G(max[2](p, q) > 0) & G(D[2]((p, r), (q, r)) > 0)",
        "forall x: G(D[3](p(u = x), q(v = x)) > 0)",
        "forall x: G(D[2]({p(u = x), r(u = x)}, q(u = x) by v) > 0)",
    ];
    samples(3, Features::Data, 200).for_all(|sample| {
        Trial::of(sample).run(PAIRS[sample.at as usize % PAIRS.len()], sample, false);
    });
}

#[test]
fn guarded_quantifiers() {
    samples(4, Features::Everything, 150).for_all(|sample| {
        let rest = bounded(&sample.formula);
        let property = match sample.at % 3 {
            0 => format!("forall c: G(p(u = c) -> F[0,3](q(u = c) & ({rest})))"),
            1 => format!("forall c: G(C[4](*(v = c)) <= 1 | ({rest}))"),
            _ => format!("G(({rest}) -> exists c: (P[0,3] q(u = c) & F[0,2] p(u = c)))"),
        };
        Trial::of(sample).run(&property, sample, false);
    });
}

#[test]
fn quantifiers_that_are_read_at_settled_instants() {
    const SOME: &str = "(exists c: (p(u = c) & P[0,2] q(u = c)))";
    const AROUND: [&str; 5] = [
        "G(r -> P[1,4] SOME)",
        "G(SOME | H[1,3] !SOME)",
        "G(C[4](r | SOME) <= 2)",
        "G(r -> G[0,2] !SOME)",
        "G !SOME & G(r -> (!q S[0,4] SOME))",
    ];
    samples(6, Features::Data, 100).for_all(|sample| {
        let property = AROUND[sample.at as usize % AROUND.len()].replace("SOME", SOME);
        Trial::of(sample).run(&property, sample, false);
    });
}

#[test]
fn by_position() {
    samples(5, Features::Data, 100).for_all(|sample| {
        Trial::of(sample).run(&format!("G({})", bounded(&sample.formula)), sample, true);
    });
}
