//! `soloist check`: verdicts, exit codes and reports.

use std::io::{Read, Write};

use serde_json::json;
use soloist_testkit::conformance;

use crate::run::{command, soloist};

const ENGINES: [&str; 3] = ["direct", "counters", "smt"];

#[test]
fn conformance_cases_exit_with_their_verdict_on_every_engine() {
    for (case, holds) in conformance::cases().into_iter().take(32) {
        for engine in ENGINES {
            let (formula, options) = (&case.formula, case.options);
            let flags = format!(
                "--at {} --warmup {} --empty {} --engine {engine}",
                case.at, options.warmup, options.empty
            );
            let output = soloist(&format!("check -e '{formula}' {flags} -"), &case.trace);
            assert_eq!(output.code, i32::from(!holds), "{engine}: {case}{output:?}");
        }
    }
}

#[test]
fn the_json_report_has_times_lines_values_and_bounds() {
    let output = soloist(
        "check -e 'G(q -> D[2](p, q) < 100ms)' --format json -",
        "@0.5 p q\n\n@9.25 p\n@9.50 q\n",
    );
    let result = &output.json()["results"][0];
    assert_eq!(
        (output.code, &result["verdict"], &result["violation_count"]),
        (1, &json!("violated"), &json!(2))
    );
    assert_eq!(result["violations"][0]["causes"], json!(["short_window"]));
    let second = &result["violations"][1];
    let fields =
        ["time", "written_time", "line", "value", "bound"].map(|field| second[field].clone());
    assert_eq!(fields, [json!(9.5), json!("9.50"), json!(4), json!("250ms"), json!("100ms")]);
}

#[test]
fn json_keeps_every_digit_of_a_time_and_gives_dates_as_text() {
    assert!(
        soloist("check -e q --format json -", "@18446744073709551615 p")
            .out
            .contains("\"time\": 18446744073709551615,")
    );
    let violation =
        &soloist("check -e q --format json -", "time,event\n2024-05-17T12:00:00+02:00,p\n").json()
            ["results"][0]["violations"][0];
    assert_eq!(
        [&violation["time"], &violation["written_time"]],
        ["2024-05-17T10:00:00Z", "2024-05-17T12:00:00+02:00"]
    );
}

const CASES: &str = "case,time,event\na,1,p\n<b&>,2,p\na,3,q\nc,4,p\n<b&>,9,q\n";

#[test]
fn each_case_is_its_own_trace_on_every_engine() {
    for engine in ENGINES {
        let output = soloist(
            &format!("check -e 'G(p -> F[0,5] q)' --case case --engine {engine} --format json -"),
            CASES,
        );
        let result = &output.json()["results"][0];
        assert_eq!(
            (&result["cases"], &result["violated_cases"]),
            (&json!({"holds": 1, "violated": 2}), &json!(["<b&>", "c"]))
        );
    }
    let text = soloist("check -e 'G(p -> F[0,5] q)' --case case --max-violations 0 -", CASES).out;
    assert!(
        text.contains("2 of 3 cases violated, 1 hold")
            && text.contains("case \"c\": 1 violation, the first at 4 (line 5)"),
        "{text}"
    );
}

