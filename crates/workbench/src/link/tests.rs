use super::*;
use soloist_core::{Options, Warmup};

/// Links that people may have kept. Never change or remove one.
const VERSION_1: &str = "#v1.mB8sNU1PXWqDQBC-yjBPChY0araRJgT60JfeIIYy1Wm7sK6yjpUQcq1eoBfrCJX27fuZ-eabKw6hHziI5RGrlVzg2XZWKniKanT9O3x_1Qh3B3g8ZWl3jmYrH22gOYaHPeQxJiiBGtaA4wZWMwqThz2YuPbHEv5y_um62A9ie6-3rzhT6KZhaUHah5y63A1ywUrCxLcESdRk36rR0Mgvb5Zdq5IG_kpKjML1DayyBD_JTctzJyTv8axd6VXntLEfHQnr_Cisd3MF7LgRXkKz-6LYmqJITW7SXVlm26zE2w8";

fn every_field() -> Snapshot {
    Snapshot {
        properties: "property Limit: G(\"log ö\" -> C[10m](withdraw) <= 3)".into(),
        trace: "@2 withdraw(run = 7)\n@5 \"log ö\"(run = 7)\n".into(),
        options: Options { warmup: Warmup::Partial, empty: true },
        at: Some("end".into()),
        case_field: Some("run".into()),
        case: Some("7".into()),
        property: 1,
        values: vec!["ann".into()],
        tab: Tab::Translate,
        step: 3,
        selected: Some("18446744073709551615".into()),
        ..Snapshot::default()
    }
}

fn fragment_of(content: &[u8]) -> String {
    let bytes = [&crc32(content).to_le_bytes()[..], &compress_to_vec(content, 1)].concat();
    format!("v1.{}", URL_SAFE_NO_PAD.encode(bytes))
}

fn opened(link: &str) -> Result<Snapshot> {
    Work::from_link(link).map(|work| work.snapshot)
}

fn cause_of(link: &str) -> String {
    Work::from_link(link).unwrap_err().cause
}

#[test]
fn a_link_holds_every_field() {
    let link = Work::from(every_field()).to_link("http://localhost/sub/#old").unwrap();
    assert!(link.starts_with("http://localhost/sub/#v1."));
    assert_eq!(opened(&link).unwrap(), every_field());
}

#[test]
fn version_1_opens() {
    assert_eq!(opened(VERSION_1).unwrap(), every_field());
}

#[test]
fn missing_fields_take_their_defaults_and_unknown_ones_are_passed_over() {
    let link = fragment_of(br#"{"properties": "p", "later": [1]}"#);
    assert_eq!(opened(&link).unwrap(), Snapshot::new("p", ""));
}

#[test]
fn a_cut_or_changed_link_never_opens_as_other_work() {
    for end in 0..VERSION_1.len() {
        let mut changed = VERSION_1.to_owned();
        changed.replace_range(end..=end, if &VERSION_1[end..=end] == "A" { "B" } else { "A" });
        for link in [&VERSION_1[..end], &changed] {
            match opened(link) {
                // The last bits of a deflate stream are padding.
                Ok(snapshot) => assert_eq!(snapshot, every_field()),
                Err(error) => assert_eq!(error.cause, "the link is damaged"),
            }
        }
    }
    assert_eq!(cause_of(&fragment_of(b"not JSON")), "the link is damaged");
}

#[test]
fn a_later_version_says_so() {
    assert_eq!(cause_of("#v3.AAAA"), "the link is from a newer soloist");
}

#[test]
fn inflation_is_bounded() {
    let bomb = fragment_of(&vec![b' '; MAX_CONTENT + 1]);
    assert!(bomb.len() < MAX_LENGTH);
    assert_eq!(cause_of(&bomb), "the link is too large to open");
    assert_eq!(cause_of(&"A".repeat(MAX_LENGTH + 1)), "the link is too large to open");
}

#[test]
fn a_trace_that_would_not_open_makes_no_link() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: String = (0..120_000).map(|_| random.alphanumeric()).collect();
    for trace in [noise, " ".repeat(MAX_CONTENT)] {
        let error = Work::from(Snapshot::new("p", trace)).to_link("").unwrap_err();
        assert_eq!(error.cause, "the trace is too large for a link");
    }
}

#[test]
fn setting_options_rewrites_their_lines_only() {
    let text = "option warmup = partial # option empty = false\noption empty = false\nG(warmup)";
    let mut snapshot = Snapshot::new(text, "");
    snapshot.set_options(Options { warmup: Warmup::True, empty: true });
    assert_eq!(
        snapshot.properties,
        "option warmup = true # option empty = false\noption empty = true\nG(warmup)"
    );
}

#[test]
fn a_link_survives_what_a_message_puts_after_it() {
    for after in [".", ").", ",", "]", ">", "%3E", "%22.", "”", "_", "__", "--", "_.", "?!", " and"]
    {
        assert_eq!(opened(&format!("{VERSION_1}{after}")).unwrap(), every_field(), "{after}");
    }
}

#[test]
fn a_log_and_a_lesson_take_version_2() {
    let content = r#"{
        "snapshot": {"row": {"counter": 1}, "zoom": {"first": 2.5, "slots": 8.0}, "hidden": ["omega"],
            "question": {"kind": "implies", "other": "F q", "bound": "1h", "no_repeats": true}},
        "log": {"id": "log-1", "name": "a.csv", "settings": {"case": "order"},
            "expected": {"bytes": 9, "checksum": 7}},
        "lesson": {"id": "count", "answers": ["3"]}
    }"#;
    let work = Work::from_link(&fragment_of(content.as_bytes()).replace("v1.", "v2.")).unwrap();
    let (log, lesson) = (work.log.as_ref().unwrap(), work.lesson.as_ref().unwrap());
    assert_eq!((log.settings.case.as_deref(), log.expected.unwrap().bytes), (Some("order"), 9));
    assert_eq!((lesson.id.as_str(), work.snapshot.question.kind), ("count", QuestionKind::Implies));
    let link = work.to_link("").unwrap();
    assert!(link.starts_with("#v2."));
    assert_eq!(Work::from_link(&link).unwrap(), work);
}
