//! The SMT-LIB text, read by Z3's own parser.

use soloist_core::Options;
use soloist_core::smt::{Encoding, smtlib};
use soloist_core::syntax::{parse, quote};
use soloist_testkit::random::{Features, cases};
use soloist_testkit::{Case, naive};
use z3::{SatResult, Solver};

use crate::scaled;

/// Z3 keeps no assertion of a script that it cannot read, so the count shows that it could.
fn is_satisfiable(script: &str) -> bool {
    let solver = Solver::new();
    solver.from_string(script);
    let written = script.lines().filter(|line| line.starts_with("(assert")).count();
    assert_eq!(solver.get_assertions().len(), written, "{script}");
    match solver.check() {
        SatResult::Unknown => panic!("no answer for\n{script}"),
        answer => answer == SatResult::Sat,
    }
}

#[test]
fn a_script_is_unsatisfiable_exactly_when_the_property_holds() {
    let settings = [
        (Features::Paper, Encoding::Ltl),
        (Features::Data, Encoding::Dense),
        (Features::Data, Encoding::Sparse),
    ];
    for (features, encoding) in settings {
        for case in cases(7, features, scaled(20)) {
            let problem = case.problem();
            let script = smtlib(&problem, encoding).unwrap();
            assert_eq!(is_satisfiable(&script), !naive::holds(&problem, problem.at()), "{case}");
        }
    }
}

#[test]
fn event_names_stay_text() {
    let names = [
        "e",
        "link",
        "a b",
        "a_b",
        "1",
        "|",
        "\\",
        "x\n(assert false)",
        "x\r(exit)",
        "\0",
        "é",
        "c_e",
    ];
    for (absent, holds) in [(None, true), (Some(3), false)] {
        let present = names.iter().enumerate().filter(|(index, _)| Some(*index) != absent);
        let trace: Vec<_> = present.map(|(_, name)| quote(name)).collect();
        let parts = names.map(|name| format!("{0} & C[1]({0}) = 1", quote(name)));
        let case = Case::new(&parts.join(" & "), &format!("@1 {}", trace.join(" ")), 1);
        let script = smtlib(&case.problem(), Encoding::Dense).unwrap();
        assert!(script.lines().all(|line| line.starts_with(';') || line.is_ascii()));
        assert!(!script.contains(['\r', '\0']) && !script.contains("\n(assert false)"));
        assert_eq!(is_satisfiable(&script), !holds);
    }
}

#[test]
fn the_solver_gets_the_trace_and_the_axioms_and_no_counter_values() {
    let case = Case::new("C[5](p) < 3", "@2 p\n@5 p", 5);
    let script = smtlib(&case.problem(), Encoding::Dense).unwrap();
    for line in [
        "(assert (not e@1))",
        "(assert p@5)",
        "(assert (= c_p@0 0))",
        "(assert (=> (and e@2 p@2) (= c_p@3 (+ c_p@2 1))))",
        "(assert (not (< (- c_p@6 c_p@1) 3)))",
    ] {
        assert!(script.contains(line), "{line} is not in\n{script}");
    }
}

#[test]
fn without_a_trace_the_script_asks_for_one() {
    let script = |bound| {
        soloist_search::smtlib(&parse("C[4](p) > 3").unwrap(), Options::default().into(), bound)
    };
    assert!(is_satisfiable(&script("9").unwrap()), "an instant may have an event four times");
    let script = |bound| {
        soloist_search::smtlib(&parse("F(C[4](p) > 3)").unwrap(), Options::default().into(), bound)
    };
    assert!(is_satisfiable(&script("4").unwrap()) && !is_satisfiable(&script("3").unwrap()));
}
