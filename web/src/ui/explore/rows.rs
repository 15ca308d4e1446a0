//! The menu that hides rows of the figure.

use soloist_figure::{Frame, ROW_GROUPS};
use yew::prelude::*;

use crate::state::Action;
use crate::ui::common::math::Typeset;
use crate::ui::common::page::Page;

/// Its items are drawn only once it `was_opened`, as each keystroke would draw them again.
pub fn menu(page: &Page, frame: Option<&Frame>, was_opened: &UseStateHandle<bool>) -> Html {
    let opening = was_opened.setter();
    let groups = ROW_GROUPS.map(|(key, name)| (key.to_owned(), Html::from(name)));
    let subformulas = frame.iter().flat_map(|frame| &frame.subformulas);
    let subformulas =
        subformulas.map(|it| (it.to_string(), html! { <Typeset math={it.clone()}/> }));
    let rows: Vec<_> = groups.into_iter().chain(subformulas).collect();
    let is_hidden = |key: &String| page.snapshot().hidden.contains(key);
    // A row that is out of sight must not be forgotten.
    let face = match rows.iter().filter(|row| is_hidden(&row.0)).count() {
        0 => "Rows".to_owned(),
        count => format!("Rows: {count} hidden"),
    };
    let item = |(key, name): (String, Html)| {
        let checked = !is_hidden(&key);
        let onchange = page.on(move |_| {
            let key = key.clone();
            Action::place(move |work| match checked {
                true => work.snapshot.hidden.push(key),
                false => work.snapshot.hidden.retain(|own| *own != key),
            })
        });
        html! { <label><input type="checkbox" {checked} {onchange}/>{ name }</label> }
    };
    html! {
        <>
            <button type="button" class="plain" popovertarget="rows" onclick={move |_| opening.set(true)}>{ face }</button>
            <div id="rows" class="menu rows" popover="auto" role="group" aria-label="Rows on show">{ for rows.into_iter().filter(|_| **was_opened).map(item) }</div>
        </>
    }
}
