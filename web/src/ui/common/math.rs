//! Typesets the core's notation, and links it to its source while the pointer is over either.

use soloist_core::diagnostic::Span;
use soloist_core::math::{Math, Prose, Role};
use yew::prelude::*;

use super::widgets::prose;
use crate::dom::closest;

/// The part of the properties' text that the pointer is over, in whichever form.
#[derive(Clone, PartialEq)]
pub struct Hover {
    pub span: Option<Span>,
    pub setter: UseStateSetter<Option<Span>>,
}

#[hook]
pub fn use_hover() -> Hover {
    use_context().expect("the app provides the hover")
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub math: Math,
}

#[function_component]
pub fn Typeset(Props { math }: &Props) -> Html {
    let hover = use_hover();
    let (entering, leaving) = (hover.setter.clone(), hover.setter);
    let onmouseover = move |event: MouseEvent| entering.set(span_under(&event));
    html! {
        <span class="math" role="math" aria-label={math.to_string()}
            {onmouseover} onmouseleave={move |_| leaving.set(None)}>
            { set(math, hover.span) }
        </span>
    }
}

/// Text in which `$…$` is mathematics.
pub fn with_math(text: &str) -> Html {
    let piece = |piece| match piece {
        Prose::Words(words) => prose(words),
        Prose::Math(math) => html! { <Typeset {math}/> },
    };
    Prose::pieces(text).map(piece).collect()
}

fn span_under(event: &Event) -> Option<Span> {
    let span = closest(event, "[data-span]")?.get_attribute("data-span")?;
    let (start, end) = span.split_once('-')?;
    Some(Span::new(start.parse().ok()?, end.parse().ok()?))
}

fn set(math: &Math, hover: Option<Span>) -> Html {
    let part =
        |class: &'static str, math: &Math| html! { <span {class}>{ set(math, hover) }</span> };
    match math {
        Math::Token(role, text) => html! { <span class={class_of(*role)}>{ text }</span> },
        Math::Row(items) => items.iter().map(|item| set(item, hover)).collect(),
        Math::Scripts { base, below, above } => {
            let scripts = match (below, above) {
                (Some(below), Some(above)) => {
                    html! { <span class="m-both">{ part("", above) }{ part("", below) }</span> }
                }
                (Some(below), None) => part("m-below", below),
                (None, Some(above)) => part("m-above", above),
                (None, None) => Html::default(),
            };
            html! { <span class="m-scripted">{ set(base, hover) }{ scripts }</span> }
        }
        Math::Fraction(numerator, denominator) => html! {
            <span class="m-fraction">{ part("", numerator) }{ part("", denominator) }</span>
        },
        Math::Marked(inner) => html! { <mark>{ set(inner, hover) }</mark> },
        Math::Linked(span, inner) => html! {
            <span class={(hover == Some(*span)).then_some("linked")}
                data-span={format!("{}-{}", span.start, span.end)}>
                { set(inner, hover) }
            </span>
        },
    }
}

fn class_of(role: Role) -> &'static str {
    match role {
        Role::Event | Role::Variable => "m-italic",
        Role::Modality => "m-modality",
        Role::Aggregate => "m-aggregate",
        Role::Operator => "m-operator",
        Role::Word | Role::Data => "m-word",
        Role::Plain => "m-plain",
    }
}
