//! The counter table as a real table, with Z3's values under the page's own.

use std::rc::Rc;

use soloist_api::ModelTable;
use soloist_workbench::protocol::{CounterRow, Query, Table};
use yew::prelude::*;

use crate::ui::common::math::Typeset;
use crate::ui::common::messages::untranslated;
use crate::ui::common::page::{use_answer, use_page};
use crate::ui::later::{Later, View};
use crate::wording::counted;

#[derive(Properties, PartialEq)]
pub struct Props {
    /// The counters in Z3's model.
    pub model: Option<Rc<ModelTable>>,
}

#[function_component]
pub fn CounterTable(Props { model }: &Props) -> Html {
    let is_open = use_state_eq(|| false);
    let opening = is_open.setter();
    use_effect_with(model.is_some(), move |&has_model| {
        if has_model {
            opening.set(true);
        }
    });
    let (was_open, toggle) = (*is_open, is_open.setter());
    let onclick = move |event: MouseEvent| {
        event.prevent_default();
        toggle.set(!was_open);
    };
    html! {
        <details open={was_open}>
            <summary {onclick}>{ "Counter table" }</summary>
            if was_open { <Later view={View::Counters(model.clone())}/> }
        </details>
    }
}

#[function_component]
pub fn Counters(Props { model }: &Props) -> Html {
    let page = use_page();
    let answer = use_answer::<Table>(Some(Query::Table(page.cursor())));
    match (&answer.error, &answer.value) {
        (Some(problem), _) => untranslated(problem),
        (_, Some(table)) => view(table, model.as_deref()),
        _ => Html::default(),
    }
}

/// Z3's value of a counter in each column that it was asked for.
fn values_in(model: &ModelTable, table: &Table, counter: &CounterRow) -> Option<Vec<Option<i128>>> {
    let values = &model.counters.iter().find(|other| other.name == counter.name)?.values;
    let at = |column: usize| {
        let index = (table.from.0 + column as u64).checked_sub(model.from.0)?;
        *values.get(usize::try_from(index).ok()?)?
    };
    Some((0..table.times.len()).map(at).collect())
}

fn view(table: &Table, model: Option<&ModelTable>) -> Html {
    let chosen = |column: usize| (column == table.selected).then_some("chosen");
    let number = |value: Option<i128>| value.map(|value| value.to_string()).unwrap_or_default();
    let (mut compared, mut differing, mut rows) = (0, 0, Vec::new());
    for counter in &table.counters {
        let label = html! { <Typeset math={counter.label.clone()}/> };
        let own = |(column, &value): (usize, _)| html! { <td class={chosen(column)}>{ number(value) }</td> };
        rows.push(html! {
            <tr><th scope="row">{ label.clone() }</th>{ for counter.values.iter().enumerate().map(own) }</tr>
        });
        let Some(values) = model.and_then(|model| values_in(model, table, counter)) else {
            continue;
        };
        let cell = |(column, value): (usize, Option<i128>)| {
            let differs = value.zip(counter.values[column]).map(|(theirs, ours)| theirs != ours);
            compared += usize::from(differs.is_some());
            differing += usize::from(differs == Some(true));
            html! { <td class={classes!(chosen(column), (differs == Some(true)).then_some("differs"))}>{ number(value) }</td> }
        };
        let cells: Html = values.into_iter().enumerate().map(cell).collect();
        rows.push(
            html! { <tr class="from-z3"><th scope="row">{ label }{ " by Z3" }</th>{ cells }</tr> },
        );
    }
    let times = table.times.iter().enumerate();
    let time = |(column, (time, _)): (usize, &(String, bool))| html! { <th scope="col" class={chosen(column)}>{ time }</th> };
    let e = |(column, &(_, e)): (usize, &(String, bool))| {
        html! { <td class={chosen(column)}>{ if e { "" } else { "¬" } }<i>{ "e" }</i></td> }
    };
    let note = match (model, compared, differing) {
        _ if table.counters.is_empty() => {
            "This formula has no aggregate, and so no counters.".to_owned()
        }
        (None, ..) => "Check with Z3 to see the values that it derives from the axioms.".to_owned(),
        (_, 0, _) => {
            "Z3 was not asked for these times; check again to see its values here.".to_owned()
        }
        (_, _, 0) => format!(
            "Z3 derived its rows from the axioms alone. All {} agree.",
            counted(compared, "cell")
        ),
        _ => format!(
            "Z3’s values differ in {}, which is a bug in soloist.",
            counted(differing, "cell")
        ),
    };
    html! {
        <>
            <div class="table-scroll" tabindex="0">
                <table class="counter-table" aria-label="Counter table">
                    <thead><tr><th scope="col">{ "time" }</th>{ for times.clone().map(time) }</tr></thead>
                    <tbody><tr><th scope="row"><span class="math"><i>{ "e" }</i></span></th>{ for times.map(e) }</tr>{ for rows }</tbody>
                </table>
            </div>
            <p class="note">{ note }</p>
            if table.is_open {
                <p class="note">{ "The log is open. These are the counters of “possibly”, which is true unless the log shows a violation." }</p>
            }
            { for table.untranslated.iter().map(untranslated) }
        </>
    }
}
