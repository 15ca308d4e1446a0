//! What leaves the page as text.

use serde_json::{Value, json};
use soloist_core::smt::Encoding;
use soloist_figure::View;
use soloist_workbench::protocol::{Export, Query};

use crate::page::{Page, at};

fn page() -> Page {
    Page::new("C[5](p) < 3", "@2 p @5 p")
}

fn export(format: Export) -> String {
    page().ask(Query::Export(format, View::default()))
}

#[test]
fn the_csv_has_a_line_for_each_tick() {
    assert_eq!(
        export(Export::Csv),
        "time,e,c_p\n0,false,0\n1,false,0\n2,true,0\n3,false,1\n4,false,1\n5,true,1\n6,false,2\n"
    );
}

#[test]
fn a_table_past_the_limit_is_refused() {
    let mut page = Page::new("C[5](p) < 3", "@2 p @2000000 p");
    let refusal = page.try_ask::<String>(Query::Export(Export::Csv, View::default())).unwrap_err();
    assert_eq!(refusal.cause, "the table has more than 5,000,000 cells");
}

#[test]
fn a_figure_that_was_never_on_show_still_has_a_width() {
    let sized = |format| Query::Export(format, View { width: 900, ..View::default() });
    let (svg, tikz) = (export(Export::Svg), export(Export::Tikz));
    assert!(svg.starts_with("<svg") && tikz.ends_with("\\end{tikzpicture}}}\n"));
    assert_eq!(svg, page().ask::<String>(sized(Export::Svg)));
    assert_eq!(tikz, page().ask::<String>(sized(Export::Tikz)));
}

#[test]
fn the_translation_is_saved_as_latex_and_as_smtlib() {
    assert!(export(Export::Latex).contains(r"\mathsf{Y}^{4}"));
    assert!(export(Export::Smtlib).contains("(check-sat)"));
}

#[test]
fn z3_is_asked_for_the_counters_around_the_selection() {
    let mut page = Page::new("C[5](p) < 3", "@2 p @700 p");
    let body: String = page.ask(Query::CheckRequest(at("700"), Encoding::Auto));
    let request: Value = serde_json::from_str(&body).unwrap();
    assert_eq!(request["properties"], "C[5](p) < 3");
    assert_eq!(request["trace"], "@2 p\n@700 p\n");
    assert_eq!(request["table"], json!({"from": 200, "to": 1200}));
}
