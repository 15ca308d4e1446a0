//! What each kind of slide shows.

use soloist_core::cltl::Listing;
use soloist_core::diagnostic::Span;
use soloist_core::math::Math;
use soloist_core::translate::{Counterexample, Stage, Step};
use soloist_workbench::protocol::{Content, Script, Slide};
use yew::prelude::*;

use crate::content::Sample;
use crate::state::Action;
use crate::ui::common::math::{Typeset, use_hover, with_math};
use crate::ui::common::page::Page;
use crate::ui::common::widgets::{button, error, prose};
use crate::wording::{counted, shortened};

const MOST_SOURCE_CHARACTERS: usize = 160;

pub fn view(page: &Page, slide: &Slide) -> Html {
    let without_model =
        if slide.is_open { "there is no violation so far" } else { "the property holds" };
    match &slide.content {
        Content::Start { formula, tick, omitted } => start(formula, tick.as_deref(), *omitted),
        Content::Step(own) => step(page, own),
        Content::Result { listing, cut } => result(listing, *cut),
        Content::Smtlib { goal, script } => html! {
            <>
                <h2>{ "SMT-LIB" }</h2>
                <p class="telling">
                    { format!("The solver gets the trace, the axioms and the negation of the translation at the time of the check. \
                       If it finds no model, {without_model}; a model is a violation.") }
                </p>
                <div class="lines">{ line("Goal", goal) }</div>
                { script.as_ref().map_or_else(error, smtlib) }
            </>
        },
    }
}

/// A rule's title, with a badge if the paper does not have the rule.
pub fn title(text: &'static str) -> Html {
    match text.strip_suffix("(beyond the paper)") {
        Some(name) => html! { <>{ name }<span class="badge">{ "beyond the paper" }</span></> },
        None => text.into(),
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

fn step(page: &Page, step: &Step) -> Html {
    let source = page.snapshot().properties.get(step.span.start..step.span.end).unwrap_or_default();
    let (before, after) = match step.rule.stage() {
        Stage::Axioms => ("Counters", "Axiom"),
        _ => ("Before", "After"),
    };
    html! {
        <>
            <h2>{ title(step.rule.title()) }</h2>
            <div class="lines">
                <span class="caption as-written">{ "Rule" }</span>
                <div class="display rule"><Typeset math={step.rule.equation()}/></div>
                <span class="caption as-written">{ "Source" }</span>
                <div><Source span={step.span} text={shortened(source, MOST_SOURCE_CHARACTERS)}/></div>
                { line(before, &step.before) }
                { line(after, &step.after) }
            </div>
            <p class="telling">{ with_math(step.rule.why()) }if let Some(note) = &step.note { { " " }{ note } }</p>
            if let Some(example) = step.rule.counterexample() { { counterexample(page, example) } }
        </>
    }
}

#[derive(Properties, PartialEq)]
struct SourceProps {
    span: Span,
    text: String,
}

#[function_component]
fn Source(props: &SourceProps) -> Html {
    let (hover, span) = (use_hover(), props.span);
    let (entering, leaving) = (hover.setter.clone(), hover.setter.clone());
    html! {
        <code class={classes!("source", (hover.span == Some(span)).then_some("linked"))}
            onmouseover={move |_| entering.set(Some(span))} onmouseleave={move |_| leaving.set(None)}>{ &props.text }</code>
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

fn result(listing: &Listing, cut: usize) -> Html {
    html! {
        <>
            <h2>{ "The formula in CLTLB(D)" }</h2>
            <div class="lines">
                { line("ρ(φ)", &listing.formula) }
                { for listing.definitions.iter().map(|definition| line("where", definition)) }
                { for listing.axioms.iter().map(|(rule, axiom)| line(rule.label(), axiom)) }
            </div>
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
