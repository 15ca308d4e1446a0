//! `check`: its flags, exit codes and reports.

use quick_xml::events::Event;
use serde_json::{Value, json};

use crate::expect::{TEXT, assert_has, exits};

const FILES: &str = "crates/cli/tests/released/files";

const ORDERS: &str = "\
order,time,event,clerk
a,2024-05-17T12:00:00+02:00,placed,ann
b,2024-05-17T12:05:00+02:00,placed,bob
a,2024-05-17T12:30:00+02:00,shipped,ann
";

/// Z3 needs far more than a millisecond for this.
const HURRIED: &str = "-e 'G(D[900](p, q) < 5)' --encoding dense --timeout 1ms";
const LONG_TRACE: &str = "@1 p @2 q @3000 p";

fn results(code: i32, arguments: &str, input: &str) -> Value {
    exits(code, &format!("check {arguments} --format json"), input).json()["results"].take()
}

#[test]
fn flags_decide_the_exit_code() {
    for (arguments, code) in [
        ("-e p", 0),
        ("--formula q", 1),
        ("-e q --at 5", 0),
        ("-e q --at end", 0),
        ("-e 'P[55,55] q' --at 1m", 0),
        ("-e 'C[9](p) = 1'", 1),
        ("-e 'C[9](p) = 1' --warmup false", 1),
        ("-e 'C[9](p) = 1' --warmup partial", 0),
        ("-e 'C[9](p) = 7' --warmup partial", 1),
        ("-e 'C[9](p) = 7' --warmup true", 0),
        ("-e 'option warmup = true C[9](p) = 7' --warmup false", 1),
        ("-e 'D[1](p, q) < 9' --empty false", 1),
        ("-e 'D[1](p, q) < 9' --empty true", 0),
        ("-e 'p &'", 2),
        ("-e p --at soon", 2),
        ("-e p --no-such-flag", 2),
        ("-f no-such-file", 2),
    ] {
        exits(code, &format!("check {arguments} -"), "@2 p\n@5 q\n");
    }
    exits(2, "check -e p no-such-file", "");
    exits(2, "check -e p -", "@soon p");
    exits(0, "check -e shipped --at 2024-05-17T10:30:00Z -", ORDERS);
}

#[test]
fn every_engine_and_encoding_gives_the_verdict() {
    for engine in crate::tables::ENGINES {
        for (bound, code) in [(2, 0), (1, 1)] {
            let arguments = format!("check -e 'G(q -> C[4](p) <= {bound})' {engine} -");
            exits(code, &arguments, "@2 p\n@3 p\n@5 q\n");
        }
    }
}

#[test]
fn the_first_property_file_reads_the_first_trace() {
    let holding =
        "Connectives Future Weak Past Count Average Maximum Distance Arguments Values".split(' ');
    let mut expected: Vec<_> =
        holding.map(|name| json!({"name": name, "verdict": "holds"})).collect();
    expected.push(json!({"name": "Quick replies", "violations": [{"time": 300, "line": 6}]}));
    for flag in ["-f", "--file"] {
        let arguments = format!("{flag} {FILES}/first.soloist {FILES}/first.trace");
        assert_has(&results(1, &arguments, ""), json!(expected));
    }
}

#[test]
fn the_text_report_names_the_property_and_the_time() {
    for format in ["", "--format text"] {
        let arguments = format!("check -e 'property Quiet: G !p' {format} -");
        let report = exits(1, &arguments, "@1 q\n@1750 p").out;
        assert!(report.contains("Quiet") && report.contains("1750"), "{report}");
    }
}

#[test]
fn json_has_verdicts_and_violations() {
    let properties = "-e 'property Starts: p  property Quick: G(q -> D[2](p, q) < 100ms)' -";
    let expected = json!([
        {"name": "Starts", "formula": "p", "verdict": "holds", "violation_count": 0, "violations": []},
        {
            "name": "Quick", "formula": "G(q -> D[2](p, q) < 100ms)",
            "verdict": "violated", "violation_count": 3,
            "violations": [
                {"time": 0.5, "written_time": "0.5", "line": 1, "causes": ["short_window"]},
                {
                    "time": 9.5, "written_time": "9.50", "line": 3,
                    "reason": TEXT, "value": "250ms", "bound": "100ms", "causes": [],
                },
                {"time": 20, "value": null, "bound": "100ms", "causes": ["empty_average"]},
            ],
        },
    ]);
    assert_has(&results(1, properties, "@0.5 p q\n@9.25 p\n@9.50 q\n@20 q\n"), expected);
}

