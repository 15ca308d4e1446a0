//! Runs the examples in the docs and in `--help`.
//!
//! In a `console` block, each `$ soloist …` must print the lines after it, standard error first;
//! `…` stands for any lines. Each paragraph of a `soloist` block must parse as properties, and a
//! `trace` block as a trace.

use std::fs;

use soloist_core::{PropertyFile, Trace};

use crate::run::{root, soloist};

/// The text of each block in this language.
fn blocks(language: &str) -> Vec<String> {
    let folders = ["docs", "docs/logs"].map(|folder| fs::read_dir(root().join(folder)).unwrap());
    let pages = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    let pages = pages
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root().join("README.md")]);
    let text: String = pages.map(|path| fs::read_to_string(path).unwrap()).collect();
    let opening = format!("{language}\n");
    let blocks: Vec<_> = text
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(&opening))
        .map(str::to_owned)
        .collect();
    assert!(!blocks.is_empty(), "{language}");
    blocks
}

fn fits(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((first, rest)) if first.trim() == "…" => {
            (0..=actual.len()).any(|skipped| fits(rest, &actual[skipped..]))
        }
        Some((first, rest)) => {
            actual.first().is_some_and(|line| line.trim_end() == first.trim_end())
                && fits(rest, &actual[1..])
        }
    }
}

#[test]
fn commands_in_the_docs_print_what_the_docs_show() {
    let mut wrong = String::new();
    for block in blocks("console") {
        for example in format!("\n{}", block.replace("\\\n", "")).split("\n$ ").skip(1) {
            let mut lines = example.trim_end().lines();
            let command = lines.next().unwrap();
            let output = soloist(command.strip_prefix("soloist ").expect(command), "");
            let printed = output.err + &output.out;
            if !fits(&lines.collect::<Vec<_>>(), &printed.trim_end().lines().collect::<Vec<_>>()) {
                wrong += &format!("$ {command}\n{printed}\n");
            }
        }
    }
    assert!(wrong.is_empty(), "these print something else:\n{wrong}");
}

#[test]
fn formulas_and_traces_in_the_docs_parse() {
    for text in blocks("soloist").iter().flat_map(|block| block.split("\n\n")) {
        PropertyFile::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    }
    for text in blocks("trace") {
        Trace::parse(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
    }
}

#[test]
fn every_command_has_an_example_in_its_help_that_runs() {
    let overview = soloist("--help", "").out;
    let listed = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    let commands: Vec<_> = listed.filter(|&command| command != "help").collect();
    assert!(commands.len() >= 10);
    for command in commands {
        let help = soloist(&format!("{command} --help"), "").out;
        let examples: Vec<_> =
            help.lines().filter_map(|line| line.strip_prefix("  soloist ")).collect();
        assert!(!examples.is_empty(), "{command}");
        for example in examples.into_iter().filter(|_| command != "serve") {
            let without_redirection = if command == "generate" {
                example.split(['|', '>']).next().unwrap()
            } else {
                example
            };
            let output = soloist(without_redirection, "");
            assert!(output.code < 2, "{example}: {output:?}");
        }
    }
}
