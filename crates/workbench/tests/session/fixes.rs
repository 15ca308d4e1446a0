//! What the page offers to write into the properties.

use soloist_core::syntax::with_fix;
use soloist_workbench::protocol::{Query, Standing};

use crate::page::{DEADLINE, Page, REQUESTS};

#[test]
fn a_second_reading_carries_the_fix_that_gives_the_other_verdict() {
    let mut page = Page::new(DEADLINE, "@1 req @3 resp @6 req");
    let fix = page.outcome().warnings.remove(0).fix.unwrap();
    page.work.snapshot.properties = with_fix(DEADLINE, &fix);
    assert_eq!(page.standing(), Standing::Undecided);
    assert!(page.outcome().warnings.is_empty());
}

#[test]
fn the_value_for_a_question_mark_is_put_in_its_place() {
    let mut page = Page::new("G(resp -> P[0,?] req)", REQUESTS);
    let (text, note): (String, String) = page.ask(Query::Fit);
    assert_eq!(text, "G(resp -> P[0,6] req)");
    assert_eq!(note, "The tightest value with no violation is 6. A tighter one is violated at 12.");
}

#[test]
fn the_value_is_found_under_the_options_of_the_controls() {
    let mut page = Page::new("G(C[6](req) <= ?)", REQUESTS);
    let refusal = page.try_ask::<(String, String)>(Query::Fit).unwrap_err();
    assert_eq!(refusal.cause, "whatever the value, the property is violated at 1");
    page.work.snapshot.options.warmup = soloist_core::Warmup::Partial;
    assert_eq!(page.ask::<(String, String)>(Query::Fit).0, "G(C[6](req) <= 2)");
}
