//! `eval`, `counters`, `translate` and `link`.

use soloist_core::Warmup;
use soloist_testkit::conformance;
use soloist_workbench::link::Snapshot;

use crate::run::soloist;

#[test]
fn eval_prints_the_same_rows_on_every_engine_and_exits_with_0() {
    for engine in ["direct", "counters", "smt"] {
        let output = soloist(
            &format!("eval -e 'C[3](p) >= 2' --engine {engine} -"),
            "@2 p p\n@4 q\n@5.5 p\n",
        );
        assert_eq!(
            (output.code, output.out.as_str()),
            (0, "time,holds\n2,false\n4,true\n5.5,false\n")
        );
    }
}

#[test]
fn names_in_csv_do_not_act_as_spreadsheet_formulas() {
    let output = soloist(
        "eval -e 'property \"=1+1\": p property \"a,b\": !p' --case id -",
        "id,time,event\n@cmd,1,p\n",
    );
    assert_eq!(output.out, "case,time,'=1+1,\"a,b\"\n'@cmd,1,true,false\n");
}

#[test]
fn counters_prints_the_papers_table() {
    let (case, rows) = conformance::paper_table();
    let table = soloist(&format!("counters -e '{}' -", case.formula), &case.trace).out;
    let cells: Vec<Vec<_>> = table.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(
        (&cells[0][..2], &cells[3][..2], cells.len()),
        (&["time", "e"][..], &["2", "true"][..], 22)
    );
    for (name, values) in rows {
        let column = cells[0].iter().position(|&heading| heading == name).unwrap();
        assert_eq!(
            cells[1..].iter().map(|row| row[column].parse().ok()).collect::<Vec<_>>(),
            values
        );
    }
}

#[test]
fn counters_reads_a_few_rows_of_a_long_trace() {
    let table = soloist("counters -e 'C[5](p) < 1' --from start -", "@1700000000 p p\n").out;
    assert_eq!(table, "time,e,c_p\n1700000000,true,0\n1700000001,false,2\n");
}

#[test]
fn translate_prints_each_form_with_or_without_a_trace() {
    for trace in ["", "-"] {
        for (form, expected) in [
            ("steps", "Repair 1: the guard"),
            ("cltlb", "X(c_p) − Y^4(c_p) < 3"),
            ("latex", r"\mathsf{Y}^{4}(c_{\textit{p}}) < 3"),
            ("smtlib", "(check-sat)"),
        ] {
            let output = soloist(
                &format!("translate -e 'G(C[5](p) < 3)' --to {form} {trace}"),
                "@2 p\n@5 p",
            );
            assert!(output.code == 0 && output.out.contains(expected), "{output:?}");
        }
    }
}

#[test]
fn a_link_holds_the_question_and_no_data_that_it_does_not_need() {
    let log = "time,event,id,password\n1,p,a,hunter2\n";
    let link = soloist(
        "link -e 'F p' --warmup partial --case id --at end --base https://example.org/play/ -",
        log,
    )
    .out;
    let snapshot = Snapshot::from_link(&link).unwrap();
    assert!(
        link.starts_with("https://example.org/play/#v1.") && !snapshot.trace.contains("hunter2")
    );
    assert_eq!((snapshot.properties.as_str(), snapshot.options.warmup), ("F p", Warmup::Partial));
    assert_eq!((snapshot.case_field.as_deref(), snapshot.at.as_deref()), (Some("id"), Some("end")));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(soloist(&format!("completions {shell}"), "").out.contains("max-violations"));
    }
}

#[test]
fn a_link_says_which_fields_it_leaves_out_and_can_keep_them() {
    let link = |flag| {
        soloist(&format!("link -e 'F request(status = 401)' {flag} examples/logs/access.log"), "")
    };
    let trace = |link: &str| Snapshot::from_link(link).unwrap().trace;
    let (lean, whole) = (link(""), link("--all-fields"));
    assert!(lean.err.contains("leaves out") && lean.err.contains("client"), "{}", lean.err);
    assert!(!trace(&lean.out).contains("203.0.113.9") && trace(&whole.out).contains("203.0.113.9"));
    assert!(!whole.err.contains("leaves out"));
    // A record's other names are no data, so they stay.
    assert!(trace(&lean.out).contains("POST"));
}
