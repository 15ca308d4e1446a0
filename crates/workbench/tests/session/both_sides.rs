//! The two sides of a comparison in one text.

use soloist_core::Until;
use soloist_core::syntax::PropertyFile;
use soloist_workbench::both_sides::{join, own_side};

fn joined(own: &str, other: &str) -> PropertyFile {
    PropertyFile::parse(&join(own, other).unwrap()).unwrap()
}

fn titles(file: &PropertyFile) -> Vec<String> {
    file.properties.iter().map(|property| property.title()).collect()
}

#[test]
fn the_own_side_comes_back_as_it_was_typed() {
    for own in ["G  p", "G p\n", "F q # a comment"] {
        assert_eq!(own_side(&join(own, "F p").unwrap()), Some(own));
        assert_eq!(titles(&joined(own, "F p"))[1], "other");
        assert_eq!(own_side(own), None);
    }
}

#[test]
fn the_other_side_is_found_without_the_empty_line() {
    let edited = join("G p", "F p").unwrap().replace("\n\n", "\n");
    assert_eq!(own_side(&edited), Some("G p\n"));
}

#[test]
fn names_that_clash_are_told_apart() {
    let file = joined("property A: p\nproperty other: q", "r\nproperty A: s\nproperty \"b c\": t");
    assert_eq!(titles(&file), ["A", "other", "other_other", "other_A", "b c"]);
}

#[test]
fn an_option_that_both_sides_have_is_set_once() {
    let inclusive = "option until = inclusive\np U q";
    assert_eq!(joined(inclusive, inclusive).settings.until, Some(Until::Inclusive));
}