#[test]
fn the_junit_report_is_xml_with_a_test_per_case() {
    let report =
        soloist("check -e 'G(p -> F[0,5] q) & !\"\u{1}\"' --case case --format junit -", CASES).out;
    assert!(
        report.contains(r#"tests="3" failures="2" errors="0""#) && !report.contains('\u{1}'),
        "{report}"
    );
    let mut reader = quick_xml::Reader::from_str(&report);
    let events = std::iter::repeat_with(|| reader.read_event().unwrap())
        .take_while(|event| *event != quick_xml::events::Event::Eof);
    assert_eq!(
        events.filter(|event| matches!(event, quick_xml::events::Event::Start(_))).count(),
        6
    );
    assert!(report.contains(r#"name="&lt;b&amp;&gt;""#));
}

#[test]
fn offending_values_are_named() {
    let trace = "@1 get(client = a)\n@2 get(client = b) get(client = a)\n";
    for engine in ENGINES {
        let arguments = format!(
            "check -e 'forall c: G(C[9](get(client = c)) <= 1)' --warmup partial --engine {engine} -"
        );
        assert!(
            soloist(&arguments, trace)
                .out
                .contains("it fails for 1 value of c\n    \"a\", first at 2, at worst 2\n")
        );
        let offenders = &soloist(&format!("{arguments} --format json"), trace).json()["results"][0]
            ["offenders"];
        assert_eq!(
            offenders,
            &json!([{"variable": "c", "value": "a", "first": "2", "violation_count": 1, "worst": "2"}])
        );
    }
}

#[test]
fn a_property_file_reads_alike_in_any_encoding_and_a_flag_wins_over_its_options() {
    let text = "option warmup = partial\r\nproperty Café: C[5](é) = 1\r\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{FEFF}{text}");
    let saved = [
        marked.clone().into_bytes(),
        utf16(u16::to_le_bytes, &marked),
        utf16(u16::to_be_bytes, text),
        text.chars().map(|c| c as u8).collect(),
    ];
    for bytes in saved {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(&bytes).unwrap();
        let arguments = format!("check -f '{}' -", file.path().display());
        assert_eq!(soloist(&arguments, "@1 é").out, "holds: Café\n");
        assert_eq!(soloist(&format!("{arguments} --warmup false"), "@1 é").code, 1);
    }
}

#[test]
fn bad_input_exits_with_2_and_says_where_and_why() {
    let deep = format!("check -e '{}p' -", "!".repeat(5_000));
    for (arguments, input, message) in [
        ("check -e 'G(p -> )' -", "@0 p", "formula:1:8"),
        ("check -e p -", "@0 p\n@x q\n", "line 2"),
        ("check -e p -", "", "empty"),
        ("check -e p no-such-file", "", "cannot read no-such-file"),
        ("check -f no-such-file -", "@0 p", "cannot read no-such-file"),
        ("check -e p --at soon -", "@0 p", "`soon`"),
        ("check -e p --warmup maybe -", "@0 p", "false, true or partial"),
        ("check -", "@0 p", "--formula"),
        ("check -e p --engine counters -", "@1700000000 p", "dense span"),
        ("counters -e 'C[5](p) < 1' -", "@1700000000 p", "--from"),
        (&deep, "@0 p", "formula:1:515: the formula nests"),
    ] {
        let output = soloist(arguments, input);
        assert!(
            output.code == 2 && output.out.is_empty() && output.err.contains(message),
            "{message}: {output:?}"
        );
    }
}

#[test]
fn warnings_go_to_standard_error() {
    let output = soloist(
        "check -e 'G !eror & D[9](p, q) = 1.5' --at end --warmup partial -",
        "@1 p error\n@2 p\n@3 q",
    );
    assert_eq!((output.code, output.out.lines().count()), (0, 1));
    assert!(
        output.err.contains("the nearest name is `error`")
            && output.err.contains("D[K](p, q by id)"),
        "{output:?}"
    );
}

#[test]
fn a_closed_pipe_is_no_error_and_does_not_change_the_verdict() {
    let trace: String = (0..20_000).map(|time| format!("@{time} p\n")).collect();
    for (arguments, code) in [
        ("check -e 'G !p' --max-violations 5000 -", 1),
        ("eval -e p -", 0),
        ("counters -e 'C[5](p) < 1' -", 0),
    ] {
        let mut child = command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(trace.as_bytes()).unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 4]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(code), &b""[..]),
            "{arguments}"
        );
    }
}

#[test]
fn an_encoding_is_not_ignored_for_want_of_an_engine() {
    let output = soloist("check -e 'C[5](p) = 2' --encoding ltl -", "@5 p p");
    assert!(output.code == 2 && output.err.contains("more than once"), "{output:?}");
}
