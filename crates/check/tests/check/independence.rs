//! A verdict depends on the formula and on the data that it reads, and on nothing else.

use soloist_check::timeline::Timeline;
use soloist_check::{Check, PropertyFile};
use soloist_testkit::random::{Features, Log, Sample, Samples};

use crate::runs;

fn samples(seed: u64) -> [Samples; 2] {
    let short = Samples { seed, features: Features::Everything, most_instants: 6, count: 250 };
    [short, Samples { most_instants: 300, count: 20, ..short }]
}

/// Asserts that the first of `changed`'s properties has the sample's verdict at every instant.
fn assert_unchanged(seed: u64, changed: impl Fn(&Sample) -> (String, String)) {
    let verdicts = |sample: &Sample, properties: &str, log: &str| {
        let file = PropertyFile::parse(properties).unwrap();
        let check = Check::new(&file).with_options(sample.options);
        Timeline::of(&check, &runs(&check, log, None), None).unwrap().cells.remove(0)
    };
    for samples in samples(seed) {
        samples.for_all(|sample| {
            let (properties, log) = changed(sample);
            let before = verdicts(sample, &sample.formula, &sample.log.timed());
            assert_eq!(verdicts(sample, &properties, &log), before, "{properties} on\n{log}");
        });
    }
}

/// With a field `w` that holds what a lookup in another field might find.
fn with_another_field(log: &Log) -> Log {
    let mut log = log.clone();
    let values = ["1", "1.0", "2", "7", "2.5", "a", "01"].into_iter().cycle();
    log.records
        .iter_mut()
        .zip(values)
        .for_each(|(record, value)| record.data.insert(0, ("w", value)));
    log
}

#[test]
fn a_false_disjunct_changes_nothing() {
    assert_unchanged(1, |sample| {
        let never = format!("false & ({}) & p(w = 1)", sample.other_formula);
        (format!("({}) | {never}", sample.formula), with_another_field(&sample.log).timed())
    });
}

#[test]
fn an_unused_field_changes_nothing() {
    assert_unchanged(2, |sample| {
        (sample.formula.clone(), with_another_field(&sample.log).json_lines())
    });
}

#[test]
fn another_property_changes_nothing() {
    assert_unchanged(3, |Sample { formula, other_formula, log, .. }| {
        let file = format!(
            "property A: {formula}\nproperty B: {other_formula}\nproperty C: F[0,0.5] p(w = 1)"
        );
        (file, with_another_field(log).timed())
    });
}

#[test]
fn the_format_changes_nothing() {
    for samples in samples(4) {
        samples.for_all(|sample| {
            let file = PropertyFile::parse(&sample.formula).unwrap();
            let check = Check::new(&file).with_options(sample.options);
            let verdicts =
                |log: String| Timeline::of(&check, &runs(&check, &log, None), None).unwrap().cells;
            assert_eq!(verdicts(sample.log.json_lines()), verdicts(sample.log.timed()));
            let flat = sample.log.without_lists();
            assert_eq!(verdicts(flat.csv()), verdicts(flat.timed()));
        });
    }
}

/// This is how a log travels in a link and to the companion.
#[test]
fn printing_the_trace_changes_nothing() {
    assert_unchanged(5, |sample| {
        let file = PropertyFile::parse(&sample.formula).unwrap();
        let read = runs(&Check::new(&file), &sample.log.json_lines(), None);
        (file.properties[0].formula.to_string(), read.whole().to_text())
    });
}
