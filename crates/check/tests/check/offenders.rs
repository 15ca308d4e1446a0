//! The values for which a property fails.

use soloist_check::{At, Check, PropertyFile, Runs, Trace, Verdict};
use soloist_testkit::random::{Features, Samples};

use crate::report;

/// `x=a@1` for each offender.
fn offenders(formula: &str, log: &str) -> Vec<String> {
    let outcome = report(formula, log).properties.remove(0).outcomes.remove(0);
    outcome
        .offenders
        .iter()
        .map(|own| format!("{}={}@{}", own.variable, own.value, own.first))
        .collect()
}

#[test]
fn they_are_named_wherever_the_forall_stands() {
    let log = "@1 p(a)\n@2 p(b) go\n@3 q(c) p(a)";
    for (formula, expected) in [
        ("forall x: G !p(x)", &["x=a@1", "x=b@2"][..]),
        ("G(forall x: !p(x))", &["x=a@1", "x=b@2"]),
        ("G(forall x: H !p(x))", &["x=a@1", "x=b@2"]),
        ("forall x: G H !p(x)", &["x=a@1", "x=b@2"]),
        ("G H(forall x: !p(x))", &["x=a@1", "x=b@2"]),
        ("G(go -> forall x: !p(x))", &["x=b@2"]),
        ("G(!go | G(0,*) (forall x: !p(x)))", &["x=a@3"]),
        ("G((forall x: !p(x)) & (forall y: !q(y)))", &["x=a@1", "x=b@2", "y=c@3"]),
        ("(forall x: G[2,*) !p(x)) & (forall x: G !p(x))", &["x=a@1", "x=b@2"]),
        ("G(go <-> (forall x: !p(x)))", &[]),
    ] {
        assert_eq!(offenders(formula, log), expected, "{formula}");
    }
}

#[test]
fn they_are_named_between_events_too() {
    let file = PropertyFile::parse("true -> forall x: P p(x) -> P q(x)").unwrap();
    let runs = Runs::from(Trace::parse("@1 p(a) p(b) q(b)\n@9 q(a)").unwrap());
    let report = Check::new(&file).at(At::from("5")).run(&runs).unwrap();
    let offenders = &report.properties[0].outcomes[0].offenders;
    assert_eq!(
        offenders.iter().map(|own| (&*own.value, &*own.first)).collect::<Vec<_>>(),
        [("a", "5")]
    );
}

#[test]
fn a_reason_counts_every_inner_value_that_fails() {
    let report = report("forall x: forall y: F p(x, y)", "@1 p(a, 1)\n@2 p(b, 2) p(b, 3) p(b, 1)");
    let summary = &report.properties[0].outcomes[0].violations[0].summary;
    assert!(summary.contains(r#"fails for y = "2", "3""#), "{summary}");
}

#[test]
fn they_are_just_the_values_that_fail_by_themselves() {
    let values = ["1", "2", "1.0", "1e0", "2.5", "2.50", "-1", "01", "a", "a "];
    let quoted = values.map(|value| format!("{value:?}"));
    let samples = Samples { seed: 1, features: Features::Data, most_instants: 12, count: 200 };
    samples.for_all(|sample| {
        let runs = Runs::from(Trace::parse(&sample.log.timed()).unwrap());
        for shape in [
            "G(forall z in {$}: H(BODY))",
            "forall z in {$}: G(BODY)",
            "G(r -> forall z in {$}: BODY)",
        ] {
            let outcome = |listed: &str| {
                let body = format!("p(u = z) -> ({})", sample.formula);
                let file = PropertyFile::parse(&shape.replace('$', listed).replace("BODY", &body))
                    .unwrap();
                let check = Check::new(&file).with_options(sample.options).explaining(0);
                check.run(&runs).unwrap().properties.remove(0).outcomes.remove(0)
            };
            let named = outcome(&quoted.join(", ")).offenders;
            for (value, quoted) in values.iter().zip(&quoted) {
                let is_named = named.iter().any(|offender| offender.value == *value);
                assert_eq!(
                    is_named,
                    outcome(quoted).verdict == Verdict::Violated,
                    "{value} in {shape}"
                );
            }
        }
    });
}
