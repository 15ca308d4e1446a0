//! The slides of the Translate tab.

use soloist_workbench::protocol::{Content, Query, Slide};

use crate::page::Page;

fn result(page: &mut Page) -> String {
    let last = page.ask::<Slide>(Query::Step(0)).last_index();
    match page.ask::<Slide>(Query::Step(last - 1)).content {
        Content::Result { listing, .. } => listing.formula.to_string(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_slides_run_from_the_formula_through_each_rule_to_the_script() {
    let mut page = Page::new("C[5](p) < 3", "@2 p @5 p");
    let first: Slide = page.ask(Query::Step(0));
    assert!(matches!(first.content, Content::Start { tick: None, omitted: 0, .. }));
    assert!(first.rules.iter().any(|rule| rule.label() == "A2"));
    for (step, rule) in first.rules.iter().enumerate() {
        let slide: Slide = page.ask(Query::Step(step + 1));
        assert!(matches!(slide.content, Content::Step(own) if own.rule == *rule));
    }
    let last: Slide = page.ask(Query::Step(999));
    assert_eq!(last.index, first.last_index());
    let Content::Smtlib { script, .. } = last.content else { panic!("{last:?}") };
    assert!(script.unwrap().text.contains("(check-sat)"));
}

#[test]
fn the_slides_follow_the_formula_and_the_options() {
    let mut page = Page::new("C[5](p) < 3", "@2 p @5 p");
    assert_eq!(result(&mut page), "t ≥ 5 ∧ X(c_p) − Y^4(c_p) < 3");
    page.work.snapshot.properties = "C[4](p) < 2".into();
    assert_eq!(result(&mut page), "t ≥ 4 ∧ X(c_p) − Y^3(c_p) < 2");
    page.work.snapshot.options.warmup = soloist_core::Warmup::True;
    assert_eq!(result(&mut page), "t < 4 ∨ X(c_p) − Y^3(c_p) < 2");
}
