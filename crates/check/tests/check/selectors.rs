//! What only a real format shows: records with several names, units, and logs without times.

use soloist_check::timeline::Timeline;
use soloist_check::{Check, PropertyFile, Reader, Runs, Settings, Trace, Verdict};
use soloist_core::Property;
use soloist_core::syntax::parse_measure;

use crate::runs;

const ACCESS: &str = r#"10.0.0.1 - - [01/May/2024:10:00:01 +0000] "GET /api/a HTTP/1.1" 404 5
10.0.0.2 - - [01/May/2024:10:00:01 +0000] "POST /b HTTP/1.1" 200 7
"#;

const SPAN: &str = r#"{"resourceSpans":[{"scopeSpans":[{"spans":[{"name":"db","spanId":"01","traceId":"02",
"startTimeUnixNano":"1700000000000000000","endTimeUnixNano":"1700000000300000001","attributes":[]}]}]}]}"#;

fn values(measure: &str, log: &str) -> Vec<String> {
    let settings = PropertyFile::parse("option warmup = partial\np").unwrap().settings;
    let file = PropertyFile::of(settings, vec![Property::unnamed(parse_measure(measure).unwrap())])
        .unwrap();
    let check = Check::new(&file);
    let mut timeline = Timeline::of_measures(&check, &runs(&check, log, None)).unwrap();
    let cells = timeline.cells.remove(0).remove(0).into_iter();
    cells.map(|value| value.map_or_else(String::new, |value| value.to_decimal())).collect()
}

fn verdict(properties: &str, log: &str) -> Result<Verdict, String> {
    let file = PropertyFile::parse(properties).unwrap();
    let (check, settings) = (Check::new(&file), Settings::default());
    let reader = Reader::new(&settings)
        .only_fields(check.fields())
        .by_position(check.semantics().by_position);
    let log = reader.read(log.as_bytes()).map_err(|failure| failure.error.to_string())?;
    check.run(&Runs::from(log)).map(|report| report.verdict()).map_err(|error| error.to_string())
}

#[test]
fn the_names_of_one_record_are_one_occurrence_and_stay_so_as_text() {
    let text =
        Reader::new(&Settings::default()).read(ACCESS.as_bytes()).unwrap().trace.to_full_text();
    assert_eq!(Trace::parse(&text).unwrap().to_full_text(), text);
    for log in [ACCESS, &text] {
        for (measure, value) in [
            ("C[1](*)", "2"),
            ("C[1]({GET, status_404, status_4xx})", "1"),
            ("C[1]({GET, status_200})", "2"),
            ("sum[1](bytes of {request, POST})", "12"),
            (r#"C[1](*(path ~ "^/api/"))"#, "1"),
        ] {
            assert_eq!(values(measure, log), [value], "{measure}");
        }
        assert_eq!(
            verdict("option by_position = true\nGET & status_404 & X POST", log),
            Ok(Verdict::Holds)
        );
    }
    assert_eq!(values("C[1](*)", "@5 p q\n@6"), ["2", "0"]);
}

#[test]
fn a_field_with_a_unit_is_compared_with_durations() {
    let span =
        Reader::new(&Settings::default()).read(SPAN.as_bytes()).unwrap().trace.to_full_text();
    let table = "time,event,latency_ms,Wait (s),elapsedMicros\n1,a,300,0.5,7\n";
    for (formula, log) in [
        ("db_start(duration > 300ms, duration <= 300000001ns)", SPAN),
        ("db_start(duration > 300ms, duration < 0.31)", &span),
        (
            r#"a(latency_ms >= 0.3s, latency_ms < 0.0051m, "Wait (s)" > 499ms, elapsedMicros <= 7000ns)"#,
            table,
        ),
        ("max[1](latency_ms of a) = 0.3s", table),
    ] {
        assert_eq!(verdict(formula, log), Ok(Verdict::Holds), "{formula}");
    }
    let own = SPAN.replace("[]", r#"[{"key":"duration","value":{"intValue":"5"}}]"#);
    assert_eq!(verdict("db_start(duration = 5)", &own), Ok(Verdict::Holds));
    assert!(
        verdict("db_start(duration > 1s)", &own)
            .unwrap_err()
            .contains("unit of `duration` is not known")
    );
}

#[test]
fn by_position_reads_logs_without_times() {
    let event = |name| format!(r#"<event><string key="concept:name" value="{name}"/></event>"#);
    let xes = format!("<log><trace>{}{}</trace></log>", event("b"), event("a"));
    for log in ["case,activity\nx,b\nx,a\n", "{\"event\":\"b\"}\n{\"event\":\"a\"}\n", &xes] {
        assert_eq!(
            verdict("option by_position = true\nb & X[1,1] a", log),
            Ok(Verdict::Holds),
            "{log}"
        );
        assert!(verdict("b & X a", log).unwrap_err().contains("--by-position"), "{log}");
    }
    assert_eq!(
        verdict("option by_position = true\nb & X[1,1] (c & X a)", "@9 c a @2 b"),
        Ok(Verdict::Holds)
    );
    assert!(
        verdict("option by_position = true\nF[0,5m] a", "@1 a").unwrap_err().contains("no unit")
    );
}

#[test]
fn arithmetic_is_exact_or_refused() {
    assert_eq!(
        values("sum[9](x of p)", "@1 p(x = 0.1) @2 p(x = 2e-1) @3 p(x = -1e20)"),
        ["0.1", "0.3", "-99999999999999999999.7"]
    );
    assert_eq!(
        values("avg[2](x of p)", "@1 p(x = 1) p(x = 1) p(x = 2) @5 q"),
        ["1.333333333333", ""]
    );
    for log in
        ["@1 p(x = 1e30) p(x = 1e-30)", "@1 p(x = 1e999999999)", "@1 p(x = 1e38) p(x = 1e38)"]
    {
        let refusal = verdict("sum[1](x of p) > 0", log).unwrap_err();
        assert!(refusal.contains("in line 1") && refusal.contains("38 digits"), "{refusal}");
    }
    assert_eq!(verdict("p(x > 1e-30, x < 1e999999998)", "@1 p(x = 1e30)"), Ok(Verdict::Holds));
}
