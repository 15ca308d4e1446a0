//! What a value equals: numbers, text, missing fields and lists.

use soloist_check::{Check, PropertyFile, Runs, Trace};

use crate::{assert_verdicts, report, report_by};

fn xes(attributes: &str) -> String {
    let event = r#"<string key="concept:name" value="p"/><date key="time:timestamp" value="2024-05-17T10:00:00Z"/>"#;
    format!("<log><trace><event>{event}{attributes}</event></trace></log>")
}

#[test]
fn a_number_equals_each_of_its_spellings_whatever_the_other_fields_hold() {
    for log in [
        "time,event,status,bytes\n1,p,404.0,404\n",
        r#"{"time":1,"event":"p","status":404.0,"bytes":404}"#,
        "@1 p(status = 404.0, bytes = 404)",
        &xes(r#"<float key="status" value="404.0"/><int key="bytes" value="404"/>"#),
    ] {
        assert_verdicts(
            log,
            &[
                "p(status = 404)",
                "p(status = 404) & p(bytes = 404)",
                "p(status = 4.04e2, bytes = 404.00)",
                r#"p(status = "404.0", bytes = "404")"#,
                "forall s in {404}: p(status = s, bytes = s)",
            ],
            &[
                r#"p(status = "404")"#,
                r#"p(bytes = "404.0")"#,
                "p(status = 404.1)",
                r#"exists s in {"404"}: p(status = s)"#,
                "exists s: p(status = s, bytes = s)",
            ],
        );
    }
}

#[test]
fn numbers_are_exact_and_may_be_negative() {
    let log = "time,event,x\n1,p,9007199254740993\n2,q,-1.50\n3,r,0.001\n";
    assert_verdicts(
        log,
        &["p(x = 9007199254740993.0)", "F q(x = -1.5)", "F r(x = 1e-3)"],
        &["p(x = 9007199254740992)", "F q(x = 1.5)"],
    );
}

#[test]
fn what_json_would_not_spell_is_text() {
    assert_verdicts(
        "time,event,id\n1,p,007\n",
        &["p(id = 007)", r#"p(id = "007")"#],
        &["p(id = 7)"],
    );
    assert_verdicts("time,event,id\n1,p,7\n", &["p(id = 7.0)"], &["p(id = 007)"]);
}

#[test]
fn variables_and_ids_group_by_text() {
    let log = "@1 p(id = 1)\n@2 p(id = 1.0)\n@4 q(id = 1)";
    assert_verdicts(
        log,
        &["forall i: G(C[9](p(id = i)) <= 1)", "F(D[9](p, q by id) = 3)"],
        &["forall i in {1}: G(C[9](p(id = i)) <= 1)"],
    );
}

#[test]
fn a_missing_field_meets_no_condition() {
    for log in [
        "time,event,error\n1,p,\n2,q,refused\n",
        "time,event,error\n1,p,\"\"\n2,q,refused\n",
        "{\"time\":1,\"event\":\"p\",\"error\":null}\n{\"time\":2,\"event\":\"q\",\"error\":\"refused\"}\n",
        "{\"time\":1,\"event\":\"p\",\"error\":[]}\n{\"time\":2,\"event\":\"q\",\"error\":[0]}\n",
        "@1 p @2 q(error = refused)",
    ] {
        assert_verdicts(
            log,
            &["F q(error = _)", "C[5](p(error = _)) = 0"],
            &["p(error = _)", "p(other = _)"],
        );
        assert_eq!(report("G !p(error = _)", log).warnings, []);
    }
    assert!(report("G !p(eror = _)", "@1 p(error = 1)").warnings[0].cause.contains("field `eror`"));
}

#[test]
fn an_underscore_by_position_only_holds_a_place() {
    assert_verdicts("@1 p(a)", &[r#"p("a", _)"#, "p(1 = _)"], &["p(2 = _)"]);
}

#[test]
fn one_item_of_a_list_is_enough_and_the_occurrence_counts_once() {
    for log in [
        r#"{"time":1,"event":"p","items":["a",1,[1.0],"a"]}"#,
        "@1 p(items = a, items = 1, items = 1.0, items = a)",
        &xes(
            r#"<list key="items"><values><string key="i" value="a"/><int key="i" value="1"/><float key="i" value="1.0"/></values></list>"#,
        ),
    ] {
        assert_verdicts(
            log,
            &[
                r#"p(items = "a", items = 1)"#,
                "C[5](p(items = 1)) = 1",
                "forall i in {1}: C[5](p(items = i)) = 1",
                "forall i: C[5](p(items = i)) = 1",
            ],
            &[r#"p(items = "b")"#, "forall i: !p(items = i)"],
        );
    }
}

#[test]
fn a_list_puts_its_record_in_each_pair_and_each_case() {
    let log = r#"{"time":1,"event":"order","items":["i1","i2"]}
{"time":2,"event":"pick","items":["i1"]}
{"time":6,"event":"pick","items":"i2"}
"#;
    assert_verdicts(
        log,
        &[
            "forall i: G(order(items = i) -> F pick(items = i))",
            "F(D[9](order, pick by items) = 3)",
        ],
        &["forall i: G(order(items = i) -> F[0,2] pick(items = i))"],
    );
    let outcomes = &report_by("order & F[0,2] pick", log, Some("items")).properties[0].outcomes;
    let cases: Vec<_> =
        outcomes.iter().map(|own| (own.case.as_deref().unwrap(), own.verdict.name())).collect();
    assert_eq!(cases, [("i1", "holds"), ("i2", "violated")]);
}

#[test]
fn two_long_lists_under_two_variables_are_refused() {
    let list = |field| (0..4_000).map(move |item| format!("{field} = {item}"));
    let data: Vec<_> = list("a").chain(list("b")).collect();
    let runs = Runs::from(Trace::parse(&format!("@1 p({})", data.join(", "))).unwrap());
    let file = PropertyFile::parse("forall x: forall y: p(a = x, b = y)").unwrap();
    assert!(Check::new(&file).run(&runs).unwrap_err().cause.contains("combinations of values"));
}

#[test]
fn spaces_inside_quotes_are_part_of_a_value() {
    for log in [
        "time,event,key\n1,p,\"a \"\n",
        "time,event,key\r\n1,\"p \",\"a \"\r\n",
        "time, event, key, more\n1, p, \"a \", 2\n",
        "time,event,before,key\n1,p,\"x,\"\"y\",\"a \" \n",
        r#"{"time":1,"event":" p","key":"a "}"#,
        r#"{"time":1,"event":"p","key":"\u0061 "}"#,
        &xes(r#"<string key="key" value="a "/>"#),
    ] {
        assert_verdicts(log, &[r#"p(key = "a ")"#], &[r#"p(key = "a")"#]);
    }
    assert_verdicts("time,event,key,more\n1,p,  a ,\"x\"\n", &[r#"p(key = "a")"#], &[]);
}

#[test]
fn spans_pair_by_their_id_though_no_property_names_it() {
    let log = "option spans = id\n@0 a_start(id = 1)\n@1 a_start(id = 2)\n@2 a_end(id = 2)\n@9 a_end(id = 1)";
    assert_verdicts(log, &["F(D[20](a_start, a_end) = 5)"], &[]);
}

#[test]
fn a_quoted_number_that_finds_nothing_is_told_why() {
    let warning = report(r#"F p(status = "404")"#, "@1 p(status = 404.0)").warnings.remove(0);
    assert_eq!(
        warning.hint.unwrap(),
        r#""404" is text, and the log has 404.0: write 404 without quotes"#
    );
}
