//! One report, over properties, cases and engines.

use soloist_check::engine::{Engine, Error};
use soloist_check::{Check, PropertyFile, Runs, Trace, Verdict};
use soloist_core::Problem;

use crate::report_by;

const ORDERS: &str =
    "order,time,event\nA,1,p\nB,1,p\nB,2,p\nA,3,q\nB,9,q\nC,10,p\nC,11,p\nC,12,q\n";

#[test]
fn outcomes_come_by_property_and_then_by_case() {
    let file = "property Quick: G(p -> F[0,5] q)\nproperty Ends: F q";
    let report = report_by(file, ORDERS, Some("order"));
    let rows = report.properties.iter().flat_map(|property| {
        property.outcomes.iter().map(|own| {
            format!("{} {} {}", property.title, own.case.as_ref().unwrap(), own.violation_count)
        })
    });
    assert_eq!(
        rows.collect::<Vec<_>>(),
        ["Quick A 0", "Quick B 2", "Quick C 0", "Ends A 0", "Ends B 0", "Ends C 0"]
    );
    assert_eq!(
        (report.verdict(), report.properties[1].verdict()),
        (Verdict::Violated, Verdict::Holds)
    );
}

#[test]
fn a_warning_is_given_once_however_many_cases_and_properties_raise_it() {
    let file = "property A: G(D[9](p, q) < 99 | !typo)\nproperty B: !typo";
    let warnings = report_by(file, ORDERS, Some("order")).warnings;
    let causes: Vec<_> = warnings.iter().map(|warning| warning.cause.as_str()).collect();
    assert_eq!(
        causes,
        [
            "the trace never has the event `typo`",
            "pairs overlap: at 9 one end closes several starts"
        ]
    );
}

#[test]
fn the_first_error_in_the_file_is_the_one_reported() {
    let properties: String =
        (2..40).map(|step| format!("property P{step}: A[1,{step}](p) < 1\n")).collect();
    let file = PropertyFile::parse(&properties).unwrap();
    let error = Check::new(&file).run(&Trace::parse("@1 p").unwrap().into()).unwrap_err();
    assert!(error.cause.ends_with(": 2 does not fit in 1"), "{error}");
}

struct Always(Result<bool, Error>);

impl Engine for Always {
    fn holds(&mut self, _: &Problem) -> Result<bool, Error> {
        self.0.clone()
    }
}

#[test]
fn an_engine_that_gives_up_or_disagrees_never_gives_a_verdict() {
    let (file, runs) =
        (PropertyFile::parse("F q").unwrap(), Runs::from(Trace::parse("@1 p").unwrap()));
    for (answer, why) in
        [(Ok(true), "disagree"), (Err(Error::Unknown("no time".into())), "no time")]
    {
        let report = Check::new(&file).run_on(&mut Always(answer), &runs).unwrap();
        assert_eq!(report.verdict(), Verdict::Unknown);
        assert!(report.properties[0].outcomes[0].why_unknown.as_ref().unwrap().contains(why));
    }
}
