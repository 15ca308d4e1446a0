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
    noted(&read(table(&["May 17 14:05:03"]), ""), "--year");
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

/// The seconds from the earliest record to each, in the order of the log.
#[track_caller]
fn elapsed(times: &[&str], json: &str) -> Vec<u64> {
    let trace = read(table(times), json).trace;
    let mut by_line = Vec::new();
    for (position, time) in trace.times().iter().enumerate() {
        let seconds = (time.0 - trace.first_time().0) / trace.clock().ticks_per_unit;
        by_line.extend(trace.occurrences_at(position).map(|own| (trace.line(own), seconds)));
    }
    by_line.sort_unstable();
    by_line.into_iter().map(|(_, seconds)| seconds).collect()
}

const DAY: u64 = 86_400;
const BERLIN: &str = r#""zone": "Europe/Berlin""#;

#[test]
fn numbers_since_1970_have_the_unit_that_their_size_shows() {
    let unit = |times: &[&str], json| read(table(times), json).trace.clock().unit.symbol();
    assert_eq!(unit(&["1715954703000"], ""), "ms");
    assert_eq!(unit(&["1715954703000.25"], ""), "ms");
    assert_eq!(unit(&["0", "1715954703000000", "1715954704000000"], ""), "us");
    assert_eq!(unit(&["1715954703000000000"], ""), "ns");
    assert_eq!(unit(&["1715954703"], ""), "s");
    assert_eq!(unit(&["1", "2", "1715954703000"], ""), "s");
    assert_eq!(unit(&["1715954703000"], r#""unit": "s""#), "s");
    assert_eq!(
        text("time_ns,event\n1715954703000,a\n", ""),
        "option unit = ns\n@1715954703000 a\n"
    );
}

#[test]
fn new_year_is_followed() {
    let turn = ["Dec 31 23:59:50", "Jan  1 00:00:03", "Dec 31 23:59:59", "Jan  1 00:00:04"];
    assert_eq!(elapsed(&turn, ""), [0, 13, 9, 14]);
    assert_eq!(shown(&turn, r#""year": 2023"#)[3], "2024-01-01T00:00:04Z");
    assert_eq!(elapsed(&turn, r#""time_format": "%b %e %T""#), [0, 13, 9, 14]);
    noted(&read(table(&turn), ""), "next year");
    let newest_first = ["Jan 1 00:00:03", "Dec 31 23:59:59", "Dec 31 23:59:50"];
    assert_eq!(elapsed(&newest_first, ""), [13, 9, 0]);
    assert_eq!(elapsed(&["Jan 1", "Dec 31"], r#""year": 2023"#), [0, 364 * DAY]);
    noted(&read(table(&["Oct 30", "Jul 26"]), ""), "same year");
}

#[test]
fn an_assumed_year_has_a_leap_day_only_if_the_log_does() {
    assert_eq!(elapsed(&["Feb 28", "Mar 1"], ""), [0, DAY]);
    assert_eq!(elapsed(&["Feb 28", "Feb 29", "Mar 1"], ""), [0, DAY, 2 * DAY]);
    for json in ["", r#""year": 2023"#] {
        assert_eq!(elapsed(&["Dec 31", "Feb 29"], json), [0, 60 * DAY]);
    }
    refused(table(&["Dec 31", "Feb 29"]), r#""year": 2024"#, &["line 3", "--year"]);
    refused(table(&["May 17 10:00", "2024-05-17 11:00"]), "", &["line 3", "--year"]);
    refused(table(&["May 17 10:00"]), BERLIN, &["line 2", "--year"]);
}

#[test]
fn midnight_is_followed() {
    let turn = ["23:59:50.5", "00:00:03.5", "23:59:59.5", "00:00:04.5"];
    assert_eq!(elapsed(&turn, ""), [0, 13, 9, 14]);
    assert_eq!(elapsed(&["235950", "000003"], r#""time_format": "%H%M%S""#), [0, 13]);
    assert_eq!(elapsed(&["00:30", "23:30", "00:30", "23:30"], "")[3], DAY + 23 * 3600);
    noted(&read(table(&turn), ""), "next day");
    let shuffled = ["23:00", "01:00", "15:00", "09:00", "04:00"];
    assert_eq!(elapsed(&shuffled, "")[..2], [22 * 3600, 0]);
    noted(&read(table(&shuffled), ""), "same day");
    refused(table(&["17 10:00"]), r#""time_format": "%d %H:%M""#, &["no month"]);
}

#[test]
fn turns_are_followed_across_blocks() {
    let hours = 0..60_000;
    let days: String = hours.clone().map(|hour| format!("{:02}:00:00 a\n", hour % 24)).collect();
    let trace = read(days, r#""pattern": "(?<time>\\S+) (?<event>.)""#).trace;
    assert!(trace.times().iter().map(|time| time.0).eq(hours.map(|hour| 3600 * hour)));
    let years = ["Nov 1 10:00:00,a\n", "Mar 1 10:00:00,a\n"].map(|row| row.repeat(30_000));
    assert_eq!(read(format!("time,event\n{}", years.concat()), "").summary().duration, "120d");
}

#[test]
fn the_place_of_a_short_year_is_not_guessed() {
    let dates = ["24/06/09 23:59:58", "24/06/10 00:00:01"];
    refused(table(&dates), "", &["line 2", "--time-format '%y/%m/%d %H:%M:%S'", "--dates"]);
    refused(table(&["24-06-09 10:00:00,5 +0200"]), "", &["'%y-%m-%d %H:%M:%S,%f %z'"]);
    assert_eq!(elapsed(&dates, r#""time_format": "%y/%m/%d %H:%M:%S""#), [0, 3]);
    assert_eq!(shown(&dates, r#""dates": "day-first""#)[0], "2009-06-24T23:59:58Z");
    assert_eq!(shown(&["05/06/24", "05/17/24"], "")[0], "2024-05-06T00:00:00Z");
    noted(&read(table(&["24.06.09"]), ""), "'%y.%m.%d'");
}

#[test]
fn a_zone_gives_the_offset_of_dates_that_have_none() {
    let at_ten = |date: &str, zone: &str| shown(&[date], &format!(r#""zone": "{zone}""#)).remove(0);
    assert_eq!(at_ten("2024-05-01 12:00", "Europe/Berlin"), "2024-05-01T10:00:00Z");
    assert_eq!(at_ten("2024-01-01 11:00", "europe/berlin"), "2024-01-01T10:00:00Z");
    assert_eq!(at_ten("2024-05-01 05:00", "-05:00"), "2024-05-01T10:00:00Z");
    assert_eq!(at_ten("2024-05-01 12:00", "UTC+2"), "2024-05-01T10:00:00Z");
    assert_eq!(at_ten("2024-05-01 10:00 +0000", "Asia/Tokyo"), "2024-05-01T10:00:00Z");
    assert_eq!(at_ten("2024-05-01 15:30 IST", "Asia/Kolkata"), "2024-05-01T10:00:00Z");
    assert_eq!(at_ten("2018-11-04", "America/Sao_Paulo"), "2018-11-04T03:00:00Z");
    assert_eq!(text("@2024-05-01T12:00:00 a\n b", BERLIN), "@2024-05-01T10:00:00Z a b\n");
    refused(table(&["2024-05-01 15:30 IST"]), "", &["line 2", "--zone"]);
    refused(table(&["2024-05-01"]), r#""zone": "Europe/Atlantis""#, &["--zone"]);
    refused(table(&["2024-05-01"]), r#""zone": "CST""#, &["--zone"]);
    noted(&read(table(&["17"]), BERLIN), "no effect");
}

#[test]
fn a_date_may_name_its_zone() {
    for date in ["2024-05-01 12:00:00 Europe/Berlin", "2024-05-01T06:00[America/New_York]"] {
        assert_eq!(shown(&[date], ""), ["2024-05-01T10:00:00Z"]);
    }
    refused(table(&["2024-05-01 12:00 Europe/Atlantis"]), "", &["line 2", "unknown time zone"]);
}

#[test]
fn changes_of_the_clock_are_followed() {
    assert_eq!(elapsed(&["2024-03-31 01:59:50", "2024-03-31 03:00:05"], BERLIN), [0, 15]);
    refused(table(&["2024-03-31 02:30:00"]), BERLIN, &["line 2", "skipped", "--zone"]);
    let autumn =
        ["01:59:59", "02:00:01", "02:00:00", "02:59:59", "02:00:01", "02:59:59", "03:00:00"];
    let autumn = autumn.map(|time| format!("2024-10-27 {time}"));
    let autumn = autumn.each_ref().map(String::as_str);
    assert_eq!(elapsed(&autumn, BERLIN), [0, 2, 1, 3600, 3602, 7200, 7201]);
    noted(&read(table(&autumn), BERLIN), "twice");
}
