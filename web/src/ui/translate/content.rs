//! What each kind of slide shows.

use soloist_core::cltl::Listing;
use soloist_core::math::Math;
use soloist_core::translate::{Counterexample, Stage};
use soloist_workbench::protocol::{Content, Rewriting, Script, Slide, SlideName, Strip};
use yew::prelude::*;

use super::solver::SolverAnswer;
use super::strip;
use crate::content::Sample;
use crate::state::Action;
use crate::ui::common::math::{Typeset, with_math};
use crate::ui::common::messages::error;
use crate::ui::common::page::Page;
use crate::ui::common::widgets::{button, prose};
use crate::wording::counted;

pub fn view(page: &Page, slide: &Slide) -> Html {
    let without_model =
        if slide.is_open { "there is no violation so far" } else { "the property holds" };
    match &slide.content {
        Content::Start { formula, tick, omitted } => start(formula, tick.as_deref(), *omitted),
        Content::Step(rewriting) => step(page, &slide.outline[slide.shown], rewriting),
        Content::Result { listing, cut, strip } => result(listing, *cut, strip),
        Content::Smtlib { goal, script } => html! {
            <>
                <h2>{ "SMT-LIB and Z3" }</h2>
                <p class="telling">
                    { format!("The solver gets the trace, the axioms and the negation of the translation at the time of the check. \
                       If it finds no model, {without_model}; a model is a violation.") }
                </p>
                <div class="lines">{ line("Goal", goal) }</div>
                <SolverAnswer/>
                { script.as_ref().map_or_else(error, smtlib) }
            </>
        },
    }
}

/// A rule's title, with a badge if the paper does not have the rule.
pub fn title(text: &str) -> Html {
    match text.strip_suffix("(beyond the paper)") {
        Some(name) => {
            html! { <>{ name.to_owned() }<span class="badge">{ "beyond the paper" }</span></> }
        }
        None => text.to_owned().into(),
    }
}

fn line(label: &str, math: &Math) -> Html {
    html! { <><span class="caption as-written">{ label.to_owned() }</span><div class="display"><Typeset math={math.clone()}/></div></> }
}

fn start(formula: &Math, tick: Option<&str>, omitted: usize) -> Html {
    html! {
        <>
            <h2>{ "From SOLOIST to CLTLB(D)" }</h2>
            <div class="lines">{ line("Formula", formula) }</div>
            <p class="telling">
                { "SOLOIST speaks of a timed word: events with their times. CLTLB(D) speaks of an ω-word, with one position per tick \
                   and integer counters at each. The translation ρ bridges the two: the letter e marks the event instants, and \
                   each aggregate becomes arithmetic on counters." }
            </p>
            <p class="note">
                { "Step with the buttons or the arrow keys. Point at any part of a formula to see where it came from." }
                if let Some(tick) = tick { { format!(" Durations become ticks of {tick}.") } }
                if omitted > 0 { { format!(" The list leaves out {}.", counted(omitted, "further step")) } }
            </p>
        </>
    }
}

fn step(page: &Page, name: &SlideName, rewriting: &Rewriting) -> Html {
    let Rewriting { steps, whole: [before, after], earlier_axioms, .. } = rewriting;
    let first = &steps[0];
    let mut rules = Vec::new();
    for step in steps {
        if !rules.contains(&step.rule) {
            rules.push(step.rule);
        }
    }
    let marked = |math: &Math| math.clone().marked_if(true);
    let lines = if first.stage() == Stage::Axioms {
        let earlier: Vec<_> = earlier_axioms.iter().map(|rule| rule.label()).collect();
        html! {
            <>
                { line("Formula", after) }
                if !earlier.is_empty() { { line("So far", &Math::word(&earlier.join(", "))) } }
                { line(first.rule.label(), &marked(&first.after)) }
            </>
        }
    } else if before.has_mark() && before != after {
        html! { <>{ line("Before", before) }{ line("After", after) }</> }
    } else {
        // The step changes nothing, or what it changes is not written out in the whole.
        html! {
            <>
                { line("Formula", after) }
                if !after.has_mark() || first.before != first.after {
                    { line("Before", &marked(&first.before)) }{ line("After", &marked(&first.after)) }
                }
            </>
        }
    };
    html! {
        <>
            <h2>{ title(&name.title) }</h2>
            <div class="lines">
                <span class="caption as-written">{ "Rule" }</span>
                <div class="display rule">{ for rules.iter().map(|rule| html! { <div><Typeset math={rule.equation()}/></div> }) }</div>
                { lines }
            </div>
            <p class="telling">
                { for rules.iter().map(|rule| html! { <>{ with_math(rule.why()) }{ " " }</> }) }
                { for first.note.clone() }
            </p>
            { strip::view(&rewriting.strip) }
            if let Some(example) = first.rule.counterexample() { { counterexample(page, example) } }
        </>
    }
}

fn counterexample(page: &Page, example: Counterexample) -> Html {
    let verdict = if example.holds { "holds" } else { "fails" };
    let trace = example.trace.trim_end().replace('\n', " ");
    let text = format!(
        "`{}` {verdict} at time {} on `{trace}`. {}",
        example.formula, example.at, example.as_printed
    );
    html! {
        <div class="message info aside">
            <p><strong>{ "Where the printed rule goes wrong. " }</strong>{ prose(&text) }</p>
            { button("", "Try this trace", page.on(move |_| Action::open("the repair’s example", Sample::from(example).work()))) }
        </div>
    }
}

fn result(listing: &Listing, cut: usize, table: &Strip) -> Html {
    html! {
        <>
            <h2>{ "The formula in CLTLB(D)" }</h2>
            <div class="lines">
                { line("ρ(φ)", &listing.formula) }
                { for listing.definitions.iter().map(|definition| line("where", definition)) }
                { for listing.axioms.iter().map(|(rule, axiom)| line(rule.label(), axiom)) }
            </div>
            { strip::view(table) }
            <p class="telling">
                { "A part that is needed twice exists once, under a name. The axioms hold from time 0, and fix every counter that the formula’s verdict depends on." }
                if cut > 0 { { format!(" The LaTeX export has {}.", counted(cut, "more line")) } }
            </p>
        </>
    }
}

fn smtlib(script: &Script) -> Html {
    html! {
        <>
            <pre class="found script" tabindex="0" role="group" aria-label="SMT-LIB script">{ &script.text }</pre>
            <p class="note">{ format!("The script has {}. Export saves them all.", counted(script.lines, "line")) }</p>
        </>
    }
}
