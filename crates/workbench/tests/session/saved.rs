//! The work as browsers keep it, under `soloist.work.v1` and `soloist.shelf.v1`.

use serde_json::{Value, json};
use soloist_workbench::Work;
use soloist_workbench::link::Tab;

const VERSION_1: &str = r#"{
    "snapshot": {
        "properties": "G p", "trace": "@1 p\n", "options": {"warmup": "partial", "empty": true},
        "at": "end", "case_field": null, "case": "b", "property": 1, "values": ["ann"],
        "tab": "translate", "step": 3, "selected": "7"
    },
    "log": {
        "id": "log-1", "name": "orders.csv",
        "settings": {
            "input_format": "csv", "time_column": "when", "event_column": null, "flag_columns": [],
            "case": "order", "one_trace": false, "unit": null, "dates": null, "time_format": null,
            "year": null, "decimal_mark": null, "delimiter": ";", "charset": null, "pattern": null,
            "skip_bad": true
        }
    }
}"#;

#[test]
fn version_1_is_read_whole_and_written_the_same() {
    let work: Work = serde_json::from_str(VERSION_1).unwrap();
    let written = serde_json::to_value(&work).unwrap();
    let mut expected: Value = serde_json::from_str(VERSION_1).unwrap();
    // The fields that were added since, which a page that does not know them passes over.
    expected["log"]["files"] = json!([]);
    expected["log"]["settings"]["zone"] = json!(null);
    expected["log"]["settings"]["extract"] = json!([]);
    expected["log"]["expected"] = json!(null);
    expected["lesson"] = json!(null);
    let place = &mut expected["snapshot"];
    (place["row"], place["zoom"], place["hidden"]) = (json!(null), json!(null), json!([]));
    place["question"] = json!({"kind": "satisfy", "other": "", "bound": "", "no_repeats": false});
    (place["presenting"], place["squeezed"]) = (json!(false), json!(false));
    assert_eq!(written, expected);
}

#[test]
fn the_input_leaves_out_only_the_place() {
    let mut work: Work = serde_json::from_str(VERSION_1).unwrap();
    let input = work.input();
    (work.snapshot.tab, work.snapshot.step, work.snapshot.selected) = (Tab::Explore, 0, None);
    assert_eq!(input, work);
}
