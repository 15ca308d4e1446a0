//! Second readings, vacuity and the other warnings, with their fixes.

use soloist_check::{Check, PropertyFile, Report, Verdict};
use soloist_core::syntax::with_fix;

use crate::runs;

fn checked(properties: &str, log: &str) -> Report {
    let file =
        PropertyFile::parse(properties).unwrap_or_else(|error| panic!("{properties}: {error}"));
    let check = Check::new(&file);
    check.run(&runs(&check, log, None)).unwrap()
}

fn access(requests: &[(u8, &str, u16)]) -> String {
    let line = |(second, method, status): &(u8, &str, u16)| {
        format!(
            "10.0.0.1 - - [01/May/2024:10:00:{second:02} +0000] \"{method} /a HTTP/1.1\" {status} 5\n"
        )
    };
    requests.iter().map(line).collect()
}

#[test]
fn a_second_reading_that_changes_the_verdict_is_a_warning_whose_fix_gives_that_verdict() {
    let two_records = access(&[(1, "POST", 200), (1, "GET", 404)]);
    for (written, log, fixed) in [
        ("!pay W approve", "@0 pay\n@1 approve", "option until = inclusive\n!pay W approve"),
        ("G(b -> (x S a))", "@0 a b", "option until = inclusive\nG(b -> (x S a))"),
        ("G(a -> C[1](a | b | c(1)) <= 1)", "@1 a b c(1)", "G(a -> C[1]({a, b, c(1)}) <= 1)"),
        ("G(a -> C[1](a | b) / C[1](*) < 60%)", "@1 a b", "G(a -> C[1]({a, b}) / C[1](*) < 60%)"),
        ("G !(POST & status_404)", &two_records, "G !(POST(status = 404))"),
        ("F(status_4xx & POST)", &two_records, r#"F(status_4xx(method = "POST"))"#),
        (
            "F(POST & request & status_4xx)",
            &two_records,
            r#"F(request(method = "POST", status ~ "^4"))"#,
        ),
        ("G(GET -> status_200)", &two_records, "G(!GET(status != 200))"),
        (
            "F(p(x = 1) & p(y = 2) & !X true)",
            "@1 p(x = 1, y = 1) p(x = 2, y = 2)",
            "F(p(x = 1, y = 2) & (!X true))",
        ),
        ("G a -> F b", "@0 b\n@1 a", "G(a -> F b)"),
        ("G(a) & c -> F b", "@0 b\n@1 a c", "G(a & c -> F b)"),
        ("G !a | b", "@0 c\n@1 a b", "G(!a | b)"),
        ("C[1](a) <= 1", "@1 a\n@2 a a", "G(C[1](a) <= 1)"),
        ("a -> F[0,1] b", "@0 a b\n@2 a", "G(a -> F[0,1] b)"),
        ("F b & !a", "@0 b\n@2 a", "F b & G(!a)"),
        ("G(pay -> P approve)", "@1 pay approve", "option by_position = true\nG(pay -> P approve)"),
        ("G(C[5](a) <= 2)", "@1 a\n@9 a", "option open = both\nG(C[5](a) <= 2)"),
        ("G(avg[1](x of a) < 2)", "@1 a(x = 1)\n@9 b", "option open = both\nG(avg[1](x of a) < 2)"),
        ("G(a -> F[0,5] b)", "@1 b\n@9 a", "option open = end\nG(a -> F[0,5] b)"),
    ] {
        let report = checked(written, log);
        let fixes = report.warnings.iter().filter_map(|warning| warning.fix.as_deref());
        let rewritten: Vec<_> = fixes.map(|fix| with_fix(written, fix)).collect();
        assert!(rewritten.iter().any(|text| text == fixed), "{written}: {rewritten:?}");
        let is_violated = |report: &Report| report.verdict() == Verdict::Violated;
        assert_ne!(is_violated(&checked(fixed, log)), is_violated(&report), "{written}");
    }
}

#[test]
fn there_is_no_warning_where_the_readings_agree_or_the_choice_was_made() {
    let one_record = access(&[(1, "POST", 404), (2, "GET", 200)]);
    for (written, log) in [
        ("!pay W approve", "@0 start\n@1 approve\n@2 pay"),
        ("option until = strict\n!pay W approve", "@0 pay\n@1 approve"),
        ("G(a -> C[1](a | b) <= 1)", "@1 a\n@2 b"),
        ("G !(POST & status_404)", &one_record),
        ("G !(a & b)", "@1 a b"),
        ("(G a) -> F b", "@0 a b\n@1 a"),
        ("G(a) | G(b)", "@0 a\n@1 b"),
        ("start & F stop", "@0 start\n@1 stop"),
        ("G(pay -> P approve)", "@1 approve pay"),
        ("G(C[5](a) <= 2)", "@1 a\n@9 a a a"),
        ("option open = none\nG(C[5](a) <= 2)", "@1 a\n@9 a"),
        ("G(use -> P grant)", "@1 use\n@2 grant"),
        ("G !request(status >= 500)", &one_record),
    ] {
        assert_eq!(checked(written, log).warnings, [], "{written}");
    }
}

/// A violation is first looked for in the start of a long log.
#[test]
fn a_long_log_gets_the_same_warnings_as_a_short_one() {
    let quiet: String = (10..20_000).map(|time| format!("@{time} c\n")).collect();
    for (start, is_warned) in [("@0 a b\n@1 c\n", true), ("@0 a\n@1 c\n@2 b\n", false)] {
        let report = checked("G(a -> (a U b))", &format!("{start}{quiet}"));
        assert_eq!(
            report.warnings.iter().any(|warning| warning.cause.contains("inclusive")),
            is_warned
        );
    }
}

#[test]
fn a_property_whose_trigger_never_occurs_holds_vacuously() {
    let log = "@1 a(u = 1) c\n@2 b(u = 1)";
    for (formula, is_vacuous) in [
        ("G(a & b -> F c)", true),
        ("G(a -> F b)", false),
        ("G(b(u = 2) -> c) & G(b & c -> a)", true),
        ("G(b & c -> a) & G(a -> c)", false),
        ("forall x: G(a(u = x) & b -> c)", true),
        ("forall x: G(a(u = x) -> F b(u = x))", false),
        ("forall x: G(C[1](c(u = x)) <= 1)", true),
        ("G[5,9] c", true),
        ("G !(a & b)", false),
    ] {
        let report = checked(formula, log);
        assert_eq!(
            (report.verdict(), report.properties[0].is_vacuous()),
            (Verdict::Holds, is_vacuous),
            "{formula}"
        );
        assert_eq!(
            report.warnings.iter().any(|warning| warning.cause.contains("vacuously")),
            is_vacuous,
            "{formula}"
        );
    }
}

#[test]
fn a_property_that_an_open_log_cannot_violate_is_told_the_way_out() {
    let log = "@1 use\n@2 grant";
    for (open, formula, way_out) in [
        ("both", "G(use -> P grant)", Some("end")),
        ("start", "G(use -> P grant)", Some("none")),
        ("both", "G(grant -> F use)", Some("start")),
        ("both", "G(use -> !H !grant)", Some("end")),
        ("both", "G(use -> (P grant | F grant))", Some("none")),
        ("end", "G(use -> P grant)", None),
        ("both", "G(use -> P[0,5] grant)", None),
        ("both", "G(use -> (!use S grant))", None),
        ("both", "G(use -> F grant) & G !use", None),
    ] {
        let text = format!("option open = {open}\n{formula}");
        let warning = checked(&text, log)
            .warnings
            .into_iter()
            .find(|own| own.cause.contains("never be violated"));
        let fixed = warning.map(|warning| with_fix(&text, &warning.fix.unwrap()));
        assert_eq!(fixed, way_out.map(|side| format!("option open = {side}\n{formula}")), "{text}");
    }
}

#[test]
fn a_wrong_name_gets_a_fix_only_if_one_is_near() {
    let log = "@1 request(bytes = 5)\n@2 response";
    for (written, fixed) in [
        ("G(request -> F respnse) & F respnse", Some("G(request -> F response) & F response")),
        ("F timeout", None),
        ("G(request -> C[5](bytes) < 9)", Some("G(request -> sum[5](bytes of *) < 9)")),
        ("F bytes", Some("F *(bytes = _)")),
        ("G(sum[1](byts of request) < 9)", Some("G(sum[1](bytes of request) < 9)")),
    ] {
        let warning = checked(written, log).warnings.remove(0);
        assert_eq!(warning.fix.map(|fix| with_fix(written, &fix)).as_deref(), fixed, "{written}");
    }
    let misspelt = checked("G(request -> F respnse)", log);
    assert_eq!(misspelt.properties[0].outcomes[0].violations[0].causes, [""; 0]);
}

#[test]
fn values_that_are_no_numbers_are_counted_in_a_note() {
    let report = checked("G(sum[1](x of p) < 9)", "@1 p(x = 1) p(x = \"n/a\")\n@2 p p(x = 007)");
    assert_eq!(
        report.notes[0].cause,
        r#"`x of p` leaves out 2 of 3 values for not being numbers, such as "n/a" in line 1"#
    );
    let report = checked("G !p(x > 9)", "@1 p(x = 1) p(x = \"12,5\")");
    assert!(report.notes[0].cause.starts_with("`x > 9` leaves out 1 of 2 values"));
    let report = checked("G(sum[1](x of p) < 9)", "@1 p(x = 5ms)");
    assert!(report.warnings[0].cause.starts_with("no value of `x` is a number"));
}
