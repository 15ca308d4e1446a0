//! From the bytes of a log to its report.

mod doubts;
mod episodes;
mod findings;
mod fit;
mod independence;
mod offenders;
mod report;
mod selectors;
mod suggest;
mod values;

use soloist_check::engine::Counters;
use soloist_check::{
    Check, Options, PropertyFile, Reader, Report, Runs, Settings, Verdict, Warmup,
};

const PARTIAL: Options = Options { warmup: Warmup::Partial, empty: false };

/// Reads only the fields that the properties name, as the command line does.
fn runs(check: &Check, log: &str, case: Option<&str>) -> Runs {
    let mut settings = Settings::default();
    settings.case = case.map(str::to_owned);
    let log = Reader::new(&settings).only_fields(check.fields()).read(log.as_bytes());
    log.unwrap().into()
}

/// The report, which the counters engine must give too.
#[track_caller]
fn report_by(properties: &str, log: &str, case: Option<&str>) -> Report {
    let file = PropertyFile::parse(properties).unwrap();
    let check = Check::new(&file).with_options(PARTIAL);
    let runs = runs(&check, log, case);
    let report = check.run(&runs).unwrap();
    assert_eq!(check.run_on(&mut Counters, &runs).unwrap(), report, "{properties}");
    report
}

#[track_caller]
fn report(properties: &str, log: &str) -> Report {
    report_by(properties, log, None)
}

#[track_caller]
fn assert_verdicts(log: &str, holding: &[&str], failing: &[&str]) {
    for (formulas, verdict) in [(holding, Verdict::Holds), (failing, Verdict::Violated)] {
        for formula in formulas {
            assert_eq!(report(formula, log).verdict(), verdict, "{formula} on\n{log}");
        }
    }
}