#[test]
fn json_has_nulls_between_events_and_without_an_aggregate() {
    let violation =
        json!({"time": 3, "line": null, "value": null, "bound": null, "causes": ["end_of_trace"]});
    let expected = json!([{"name": "F[0,9] q", "violations": [violation]}]);
    assert_has(&results(1, "-e 'F[0,9] q' --at 3 -", "@1 q\n@5 p"), expected);
}

#[test]
fn json_has_offenders_cases_and_dates() {
    let property = "-e 'forall c: G(placed(clerk = c) -> F[0,1h] shipped(clerk = c))'";
    let written = "2024-05-17T12:05:00+02:00";
    let whole = json!([{
        "violations": [{"time": "2024-05-17T10:05:00Z", "written_time": written, "line": 3}],
        "offenders": [{"variable": "c", "value": "bob", "first": written}],
    }]);
    assert_has(&results(1, &format!("{property} -"), ORDERS), whole.clone());

    let by_case = results(1, &format!("{property} --case order -"), ORDERS);
    let cases = json!([{
        "cases": {"holds": 1, "violated": 1}, "violated_cases": ["b"],
        "violations": [{"case": "b"}], "offenders": [{"case": "b"}],
    }]);
    assert_has(&by_case, whole);
    assert_has(&by_case, cases);
}

#[test]
fn all_violations_are_counted_and_some_explained() {
    let trace: String = (0..1_001).map(|time| format!("@{time} p\n")).collect();
    for (flag, explained) in [("", 1_000), ("--max-violations 2", 2)] {
        let expected =
            json!([{"violation_count": 1_001, "violations": vec![json!({}); explained]}]);
        assert_has(&results(1, &format!("-e 'G !p' {flag} -"), &trace), expected);
    }
}

#[test]
fn a_solver_that_gives_up_exits_with_3() {
    let expected = json!([{"verdict": "unknown", "why_unknown": TEXT}]);
    assert_has(&results(3, &format!("{HURRIED} -"), LONG_TRACE), expected);
    exits(3, &format!("eval {HURRIED} -"), LONG_TRACE);
    exits(3, &format!("counters {HURRIED} -"), LONG_TRACE);

    let report = exits(3, &format!("check {HURRIED} --format junit -"), LONG_TRACE).out;
    let expected = json!([
        {"testsuites": {"errors": "1"}},
        {"testsuite": {"errors": "1"}},
        {"testcase": {}},
        {"error": {"message": TEXT}},
    ]);
    assert_has(&junit_elements(&report), expected);
}

#[test]
fn junit_has_a_suite_per_property_and_a_test_per_case() {
    let arguments = "check -e 'property Ships: F shipped' --case order --format junit -";
    let expected = json!([
        {"testsuites": {"name": "soloist", "tests": "2", "failures": "1", "errors": "0"}},
        {"testsuite": {"name": "Ships", "tests": "2", "failures": "1", "errors": "0"}},
        {"testcase": {"name": "a", "classname": "Ships"}},
        {"testcase": {"name": "b", "classname": "Ships"}},
        {"failure": {"message": TEXT}},
    ]);
    assert_has(&junit_elements(&exits(1, arguments, ORDERS).out), expected);
}

/// Each element of the kinds that the first release wrote, as `{name: attributes}`.
fn junit_elements(xml: &str) -> Value {
    let mut reader = quick_xml::Reader::from_str(xml);
    let mut elements = Vec::new();
    loop {
        let element = match reader.read_event().unwrap() {
            Event::Start(element) | Event::Empty(element) => element,
            Event::Eof => return elements.into(),
            _ => continue,
        };
        let name = element.name().as_ref().to_owned();
        let attributes = element.attributes().map(Result::unwrap);
        let attributes: Value =
            attributes.map(|it| (it.key.as_ref().to_owned(), it.value)).collect();
        if ["testsuites", "testsuite", "testcase", "failure", "error"].contains(&name.as_str()) {
            elements.push(json!({name: attributes}));
        }
    }
}
