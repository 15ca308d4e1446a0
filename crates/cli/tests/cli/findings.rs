//! `suggest`, and `check --format html`.

use crate::run::{root, soloist};

#[test]
fn what_is_suggested_for_a_log_passes_on_it_without_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("suggested.soloist");
    for log in std::fs::read_dir(root().join("examples/logs")).unwrap() {
        let log = log.unwrap().path().display().to_string();
        let suggested = soloist(&format!("suggest '{log}'"), "");
        assert!(suggested.out.matches("\nproperty ").count() >= 2, "{suggested:?}");
        std::fs::write(&file, suggested.out).unwrap();
        let checked =
            soloist(&format!("check --deny-warnings -f '{}' '{log}'", file.display()), "");
        assert_eq!(checked.code, 0, "{checked:?}");
    }
}

#[test]
fn a_log_of_one_event_gets_no_empty_file() {
    let refused = soloist("suggest -", "@5 p\n");
    assert_eq!((refused.code, &*refused.out), (2, ""));
}

#[test]
fn the_page_has_the_table_a_figure_and_the_logs_own_lines() {
    let limit = "forall c: G(C[1m](request(client = c, status = 401)) <= 2)";
    let page = soloist(
        &format!("check --format html --open -e '{limit}' -e 'F GET' examples/logs/access.log"),
        "",
    );
    assert_eq!((page.code, page.out.matches("<svg ").count()), (1, 1));
    for part in [
        "<td>203.0.113.9<td>",
        ">holds</span>",
        "10:01:13 +0200] &quot;POST /login",
        "class=\"counts\"",
    ] {
        assert!(page.out.contains(part), "{part}");
    }
    assert!(
        !page.out.contains("src=") && !page.out.contains("<link") && !page.out.contains("<script")
    );
}

#[test]
fn a_logs_text_stays_text_in_the_page() {
    let log = "time,event,order\n1,<script>,<img src=x>\n9,<b>,<img src=x>\n";
    let page =
        soloist("check --format html --case order -e 'G(\"<script>\" -> F[0,2] \"<b>\")' -", log);
    assert!(page.out.contains("&lt;img src=x&gt;<td>1<td>6 late"), "{}", page.out);
    assert!(["<script", "<img", "<b>"].iter().all(|tag| !page.out.contains(tag)));
}
