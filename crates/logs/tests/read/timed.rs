use super::*;

#[test]
fn a_monpoly_log_keeps_the_wanted_arguments() {
    let log = "# from MonPoly\n@10 select(u1,db3)(u2,db3);\n@10 insert(u1,\n db2)\n@12;\n";
    let settings = Settings::default();
    let log = Reader::new(&settings).only_fields(["1"]).read(log.as_bytes()).unwrap();
    assert_eq!(log.trace.to_text(), "@10 select(\"u1\") select(\"u2\") insert(\"u1\")\n@12\n");
    assert_eq!(log.summary().fields, ["1", "2"]);
}

#[test]
fn a_field_names_the_cases() {
    let log = "@1 a(run = x)\n@2 a(run = y)\n@3 b(run = x)\n";
    assert_eq!(case_names(&read(log, r#""case": "run""#)), ["x", "y"]);
    assert_eq!(case_names(&read(log, r#""case": "auto""#)), ["x", "y"]);
    assert_eq!(events(log, r#""case": "auto""#), text(log, ""), "the case is kept, wanted or not");
    refused(log, r#""case": "order""#, &["no field `order`", "`run`"]);
    refused("@1 a(run = x)\n@2 b\n", r#""case": "run""#, &["line 2", "no `run`"]);
}

#[test]
fn a_bad_record_is_skipped_only_on_request() {
    let log = "@1 a\n@two b\n  c\n@3 d\n";
    refused(log, "", &["line 2", "`two`", "--skip-bad"]);
    let log = read(log, r#""skip_bad": true"#);
    assert_eq!((log.trace.to_text().as_str(), log.skipped), ("@1 a\n@3 d\n", 1));
    noted(&log, "line 2: skipped");
}

#[test]
fn sorting_and_cut_lines_are_noted() {
    let log = read("@1 a\n@5 b(x\n@3 c\n@0 d\n", "");
    noted(&log, "line 3: records are out of order");
    noted(&log, "line 2: the record is cut short");
}

#[test]
fn the_users_unit_wins_over_the_logs() {
    assert_eq!(text("option unit = ms\n@1 a\n", ""), "option unit = ms\n@1 a\n");
    assert_eq!(text("option unit = ms\n@1 a\n", r#""unit": "h""#), "option unit = h\n@1 a\n");
}

#[test]
fn the_summary_counts_events() {
    let summary = read("@5 a b\n@3725.5 b\n@3725.5\n", "").summary();
    assert_eq!(
        (&*summary.first, &*summary.last, &*summary.duration),
        ("5", "3725.5", "1h 2m 0.5s")
    );
    assert_eq!((summary.event_count, summary.instants), (3, 2));
    assert_eq!((&*summary.events[0].name, summary.events[0].count), ("b", 2));
}

#[test]
fn records_after_a_command_that_stops_monpoly_are_noted() {
    assert!(read(">get_pos<\n@1 p\n>get_pos<\n@2 q\n>terminate<\n", "").notes.is_empty());
    noted(&read("@1 p\n>terminate<\n@2 q\n", ""), "at which MonPoly stops");
}

#[test]
fn a_long_log_is_never_parted_inside_a_string() {
    let records: String = (0..30_000).map(|time| format!("@{time} p(\"a\n@b\n@c\")\n")).collect();
    let log = read(records, "");
    assert!(log.notes.is_empty(), "{:?}", log.notes);
    assert_eq!((lines(&log).len(), lines(&log)[29_999]), (30_000, 89_998));
}
