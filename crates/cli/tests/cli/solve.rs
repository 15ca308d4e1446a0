//! `soloist solve`, and the `smt` engine's own flags.

use crate::run::soloist;

/// Sixteen events that must each have an instant to themselves, and only fifteen ticks within
/// `--bound 14`. There is no trace, and showing that takes a solver longer than any test waits.
pub fn pigeonhole() -> String {
    let alone = |event| {
        let others = (0..16).filter(|&other| other != event).map(|other| format!(" & !p{other}"));
        format!("F(p{event}{})", others.collect::<String>())
    };
    (0..16).map(alone).collect::<Vec<_>>().join(" & ")
}

#[test]
fn check_accepts_the_trace_that_solve_prints() {
    let formula = "-e 'F(logOff & C[600](withdraw) > 3)'";
    let found = soloist(&format!("solve {formula} --bound 1000"), "");
    assert_eq!(found.code, 0);
    assert!(
        found.err.contains("0..1000") && found.err.contains("5 events, the fewest"),
        "{found:?}"
    );
    assert_eq!(soloist(&format!("check {formula} -"), &found.out).code, 0);
}

#[test]
fn exit_codes_follow_the_question() {
    for (question, code, has_trace) in [
        ("-e 'p & X[5,5] q' --bound 5", 0, true),
        ("-e 'p & X[5,5] q' --bound 4", 1, false),
        ("-e 'G p' --violate --bound 4", 0, true),
        ("-e 'p | !p' --violate --bound 4", 1, false),
        ("-e 'F[0,2] p' --implies 'F[0,3] p' --bound 9", 0, false),
        ("-e 'F[0,3] p' --implies 'F[0,2] p' --bound 9", 1, true),
        ("-e 'F[0,2] p' --equivalent 'F[0,3] p' --bound 9", 1, true),
        ("-e 'A[6,3](p) < 1' --equivalent 'C[6](p) < 2' --bound 9", 0, false),
        ("-e 'C[5](p) = 1' --bound 3", 1, false),
        ("-e 'C[5](p) = 1' --bound 3 --warmup partial", 0, true),
    ] {
        let output = soloist(&format!("solve {question}"), "");
        assert_eq!((output.code, output.out.starts_with('@')), (code, has_trace), "{question}");
    }
}

#[test]
fn a_log_in_any_format_can_be_continued() {
    let output =
        soloist("solve -e 'G(p -> F[2,2] q)' --bound 9 --continue -", "time,event\n3,p\n4,p\n");
    assert_eq!(output.out, "@3 p\n@4 p\n@5 q\n@6 q\n");
    let output = soloist("solve -e p --bound 3 --continue -", "@4 p");
    assert!(output.code == 2 && output.err.contains("ends at 4, past the bound"), "{output:?}");
}

#[test]
fn conflicting_properties_are_named() {
    let properties = "property A: F p property B: F q property C: G !p";
    let output = soloist(&format!("solve -e '{properties}' --bound 5 --format json"), "");
    assert_eq!((output.code, &output.json()["conflict"]), (1, &serde_json::json!(["A", "C"])));
}

#[test]
fn a_time_out_is_unknown_and_not_no() {
    let output = soloist(&format!("solve -e '{}' --bound 14 --timeout 300ms", pigeonhole()), "");
    assert_eq!((output.code, output.out.as_str()), (3, ""));
    assert!(output.err.starts_with("unknown: "), "{output:?}");
    let trace = soloist("generate --length 10000", "").out;
    let check = "check -e 'F(C[9](logOn) > 5)' --engine smt --encoding dense --timeout 1ms -";
    assert_eq!(soloist(check, &trace).code, 3);
}

#[test]
fn errors_point_into_the_side_that_has_them() {
    let output = soloist("solve -e p --implies 'q &' --bound 3", "");
    assert!(output.code == 2 && output.err.contains("--implies:1:"), "{output:?}");
    let output = soloist("solve -e p --implies 'option empty = true q' --bound 3", "");
    assert!(output.code == 2 && output.err.contains("different options"), "{output:?}");
    let output = soloist("solve -e p --bound soon", "");
    assert!(output.code == 2 && output.err.contains("`soon`"), "{output:?}");
}

#[test]
fn auto_says_which_encoding_it_picked() {
    let check = "check -e 'G(p -> F[0,5] q)' --engine smt -";
    assert!(soloist(check, "@1 p\n@2 q").err.contains("the dense encoding"));
    let epoch = soloist(check, "@1700000000.001 p\n@1700000004.5 q");
    assert!(epoch.code == 0 && epoch.err.contains("the sparse encoding"), "{epoch:?}");
}

#[test]
fn the_model_gives_the_same_counter_table() {
    for rows in ["", "--from 3 --to 30", "--from end"] {
        let counters =
            format!("counters -e 'C[11](x) > 1 & D[14](p, q) < 5' examples/paper.trace {rows}");
        let own = soloist(&counters, "").out;
        assert!(own.starts_with("time,e,c_x,"));
        for encoding in ["dense", "sparse"] {
            assert_eq!(
                soloist(&format!("{counters} --engine smt --encoding {encoding}"), "").out,
                own
            );
        }
    }
}

#[test]
fn without_a_bound_the_answer_says_what_it_covers() {
    let question =
        "solve -e 'G(C[1m](req) <= 100)' --implies 'G(C[1m](req) <= 60)' --warmup partial";
    let repeats = soloist(question, "");
    assert!(repeats.code == 1 && repeats.err.contains("req ×61  ← violates (2)"), "{repeats:?}");
    assert_eq!(soloist("check -e 'G(C[1m](req) <= 60)' --warmup partial -", &repeats.out).code, 1);
    let reply = soloist(&format!("{question} --no-repeats --format json"), "").json();
    assert!(reply["outcome"] == "none" && reply["any_length"] == true, "{reply}");
}

#[test]
fn a_bound_that_is_too_short_has_a_warning() {
    let question = "solve -e 'G(logOff -> C[10m](w) <= 3)' --equivalent 'G !logOff'";
    let short = soloist(&format!("{question} --bound 30"), "");
    assert!(short.code == 0 && short.out.contains("times 0..30"), "{short:?}");
    assert!(short.err.starts_with("warning: the bound 30 is too short"), "{short:?}");
    assert_eq!(soloist(question, "").code, 1);
}

#[test]
fn check_reads_each_example_and_agrees_with_its_caption() {
    let formula = "-e 'G(p -> F[0,9] q)'";
    let examples = soloist(&format!("solve {formula} --examples"), "");
    assert!(examples.code == 0 && examples.out.split("\n\n").count() >= 4, "{examples:?}");
    for example in examples.out.split("\n\n") {
        let code = i32::from(example.starts_with("# it fails"));
        assert_eq!(soloist(&format!("check {formula} -"), example).code, code, "{example}");
    }
    assert_eq!(soloist(&format!("solve {formula} --instructive"), "").out, "@0 p\n@9 q\n");
}

#[test]
fn a_continuation_spells_fields_as_its_log_does() {
    let command = "solve -e 'p(client_id = 1) & X p(client_id = 2)' --continue - --bound 3";
    let output = soloist(command, "time,event,Client ID\n0,p,1\n");
    assert!(output.code == 0 && output.out.ends_with("@1 p(\"Client ID\" = 2)\n"), "{output:?}");
}
