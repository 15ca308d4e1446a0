//! `solve`: its questions, exit codes and JSON.

use serde_json::{Value, json};

use crate::expect::{COUNT, NUMBER, TEXT, assert_has, exits};

/// Sixteen events that each need an instant of their own. Z3 cannot refute it at bound 14.
pub fn endless_search() -> String {
    let alone = |event| {
        let others = (0..16).filter(|&other| other != event).map(|other| format!(" & !p{other}"));
        format!("F(p{event}{})", others.collect::<String>())
    };
    (0..16).map(alone).collect::<Vec<_>>().join(" & ")
}

pub fn cost() -> Value {
    json!({"terms": COUNT, "translation_ms": NUMBER, "solver_ms": NUMBER})
}

#[test]
fn each_question_has_its_exit_codes() {
    for (arguments, code, outcome) in [
        ("-e 'X[60,60] p' --bound 1m", 0, "found"),
        ("-e 'X[60,60] p' --bound 59", 1, "none"),
        ("-e 'G p' --violate --bound 3", 0, "found"),
        ("-e 'p | !p' --violate --bound 3", 1, "none"),
        ("-e 'G p' --implies 'F p' --bound 3", 0, "none"),
        ("-e 'F p' --implies 'G p' --bound 3", 1, "found"),
        ("-e 'G p' --equivalent '!F !p' --bound 3", 0, "none"),
        ("-e 'G p' --equivalent 'F p' --bound 3", 1, "found"),
        ("-e 'C[9](p) = 1' --bound 3", 1, "none"),
        ("-e 'C[9](p) = 1' --bound 3 --warmup partial", 0, "found"),
        ("-e 'D[1](p, q) > 5' --bound 3 --empty true", 0, "found"),
    ] {
        let reply = exits(code, &format!("solve {arguments} --format json"), "").json();
        assert_has(&reply, json!({"outcome": outcome}));
    }
    exits(2, "solve -e p --bound soon", "");
}

#[test]
fn text_is_the_trace_alone() {
    for format in ["", "--format text"] {
        let arguments = format!("solve -e 'G(p -> F[3,3] q)' --continue - --bound 9 {format}");
        assert_eq!(exits(0, &arguments, "@1 p").out, "@1 p\n@4 q\n");
    }
}

#[test]
fn json_has_the_trace_or_the_conflict() {
    let found = exits(0, "solve -e 'p & X[5,5] q' --bound 5 --format json", "").json();
    let expected = json!({
        "outcome": "found", "trace": "@0 p\n@5 q\n", "conflict": [], "minimal": true,
        "summary": TEXT, "cost": cost(),
    });
    assert_has(&found, expected);

    let properties = "property Some: F p  property Other: F q  property None: G !p";
    let none = exits(1, &format!("solve -e '{properties}' --bound 5 --format json"), "").json();
    assert_has(&none, json!({"trace": null, "conflict": ["Some", "None"], "minimal": true}));
}

#[test]
fn a_solver_that_gives_up_exits_with_3() {
    let arguments = format!("solve -e '{}' --bound 14 --timeout 50ms", endless_search());
    let reply = exits(3, &format!("{arguments} --format json"), "").json();
    assert_has(&reply, json!({"outcome": "unknown", "trace": null, "summary": TEXT}));
}
