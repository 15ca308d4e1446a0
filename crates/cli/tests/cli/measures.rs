//! Measures, open logs, fitting and warnings on the command line.

use serde_json::json;
use soloist_testkit::conformance;
use soloist_testkit::naive::Truth;
use soloist_workbench::link::Snapshot;

use crate::run::soloist;

const BURSTS: &str = "@10 a a\n@11 a a a\n@12 b\n@13 a\n@20 a\n@30 a a\n";

#[test]
fn eval_prints_the_known_verdicts_on_every_engine_that_applies() {
    for (case, verdicts) in conformance::measure_cases().into_iter().step_by(7) {
        let word = |truth: &Truth| format!("{truth:?}").to_lowercase();
        let (formula, options) = (&case.formula, case.options);
        let flags = format!(
            "--warmup {} --empty {} --open={} --until {}",
            options.warmup, options.empty, case.open, case.until
        );
        for engine in ["direct", "counters", "smt"] {
            let output =
                soloist(&format!("eval -e '{formula}' {flags} --engine {engine} -"), &case.trace);
            if engine != "direct" && output.err.contains("has no translation") {
                assert_eq!(output.code, 2);
                continue;
            }
            let printed: Vec<_> =
                output.out.lines().skip(1).filter_map(|line| line.rsplit(',').next()).collect();
            assert_eq!(
                printed,
                verdicts.iter().map(word).collect::<Vec<_>>(),
                "{engine}: {case}{output:?}"
            );
        }
    }
}

#[test]
fn eval_prints_a_measure_and_leaves_it_blank_where_it_has_no_value() {
    let log = "@1 p(x = -1.5)\n@2 p(x = 4)\n@3.5 q\n@9 q\n";
    assert_eq!(
        soloist("eval -e 'avg[2](x of p)' -", log).out,
        "time,value\n1,\n2,1.25\n3.5,4\n9,\n"
    );
    assert_eq!(
        soloist("eval -e 'min[2](x of p)' --warmup partial -", log).out,
        "time,value\n1,-1.5\n2,-1.5\n3.5,4\n9,\n"
    );
    assert_eq!(
        soloist("eval -e 'max[3](p, q)' -e 'C[2](*)' --open -", log).out,
        "time,\"max[3](p, q)\",C[2](*)\n1,,\n2,,\n3.5,,2\n9,,1\n"
    );
    assert!(soloist("eval -e 'max[3](p, q)' -", log).out.contains("3.5,2.5\n"));
    assert_eq!(soloist("eval -e 'C[1](*)' --by-position -", "@5 p q").out, "time,value\n0,\n1,1\n");
}

