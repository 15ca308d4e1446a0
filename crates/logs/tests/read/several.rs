//! Several files as one log.

use soloist_logs::{Failure, Format};

use super::*;

/// The files are named `a`, `b`, ….
fn try_merge(texts: &[&str], json: &str) -> Result<Log, Failure> {
    let files = ('a'..).zip(texts).map(|(name, text)| (name, text.as_bytes()));
    Reader::new(&settings(json)).read_all(files)
}

#[track_caller]
fn merge(texts: &[&str], json: &str) -> Log {
    try_merge(texts, json).unwrap()
}

#[track_caller]
fn refusal(texts: &[&str], json: &str) -> String {
    try_merge(texts, json).unwrap_err().to_string()
}

fn places(log: &Log) -> Vec<String> {
    let place = |at| format!("{}:{}", log.trace.file(at).unwrap(), log.trace.line(at));
    (0..log.trace.events().len()).map(place).collect()
}

#[test]
fn formats_are_merged_by_time_and_each_record_keeps_its_place() {
    let log = merge(&["time,event,Client ID\n2,q,x\n3,s,y\n", "@1.5 p(client_id = z)\n@3 r\n"], "");
    let id = |value| format!("(\"Client ID\" = \"{value}\")");
    assert_eq!(
        log.trace.to_text(),
        format!("@1.5 p{}\n@2 q{}\n@3 r s{}\n", id('z'), id('x'), id('y'))
    );
    assert_eq!(places(&log), ["b:1", "a:2", "b:2", "a:3"]);
    assert_eq!(log.notes, []);
    let formats: Vec<_> = log.files.iter().map(|file| file.layout.format).collect();
    assert_eq!((formats, log.layout.format), (vec![Some(Format::Csv), Some(Format::Timed)], None));
}

#[test]
fn a_log_in_pieces_is_the_same_log() {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut whole, mut pieces) = (String::new(), [const { String::new() }; 3]);
    for second in 0..900 {
        let (client, status) = (random.u8(..9), 100 * random.u16(2..6));
        let line = format!(
            "10.0.0.{client} - - [17/May/2024:10:{:02}:{:02} +0200] \"GET /a HTTP/1.1\" {status} 1 {second}ms\n",
            second / 60,
            second % 60
        );
        whole += &line;
        pieces[random.usize(..3)] += &line;
    }
    let (whole, merged) =
        (read(whole, "").trace, merge(&pieces.each_ref().map(|it| &it[..]), "").trace);
    assert_eq!(merged.to_full_text(), whole.to_full_text());
    assert_eq!(merged.show_position(899), "17/May/2024:10:14:59 +0200");
}

#[test]
fn one_file_is_not_named() {
    let log = merge(&["@1 p\n"], "");
    assert_eq!((log.trace.file(0), log.files.len()), (None, 0));
    assert!(refusal(&[""], "").starts_with("the log is empty"));
}

#[test]
fn notes_and_errors_name_their_file() {
    noted(&merge(&["@1 p\n", "@3 p\n@2 q\n"], ""), "in `b`, line 2: records are out of order");
    let bad = ["@1 p\n", "time,event\n1,p\n2,p\nsoon,q\n4,p\n"];
    assert!(refusal(&bad, "").starts_with("in `b`, line 4: "));
    assert_eq!(merge(&bad, r#""skip_bad": true"#).skipped, 1);
}

#[test]
fn empty_files_and_copies_are_noted() {
    let log = merge(&["", "@1 p\n", "# nothing yet\n", "@1 p\n"], "");
    assert_eq!(places(&log), ["b:1", "d:1"]);
    ["`a` has no records", "`c` has no records", "`d` looks like a copy of `b`"]
        .into_iter()
        .for_each(|note| noted(&log, note));
    assert_eq!(refusal(&["", "\n"], ""), "none of the files has a record");
}

#[test]
fn numbers_join_dates_only_if_they_count_from_1970() {
    let files =
        ["@2024-05-17T10:00:01Z q\n", "option unit = ms\n@1715940000250 p\n", "@1715940002.5 r"];
    let log = merge(&files, "");
    let expected =
        "@2024-05-17T10:00:00.25Z p\n@2024-05-17T10:00:01Z q\n@2024-05-17T10:00:02.5Z r\n";
    assert_eq!(log.trace.to_text(), expected);
    noted(&log, "`b` has milliseconds such as 1715940000250, which are read as dates");
    assert!(
        refusal(&[files[0], "@5 p"], "").contains("`b` has seconds such as 5, and `a` has dates")
    );
    assert!(refusal(&["@5 p", "option unit = ms\n@5 q"], "").contains("`b` has milliseconds"));
    noted(&merge(&["time,event\n10:00:00,p", "time,event\n11:00:00,q"], ""), "start on one day");
}

#[test]
fn files_without_years_are_followed_over_new_year() {
    let [january, december, march] = ["Jan 1 00:00:01,q", "Dec 31 23:59:59,p", "Mar 1 00:00:01,r"]
        .map(|it| format!("time,event\n{it}\n"));
    let log = merge(&[&january, &march, &december], r#""year": 2023"#);
    let expected = "@2023-12-31T23:59:59Z p\n@2024-01-01T00:00:01Z q\n@2024-03-01T00:00:01Z r\n";
    assert_eq!(log.trace.to_text(), expected);
    noted(&log, "`a` is taken to start in the year after `c`");
    let log = merge(&[&march, &january], r#""year": 2023"#);
    assert_eq!((log.summary().duration.as_str(), log.notes), ("59d", vec![]));
}

#[test]
fn a_case_goes_on_over_files() {
    let files = ["order,time,event\nx,1,p\ny,2,p\n", "@3 q(Order = x)\n"];
    let cases = merge(&files, r#""case": "order""#).cases.unwrap();
    assert_eq!((cases.len(), cases[0].trace.file(1)), (2, Some("b")));
    let xes = include_str!("files/orders.xes");
    noted(&merge(&[xes, xes], ""), "several files have a case");
    assert!(refusal(&[xes, "@2024-05-17T10:00:01Z q"], "").contains("--one-trace"));
}

#[test]
fn a_field_keeps_its_unit_only_if_all_files_agree() {
    let with = |unit, time| format!("option unit.wait = {unit}\n@{time} p(wait = 5)\n");
    assert!(
        merge(&[&with("ms", 1), &with("ms", 2)], "")
            .trace
            .to_full_text()
            .contains("unit.wait = ms")
    );
    let log = merge(&[&with("ms", 1), &with("s", 2)], "");
    assert!(!log.trace.to_full_text().contains("unit.wait"));
    noted(&log, "`wait` may not have the same unit in `a` and in `b`");
}
