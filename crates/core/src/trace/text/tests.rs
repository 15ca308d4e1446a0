use super::*;

fn reprinted(text: &str) -> String {
    let printed = Trace::parse(text).unwrap().to_text();
    assert_eq!(Trace::parse(&printed).unwrap().to_text(), printed);
    printed
}

#[test]
fn printed_text_reads_back() {
    for text in [
        "@2 p\n@5 p q \"check access\"\n@9\n",
        "option unit = ms\noption spans = id\n@0.25 a_start(id = 7)\n@1 a_end(id = 7)\n",
        "@1 select(\"u\", 2) request(\"2\" = 3, client = \"a \\\"b\\\"\\n\\u{0}\", \"x y\" = \"\")\n",
        "@1 order(\"a\", \"1\" = \"b\", items = 1, items = 1.0)\n",
        "@2024-05-17T10:05:03+02:00 prüfen\n@2024-05-17T10:05:03.25Z \"5\"\n",
        "@18446744073709551615 p\n",
    ] {
        assert_eq!(reprinted(text), text);
    }
}

#[test]
fn monpoly_logs_are_read() {
    let log = "# a comment\r\n@ 1 p(1)(2) q();\r\n@1 r (a@b.c,[unknown])\n  (x,\n y)\n s\n@3 @4 p";
    let expected = "@1 p(1) p(2) q r(\"a@b.c\", \"[unknown]\") r(\"x\", \"y\") s\n@3\n@4 p\n";
    assert_eq!(reprinted(log), expected);
    let trace = Trace::parse(log).unwrap();
    let lines: Vec<_> = (0..8).map(|occurrence| trace.line(occurrence)).collect();
    assert_eq!(lines, [2, 2, 2, 3, 4, 6, 7, 7]);
}

#[test]
fn a_line_cut_short_counts_and_ends_there() {
    let log = "@1 select(user2\n@2 p(1, \"ab\n@3 p(a = \n@4 p(";
    assert_eq!(reprinted(log), "@1 select(\"user2\")\n@2 p(1)\n@3 p\n@4 p\n");
    let block = BlockReader::default().read(log, &mut Builder::default(), &mut Err).unwrap();
    assert_eq!(block.cut_short, [1, 2, 3, 4]);
}

#[test]
fn times_are_exact_and_shown_as_written() {
    let trace = Trace::parse("@1.50 p @2.5e1 q @007 r").unwrap();
    assert_eq!(trace.times().iter().map(|time| time.0).collect::<Vec<_>>(), [15, 70, 250]);
    assert_eq!([0, 1, 2].map(|position| trace.show_position(position)), ["1.50", "007", "2.5e1"]);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, line, place, cause) in [
        ("@1 p\n@-2 q", 2, "-2", "negative"),
        ("@1 p\n2 q", 2, "2", "has no `@`"),
        ("p q", 1, "p", "expected `@`"),
        ("@x p", 1, "x", "neither a number nor a date"),
        ("@18446744073709551616 p", 1, "18446744073709551616", "64 bits"),
        ("@1 \"p\n@2 q", 1, "\"p", "never closed"),
        ("@1 p(\"a) q", 1, "\"a) q", "never closed"),
        ("@1 p(a b)", 1, "b", "expected `,` or `)`"),
        ("@1 'a b'", 1, "'a", "double quotes"),
        ("@1,5 p", 1, "5", "decimal comma"),
        ("@2024-05-17 10:05 p", 1, "10:05", "time of day"),
        ("@1 p\n@2024-05-17 q", 2, "2024-05-17", "mixes dates"),
        ("option unit = week\n@1 p", 1, "option unit = week", "not a unit"),
    ] {
        let error = Trace::parse(text).unwrap_err();
        let span = error.span.unwrap();
        assert_eq!((error.line, &text[span.start..span.end]), (Some(line), place), "{text}");
        assert!(error.cause.contains(cause) && error.hint.is_some(), "{text}: {error}");
    }
}

#[test]
fn adding_keeps_comments_and_layout() {
    let text = "# top\n@2 p  # first\n  @5 q\n";
    assert_eq!(add_event(text, "2", "a b").unwrap(), "# top\n@2 p \"a b\"  # first\n  @5 q\n");
    assert_eq!(add_event(text, "3", "r").unwrap(), "# top\n@2 p  # first\n  @3 r\n  @5 q\n");
    assert_eq!(add_event(text, "9", "r").unwrap(), format!("{text}@9 r\n"));
    assert_eq!(add_event("@1 p @3 q", "2", "r").unwrap(), "@1 p @2 r @3 q");
    assert_eq!(add_event("@1 p # end", "2", "r").unwrap(), "@1 p # end\n@2 r");
    assert_eq!(add_event("@2 p(1)q", "2", "r").unwrap(), "@2 p(1)q r");
    assert_eq!(add_event("", "2", "r").unwrap(), "@2 r\n");
}

