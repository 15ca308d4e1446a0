//! What the columns of a table are taken for, and `--extract`.

use crate::{events, lines, noted, read, refused, text};

const IIS: &str = "#Software: Microsoft Internet Information Services 10.0\r\n\
    #Fields: date time cs-method cs-username sc-status sc-substatus time-taken\r\n\
    2024-05-01 10:00:00 GET - 500 0 15\r\n\
    #Date: 2024-05-01 10:00:01\r\n\
    #Fields: date time cs-method cs-username sc-status sc-substatus time-taken\r\n\
    2024-05-01 10:00:01 PUT ann 200 1 20\r\n";

#[test]
fn w3c_comments_name_the_columns() {
    let log = read(IIS, "");
    assert_eq!(lines(&log), [3, 6]);
    let full = log.trace.to_full_text();
    assert!(
        full.starts_with("option unit.time-taken = ms\n@2024-05-01T10:00:00 record("),
        "{full}"
    );
    assert_eq!(full.matches("cs-username").count(), 1, "a dash is no value");

    let tabs =
        "#Version: 1.0\n#Fields: date time sc-status time-taken\n2024-05-01\t10:00:00\t200\t0.5\n";
    assert!(read(tabs, "").trace.to_full_text().starts_with("option unit.time-taken = s\n"));
    let changed = format!("{IIS}#Fields: date time sc-status\r\n2024-05-01 10:00:02 404\r\n");
    refused(changed, r#""skip_bad": true"#, &["fields change", "line 7"]);
}

#[test]
fn zeek_has_lists_blanks_and_intervals() {
    let zeek = "#separator \\x09\n#set_separator\t,\n#empty_field\t(empty)\n#unset_field\t-\n\
        #fields\tts\tid.orig_h\tduration\tanswers\n#types\ttime\taddr\tinterval\tvector[string]\n\
        1714557600.5\t10.0.0.1\t0.25\ta,b\n1714557601.000000\t10.0.0.2\t-\t(empty)\n#close\t2024-05-01\n";
    assert_eq!(
        read(zeek, "").trace.to_full_text(),
        "option unit.duration = s\n\
         @1714557600.5 record(\"id.orig_h\" = \"10.0.0.1\", duration = 0.25, answers = \"a\", answers = \"b\")\n\
         @1714557601.000000 record(\"id.orig_h\" = \"10.0.0.2\")\n"
    );
}

#[test]
fn a_row_without_an_event_name_is_a_record() {
    let json = "{\"time\":1,\"msg\":\"up\"}\n{\"time\":2,\"err\":{\"code\":7}}\n";
    for log in [json, "time,event\n1,up\n2,\n"] {
        assert_eq!(events(log, ""), "@1 up\n@2 record\n");
        noted(&read(log, ""), "no event name");
    }
    let unnamed = read("time,cpu,memory\n1,0.5,300\n", "");
    assert_eq!(unnamed.trace.to_text(), "@1 record(cpu = 0.5, memory = 300)\n");
    noted(&unnamed, "no column names the events");
    refused("{\"time\":1,\"event\":\"a\"}\n{\"time\":2,\"ev", "", &["cut short"]);
}

#[test]
fn a_loggers_message_and_level_are_data() {
    let clef = "{\"@t\":\"2024-05-01T10:00:00Z\",\"@mt\":\"Up\"}\n\
        {\"@t\":\"2024-05-01T10:00:01Z\",\"@mt\":\"Down\",\"@l\":\"Error\"}\n";
    let trace = text(clef, "");
    assert!(trace.contains("Up(\"@mt\" = \"Up\", level = \"Information\")"), "{trace}");
    assert!(trace.contains("level = \"Error\""), "{trace}");
    let docker = r#"{"log":"ready\n","stream":"stdout","time":"2024-05-01T10:00:00Z"}"#;
    assert!(text(docker, "").contains("message = \"ready\""));
}

#[test]
fn a_row_with_a_start_and_an_end_gives_both() {
    let names = |log: &str| {
        let trace = read(log, "").trace;
        let at = |own: usize| {
            format!(
                "{} {}",
                trace.times()[own].0,
                trace.names_at(own).collect::<Vec<_>>().join("+")
            )
        };
        (0..trace.times().len()).map(at).collect::<Vec<_>>().join(", ")
    };
    for (log, expected) in [
        ("activity,start,end\ncut,1,5\npack,3,\n", "1 cut_start, 3 pack_start, 5 cut+cut_end"),
        ("task,start_ms,duration_s\ncut,1000,2.5\n", "1000 cut_start, 3500 cut+cut_end"),
        (
            "task,start,duration_ms\ncut,1714557600000,250\n",
            "1714557600000 cut_start, 1714557600250 cut+cut_end",
        ),
        (
            "activity,start_timestamp,time:timestamp\ncut,2020-04-22 04:55:00,2020-04-22 04:56:00\n",
            "0 cut_start, 60 cut+cut_end",
        ),
        // Where the start is the table's only time, the plain name is there.
        (
            "activity,started_at,Duration\ncut,2020-04-22 04:55:00,0:02:00\n",
            "0 cut+cut_start, 120 cut_end",
        ),
        (r#"[{"name":"cut","startTime":1,"endTime":2}]"#, "1 cut_start, 2 cut+cut_end"),
        ("time,event,start,end\n9,booked,1,5\n", "9 booked"),
        ("time,event,duration\n9,call,5\n", "9 call"),
    ] {
        assert_eq!(names(log), expected, "{log}");
    }
    let overlapping = read("activity,start,end\ncut,1,9\ncut,2,3\n", "");
    assert!(overlapping.trace.span_field().is_some());
    noted(&overlapping, "NAME_start at `start`");
    assert!(!overlapping.notes.iter().any(|note| note.cause.contains("out of order")));
    let zoned = "activity,start,duration\ncut,2024-05-17 12:00:00,90\n";
    assert_eq!(read(zoned, r#""zone": "Europe/Berlin""#).trace.last_time().0, 90);
    let grouped = "activity;start_ms;duration_ms\ncut;5;1.500\n";
    refused(grouped, "", &["may separate thousands"]);
    assert_eq!(read(grouped, r#""decimal_mark": "point""#).trace.show_position(1), "6.5");
    refused("activity,start,end\ncut,5,1\n", "", &["ends before it starts"]);
    refused("activity,start,duration\ncut,5,soon\n", "", &["`soon`"]);
    assert_eq!(events("activity,start,end\ncut,1,5\n", r#""time_column": "end""#), "@5 cut\n");
}

#[test]
fn a_column_of_dates_is_never_ignored() {
    for settings in ["", r#""time_column": "Time""#] {
        let log = read("Date,Time,event\n03-17,10:00:00,a\n03-18,10:00:01,a\n", settings);
        assert_eq!(log.trace.last_time().0, 86_401);
        let short = "Date,Time,event\n081109,10:00:00,a\n081110,10:00:01,a\n";
        refused(short, settings, &["081109 10:00:00"]);
    }
    let parts = read("Year,Month,Day,Time,event\n2024,3,17,10:00:00,a\n2024,3,18,10:00:00,a\n", "");
    assert_eq!(parts.trace.last_time().0, 86_400);
}

#[test]
fn extract_adds_fields_in_any_format_and_drops_nothing() {
    let extract = r#""extract": ["from (?<ip>\\S+)", "^(?<verb>[A-Z]\\w+) login"]"#;
    for log in [
        "time,event,text\n1,a,Failed login from 10.0.0.1\n2,b,fine\n",
        "{\"time\":1,\"event\":\"a\",\"text\":\"Failed login from 10.0.0.1\"}\n{\"time\":2,\"event\":\"b\",\"text\":\"fine\"}\n",
        "@1 a(text = \"Failed login from 10.0.0.1\")\n@2 b(text = \"fine\")\n",
    ] {
        assert_eq!(
            events(log, extract),
            "@1 a(text = \"Failed login from 10.0.0.1\", ip = \"10.0.0.1\", verb = \"Failed\")\n@2 b(text = \"fine\")\n"
        );
    }
    let own = "time,event,ip\n1,from x,mine\n2,from y,\n";
    assert_eq!(text(own, extract), "@1 \"from x\"(ip = \"mine\")\n@2 \"from y\"(ip = \"y\")\n");
    noted(&read(own, extract), "`verb` in no record");
    refused(own, r#""extract": ["from \\S+"]"#, &["no named group"]);
}

#[test]
fn times_are_shown_as_they_were_written() {
    let styles =
        ["2024-05-17T10:00:{}.120+02:00", "2024-05-17 08:01:{}.500Z", "2024-05-17T01:02:{}-0700"];
    let written: Vec<_> =
        styles.iter().flat_map(|own| ["07", "10", "59"].map(|at| own.replace("{}", at))).collect();
    let log: String = written.iter().map(|time| format!("{time},a\n")).collect();
    let trace = read(format!("time,event\n{log}"), "").trace;
    assert_eq!((0..9).map(|position| trace.show_position(position)).collect::<Vec<_>>(), written);
}

/// The lines after the first of a kind are read by comparing them with it, and must come out the same.
#[test]
fn json_lines_read_as_the_same_records_in_an_array() {
    let values = [
        "1",
        "-2.50",
        "1e3",
        "0",
        "200.0",
        "null",
        "true",
        "\"\"",
        "\"null\"",
        "\" a \"",
        "\"a\\\"b\"",
        "\"größe\"",
        "[1,\"x\"]",
        "{\"in\":5}",
        "{}",
        "\"a text that is longer than two chunks of bytes\"",
    ];
    let mut random = fastrand::Rng::with_seed(5);
    let mut record = |time: usize| {
        let mut value = || values[random.usize(..values.len())];
        let (name, first, second) = (value(), value(), value());
        let name = if name.starts_with('{') { "\"e\"" } else { name };
        match time % 7 {
            0 => format!(r#"{{"b":{second},"event":{name},"time":{time}.5}}"#),
            1 => format!(r#"{{ "time": {time}, "event": {name}, "late{}": {first} }}"#, time / 150),
            _ => format!(r#"{{"time":{time},"event":{name},"a":{first},"n":{{"b":{second}}}}}"#),
        }
    };
    let records: Vec<_> = (0..600).map(&mut record).collect();
    assert_eq!(text(records.join("\n"), ""), text(format!("[{}]", records.join(",")), ""));
    for damaged in ["01", "1.", "-", "nul", "\"a\tb\"", "1 2"] {
        let line = |value| format!("{{\"time\":1,\"event\":\"a\",\"x\":{value}}}\n");
        refused([line("1"), line(damaged), line("1").repeat(3)].concat(), "", &["line 2"]);
    }
}
