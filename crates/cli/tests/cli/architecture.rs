//! Arrows point one way inside a crate too. Between crates, Cargo sees to that.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::run::root;

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// All the code of a module, without its comments.
fn code(module: &Path) -> String {
    if module.is_dir() {
        return entries(module).map(|inner| code(&inner)).collect();
    }
    let text = fs::read_to_string(module).unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The first name of each path that starts with `crate::`.
fn imports(code: &str) -> BTreeSet<String> {
    let name = |path: &str| {
        path.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect()
    };
    let mut names = BTreeSet::new();
    for path in code.split("crate::").skip(1) {
        match path.strip_prefix('{').and_then(|group| group.split(';').next()) {
            Some(group) => names.extend(group.split(',').map(name)),
            None => names.extend([name(path)]),
        }
    }
    names
}

/// The modules in or above a circle: those left after taking away all that import none of the rest.
fn tangled(mut modules: BTreeMap<String, BTreeSet<String>>) -> Vec<String> {
    loop {
        let left: Vec<_> = modules.keys().cloned().collect();
        modules.retain(|own, imports| {
            imports.iter().any(|other| other != own && left.contains(other))
        });
        if modules.len() == left.len() {
            return left;
        }
    }
}

#[test]
fn no_modules_of_a_crate_import_each_other_in_a_circle() {
    for package in entries(&root().join("crates")).chain([root().join("web")]) {
        let module = |path: PathBuf| {
            (path.file_stem().unwrap().to_str().unwrap().to_owned(), imports(&code(&path)))
        };
        let modules = entries(&package.join("src")).map(module).collect();
        assert_eq!(tangled(modules), [""; 0], "{}", package.display());
    }
}

#[test]
fn a_circle_is_found() {
    let modules =
        [("a", "use crate::b::B;"), ("b", "use crate::{c, a::A};"), ("c", "use crate::c::C;")];
    assert_eq!(
        tangled(modules.map(|(name, code)| (name.to_owned(), imports(code))).into()),
        ["a", "b"]
    );
}
