use super::*;

const PLAIN: &str = "@1 a\n@2.5 \"b c\"\n";

#[test]
fn layouts_of_one_table_read_alike() {
    for table in [
        "time,event\n1,a\n2.5,b c",
        "Event ; TIME \r\na;1\r\nb c;2,5\r\n",
        "timestamp\tactivity\n1\ta\n2.5\tb c\n",
        "t|action\r1|a\r2.5|b c\r",
        "\"time\",\"event\"\r\n\"1\",\"a\"\r\n\"2,5\",\"b c\"\r\n",
        "time, event\n1, \"a\"\n2.5, \"b c\"\n",
        "sep=;\nTime (s);Event Name\n1;a\n2.5;b c\n",
        "Report, May\nDate:,2024-05-17\n,\ntime,event\n1,a\n\n,\n   \n2.5,b c\n,\n",
        "# exported 2024-05-17\n#time,event\n1,a\n# a break\n2.5,b c\n",
        "time,event,\n1,a,\n2.5,b c\n",
        "time,event\n1,a\n\u{feff}time,event\n2.5,b c\n",
        "1,a\n2.5,b c\n",
        "time,what\n1,a\n2.5,b c\n",
    ] {
        assert_eq!(text(table, ""), PLAIN, "{table}");
    }
}

#[test]
fn other_columns_are_data() {
    let log = read("time,event,Client ID,note\n1,a,7,\"x, \"\"y\"\"\nz\"\n2,b,,5\" disk\n", "");
    let expected =
        "@1 a(\"Client ID\" = 7, note = \"x, \\\"y\\\"\\nz\")\n@2 b(note = \"5\\\" disk\")\n";
    assert_eq!(log.trace.to_text(), expected);
    assert_eq!(lines(&log), [2, 4]);
    assert!(log.trace.field("client_id").is_some());
}

#[test]
fn flags_name_columns_by_name_or_number() {
    let table = "from,to,verb,noun\n1,9,get,a\n";
    refused(table, "", &["--time-column", "`from`"]);
    noted(&read(table, r#""time_column": "To""#), "--event-column");
    assert_eq!(
        events(table, r#""time_column": "2", "event_column": "verb+noun""#),
        "@9 \"get a\"\n"
    );
    refused(table, r#""time_column": "start""#, &["no column `start`", "`from`, `to`"]);
}

#[test]
fn two_possible_columns_are_an_error_with_the_layout() {
    for table in
        ["time,timestamp,event\n1,2,a\n", "created,closed,event\n2024-01-01,2024-01-02,a\n"]
    {
        let failure = Reader::new(&Settings::default()).read(table.as_bytes()).unwrap_err();
        assert!(failure.to_string().contains("--time-column"), "{failure}");
        assert_eq!(failure.layout.columns.len(), 3);
    }
    refused("time,event,activity\n1,a,b\n", "", &["`event`, `activity`", "--event-column"]);
}

#[test]
fn doubtful_names_are_noted() {
    noted(&read("time,user\n1,ann\n", ""), "named by the column `user`");
    noted(&read("time,event\n1,login\n2,Login\n", ""), "`login` and `Login` are different");
    noted(&read("time,step,success\n1,a,1\n", ""), "--event-column or --flag-columns");
    assert_eq!(text("time,event\n1,b\u{a0}c\n", ""), "@1 \"b c\"\n");
    assert!(read("time,event,status\n1,a,404.0\n", "").trace.value("404").is_some());
}

#[test]
fn a_date_and_a_time_of_day_are_joined() {
    for header in ["Date,Time,Event", "Day,Time,Event", "Date,Clock,Event"] {
        let table = format!("{header}\n17.05.2024,10:05,a\n");
        assert_eq!(text(&table, ""), "@2024-05-17T10:05:00Z a\n");
        assert_eq!(text(&table, r#""time_column": "2""#), "@2024-05-17T10:05:00Z a\n");
    }
}

#[test]
fn columns_of_zeros_and_ones_are_events() {
    assert_eq!(text("time,p,q,t\n1,1,0,\n2,TRUE,1,\n3,0,,\n", ""), "@1 p\n@2 p q\n@3\n");
    assert_eq!(text("A title\ntime,p,404\n1,0,1\n", ""), "@1 \"404\"\n");
    assert_eq!(text("time,event\n1,0\n2,1\n", ""), "@1 \"0\"\n@2 \"1\"\n");
    assert_eq!(text("time,action,q\n1,1,0\n", ""), "@1 action\n");
    assert_eq!(text("time,p,q\n1,1,1\n", r#""flag_columns": ["q"]"#), "@1 q(p = 1)\n");
    refused("time,p,q,r\n1,1,0,0\n2,7,0,1\n3,0,1,1\n", "", &["line 3", "`p` is `7`"]);
    refused("time,p,q\n1,1,0\n2,1\n", "", &["line 3", "ends before `q`"]);
}

#[test]
fn cases_are_split_on_request() {
    let table = "Case ID,time,event\nx,5,a\ny,1,a\nx,6,b\n";
    let whole = read(table, "");
    assert!(whole.cases.is_none());
    noted(&whole, "--case auto");
    for case in ["auto", "case_id", "1"] {
        let log = read(table, &format!(r#""case": "{case}""#));
        assert_eq!(case_names(&log), ["y", "x"]);
        assert_eq!(log.notes, [], "each case is in order");
    }
    refused("case,time,event\nx,1,a\n,2,b\n", r#""case": "case""#, &["line 3", "no `case`"]);
}

#[test]
fn a_lifecycle_column_gives_what_xes_gives() {
    let table = "concept:name,lifecycle:transition,time:timestamp\nA,start,1\nA,COMPLETE,2\nB,,3\n";
    assert_eq!(events(table, ""), "@1 A_start\n@2 A A_end\n@3 B\n");
}

#[test]
fn a_row_cut_after_the_cells_that_matter_counts() {
    let log = read("time,event,user,note\n1,a,u\n2,b,v,\"cut\n3,c,w,\"whole\"\n4,d,\"x", "");
    let expected =
        "@1 a(user = \"u\")\n@2 b(user = \"v\")\n@3 c(user = \"w\", note = \"whole\")\n@4 d\n";
    assert_eq!(log.trace.to_text(), expected);
    noted(&log, "line 2: the first of 3 records cut short");
}

#[test]
fn bad_rows_are_reported_with_their_line() {
    for (row, cause) in [
        ("soon,b", "`soon`"),
        (",b", "no time"),
        ("#DIV/0!,b", "`#DIV/0!`"),
        ("2", "ends before `event`"),
        ("2,b,c", "3 cells"),
        ("2,\"b", "never closed"),
        ("-2,b", "negative"),
        ("2024-05-17,b", "mixes dates"),
    ] {
        let table = format!("time,event\n1,a\n{row}\n3,\"c\"\n");
        refused(&table, "", &["line 3", cause]);
        assert_eq!(text(&table, r#""skip_bad": true"#), "@1 a\n@3 c\n");
    }
    refused("time,event\n", "", &["no events"]);
    refused("time,event\nx,a\n", r#""skip_bad": true"#, &["line 2", "no record could be read"]);
}
