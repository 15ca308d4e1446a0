//! The exports of every example, set by LaTeX on A4 paper.

use std::fs;
use std::process::Command;

use soloist_figure::View;
use soloist_workbench::Work;
use soloist_workbench::protocol::{Export, Query};

use super::{Sample, ask, examples, reference};

const PREAMBLE: &str = r"\documentclass[a4paper]{article}
\usepackage{amsmath,amssymb,tikz}
\begin{document}
";

/// Each property of each example and of each sample in the reference.
fn works() -> impl Iterator<Item = Work> {
    let all = examples::all().map(examples::Example::work);
    all.chain(reference::samples().map(Sample::work)).flat_map(|work| {
        let count = work.snapshot.properties.matches("property ").count().max(1);
        (0..count).map(move |property| {
            let mut work = work.clone();
            work.snapshot.property = property;
            work
        })
    })
}

#[test]
fn each_figure_and_translation_compiles_and_fits_the_page() {
    let mut document = PREAMBLE.to_owned();
    for work in works() {
        for export in [Export::Tikz, Export::Latex] {
            let query = Query::Export(export, View { width: 1000, ..View::default() });
            if let Ok(text) = ask::<String>(&work, "", &query) {
                document += &format!("{text}\n\n");
            } else {
                // Not every measure has a translation.
                assert_eq!(export, Export::Latex, "{}", work.snapshot.properties);
            }
        }
        document += "\\clearpage\n";
    }
    document += "\\end{document}\n";
    assert!(document.matches("\\begin{tikzpicture}").count() > examples::all().count());

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("all.tex"), &document).unwrap();
    let mut latex = Command::new("pdflatex");
    latex.args(["-interaction=nonstopmode", "-halt-on-error", "all.tex"]).current_dir(&folder);
    let output = latex.output().expect("`scripts/setup test` installs pdflatex");
    let log = fs::read(folder.path().join("all.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    assert!(output.status.success(), "{log}");
    let is_fault =
        |line: &&str| line.starts_with("Overfull") || line.starts_with("Missing character");
    assert_eq!(log.lines().filter(is_fault).collect::<Vec<_>>(), Vec::<&str>::new());
}
