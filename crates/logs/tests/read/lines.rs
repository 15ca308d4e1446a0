use soloist_logs::Format;

use super::*;

/// Each record's event, with its values of a field.
#[track_caller]
fn told(log: &Log, field: &str) -> Vec<String> {
    let (trace, field) = (&log.trace, log.trace.field(field).expect(field));
    let tell = |(occurrence, &event)| {
        let values: Vec<_> = trace.texts(occurrence, field).collect();
        format!("{} {}", trace.name(event), values.join(","))
    };
    trace.events().iter().enumerate().map(tell).collect()
}

#[track_caller]
fn messages(log: &str) -> Vec<String> {
    told(&read(log, ""), "message")
}

#[test]
fn continuation_lines_join_their_record() {
    let trace = "2024-05-01T10:00:00Z ERROR lost \n\tat a.B(B.java:1)\n\n  2024-05-01 09:00:00 x\n\
                 2024-05-01\u{a0}10:00:01Z\u{a0}INFO up\n";
    let log = read(trace, "");
    assert_eq!(
        told(&log, "message"),
        ["ERROR lost\n\tat a.B(B.java:1)\n  2024-05-01 09:00:00 x", "INFO up"]
    );
    assert_eq!((lines(&log), log.notes), (vec![1, 5], vec![]));

    let log = read("Shop 1.0\n2024-05-01 10:00:00 ERROR lost\n10:00:01 {\"a\":1}\n{\"b\":2}\n", "");
    assert_eq!(told(&log, "message"), ["ERROR lost\n10:00:01 {\"a\":1}\n{\"b\":2}"]);
    noted(&log, "the text above it is not read");
    noted(&log, "has no time");
}

