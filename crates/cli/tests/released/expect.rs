//! Assertions that leave a later release room to add.

use serde_json::Value;

use crate::run::{Output, soloist};

/// In expected JSON, any string but the empty one.
pub const TEXT: &str = "<text>";
/// In expected JSON, any whole number.
pub const COUNT: &str = "<count>";
/// In expected JSON, any number.
pub const NUMBER: &str = "<number>";

/// Runs the binary, which must exit with `code`.
#[track_caller]
pub fn exits(code: i32, arguments: &str, input: &str) -> Output {
    let output = soloist(arguments, input);
    assert_eq!(output.code, code, "soloist {arguments}: {output:?}");
    assert!(code != 2 || !output.err.is_empty(), "soloist {arguments} does not say what is wrong");
    output
}

/// `actual` is `expected`, except that its objects may have more fields.
#[track_caller]
pub fn assert_has(actual: &Value, expected: Value) {
    if let Some(path) = first_difference(actual, &expected) {
        panic!("at `{path}`, expected {expected:#}\nbut found {actual:#}");
    }
}

fn first_difference(actual: &Value, expected: &Value) -> Option<String> {
    let below = |key: String, actual: Option<&Value>, expected| {
        let rest = actual.map_or(Some(String::new()), |it| first_difference(it, expected));
        rest.map(|rest| format!("/{key}{rest}"))
    };
    let fits = match (actual, expected) {
        (Value::Object(actual), Value::Object(expected)) => {
            return expected.iter().find_map(|(key, it)| below(key.clone(), actual.get(key), it));
        }
        (Value::Array(actual), Value::Array(expected)) if actual.len() == expected.len() => {
            let mut items = expected.iter().enumerate();
            return items.find_map(|(index, it)| below(index.to_string(), actual.get(index), it));
        }
        _ if expected == TEXT => actual.as_str().is_some_and(|text| !text.is_empty()),
        _ if expected == COUNT => actual.is_u64(),
        _ if expected == NUMBER => actual.is_number(),
        _ => actual == expected,
    };
    (!fits).then(String::new)
}
