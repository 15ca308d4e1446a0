//! The slides of the Translate tab.

use soloist_core::Warmup;
use soloist_core::translate::Stage;
use soloist_workbench::protocol::{Content, Query, Rewriting, Slide, StripCell};

use crate::page::Page;

const TRACE: &str = "@2 p @4 x @5 q @6 x @7 x x @9 p @10 x(id = 1) @13 x @14 q @15 x @17 p @19 q";
const FORMULAS: [&str; 9] = [
    "!(q -> C[5](p) < 3)",
    "G(p -> F[0,4] q) & H(q -> P[1,3] p)",
    "(p <-> x) W q",
    "!(x U[1,6] q) | x S p | X[1,2] x",
    "G(q -> A[7,3](x) >= 1 | !(M[7,3](x) = 2))",
    "G(D[8](p, q) < 5)",
    "F(D[6](x, q) >= 2 & C[4](x & P p) > 1)",
    "forall i: F x(id = i)",
    "G(C[6](x) <= 2 * C[6](p))",
];

fn slides(page: &mut Page) -> Vec<Slide> {
    let outline = page.ask::<Slide>(Query::Step(0)).outline;
    outline.iter().map(|name| page.ask(Query::Step(name.index))).collect()
}

fn rewritings(page: &mut Page) -> Vec<Rewriting> {
    let rewriting = |slide: Slide| match slide.content {
        Content::Step(rewriting) => Some(*rewriting),
        _ => None,
    };
    slides(page).into_iter().filter_map(rewriting).collect()
}

fn result(page: &mut Page) -> String {
    match slides(page).into_iter().nth_back(1).unwrap().content {
        Content::Result { listing, .. } => listing.formula.to_string(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_slides_run_from_the_formula_through_each_rule_to_the_script() {
    let mut page = Page::new("C[5](p) < 3", "@2 p @5 p");
    let first: Slide = page.ask(Query::Step(0));
    assert!(matches!(first.content, Content::Start { tick: None, omitted: 0, .. }));
    assert!(first.outline.iter().any(|name| name.title.starts_with("A2")));
    let last: Slide = page.ask(Query::Step(999));
    assert_eq!(last.shown, first.outline.len() - 1);
    let Content::Smtlib { script, .. } = last.content else { panic!("{last:?}") };
    assert!(script.unwrap().text.contains("(check-sat)"));
}

#[test]
fn each_step_starts_from_the_whole_formula_that_the_last_one_left() {
    for formula in FORMULAS {
        let steps = rewritings(&mut Page::new(formula, TRACE));
        for pair in steps.windows(2) {
            let (left, taken_up) = (&pair[0].whole[1], &pair[1].whole[0]);
            // ρ is put around the formula where its rules begin.
            let is_first_rho =
                pair[0].steps[0].stage() != Stage::Rho && pair[1].steps[0].stage() == Stage::Rho;
            let left = if is_first_rho { format!("ρ({left})") } else { left.to_string() };
            assert_eq!(left, taken_up.to_string(), "{formula}");
        }
        assert!(!steps.last().unwrap().whole[1].to_string().contains('ρ'), "{formula}");
    }
}

#[test]
fn the_two_sides_of_a_rule_agree_on_the_trace() {
    for formula in FORMULAS {
        for warmup in [Warmup::False, Warmup::True, Warmup::Partial] {
            let mut page = Page::new(formula, TRACE);
            page.work.snapshot.options.warmup = warmup;
            let mut steps = rewritings(&mut page);
            steps.retain(|step| step.steps[0].stage() == Stage::Rho);
            assert!(!steps.is_empty());
            for Rewriting { strip, steps, .. } in steps {
                let [source, result] = &strip.rows[..] else { panic!("{formula}: {steps:?}") };
                assert_eq!(source.1, result.1, "{formula}: {}", source.0);
            }
        }
    }
}

#[test]
fn the_axioms_fill_in_each_cell_of_the_table_once() {
    for formula in ["C[5](x) < 3", "D[8](p, q) < 5", "D[6](x, q) < 2"] {
        let mut page = Page::new(formula, TRACE);
        let mut filled = Vec::new();
        for (counter, cells) in rewritings(&mut page).into_iter().flat_map(|step| step.strip.rows) {
            for (column, cell) in cells.into_iter().enumerate() {
                if let StripCell::New(value) = cell {
                    filled.push((counter.to_string(), column, value));
                }
            }
        }
        let whole = slides(&mut page).into_iter().nth_back(1).unwrap().content;
        let Content::Result { strip, .. } = whole else { panic!("{whole:?}") };
        let mut all = Vec::new();
        for (counter, cells) in strip.rows {
            for (column, cell) in cells.into_iter().enumerate() {
                if let StripCell::Earlier(value) = cell {
                    all.push((counter.to_string(), column, value));
                }
            }
        }
        filled.sort();
        all.sort();
        assert!(all.len() > 20);
        assert_eq!(filled, all, "{formula}");
    }
}

#[test]
fn routine_steps_are_folded_and_steps_are_named_by_what_they_act_on() {
    let slide: Slide = Page::new("p & (q | x & C[5](p) < 3)", TRACE).ask(Query::Step(0));
    let names = slide.outline.iter().filter(|name| name.stage == Some(Stage::Rho));
    let names: Vec<_> =
        names.map(|name| format!("{} {}", name.title, name.subject.as_ref().unwrap())).collect();
    assert_eq!(names, ["6 routine steps p ∧ (q ∨ …)", "ρ of a count ℭ^5_{<3}(p)"]);
}

#[test]
fn the_slides_follow_the_formula_and_the_options() {
    let mut page = Page::new("C[5](p) < 3", "@2 p @5 p");
    assert_eq!(result(&mut page), "t ≥ 5 ∧ X(c_p) − Y^4(c_p) < 3");
    page.work.snapshot.properties = "C[4](p) < 2".into();
    assert_eq!(result(&mut page), "t ≥ 4 ∧ X(c_p) − Y^3(c_p) < 2");
    page.work.snapshot.options.warmup = Warmup::True;
    assert_eq!(result(&mut page), "t < 4 ∨ X(c_p) − Y^3(c_p) < 2");
}
