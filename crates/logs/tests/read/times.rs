use super::*;

fn table(times: &[&str]) -> String {
    times.iter().fold("time\tevent\n".into(), |table, time| table + time + "\ta\n")
}

/// The times as the clock shows them.
#[track_caller]
fn shown(times: &[&str], json: &str) -> Vec<String> {
    let trace = read(table(times), json).trace;
    trace.times().iter().map(|&time| trace.clock().show(time)).collect()
}

#[test]
fn spellings_of_one_instant() {
    for time in [
        "2024-05-17T14:05:03Z",
        "2024-05-17 16:05:03.000+02:00",
        "2024-05-17T19:35:03+0530",
        "20240517T140503Z",
        "2024-05-17 14:05:03",
        "2024-05-17 14:05:03 UTC",
        "2024-05-17 16:05:03 +0200 CEST",
        "2024-05-17 09:05:03 -05:00",
        "2024/05/17 14:05:03",
        "2024.5.17 14:05:03,0",
        "17.05.2024 14:05:03",
        "17/05/2024 14:05:03",
        "17-05-2024 10:05:03 EDT",
        "5/17/24 2:05:03 PM",
        "17 May 2024 14:05:03",
        "17-MAY-24 14:05:03",
        "May 17th, 2024 at 2:05:03 pm",
        "[17/May/2024:07:05:03 -0700]",
        "Fri, 17 May 2024 14:05:03 GMT",
        "Fri May 17 14:05:03 UTC 2024",
        "Fri May 17 13:05:03 -0100 2024",
        "Fri May 17 2024 16:05:03 GMT+0200 (Central European Summer Time)",
        "14:05:03 17.05.2024",
    ] {
        assert_eq!(shown(&[time], ""), ["2024-05-17T14:05:03Z"], "{time}");
    }
    assert_eq!(shown(&["1/13/2024 12:30 AM"], ""), ["2024-01-13T00:30:00Z"]);
    assert_eq!(shown(&["1:00:01.5"], ""), ["3601.5"]);
}

#[test]
fn what_is_no_time_is_refused() {
    for time in [
        "2024-02-30",
        "2024-05-17 25:00",
        "2024-05-17 10:00 IST",
        "05:03.2",
        "NaN",
        "1,2,3",
        "1e99",
        "9999-01-01",
    ] {
        assert_eq!(error(table(&[time]), "").line, Some(2), "{time}");
    }
}

#[test]
fn any_date_of_the_log_tells_day_from_month() {
    assert_eq!(shown(&["01/02/2024", "13/02/2024"], "")[0], "2024-02-01T00:00:00Z");
    assert_eq!(shown(&["01/02/2024", "02/13/2024"], "")[0], "2024-01-02T00:00:00Z");
    assert_eq!(shown(&["01/02/2024"], r#""dates": "month-first""#), ["2024-01-02T00:00:00Z"]);
    assert_eq!(shown(&["01.02.2024"], ""), ["2024-02-01T00:00:00Z"]);
    refused(table(&["01/01/2024", "01/02/2024"]), "", &["line 3", "01/02/2024", "--dates"]);
    refused(table(&["13/01/2024", "01/13/2024"]), "", &["line 3", "line 2", "--dates"]);
    let lifecycle = "time,event,lifecycle\n01/02/2024,a,complete\n01/13/2024,b,\n";
    assert_eq!(events(lifecycle, ""), "@2024-01-02T00:00:00Z a a_end\n@2024-01-13T00:00:00Z b\n");
}

#[test]
fn any_number_of_the_log_tells_the_decimal_mark() {
    assert_eq!(
        shown(&["1,234", "2,5", "1.234,5", "2 000"], ""),
        ["1.234", "2.5", "1234.5", "2000"]
    );
    assert_eq!(shown(&["1.5", "1,234.5", "1,234,567"], ""), ["1.5", "1234.5", "1234567"]);
    assert_eq!(shown(&["1,234"], r#""decimal_mark": "point""#), ["1234"]);
    assert_eq!(shown(&["1.234"], r#""decimal_mark": "comma""#), ["1234"]);
    assert_eq!(text("time;event\n1,234;a\n", ""), "@1.234 a\n");
    refused(table(&["999", "1,234"]), "", &["line 3", "--decimal-mark"]);
    refused(table(&["1.234", "1.234,5"]), "", &["line 3", "--decimal-mark"]);
}

#[test]
fn flags_give_the_year_and_the_format() {
    refused(table(&["May 17 14:05:03"]), "", &["--year"]);
    assert_eq!(shown(&["May  7 14:05:03"], r#""year": 2023"#), ["2023-05-07T14:05:03Z"]);
    assert_eq!(
        shown(&["20240517140503"], r#""time_format": "%Y%m%d%H%M%S""#),
        ["2024-05-17T14:05:03Z"]
    );
    assert_eq!(shown(&["1715954703"], r#""time_format": "%s""#), ["2024-05-17T14:05:03Z"]);
    refused(table(&["17"]), r#""time_format": "%Y-%m""#, &["line 2", "does not fit"]);
}

#[test]
fn doubtful_times_are_noted() {
    for (times, hint) in [
        (&["1715954703000"][..], "--unit ms"),
        (&["1715954703000000"], "--unit us"),
        (&["1715954703000000000"], "--unit ns"),
        (&["20240517"], "--time-format"),
        (&["45429.58684"], "--unit d"),
        (&["2024-05-17T10:00Z", "2024-05-17T11:00"], "read as UTC"),
    ] {
        noted(&read(table(times), ""), hint);
    }
    assert_eq!(read(table(&["1715954703"]), "").notes, []);
    assert_eq!(read(table(&["1715954703000"]), r#""unit": "ms""#).notes, []);
    assert_eq!(text("time_ms,event\n5,a\n", ""), "option unit = ms\n@5 a\n");
}

#[test]
fn a_date_is_read_alike_whatever_came_before_it() {
    let forms = [
        "2024-05-17T10:TIMEZ",
        "2024-05-17T10:TIME+02:00",
        "2024-05-17 10:TIME",
        "17/May/2024:10:TIME +0200",
        "17/May/2024:10:TIME -0200",
        "5/17/2024 2:TIME PM",
        "Fri May 17 10:TIME 2024",
    ];
    let times = ["05:03", "59:59.999", "00:00,5", "59:60", "07:08.123456789", "07:08.1234567890"];
    let dates = forms.map(|form| times.map(|time| form.replace("TIME", time)));
    let alone = |date: &String| shown(&[date], "").remove(0);
    for first in dates.as_flattened() {
        for second in dates.as_flattened() {
            let together = shown(&[first, second], "");
            assert!(together.contains(&alone(second)), "{second} after {first}");
        }
    }
    for damaged in ["60:00Z", "05:61Z", "05:0xZ", "05:031Z", "05:03.1234567891Z"] {
        let log = table(&["2024-05-17T10:05:03Z", &format!("2024-05-17T10:{damaged}")]);
        assert_eq!(error(log, "").line, Some(3), "{damaged}");
    }
}