#[test]
fn removing_keeps_comments_and_layout() {
    for (text, expected) in [
        ("@1 q\n@2 p;\n@3 q\n", "@1 q\n@3 q\n"),
        ("@2 p # why\n@3 q", "# why\n@3 q"),
        ("@2 p q p # why", "@2 p q # why"),
        ("@2 p q", "@2 q"),
        ("@2 p\n;@3 q", "@3 q"),
        ("@2 p(1)(2) q", "@2 p(1) q"),
        ("@2 q p(1)r", "@2 q  r"),
        ("@1 q @2 p @3 q", "@1 q @3 q"),
        ("@2 # why\n p\n@3 q", "# why\n@3 q"),
    ] {
        assert_eq!(remove_event(text, "2", "p").unwrap(), expected);
    }
    assert_eq!(remove_event("@1 p\n@2\n", "2", "").unwrap(), "@1 p\n");
    assert!(remove_event("@2 q", "2", "p").is_err());
}

#[test]
fn remembered_shapes_read_what_the_parser_reads() {
    let tails = [
        " p",
        " q",
        "",
        " p();",
        " p q",
        " p\r",
        " p\n  q",
        " p(1)",
        " p # why",
        "\tseven__",
        " eight___",
        " a_name_of_fifteen",
        " a_name_that_is_too_long_for_any_shape",
        " p\n",
    ];
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut time = 10u64.pow(seed as u32 % 20).saturating_sub(300);
        let (mut plain, mut unlearnable) = (String::new(), String::new());
        for _ in 0..600 {
            time += random.u64(0..3);
            let zero = if random.u8(..50) == 0 { "0" } else { "" };
            let kinds = random.usize(1..=tails.len());
            let tail = tails[random.usize(..kinds)];
            plain += &format!("@{zero}{time}{tail}\n");
            unlearnable += &format!("@{:20}{zero}{time}{tail}\n", "");
        }
        let [fast, slow] = [plain, unlearnable].map(|text| Trace::parse(&text).unwrap());
        assert_eq!(fast.to_text(), slow.to_text());
        assert!((0..slow.events().len()).all(|at| fast.line(at) == slow.line(at)));
        assert!((0..slow.times().len()).all(|at| fast.show_position(at) == slow.show_position(at)));
    }
}

#[test]
fn monpolys_commands_are_no_events() {
    let log =
        "> get_pos <\n@1 p >save_state \"a b\"< @2 q;\n>set_slicer {{(0,(a))},\n{(1)}}<\n@3 r\n";
    assert_eq!(reprinted(log), "@1 p\n@2 q\n@3 r\n");
    assert_eq!(Trace::parse(log).unwrap().line(2), 5);
    assert_eq!(remove_event("@1 p\n>get_pos<\n@2 q", "1", "p").unwrap(), ">get_pos<\n@2 q");
    for mistake in ["@1 p > 5", "@1 p >terminate\n@2 q <", "@1 p >get_pos< q"] {
        assert_eq!(Trace::parse(mistake).unwrap_err().line, Some(1), "{mistake}");
    }
}

#[test]
fn a_value_in_quotes_may_go_on_over_lines() {
    let log = "@1 p(\"a\r\n# b)\n@c\", d = \"(e)\n\\\"\")\n@2 q\n";
    assert_eq!(reprinted(log), "@1 p(\"a\\n# b)\\n@c\", d = \"(e)\\n\\\"\")\n@2 q\n");
    assert_eq!(Trace::parse(log).unwrap().line(1), 5);
    assert_eq!(remove_event(log, "1", "p").unwrap(), "@2 q\n");
    assert_eq!(reprinted("@1 p(\"a\n@2 q(\",\")"), "@1 p\n@2 q(\",\")\n", "a record ends it");
}

#[test]
fn a_removal_that_would_change_another_record_is_refused() {
    let log = "@0 p(1, \"a\n@2 q(\"b\") # \")(2)";
    assert_eq!(Trace::parse(log).unwrap().times().len(), 2);
    assert!(remove_event(log, "2", "q").unwrap_err().cause.contains("cut short"));
}
