//! `soloist watch` on files and pipes.

mod follow;
mod running;

use running::Running;
use serde_json::{Value, json};

use crate::run::soloist;

const LIMIT: &str = "-e 'G(C[10](req) <= 2)'";

#[test]
fn each_line_of_json_has_the_fields_that_check_gives() {
    let questions = [
        "-f examples/atm.soloist examples/atm.trace",
        "-e 'G(C[1m](request(status >= 400)) < 3)' examples/logs/access.log",
        "-e 'forall i: G(call(id = i) -> F[0,1s] reply(id = i))' examples/logs/calls.jsonl",
    ];
    for question in questions {
        let checked = soloist(&format!("check --open --format json {question}"), "");
        let watched = Running::watch(&format!("--late 1m {question}")).close();
        let report = checked.json();
        let mut expected = Vec::new();
        for (index, result) in report["results"].as_array().unwrap().iter().enumerate() {
            for field in ["name", "verdict", "violation_count", "undecided_count", "worst"] {
                assert_eq!(
                    watched.summary["results"][index][field], result[field],
                    "{field}: {question}"
                );
            }
            for mut violation in result["violations"].as_array().unwrap().iter().cloned() {
                violation["type"] = json!("violation");
                violation["name"] = result["name"].clone();
                expected.push(violation);
            }
        }
        // Where no event is found, `check` also names the nearest, which a watch may not hold.
        let comparable = |violations: Vec<Value>| {
            let first_reason = |mut own: Value| {
                own["reason"] = own["reason"].as_str().unwrap().split(';').next().into();
                own
            };
            Vec::from_iter(violations.into_iter().map(first_reason))
        };
        assert_eq!(comparable(watched.violations), comparable(expected), "{question}");
        assert_eq!((watched.code, checked.code), (1, 1), "{question}");
    }
}

#[test]
fn a_violation_is_reported_while_the_pipe_is_open() {
    let mut watch = Running::watch(&format!("{LIMIT} -"));
    watch.write("@1 req\n@2 req\n@3 req\n");
    assert_eq!(watch.next_violation()["time"], 3);
    watch.write("@4 req\n@30 req\n");
    assert_eq!(watch.next_violation()["time"], 4);
    let end = watch.close();
    assert_eq!((end.code, end.violations.len()), (1, 0));
    assert_eq!(end.summary["violation_count"], 2);
}

#[test]
fn ctrl_c_gives_the_summary_and_leaves_out_half_a_line() {
    let mut watch = Running::watch(&format!("{LIMIT} -"));
    watch.write("@1 req\n@2 req\n@3 req\n@4 req");
    watch.next_violation();
    let end = watch.interrupt();
    assert_eq!((end.code, end.violations.len()), (1, 0));
    assert_eq!(end.summary["record_count"], 3);
    assert!(end.err.contains("half written"), "{}", end.err);
}

#[test]
fn a_late_record_is_used_within_the_allowance_and_counted_beyond_it() {
    let log = "@1 req\n@2 req\n@8 other\n@3 req\n@40 other\n";
    let allowed = soloist(&format!("watch {LIMIT} --late 5s -"), log);
    assert!(allowed.out.starts_with("violated at 3 (line 4)"), "{allowed:?}");

    let too_late = soloist(&format!("watch {LIMIT} --late 4s -"), log);
    assert_eq!(too_late.code, 0);
    assert!(too_late.out.contains("without 1 late"), "{too_late:?}");
    assert!(too_late.err.contains("--late 5s"), "{too_late:?}");
    assert_eq!(soloist(&format!("watch {LIMIT} --deny-warnings -"), log).code, 2);
}

#[test]
fn text_tells_an_episode_once() {
    let log = "@1 req\n@2 req\n@3 req\n@4 req\n@5 req\n@40 req\n@41 req\n@42 req\n";
    let output = soloist(&format!("watch {LIMIT} -"), log);
    let heads: Vec<_> = output.out.lines().filter(|line| !line.starts_with(' ')).collect();
    let heads: Vec<_> = heads.iter().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!(
        heads,
        [
            "violated at 3 (line 3)",
            "episode from 3 to 5",
            "violated at 42 (line 8)",
            "summary of 8 records"
        ]
    );
    assert!(output.out.contains("4 violations in 2 episodes"), "{output:?}");
}

#[test]
fn a_bad_line_ends_the_watch_after_what_was_certain() {
    let records = [("1", "req"), ("2", "req"), ("3", "req"), ("4", "other"), ("x", "req")];
    let layouts = [
        ("", "@TIME EVENT\n", "line 5"),
        ("time,event\n", "TIME,EVENT\n", "line 6"),
        ("", "{\"time\":\"TIME\",\"event\":\"EVENT\"}\n", "line 5"),
    ];
    for (header, record, place) in layouts {
        let lines =
            records.map(|(time, event)| record.replace("TIME", time).replace("EVENT", event));
        let output = soloist(&format!("watch {LIMIT} -"), &(header.to_owned() + &lines.concat()));
        assert_eq!(output.code, 2);
        assert!(output.out.starts_with("violated at 3"), "{output:?}");
        assert!(output.err.contains(place), "{output:?}");
    }
}

#[test]
fn what_cannot_be_watched_is_refused_with_the_reason() {
    let refusals = [
        ("-e 'G(req -> F resp)' examples/atm.trace", "no deadline"),
        ("-e 'G !req' --open=start examples/atm.trace", "open end"),
        ("-e 'G !req' no-such.log", "no-such.log"),
    ];
    for (arguments, reason) in refusals {
        let output = soloist(&format!("watch {arguments}"), "");
        assert_eq!((output.code, output.out.as_str()), (2, ""), "{arguments}");
        assert!(output.err.contains(reason), "{output:?}");
    }
}

#[test]
fn unbounded_memory_is_said_before_any_record() {
    let watch = Running::watch("--open=end -e 'G(resp -> P req)' -");
    watch.wait_for_note("memory");
}
