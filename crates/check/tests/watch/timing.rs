//! When a violation is told, and what a watch says of itself.

use std::time::Duration;

use soloist_check::watch::{Alert, Watch};
use soloist_check::{Check, PropertyFile};

fn try_watch(properties: &str) -> Result<Watch, String> {
    let file = PropertyFile::parse(properties).unwrap();
    Watch::new(&Check::new(&file)).map_err(|error| error.to_string())
}

fn watch(properties: &str) -> Watch {
    try_watch(properties).unwrap()
}

fn show(alerts: Vec<Alert>) -> Vec<String> {
    let show = |alert| match alert {
        Alert::Violation { violation, .. } => violation.time,
        Alert::Note(note) | Alert::Warning(note) => note.to_string(),
        Alert::EpisodeEnd { episode, .. } => {
            format!("{} until {}", episode.violation_count, episode.end.time)
        }
        _ => unreachable!(),
    };
    alerts.into_iter().map(show).collect()
}

/// What the watch tells after these records, each written `time event`.
fn after(watch: &mut Watch, records: &[&str]) -> Vec<String> {
    for (time, event) in records.iter().map(|own| own.split_once(' ').unwrap()) {
        watch.push(time, event, &[]).unwrap();
    }
    show(watch.alerts().unwrap())
}

const NOTHING: [&str; 0] = [];

#[test]
fn a_deadline_is_missed_with_the_first_record_after_it() {
    let mut watch = watch("G(call -> F[0,5] reply)");
    assert_eq!(after(&mut watch, &["1 call", "6 other"]), NOTHING);
    assert_eq!(after(&mut watch, &["6.001 other"]), ["1"]);
    assert_eq!(after(&mut watch, &["7 call", "12 other", "12 reply", "30 other"]), NOTHING);
}

#[test]
fn an_equivalence_waits_until_both_of_its_sides_are_decided() {
    let mut watch = watch("(F[0,8] reply) <-> !call");
    assert_eq!(after(&mut watch, &["1 call", "2 other"]), NOTHING);
    assert_eq!(after(&mut watch, &["7 reply", "9 other"]), ["1"]);
}

#[test]
fn an_allowance_holds_verdicts_back_and_a_later_record_is_named() {
    let mut watch = watch("G(call -> F[0,5] reply)").allowing_late("2s").unwrap();
    assert_eq!(after(&mut watch, &["1 call", "8 other", "6 reply", "9 call", "16 other"]), NOTHING);
    assert_eq!(after(&mut watch, &["16.5 other"]), ["9"]);
    let late = after(&mut watch, &["13 reply"]);
    assert!(
        late[0].starts_with("line 7: this record is late, and is left out: it is 3.5s behind"),
        "{late:?}"
    );
    let (_, summary) = watch.finish().unwrap();
    assert_eq!((summary.record_count, summary.late_count), (6, 1));
    assert!(summary.warnings[0].to_string().contains("--late 3.5s"));
}

#[test]
fn only_what_no_record_can_undo_is_told_before_its_instant_is_complete() {
    for (property, early) in [("G !error", &["2"][..]), ("G(error -> retry)", &[])] {
        let mut watch = watch(property);
        assert_eq!(after(&mut watch, &["1 retry", "2 error"]), NOTHING);
        (0..2).for_each(|_| watch.hurry().unwrap());
        assert_eq!(after(&mut watch, &[]), early);
        assert_eq!(after(&mut watch, &["2 error", "2 retry", "3 ok"]), NOTHING);
    }
}

#[test]
fn silence_makes_a_heartbeat_fire_and_a_log_that_only_lags_loses_nothing() {
    let mut watch = watch("G(beat -> F(0,30s] beat)");
    let silent = |watch: &mut Watch, seconds| {
        watch.silent_for(Duration::from_secs(seconds)).unwrap();
        after(watch, &[])
    };
    after(&mut watch, &["2024-05-17T10:00:00Z beat"]);
    assert_eq!(silent(&mut watch, 25), NOTHING);
    assert_eq!(after(&mut watch, &["2024-05-17T10:00:05Z beat"]), NOTHING);
    assert_eq!(silent(&mut watch, 31), NOTHING);
    assert_eq!(silent(&mut watch, 32), ["2024-05-17T10:00:05Z"]);
    assert_eq!(silent(&mut watch, 99), NOTHING);
    assert!(after(&mut watch, &["2024-05-17T10:00:34Z beat"])[0].contains("2s behind the clock"));
    assert_eq!(watch.finish().unwrap().1.properties[0].violation_count, 1);
}

