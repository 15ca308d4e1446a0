//! The translation's shape, its steps, and the repairs against the rules as printed.

use soloist_core::Time;
use soloist_core::counters::Table;
use soloist_core::translate::{Rule, Setting, Translation, translate};
use soloist_testkit::random::{self, Features};
use soloist_testkit::{Case, conformance};

fn translated(case: &Case) -> Translation {
    let problem = case.problem();
    translate(&[problem.formula()], &Setting::of(&problem).with_steps()).unwrap()
}

fn listing(formula: &str, trace: &str) -> String {
    let translation = translated(&Case::new(formula, trace, 0));
    translation.system.listing(translation.root()).text()
}

#[test]
fn a_count_translates_as_in_the_papers_example_with_its_guard() {
    let expected = "\
ρ      t ≥ 5 ∧ X(c_p) − Y^4(c_p) < 3
A1     c_p = 0
A2     G((e ∧ p) → X(c_p) = c_p + 1)
A3     G((¬e ∨ ¬p) → X(c_p) = c_p)
";
    assert_eq!(listing("C[5](p) < 3", "@2 p\n@5 p"), expected);
}

#[test]
fn temporal_operators_look_only_at_event_instants() {
    assert_eq!(listing("p U[1,4] e", "@0 p"), "ρ      (¬e ∨ p) U[1,4] (e ∧ \"e\")\n");
    assert_eq!(listing("!(p S q)", "@0 p"), "ρ      (e ∧ ¬p) T (¬e ∨ ¬q)\n");
}

#[test]
fn the_trace_decides_between_the_papers_counters_and_the_general_ones() {
    let names = |trace| {
        let system = translated(&Case::new("D[5](p, q) < 1 & D[9](p, q) > 0", trace, 0)).system;
        let axioms = system.axioms().map(|(rule, _)| rule.label().to_owned());
        system
            .counters
            .iter()
            .map(|counter| counter.name.clone())
            .chain(axioms)
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        names("@1 p\n@2 q\n@3 p q\n@4 p"),
        "g_p_q h_p_q s_p_q a_p_q b_p_q A4 A5 A6 A7 A8 A9"
    );
    for irregular in ["@1 q", "@1 p\n@2 p", "@1 p p", "@1 p\n@2 q p"] {
        assert_eq!(names(irregular), "g_p_q h_p_q s_p_q a_p_q r_p_q f_p_q A4 D1 D2");
    }
}

#[test]
fn counters_with_the_same_spelling_get_different_names() {
    let system = translated(&Case::new("D[5](a_b, c) < 1 & D[5](a, b_c) < 1", "@0 x", 0)).system;
    assert_eq!([&system.counters[0].name, &system.counters[5].name], ["g_a_b_c", "g_a_b_c'"]);
}

#[test]
fn nested_equivalences_grow_linearly() {
    let formula =
        (0..100).fold("C[5](p) < 3".to_owned(), |inner, index| format!("(q{index} <-> {inner})"));
    let translation = translated(&Case::new(&formula, "@0 p", 0));
    assert!(translation.system.size() < 1_000);
    assert_eq!(translation.system.counters.len(), 1);
    assert!(translation.system.listing(translation.root()).text().len() < 20_000);
}

