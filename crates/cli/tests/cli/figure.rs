//! `figure`.

use crate::run::soloist;

const COUNT: &str = "figure -e 'C[11](x) > 1' --at 16 examples/paper.trace";

#[test]
fn an_svg_carries_the_shapes_of_its_letters() {
    let svg = soloist(COUNT, "");
    assert_eq!((svg.code, &*svg.err), (0, ""));
    assert!(svg.out.starts_with("<svg xmlns") && svg.out.contains(">19</text>"));
    assert!(svg.out.contains("<defs>") && svg.out.contains("<use "));
}

#[test]
fn rows_can_be_left_out() {
    let tikz = |flags| soloist(&format!("{COUNT} --format tikz {flags}"), "").out;
    let (whole, less) = (tikz(""), tikz("--hide omega,counters"));
    assert!(whole.contains(r"\begin{tikzpicture}") && whole.contains("$c_"), "{whole}");
    assert!(less.contains(r"\mathfrak{C}") && !less.contains("$c_"), "{less}");
}

#[test]
fn it_says_which_property_and_case_it_draws() {
    let log = "time,event,order\n1,req,a\n2,req,b\n3,resp,a\n9,resp,b\n";
    let figure = |flags| {
        soloist(
            &format!("figure -e 'F req' -e 'G(req -> F[0,4] resp)' --case order {flags} -"),
            log,
        )
    };
    let notes = figure("").err;
    assert!(notes.contains("figure of G(req") && notes.contains("the case b"), "{notes}");
    assert!(figure("--show-case a").err.contains("the case a"));
    for (flags, cause) in [
        ("--show-case z", "no case `z`"),
        ("--property Other", "no property `Other`"),
        ("--select 99", "the figure ends at"),
    ] {
        let refused = figure(flags);
        assert!(refused.code == 2 && refused.err.contains(cause), "{refused:?}");
    }
}

#[test]
fn it_says_when_a_part_of_the_trace_is_left_out() {
    let trace: String = (0..500).map(|time| format!("@{time} p\n")).collect();
    let drawn = soloist("figure -e 'G p' --select 300 -", &trace);
    assert!(drawn.err.contains("the figure shows the times from"), "{}", drawn.err);
    assert!(drawn.out.contains(">300</text>"));
}