#[test]
fn a_damaged_time_is_a_bad_record() {
    let log = "2024-05-01 10:00:00 INFO a\n2024-05-41 10:00:01 ERROR b\n\tat c\n2024-05-01 10:00:02 INFO d\n";
    refused(log, "", &["line 2", "--skip-bad"]);
    assert_eq!(told(&read(log, r#""skip_bad": true"#), "message"), ["INFO a", "INFO d"]);
}

#[test]
fn a_word_of_the_message_is_no_level() {
    let plain = "2024/05/01 10:00:00 Error saving\n2024/05/01 10:00:01 got an ERROR\n\
                 2024/05/01 10:00:02 up\n2024/05/01 10:00:03 [error] lost\n2024/05/01 10:00:04 down\n";
    assert_eq!(
        messages(plain),
        ["line Error saving", "line got an ERROR", "line up", "ERROR lost", "line down"]
    );
    let levelled = "10:00:00 info up\n10:00:01 [config] WARN slow ERROR\n10:00:02 level=info msg=\"an ERROR\"\n";
    assert_eq!(messages(levelled), ["INFO up", "WARN slow ERROR", "INFO an ERROR"]);
}

#[test]
fn pairs_are_data() {
    let line =
        "May 1 10:00:00 db app: got /a?q=1 --x=2 (id=7, who='a b') n=1,m=2 host=other tag=a tag=b";
    let log = read(line, "");
    for (field, value) in
        [("id", "7"), ("who", "a b"), ("n", "1"), ("m", "2"), ("host", "db"), ("tag", "a,b")]
    {
        assert_eq!(told(&log, field), [format!("line {value}")]);
    }
    assert_eq!((log.trace.field("q"), log.trace.field("x")), (None, None));
}

#[test]
fn prefixes_and_colours_are_taken_off() {
    for (prefix, source) in [
        ("web-1  | ", "web-1"),
        ("\x1b[36mweb_1 |\x1b[0m ", "web_1"),
        ("[pod/web/app] ", "pod/web/app"),
        ("logs/a.log:", "logs/a.log"),
        ("logs/a.log:12:", "logs/a.log"),
        ("a.log.2024-05-01_10:00:00 ", "a.log.2024-05-01_10:00:00"),
    ] {
        let lines = [
            "2024-05-01 10:00:00 \x1b[31mERROR\x1b[0m lost",
            "\tat a",
            "2024-05-01 10:00:01 INFO up",
        ];
        let log = read(lines.map(|line| format!("{prefix}{line}\n")).concat(), "");
        assert_eq!(told(&log, "message"), ["ERROR lost\n\tat a", "INFO up"], "{prefix}");
        assert_eq!(told(&log, "source")[1], format!("INFO {source}"));
    }
    assert_eq!(
        messages("7:May 1 10:00:00 db a: x\n9:May 1 10:00:01 db a: y\n"),
        ["line x", "line y"]
    );
}

#[test]
fn each_container_continues_its_own_records() {
    let log = "a | 2024-05-01 10:00:00 ERROR lost\nb | [2024-05-01 10:00:01] INFO up\n\
               c | ready\na |   at x\nc | WARN slow\n";
    let log = read(log, "");
    assert_eq!(told(&log, "message"), ["ERROR lost\n  at x", "INFO up", "line ready", "WARN slow"]);
    noted(&log, "`ready` has no time");
}

#[test]
fn the_pieces_of_a_long_line_are_joined() {
    let pieces = [
        "stdout P ERR",
        "stderr F other",
        "stdout P OR a ",
        "stdout F  b",
        "stdout F \tat c",
        "stdout P cut",
    ];
    let log = read(pieces.map(|piece| format!("2024-05-01T10:00:00Z {piece}\n")).concat(), "");
    assert_eq!(told(&log, "message"), ["ERROR a  b\n\tat c", "line other", "line cut"]);
    noted(&log, "cut short");
}

#[test]
fn repeated_messages_count_each_time() {
    let syslog = |lines: &[&str]| {
        lines.iter().map(|line| format!("May 1 10:00:00 {line}\n")).collect::<String>()
    };
    assert_eq!(
        messages(&syslog(&["a p: x", "a p: message repeated 2 times: [ x]"])),
        ["line x"; 3]
    );
    let last = [
        "a p: x",
        "b p: y",
        "a last message repeated 2 times",
        "--- last message repeated 1 time ---",
    ];
    assert_eq!(messages(&syslog(&last)), ["line x", "line y", "line x", "line x", "line x"]);
    refused(
        syslog(&["a last message repeated 2 times", "a p: x"]),
        "",
        &["line 1", "not above it"],
    );
    refused(syslog(&["a p: message repeated 99999999999 times: [ x]"]), "", &["limit"]);
}

#[test]
fn syslog_keeps_its_host_on_odd_lines_and_follows_new_year() {
    let log = "Dec 31 23:59:58 a p: x\nDec 31 23:59:58 a q[1]: x\nDec 31 23:59:59 a -- MARK --\n\
               Jan  1 00:00:01 a p: x\nJan  1 00:00:01 a p: x\nJan  1 00:00:02 a My App[2]: x\n";
    let log = read(log, "");
    assert_eq!(told(&log, "host"), ["line a"; 6]);
    assert_eq!(told(&log, "program")[5], "line My App");
    assert_eq!(log.summary().duration, "4s");
    noted(&log, "--year");
}

#[test]
fn the_zone_after_a_time_is_part_of_it() {
    for zone in ["+02:00", " +0200", " +02", " CEST", " UTC+2", " +0200 CEST", " Europe/Berlin"] {
        let log = format!("2024-05-01 12:00:00.5{zone} INFO up\n");
        let log = read(log, "");
        assert_eq!(log.trace.clock().show(log.trace.first_time()), "2024-05-01T10:00:00.5Z");
        assert_eq!(told(&log, "message"), ["INFO up"], "{zone}");
    }
    refused("2024-05-01 12:00:00 IST INFO up\n", "", &["--zone"]);
    assert_eq!(
        messages("2024-05-01 12:00:00 -5 degrees\n2024-05-01 12:00:01 GET /\n"),
        ["line -5 degrees", "line GET /"]
    );
}

#[test]
fn tables_and_access_logs_are_no_line_logs() {
    let format = |log: &str| match Reader::new(&Settings::default()).read(log.as_bytes()) {
        Ok(log) => log.layout.format,
        Err(failure) => failure.layout.format,
    };
    for table in [
        "2024-05-01 10:00:00,login\n",
        "2024-05-01 10:00:00,100,ERROR\n",
        "2024-05-01 10:00:00,404\n",
        "2024-05-01 10:00:00, ERROR, disk full\n",
        "2024-05-01 10:00:00,100;ERROR;disk full\n",
        "2024-05-01 10:00:00 PM\tlogin\tann\n",
        "2024-05-01,10:00:00,login\n",
        "1714557600|login\n",
        "ann\t2024-05-01 10:00:00\n",
        "time,event\n2024-05-01 10:00:00,404 Not Found\n",
        "Wann\tStufe\tText\n2024-05-01 10:00:00\tERROR\tdisk full\n",
    ] {
        assert_eq!(format(table), Some(Format::Csv), "{table}");
    }
    let request = "192.0.2.7 - - [01/May/2024:10:00:00 +0000] \"GET / HTTP/1.1\" 200 5\n";
    assert_eq!(
        format(&format!("2024/05/01 10:00:00 [notice] 1#1: up\n{request}")),
        Some(Format::Access)
    );
    assert_eq!(format("[2024-05-01 10:00:00,100] INFO a, b\n"), Some(Format::Lines));
    assert_eq!(format("10:00:00|sync|up\n10:00:01|sync|got a|b\n"), Some(Format::Lines));
}

#[test]
fn a_refusal_gives_the_flag_that_reads_the_log() {
    for (log, flag, setting) in [
        ("240501 100000 7 INFO up\n", "--time-format", "time_format"),
        ("24/05/01 10:00:00 INFO up\n", "--time-format", "time_format"),
        ("7 node-1 disk 2024-05-01 10:00:00 up\n", "--pattern", "pattern"),
    ] {
        let hint = error(log, "").hint.unwrap();
        let value = hint.split_once(flag).unwrap().1.split('\'').nth(1).unwrap();
        let json = format!("{setting:?}: {value:?}");
        assert!(events(log, &json).starts_with("@2024-05-01T10:00:00"), "{hint}");
    }
    refused("2024-05-01 10:00:00;a;b;c\n2024-05-01 10:00:01;a\n", "", &["--input-format lines"]);
    refused("up\n", r#""input_format": "lines""#, &["no line starts with a time"]);
    refused("2024年5月1日 10:00:00 INFO up\n", "", &["no known format"]);
}

#[test]
fn records_stay_whole_across_blocks() {
    const ROUNDS: usize = 4000;
    let padding = "x".repeat(60);
    for (round, expected) in [
        ("TIME ERROR PAD\n\tat a\n\tat b\n", &["ERROR PAD\n\tat a\n\tat b"][..]),
        (
            "a | TIME ERROR PAD\nb | TIME INFO PAD\na | \tat a\nb | \tat b\n",
            &["ERROR PAD\n\tat a", "INFO PAD\n\tat b"],
        ),
        ("TIME stdout P PAD\nTIME stderr F PAD\nTIME stdout F !\n", &["line PAD!", "line PAD"]),
        (
            "TIME a p: PAD\nTIME b p: y\nTIME a last message repeated 1 times\n",
            &["line PAD", "line y", "line PAD"],
        ),
    ] {
        let round = round.replace("TIME", "2024-05-01T10:00:00+02:00").replace("PAD", &padding);
        let expected = expected.iter().map(|record| record.replace("PAD", &padding));
        let expected = expected.clone().cycle().take(ROUNDS * expected.len());
        assert!(messages(&round.repeat(ROUNDS)).into_iter().eq(expected), "{round}");
    }
}

#[test]
fn no_mangled_log_panics() {
    let log = "<34>1 2024-05-01T10:00:00Z db su 7 - [a k=\"é\\]\"] x\nMay  1 10:00:00 a p[1]: ERROR:é k='v'\n\
               a | [1.000000] {\"level\":[1]}\nE0501 10:00:00.1 1 a.go:1] é\nts=1 level=é msg=\"\\\"\n\
               2024-10-27 02:30:00,100 Europe/Berlin stdout P é\n24/06/09 1:2:3:4 last message repeated 2 times\n";
    let (signs, mut random) = (Vec::from_iter(log.chars()), fastrand::Rng::with_seed(7));
    let mut read_logs = 0;
    for round in 0..1500 {
        let mut mangled = signs[random.usize(..signs.len())..].to_vec();
        for _ in 0..random.usize(..8) {
            let at = random.usize(..mangled.len());
            mangled[at] = signs[random.usize(..signs.len())];
        }
        let flags = ["", r#""year": 2024, "zone": "Asia/Tokyo", "skip_bad": true"#];
        let text = String::from_iter(mangled);
        read_logs +=
            usize::from(Reader::new(&settings(flags[round % 2])).read(text.as_bytes()).is_ok());
    }
    assert!(read_logs > 100, "{read_logs}");
}
