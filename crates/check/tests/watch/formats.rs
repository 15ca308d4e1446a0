//! Each format that can be watched, with what only earlier lines tell of its times.

use soloist_check::watch::Watch;
use soloist_check::{Check, PropertyFile, Settings};

use crate::drip::{Drip, Watched, watched};

fn watch(property: &str, log: &str, settings: &Settings, seed: u64) -> Result<Watched, String> {
    let file = PropertyFile::parse(property).unwrap();
    let watch = Watch::new(&Check::new(&file)).unwrap().in_batches_of(2);
    watched(watch, settings, Drip::new(log, 30, seed), false).map_err(|error| error.to_string())
}

/// The properties look only back, so even the reasons are the same.
#[track_caller]
fn assert_as_checked(property: &str, log: &str, settings: &Settings) {
    let file = PropertyFile::parse(property).unwrap();
    for seed in 0..8 {
        let watched = watch(property, log, settings, seed).unwrap();
        assert!(watched.violations().count() > 0);
        assert_eq!(watched.summary.late_count, 0, "{}", watched.notes());
        watched.assert_as_checked(&Check::new(&file), (log, settings), |own| format!("{own:?}"));
    }
}

fn lines(count: u64, line: impl Fn(u64) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn tables_and_access_logs() {
    let property = "G(request(status = 500) -> C[9s](request(status = 500)) <= 1)";
    let status = |index: u64| if index % 7 < 2 { 500 } else { 200 };
    let csv = lines(40, |at| {
        format!("{},request,{},\"a\nb\"", 1_700_000_000_000 + 1500 * at, status(at))
    });
    let json = lines(40, |at| {
        format!(
            r#"{{"time":"2024-05-17T10:00:{at:02}.50+02:00","event":"request","status":{}}}"#,
            status(at)
        )
    });
    let access = lines(40, |at| {
        format!(
            r#"192.0.2.7 - - [17/May/2024:10:00:{:02} +0200] "GET /é HTTP/1.1" {} 5 "-" "x" 0.{at:03}"#,
            at / 2,
            status(at)
        )
    });
    for log in [&format!("time,event,status,text\n{csv}"), &json, &access] {
        assert_as_checked(property, log, &Settings::default());
    }
    assert_as_checked("G(max[3](duration of GET) < 30ms)", &access, &Settings::default());
}

#[test]
fn a_record_may_go_on_after_a_pause() {
    let log =
        lines(20, |at| format!("2024-05-17 10:00:{at:02},100 ERROR failed\n\tat frame{}", at % 3));
    assert_as_checked(r#"G(ERROR -> ERROR(message ~ "frame[01]"))"#, &log, &Settings::default());
    let log =
        format!("option unit = ms\n{}", lines(20, |at| format!("@{at} p(\n1)\n q({})", at % 3)));
    assert_as_checked("G(p(1) -> C[2ms](q(2)) = 0)", &log, &Settings::default());
}

#[test]
fn midnight_new_year_and_the_change_of_clocks_are_followed() {
    let property = "G(C[35m](*) <= 3)";
    let clock = |minutes: u64| format!("{:02}:{:02}:00", minutes / 60 % 24, minutes % 60);
    let days = lines(30, |at| format!("{},tick", clock(22 * 60 + 10 * at)));
    assert_as_checked(property, &format!("time,event\n{days}"), &Settings::default());

    let day = |at| if at < 12 { "Dec 31" } else { "Jan  1" };
    let syslog =
        lines(30, |at| format!("{} {} host cron[1]: tick", day(at), clock(22 * 60 + 10 * at)));
    assert_as_checked(property, &syslog, &Settings::default());

    let mut in_berlin = Settings::default();
    in_berlin.zone = Some("Europe/Berlin".into());
    let local = |at: u64| clock(60 + 10 * at - if at < 12 { 0 } else { 60 });
    let autumn = lines(30, |at| format!("2024-10-27 {} INFO tick", local(at)));
    assert_as_checked(property, &autumn, &in_berlin);
}

#[test]
fn extracted_fields_and_skipped_records() {
    let mut settings = Settings::default();
    (settings.extract, settings.skip_bad) = (vec![r"from (?<ip>\S+)".into()], true);
    let line = |at| if at == 9 { "x,y,z".into() } else { format!("{at},login,from ip{}", at % 4) };
    let log = format!("time,event,text\n{}", lines(30, line));
    let property = "forall i: G(login(ip = i) -> C[6](login(ip = i)) <= 1)";
    assert_as_checked(property, &log, &settings);
    assert!(watch(property, &log, &settings, 0).unwrap().notes().contains("line 11: skipped"));

    settings.skip_bad = false;
    assert!(watch(property, &log, &settings, 0).err().unwrap().starts_with("line 11: "));
}

#[test]
fn a_document_is_refused() {
    let xes =
        "<log><trace><event><string key=\"concept:name\" value=\"p\"/></event></trace></log>\n";
    for log in ["[\n{\"time\": 1, \"event\": \"p\"}\n]\n", xes] {
        let error = watch("G !p", log, &Settings::default(), 0).err().unwrap();
        assert!(error.contains("cannot be watched") && error.contains("check --open"), "{error}");
    }
}

#[test]
fn a_layout_that_the_first_lines_suggested_is_not_kept_in_silence() {
    let first = lines(20, |at| format!(r#"{{"time":{at},"name":"x"}}"#));
    let later = lines(20, |at| format!(r#"{{"time":{},"name":"x","event":"p"}}"#, 20 + at));
    let error = watch("G !p", &(first + &later), &Settings::default(), 0).err().unwrap();
    assert!(error.contains("--event-column `name`, but later ones suggest `event`"), "{error}");
}
