//! Reading logs, and `soloist inspect`.

use std::fs;

use crate::run::{Output, soloist};

#[test]
fn inspect_gives_json_and_the_trace() {
    let summary = soloist("inspect --format json examples/logs/calls.jsonl", "").json();
    assert_eq!(summary["layout"]["format"], "json");
    assert_eq!(summary["layout"]["time_column"], "time");
    assert_eq!(summary["events"][0], serde_json::json!({"name": "call", "count": 4}));
    let trace = soloist("inspect --format trace --delimiter tab -", "ts\top\tid\n1\tget\t7\n");
    assert_eq!((trace.out.as_str(), trace.err.as_str()), ("@1 get(id = 7)\n", ""));
}

#[test]
fn an_ambiguous_log_shows_its_columns_and_the_flag() {
    let log = "opened,closed,event\n2024-05-01,2024-05-03,a\n";
    let output = soloist("inspect -", log);
    assert_eq!(output.code, 2);
    assert!(
        output.out.contains("opened, closed, event") && output.err.contains("--time-column"),
        "{output:?}"
    );
    assert!(
        soloist("inspect - --time-column closed", log).out.contains("2024-05-03 to 2024-05-03")
    );
}

#[test]
fn a_bad_record_is_quoted_and_skipped_only_on_request() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("my log.csv");
    fs::write(&path, "time,event\n1,a\nsoon,b\n3,a\n").unwrap();
    let check = |flags: &str| soloist(&format!("check -e 'G a' '{}' {flags}", path.display()), "");
    let refused = check("");
    assert_eq!((refused.code, refused.out.as_str()), (2, ""));
    assert!(
        refused.err.contains("my log.csv: line 3: ") && refused.err.contains("\n  soon,b\n"),
        "{refused:?}"
    );
    let skipped = check("--skip-bad");
    assert!(skipped.code == 0 && skipped.err.contains("line 3: skipped"), "{skipped:?}");
}

#[test]
fn a_missing_file_is_named() {
    for (path, cause) in [("no-such.log", "cannot read no-such.log"), ("examples", "a directory")] {
        let output = soloist(&format!("inspect {path}"), "");
        assert!(output.code == 2 && output.err.contains(cause), "{output:?}");
    }
}

#[test]
fn a_formula_finds_a_column_however_it_is_spelled() {
    let log = "Time;Event;Client ID;Status\n1;get;a;200.0\n2;get;b;404.0\n";
    assert_eq!(soloist("check -e 'F get(client_id = \"b\", status = 404)' -", log).code, 0);
    assert_eq!(soloist("check -e 'F get(client_id = \"a\", status = 404)' -", log).code, 1);
}

#[test]
fn xes_is_checked_by_case_and_spans_are_paired() {
    let files = "crates/logs/tests/read/files";
    let report = soloist(&format!("check --format json -e 'F Ship' {files}/orders.xes"), "").json();
    assert_eq!(report["results"][0]["cases"]["violated"], 1);
    assert_eq!(soloist(&format!("check -e 'F Ship' --one-trace {files}/orders.xes"), "").code, 0);
    // One span of 4 s encloses one of 0.5 s. Paired in order, they would average 1 s.
    let average = "D[1m](pay_start, pay_end) = 2250ms";
    let output =
        soloist(&format!("check -e '{average}' --at end --warmup partial {files}/spans.json"), "");
    assert_eq!(output.code, 0, "{output:?}");
}

/// `check` and the others on two files, whose names end the command.
fn on_two_files(command: &str, second: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["new.csv", "old.log"].map(|name| folder.path().join(name));
    fs::write(&paths[0], "time,event,size\n5,put,9\n").unwrap();
    fs::write(&paths[1], second).unwrap();
    let mut output =
        soloist(&format!("{command} {} {}", paths[0].display(), paths[1].display()), "");
    let prefix = format!("{}/", folder.path().display());
    (output.out, output.err) = (output.out.replace(&prefix, ""), output.err.replace(&prefix, ""));
    output
}

#[test]
fn reports_on_several_files_name_file_and_line() {
    let (check, old) =
        ("check -e 'G(sum[9](size of put) < 10)' --warmup partial", "@4 put(size = 2)");
    for format in ["text", "junit"] {
        let output = on_two_files(&format!("{check} --format {format}"), old);
        let pieces = ["at 5 (line 2 of new.csv)", "2 in line 1 of old.log"];
        assert!(pieces.iter().all(|piece| output.out.contains(piece)), "{output:?}");
    }
    let report = on_two_files(&format!("{check} --format json"), old).json();
    let violation = &report["results"][0]["violations"][0];
    assert_eq!((&violation["file"], &violation["line"]), (&"new.csv".into(), &2.into()));
    let error = on_two_files(check, "@1 put\n@soon put\n").err;
    assert!(
        error.starts_with("error: old.log: line 2: ") && error.contains("\n  @soon put"),
        "{error}"
    );
}

#[test]
fn every_command_takes_several_files() {
    let commands = ["check", "eval", "counters", "translate", "link"]
        .map(|it| format!("{it} -e 'get & X put'"));
    let others = ["fit -e 'F(C[2](get) >= ?)'", "solve -e 'get & X put' --bound 9 --continue"];
    for command in commands.iter().map(String::as_str).chain(others) {
        let output = on_two_files(command, "@4 get");
        assert_eq!(output.code, 0, "{command}: {output:?}");
    }
    let summary = on_two_files("inspect --format json", "@4 get").json();
    assert_eq!((&summary["first"], &summary["files"][1]["name"]), (&"4".into(), &"old.log".into()));
}

#[test]
fn a_file_given_twice_is_refused() {
    for twice in ["examples/atm.trace examples/../examples/atm.trace", "- -"] {
        let output = soloist(&format!("inspect {twice}"), "@1 p");
        assert!(output.code == 2 && output.err.contains("is given twice"), "{output:?}");
    }
}
