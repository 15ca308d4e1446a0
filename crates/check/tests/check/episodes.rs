//! Episodes, worst values, and what an open log leaves undecided.

use soloist_check::{Check, Outcome, PropertyFile, PropertyReport, Verdict};

use crate::runs;

fn checked(properties: &str, log: &str, case: Option<&str>) -> PropertyReport {
    let file = PropertyFile::parse(properties).unwrap();
    let check = Check::new(&file);
    check.run(&runs(&check, log, case)).unwrap().properties.remove(0)
}

fn episodes(outcome: &Outcome) -> Vec<String> {
    let told = outcome.episodes.iter().map(|episode| {
        let worst = episode.worst.as_ref().map_or("none", |worst| &worst.value);
        format!(
            "{}..{} x{} worst {worst} at {}",
            episode.start.time, episode.end.time, episode.violation_count, episode.example.time
        )
    });
    told.collect()
}

#[test]
fn consecutive_violations_are_one_episode_with_its_worst_value() {
    let log = "@10 a a @11 a a a @12 b @13 a @20 a @30 a a";
    for (formula, expected) in [
        ("G(a -> C[3](a) <= 1)", &["10..13 x3 worst 5 at 11", "30..30 x1 worst 2 at 30"][..]),
        ("G !(C[3](a) > 4)", &["11..12 x2 worst 5 at 11"]),
        ("G(C[3](a) >= 3)", &["10..10 x1 worst 2 at 10", "20..30 x2 worst 1 at 20"]),
        ("G(a -> F[0,1] b)", &["10..10 x1 worst none at 10", "13..30 x3 worst none at 13"]),
        ("G(C[3](b) <= 1 & C[3](a) <= 4)", &["11..12 x2 worst 5 at 11"]),
        ("G(C[3](b) <= 0 & C[3](a) <= 4)", &["11..13 x3 worst none at 11"]),
        ("G(C[12](a) <= 9)", &["10..11 x2 worst none at 10"]),
    ] {
        assert_eq!(episodes(&checked(formula, log, None).outcomes[0]), expected, "{formula}");
    }
}

#[test]
fn offenders_and_cases_come_worst_first() {
    let log = "@1 p(u = a, n = 3) @2 p(u = a, n = 3) @3 p(u = b, n = 9) @4 p(u = c, n = 1) @5 p(u = d, n = 3)";
    let by_value = checked("forall x: G(sum[1](n of p(u = x)) <= 2)", log, None);
    let offenders = by_value.outcomes[0].offenders.iter();
    let told: Vec<_> = offenders
        .map(|own| {
            (own.value.as_str(), own.violation_count, own.worst.as_ref().unwrap().value.as_str())
        })
        .collect();
    assert_eq!(told, [("b", 1, "9"), ("a", 2, "3"), ("d", 1, "3")]);
    assert_eq!(by_value.outcomes[0].worst.as_ref().unwrap().at, "3");

    let by_case = checked("G(sum[1](n of p) <= 2)", log, Some("u"));
    let cases: Vec<_> =
        by_case.worst_first().into_iter().filter_map(|outcome| outcome.case.as_deref()).collect();
    assert_eq!(cases, ["b", "a", "d", "c"]);
}

#[test]
fn an_open_log_says_how_many_instants_are_undecided_and_why() {
    let log = "@10 a(x = 1) @11 b @20 b @30 a(x = 1)";
    for (formula, verdict, count, why) in [
        ("G(a -> F[0,5] b)", Verdict::Undecided, 1, "after the end"),
        ("G(C[5](a) <= 1)", Verdict::Undecided, 2, "before the start"),
        ("G[5,20](avg[5](x of a) < 2)", Verdict::Undecided, 1, "nothing to measure"),
        ("G(a | b)", Verdict::Undecided, 0, "after the end"),
        ("forall v: P[0,0] a(x = v)", Verdict::Undecided, 1, "never has"),
        ("G(C[5](a) <= 0)", Verdict::Violated, 0, ""),
        ("F b", Verdict::Holds, 0, ""),
    ] {
        let report = checked(&format!("option open = both\n{formula}"), log, None);
        let outcome = &report.outcomes[0];
        assert_eq!((outcome.verdict, outcome.undecided_count), (verdict, count), "{formula}");
        assert!(
            outcome.why_undecided.join(", ").contains(why),
            "{formula}: {:?}",
            outcome.why_undecided
        );
    }
}

#[test]
fn a_reason_has_the_value_and_the_records_behind_it() {
    let log =
        "@5 p(ms = 10, u = a)\n@6 p(ms = 900, u = b)\n@7 p(ms = 20, u = a)\n@8 q p(ms = 30, u = c)";
    for (measure, says) in [
        (
            "max[5](ms of p) < 0.5s",
            "the greatest of the 4 values in (3, 8] is 0.9s, which is at least 0.5s (in line 2)",
        ),
        ("median[5](ms of p) > 25", "is 20, which is at most 25 (in line 3)"),
        (
            "sum[5](ms of p) < 9",
            "is 960, which is at least 9 (the largest are 900 in line 2, 30 in line 4, 20 in line 3)",
        ),
        ("distinct[5](u of p) < 3", "is 3, which is at least 3 (from line 1 to line 4)"),
        ("p75[5](p, q) < 1", "is 3, which is at least 1 (from 5 to 8)"),
        ("C[5](q) / C[5](*) < 1%", "1 / 5 = 20%, which is at least 1%"),
        ("C[5](p) <= 2 * C[5](q)", "4 - (2 * 1) = 2, which is more than 0"),
    ] {
        let report = checked(&format!("G(q -> {measure})"), log, None);
        let summary = &report.outcomes[0].violations[0].summary;
        assert!(summary.contains(says), "{summary}");
    }
}
