//! Small pieces that several panes share.

use soloist_figure::Truth;
use soloist_workbench::protocol::Standing;
use web_sys::HtmlDialogElement;
use yew::prelude::*;

use crate::dom::value_of;

/// A check mark, a cross or a question mark, so that no verdict rests on colour alone.
pub fn mark(truth: impl Into<Truth>) -> Html {
    let (class, label) = match truth.into() {
        Truth::True => ("mark yes", "true"),
        Truth::False => ("mark no", "false"),
        Truth::Undecided => ("mark undecided", "undecided"),
    };
    html! { <span {class} role="img" aria-label={label}/> }
}

/// A mark beside words that say the same.
pub fn silent_mark(standing: Standing) -> Html {
    let class = match standing {
        Standing::Holds => "mark yes",
        Standing::Vacuous => "mark vacuous",
        Standing::Undecided => "mark undecided",
        Standing::Violated => "mark no",
    };
    html! { <span {class} aria-hidden="true"/> }
}

/// Text in which `backticks` set code.
pub fn prose(text: &str) -> Html {
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => Html::from(piece.to_owned()),
        _ => html! { <code>{ piece.to_owned() }</code> },
    };
    text.split('`').enumerate().map(piece).collect()
}

pub fn button(class: &'static str, label: &str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" {class} {onclick}>{ label.to_owned() }</button> }
}

/// A button with a symbol for a face.
pub fn symbol_button(
    symbol: &'static str,
    label: &'static str,
    onclick: Callback<MouseEvent>,
) -> Html {
    html! {
        <button type="button" class="symbol" aria-label={label} title={label} {onclick}>{ symbol }</button>
    }
}

/// A labelled choice among values, each with its caption.
pub fn choice<V: ToString, C: ToString>(
    label: &'static str,
    choices: impl IntoIterator<Item = (V, C)>,
    chosen: &str,
    on_choose: Callback<String>,
) -> Html {
    let texts =
        choices.into_iter().map(|(value, caption)| (value.to_string(), caption.to_string()));
    let choices: Vec<_> = texts.collect();
    html! { <Choice {label} {choices} chosen={chosen.to_owned()} {on_choose}/> }
}

#[derive(Properties, PartialEq)]
struct ChoiceProps {
    label: &'static str,
    choices: Vec<(String, String)>,
    chosen: String,
    on_choose: Callback<String>,
}

#[function_component]
fn Choice(props: &ChoiceProps) -> Html {
    let node = use_node_ref();
    // Once the user has picked an option, the `selected` attribute no longer moves the choice.
    let (select, chosen) = (node.clone(), props.chosen.clone());
    use_effect(move || {
        if let Some(select) = select.cast::<web_sys::HtmlSelectElement>() {
            select.set_value(&chosen);
        }
    });
    let option = |(value, caption): &(String, String)| html! { <option value={value.clone()}>{ caption }</option> };
    html! {
        <label class="field">
            <span>{ props.label }</span>
            <select ref={node} aria-label={props.label} onchange={props.on_choose.reform(|event| value_of(&event))}>
                { for props.choices.iter().map(option) }
            </select>
        </label>
    }
}

/// A labelled line of text that reports each change.
pub fn text_field(
    label: &'static str,
    value: &str,
    placeholder: &'static str,
    on_input: Callback<String>,
) -> Html {
    html! {
        <label class="field">
            <span>{ label }</span>
            <input type="text" value={value.to_owned()} {placeholder} spellcheck="false" autocomplete="off"
                autocapitalize="off" oninput={on_input.reform(|event: InputEvent| value_of(&event))}/>
        </label>
    }
}

#[derive(Properties, PartialEq)]
pub struct DraftProps {
    pub label: &'static str,
    pub value: String,
    #[prop_or_default]
    pub placeholder: String,
    pub on_enter: Callback<String>,
}

/// A line of text that reports a change only once it is written in full.
#[function_component]
pub fn Draft(props: &DraftProps) -> Html {
    let draft = use_state(|| None::<String>);
    let (typing, done, on_enter) = (draft.setter(), draft.setter(), props.on_enter.clone());
    let onchange = move |event: Event| {
        on_enter.emit(value_of(&event));
        done.set(None);
    };
    html! {
        <input type="text" aria-label={props.label} placeholder={props.placeholder.clone()} spellcheck="false"
            value={draft.as_ref().unwrap_or(&props.value).clone()} {onchange}
            oninput={move |event: InputEvent| typing.set(Some(value_of(&event)))}/>
    }
}

#[derive(Properties, PartialEq)]
pub struct DialogProps {
    pub title: &'static str,
    pub class: &'static str,
    pub on_close: Callback<()>,
    pub children: Html,
}

/// A modal dialog, open for as long as it is rendered.
#[function_component]
pub fn Dialog(props: &DialogProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let _ = node.cast::<HtmlDialogElement>().map(|dialog| dialog.show_modal());
    });
    // Closing it natively, not by removal, hands the focus back.
    let dialog = node.clone();
    let close = Callback::from(move |_| {
        dialog.cast::<HtmlDialogElement>().iter().for_each(|it| it.close())
    });
    let (backdrop, close_outside) = (node.clone(), close.clone());
    let onclick = move |event: MouseEvent| {
        if event.target_dyn_into::<web_sys::Node>() == backdrop.get() {
            close_outside.emit(event);
        }
    };
    html! {
        <dialog ref={node} class={props.class} aria-label={props.title} {onclick}
            onclose={props.on_close.reform(|_| ())}>
            <div class="dialog-body">
                <div class="dialog-head"><h2>{ props.title }</h2>{ symbol_button("×", "Close", close) }</div>
                { props.children.clone() }
            </div>
        </dialog>
    }
}