#[test]
fn silence_says_nothing_of_plain_numbers() {
    let mut watch = watch("G(beat -> F(0,30] beat)");
    after(&mut watch, &["5 beat"]);
    watch.silent_for(Duration::from_secs(99)).unwrap();
    assert_eq!(after(&mut watch, &[]), NOTHING);
}

#[test]
fn an_episode_is_told_at_its_start_and_at_its_end() {
    let mut watch = watch("G(p -> C[3](p) <= 1)").telling(usize::MAX, true).in_batches_of(1);
    assert_eq!(after(&mut watch, &["1 p", "2 p", "3 p"]), ["2"]);
    for record in ["3.5 q", "4 p", "5 p", "20 p"] {
        assert_eq!(after(&mut watch, &[record]), NOTHING);
    }
    assert_eq!(after(&mut watch, &["21 p", "40 q"]), ["4 until 5", "21"]);
    let tally = &watch.finish().unwrap().1.properties[0];
    assert_eq!((tally.episode_count, &*tally.worst.as_ref().unwrap().value), (2, "3"));
}

#[test]
fn unbounded_memory_is_announced() {
    for (property, why) in [
        ("option open = end\nG(pay -> P order)", "reads all of the past"),
        ("G(open -> !fail U close)", "undecided for ever"),
        ("forall c: G(C[1m](beat(host = c)) >= 1)", "a value matters even where it has no event"),
        ("forall c: G(D[1m](call(c), flush) < 5)", "a start of any age"),
    ] {
        let said = after(&mut watch(property), &[]);
        assert!(said[0].contains("unbounded memory") && said[0].contains(why), "{said:?}");
    }
    for property in [
        "G(a -> X b) & G(b -> Y a) & F[0,5] a",
        "forall c: G(C[1m](request(client = c)) <= 100)",
        "forall c: G(C[1m](error(client = c)) / C[1m](request(client = c)) < 1%)",
        "forall c: G(p95[1m](call(client = c), reply(client = c) by id) < 1s)",
        "forall c in {a, b}: G(C[1m](beat(host = c)) >= 1)",
        "G(pay -> exists c: P[0,1h] order(c))",
    ] {
        assert_eq!(after(&mut watch(property), &[]), NOTHING, "{property}");
    }
}

#[test]
fn what_no_record_could_violate_is_not_watched_in_silence() {
    for property in ["G(call -> F reply)", "F done", "!G busy"] {
        assert!(try_watch(property).err().unwrap().contains("no deadline"), "{property}");
    }
    assert!(after(&mut watch("G(pay -> P order)"), &[])[1].contains("--open=end"));
    assert!(try_watch("option open = start\nG !p").err().unwrap().contains("has an open end"));
}

#[test]
fn a_name_that_never_came_is_a_warning() {
    let mut watch = watch("G !eror & G !first").in_batches_of(1);
    for record in ["1 first", "2 error", "3 other", "4 other", "5 other"] {
        after(&mut watch, &[record]);
    }
    let warnings = watch.finish().unwrap().1.warnings;
    assert_eq!(
        Vec::from_iter(warnings.iter().map(|own| &own.cause)),
        ["the trace never has the event `eror`"]
    );
}

#[test]
fn silent_cases_are_remembered_up_to_a_limit_that_is_announced() {
    for (room, violations) in [(100, 1), (3, 0)] {
        let mut watch =
            watch("G(order -> F[0,2] ship)").by_case("run").remembering(room).in_batches_of(4);
        watch.push("0", "order", &[("run", "slow")]).unwrap();
        for time in (1..60).map(|time| time.to_string()) {
            watch.push(&time, "ship", &[("run", &time)]).unwrap();
        }
        watch.push("70", "ship", &[("run", "slow")]).unwrap();
        let (alerts, summary) = watch.finish().unwrap();
        assert_eq!(summary.properties[0].violation_count, violations);
        assert_eq!(summary.forgotten_case_count > 0, violations == 0);
        assert_eq!(show(alerts)[0].contains("--remember"), violations == 0);
    }
}