#[test]
fn an_open_log_without_a_violation_exits_with_0_and_says_what_is_undecided() {
    for engine in ["direct", "counters", "smt"] {
        let output =
            soloist(&format!("check -e 'G(C[3](a) <= 5)' --open --engine {engine} -"), BURSTS);
        assert_eq!(output.code, 0);
        assert!(
            output.out.starts_with("no violation so far")
                && output.out.contains("3 instants are undecided"),
            "{output:?}"
        );
    }
    let result = &soloist("check -e 'G(a -> F[0,30] b)' --open=end --format json -", BURSTS).json()
        ["results"][0];
    assert_eq!((&result["verdict"], &result["undecided_count"]), (&json!("undecided"), &json!(3)));
    let junit = soloist("check -e 'G a | G b | G(a | b)' --open --format junit -", BURSTS).out;
    assert!(junit.contains(r#"failures="0" errors="0""#) && junit.contains("undecided"), "{junit}");
    assert_eq!(soloist("check -e a --open --at 99 -", BURSTS).code, 2);
}

#[test]
fn reports_lead_with_episodes_and_keep_every_violation_within_reach() {
    let check = "check -e 'G(a -> C[3](a) <= 1)'";
    let text = soloist(&format!("{check} -"), BURSTS).out;
    assert!(
        text.contains("4 violations in 2 episodes; the worst value is 5, at 11\n  from 10 to 13:"),
        "{text}"
    );
    assert_eq!(
        soloist(&format!("{check} --max-violations 9 -"), BURSTS).out.matches("\n  at ").count(),
        4
    );

    let result = &soloist(&format!("{check} --format json -"), BURSTS).json()["results"][0];
    let first = ["start", "end", "violation_count", "worst"]
        .map(|field| result["episodes"][0][field].clone());
    assert_eq!(first, [json!(10), json!(13), json!(3), json!("5")]);
    assert_eq!(
        (&result["episode_count"], result["violations"].as_array().unwrap().len()),
        (&json!(2), 4)
    );
}

#[test]
fn a_warning_changes_the_exit_code_only_if_warnings_are_denied() {
    let vacuous = "check -e 'G(a & b -> false)'";
    assert_eq!(soloist(&format!("{vacuous} -"), BURSTS).code, 0);
    let denied = soloist(&format!("{vacuous} --deny-warnings --format json -"), BURSTS);
    assert_eq!((denied.code, &denied.json()["results"][0]["vacuous"]), (2, &json!(true)));
    assert!(denied.json()["warnings"][0]["message"].as_str().unwrap().contains("vacuously"));
    assert_eq!(soloist("check -e 'G !b' --deny-warnings -", BURSTS).code, 1);
    assert_eq!(soloist("eval -e 'F c' --deny-warnings -", BURSTS).code, 2);
}

#[test]
fn each_formula_of_a_repeated_flag_is_a_property() {
    let results =
        &soloist("check -e 'F b # one' -e 'G a' --format json -", BURSTS).json()["results"];
    assert_eq!([&results[0]["verdict"], &results[1]["verdict"]], ["holds", "violated"]);
    let wrong = soloist("check -e 'F b' -e 'G (a' -", BURSTS);
    assert!(wrong.code == 2 && wrong.err.contains("formula:2:3"), "{wrong:?}");
    assert_eq!(
        soloist("check -e 'option empty = true a' -e 'option empty = false a' -", BURSTS).code,
        2
    );
    assert!(soloist("solve -e 'F p' -e 'G !p' --bound 3", "").out.contains("these conflict"));
}

#[test]
fn fit_prints_the_formula_and_where_its_value_is_reached() {
    let output = soloist("fit -e 'G(C[3](a) <= ?)' -", BURSTS);
    assert_eq!(
        (output.code, &*output.out, &*output.err),
        (0, "G(C[3](a) <= 5)\n", "5 is reached at 11 (line 2)\n")
    );
    let by_case = soloist("fit -e 'G(p -> F[0,?] q)' --case 1 -", "@1 p(x) p(y)\n@3 q(x)\n@8 q(y)");
    assert!(
        by_case.out == "G(p -> F[0,7] q)\n" && by_case.err.contains(r#"in case "y""#),
        "{by_case:?}"
    );
    let none = soloist("fit -e 'G(a -> F[0,?] b)' -", BURSTS);
    assert!(
        none.code == 1 && none.out.is_empty() && none.err.contains("F[0,?] b fails at 13"),
        "{none:?}"
    );
}

#[test]
fn a_link_keeps_every_option_and_which_names_are_one_record() {
    let command = "link -e 'C[1](*) = 1' -e 'F GET' --open=end --until inclusive --by-position examples/logs/access.log";
    let link = soloist(command, "").out;
    let snapshot = Snapshot::from_link(link.trim()).unwrap();
    for line in ["option open = end", "option until = inclusive", "option by_position = true"] {
        assert!(snapshot.properties.contains(line), "{}", snapshot.properties);
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &snapshot.properties).unwrap();
    let output = soloist(
        &format!("check -f '{}' --warmup partial -", file.path().display()),
        &snapshot.trace,
    );
    assert_eq!(output.out.matches("holds").count(), 2, "{output:?}");
}

#[test]
fn solve_takes_what_it_can_search_and_refuses_the_rest_by_name() {
    assert_eq!(soloist("solve -e '!p U p' --implies p --until inclusive --bound 3", "").code, 1);
    assert_eq!(
        soloist("solve -e 'q U p' --implies 'p | q' --until inclusive --bound 3", "").code,
        0
    );
    assert_eq!(soloist("solve -e 'q U p' --implies 'p | q' --bound 3", "").code, 1);
    let found =
        soloist("solve -e 'C[2](p(x != 1)) / C[2]({p, q}) = 50%' --warmup partial --bound 3", "");
    assert_eq!((found.code, found.out.matches(' ').count() > 1), (0, true), "{found:?}");
    for (arguments, name) in [
        ("-e 'F(distinct[2](x of p) > 1)'", "`distinct`"),
        ("-e 'F(p95[2](p, q) > 1)'", "`p95`"),
        ("-e 'F p' --open", "`open`"),
        ("-e 'F p' --by-position", "`by_position`"),
    ] {
        let output = soloist(&format!("solve {arguments} --bound 3"), "");
        assert!(output.code == 2 && output.err.contains(name), "{output:?}");
    }
}