#[test]
fn steps_go_stage_by_stage_from_the_outside_in() {
    let formula = "!(p -> A[7,3](p) < 2)";
    let steps = translated(&Case::new(formula, "@0 p p", 0)).steps.shown;
    let told: Vec<_> = steps
        .iter()
        .map(|step| format!("{:?}: {} ⟶ {}", step.rule, step.before, step.after))
        .collect();
    let expected = [
        "Implies: p → 𝔘^{7,3}_{<2}(p) ⟶ ¬p ∨ 𝔘^{7,3}_{<2}(p)",
        "DeMorgan: ¬(¬p ∨ 𝔘^{7,3}_{<2}(p)) ⟶ ¬¬p ∧ ¬𝔘^{7,3}_{<2}(p)",
        "DoubleNegation: ¬¬p ⟶ p",
        "FlipRelation: ¬𝔘^{7,3}_{<2}(p) ⟶ 𝔘^{7,3}_{≥2}(p)",
        "RhoConnective: ρ(p ∧ 𝔘^{7,3}_{≥2}(p)) ⟶ ρ(p) ∧ ρ(𝔘^{7,3}_{≥2}(p))",
        "RhoAtom: ρ(p) ⟶ p",
        "RhoAverage: ρ(𝔘^{7,3}_{≥2}(p)) ⟶ ρ(ℭ^6_{≥4}(p))",
        "RhoCount: ρ(ℭ^6_{≥4}(p)) ⟶ X(c_p) − Y^5(c_p) ≥ 4",
        "Negation: 𝔘^{7,3}_{≥2}(p) ⟶ t < 7 ∨ 𝔘^{7,3}_{≥2}(p)",
        "Guard: X(c_p) − Y^5(c_p) ≥ 4 ⟶ t < 7 ∨ X(c_p) − Y^5(c_p) ≥ 4",
        "RepeatedEvents: G((e ∧ p) → X(c_p) = c_p + 1) ⟶ G((e ∧ p) → X(c_p) = c_p + #p)",
        "A1: c_p ⟶ c_p = 0",
        "A2: c_p ⟶ G((e ∧ p) → X(c_p) = c_p + #p)",
        "A3: c_p ⟶ G((¬e ∨ ¬p) → X(c_p) = c_p)",
    ];
    assert_eq!(told, expected);
    assert_eq!(&formula[steps[7].span.start..steps[7].span.end], "A[7,3](p) < 2");
}

#[test]
fn every_rule_is_used_by_some_translation_and_states_its_equation() {
    let cases = random::cases(9, Features::Data, 300).chain(random::cases(9, Features::Paper, 100));
    let cases = cases.chain(random::cases(9, Features::Counters, 200));
    let used: std::collections::HashSet<_> =
        cases.flat_map(|case| translated(&case).steps.shown).map(|step| step.rule).collect();
    for &rule in Rule::ALL.iter().filter(|&&rule| rule != Rule::Source) {
        assert!(used.contains(&rule), "{rule:?}");
        assert!(!rule.equation().to_string().contains(['"', '\\', '$']), "{rule:?}");
    }
}

#[test]
fn the_arithmetic_is_that_of_the_papers_figure() {
    let (case, _) = conformance::paper_table();
    let translation = translated(&case);
    let (root, table) = (translation.root(), Table::new(translation.system, Time(19)).unwrap());
    let worked = |time, rule| {
        let lines = table.arithmetic(root, Time(time)).into_iter().filter(|line| line.rule == rule);
        let cells = |line: &soloist_core::counters::Arithmetic| {
            line.cells.iter().map(|cell| cell.time.0).collect::<Vec<_>>()
        };
        lines.map(|line| format!("{} {:?}", line.numbers, cells(&line))).collect::<Vec<_>>()
    };
    assert_eq!(worked(16, Rule::RhoCount), ["6 − 1 = 5 > 1 [17, 6]"]);
    assert_eq!(
        worked(18, Rule::RhoDistance).last().unwrap(),
        "8 − 3 < 5 · (2 − 0 − 1), that is, 5 < 5 [19, 5, 19, 5]"
    );
    assert_eq!(worked(3, Rule::RhoCount), [""; 0]);
}

#[test]
fn a_pooled_average_reads_the_cells_of_the_pairs_in_its_window() {
    let translation =
        translated(&Case::new("D[4](p, q by 1) < 5", "@0 p(a)\n@1 q(a)\n@5 p(b)\n@7 q(b)", 7));
    let (root, table) = (translation.root(), Table::new(translation.system, Time(7)).unwrap());
    let cells = table.arithmetic(root, Time(7)).pop().unwrap().cells;
    let mut names: Vec<_> =
        cells.iter().map(|cell| &table.system().counters[cell.counter].name).collect();
    names.dedup();
    assert_eq!(names.len(), 3);
    assert!(names.iter().all(|name| name.contains("\"b\"")), "{names:?}");
}
