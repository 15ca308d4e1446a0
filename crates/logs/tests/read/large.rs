//! Logs of many blocks, which several threads read.

use super::*;

const RECORDS: u64 = 60_000;
const NAMES: [&str; 4] = ["req", "resp", "déjà_vu", "a_name_too_long_for_the_remembered_shapes"];

/// A time and a name for each record.
fn records() -> Vec<(u64, &'static str)> {
    let (mut random, mut time) = (fastrand::Rng::with_seed(7), 0);
    let record = |_| {
        time += random.u64(0..4);
        (time, NAMES[random.usize(..NAMES.len())])
    };
    (0..RECORDS).map(record).collect()
}

/// `@time`, CSV and JSON Lines: a first line, and the lines of a record.
const FORMS: [(&str, &str); 5] = [
    ("# log\n", "@TIME NAME\n"),
    ("# log\n", "@TIME\n NAME(1)\n"),
    ("time,event\n", "TIME,NAME\r\n"),
    ("time,event,note\n", "TIME,NAME,\"one\n2,\"\"two\"\"\"\n"),
    ("\n", "{\"time\":TIME,\"event\":\"NAME\"}\n"),
];

fn written((first, form): (&str, &str), records: &[(impl ToString, &str)]) -> String {
    let record = |(time, name): &(_, &str)| {
        form.replace("TIME", &ToString::to_string(time)).replace("NAME", name)
    };
    first.to_owned() + &records.iter().map(record).collect::<String>()
}

#[test]
fn every_record_keeps_its_time_name_and_line() {
    let records = records();
    for form in FORMS {
        let log = read(written(form, &records), "");
        let trace = &log.trace;
        let found = trace.times().iter().enumerate();
        let found =
            found.flat_map(|(position, time)| trace.names_at(position).map(|name| (time.0, name)));
        assert!(found.eq(records.iter().copied()), "{form:?}");
        let height = form.1.lines().count() as u64;
        let first = 1 + form.1.lines().take_while(|line| !line.contains("NAME")).count() as u64 + 1;
        assert!(
            lines(&log).into_iter().eq((0..RECORDS).map(|record| first + height * record)),
            "{form:?}"
        );
    }
}

#[test]
fn the_first_bad_record_is_the_one_reported() {
    let mut records: Vec<_> =
        records().into_iter().map(|(time, name)| (time.to_string(), name)).collect();
    for bad in [30_000, 45_000, 59_999] {
        records[bad].0 = "-1".into();
    }
    for form in [FORMS[0], FORMS[2], FORMS[4]] {
        let log = written(form, &records);
        assert_eq!(error(&log, "").line, Some(30_002));
        let log = read(&log, r#""skip_bad": true"#);
        let skipped: Vec<_> = log.notes.iter().map(|note| note.line).collect();
        assert_eq!(skipped, [30_002, 45_002, 60_001].map(Some));
    }
}

#[test]
fn the_last_block_may_change_how_the_first_is_read() {
    let finer = "@1 a\n".repeat(200_000) + "@1.25 b\n";
    assert_eq!(
        read(finer, "").trace.times().iter().map(|time| time.0).collect::<Vec<_>>(),
        [100, 125]
    );
    let dates = format!("time,event\n{}01/13/2024,b\n", "01/02/2024,a\n".repeat(50_000));
    assert_eq!(read(dates, "").summary().duration, "11d");
}

#[test]
fn progress_rises_to_the_length_of_the_input() {
    let (log, settings, mut seen) =
        (written(FORMS[0], &records()), Settings::default(), Vec::new());
    Reader::new(&settings).on_progress(&mut |bytes| seen.push(bytes)).read(log.as_bytes()).unwrap();
    assert!(seen.len() > 2 && seen.is_sorted() && seen.last() == Some(&(log.len() as u64)));
}
