//! Any text gives an error that points into it, or formulas that print and read back the same.
#![no_main]

use soloist_core::syntax::{PropertyFile, highlight, parse};
use soloist_core::{english, math};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for (span, _) in highlight(text) {
        assert!(text.get(span.start..span.end).is_some());
    }
    match PropertyFile::parse(text) {
        Err(error) => assert!(error.span.is_none_or(|at| text.get(at.start..at.end).is_some())),
        Ok(file) => {
            for formula in file.properties.iter().map(|property| &property.formula) {
                let printed = formula.to_string();
                assert_eq!(parse(&printed).as_ref(), Ok(formula), "{printed}");
                assert!(!english::english(formula, Default::default()).is_empty());
                assert!(!math::typeset(formula).latex().is_empty());
            }
        }
    }
});
