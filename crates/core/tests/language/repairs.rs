//! Each repair's example, on the rules as the paper prints them.

use soloist_core::Time;
use soloist_core::translate::{Rule, Setting, Stage, translate};
use soloist_testkit::printed::{EmptyAverage, Printed, Says};
use soloist_testkit::{Case, conformance, naive};

fn as_printed(case: &Case, empty: EmptyAverage) -> Says {
    let problem = case.problem();
    Printed { trace: problem.trace(), empty }.says(problem.formula(), case.at.into())
}

/// Without this, an evaluator that was always wrong would pass the next test.
#[test]
fn the_printed_rules_are_right_where_no_repair_applies() {
    let trace = conformance::paper_table().0.trace;
    let mut verdicts = Vec::new();
    for measure in ["C[11](x)", "M[14,4](x)", "D[14](p, q)"] {
        for comparison in ["< 3", "> 2", "<= 4", ">= 5"] {
            for at in 14..=19 {
                let case = Case::new(&format!("{measure} {comparison}"), &trace, at);
                let holds = naive::holds(&case.problem(), Time(at));
                assert_eq!(
                    as_printed(&case, EmptyAverage::AsInTheRule),
                    Says::Just(holds),
                    "{case}"
                );
                verdicts.push(holds);
            }
        }
    }
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
}

#[test]
fn each_repair_has_an_example_that_the_printed_rule_gets_wrong() {
    for &rule in Rule::ALL {
        assert_eq!(rule.counterexample().is_some(), rule.stage() == Stage::Repairs);
        let Some(example) = rule.counterexample() else { continue };
        let case = Case::new(example.formula, example.trace, example.at);
        let problem = case.problem();
        assert_eq!(naive::holds(&problem, Time(case.at)), example.holds, "{rule:?}");
        let steps =
            translate(&[problem.formula()], &Setting::of(&problem).with_steps()).unwrap().steps;
        assert!(steps.shown.iter().any(|step| step.rule == rule), "{rule:?}");

        let (reading, expected) = match rule {
            Rule::EmptyAverage => (EmptyAverage::AsInTheProse, Says::Just(!example.holds)),
            Rule::SpanningPair => (EmptyAverage::AsInTheRule, Says::Either),
            Rule::MaximumTail => (EmptyAverage::AsInTheRule, Says::Nothing),
            _ => (EmptyAverage::AsInTheRule, Says::Just(!example.holds)),
        };
        assert_eq!(as_printed(&case, reading), expected, "{rule:?}");
    }
}
