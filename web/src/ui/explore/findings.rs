//! A sortable table of cases, offending values or episodes. A row puts its violation on show.

use std::rc::Rc;

use soloist_workbench::protocol::{Column, Finding, Listing, Query, Sorting, Standing, TableKind};
use yew::prelude::*;

use crate::dom::download;
use crate::state::Action;
use crate::ui::common::page::{use_answer, use_page, use_report, use_settled};
use crate::ui::common::standing;
use crate::ui::common::widgets::{Draft, button, silent_mark};
use crate::wording::grouped;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub table: TableKind,
}

/// The table's title, the heading of its names, and its file's name.
fn names(table: TableKind) -> [&'static str; 3] {
    match table {
        TableKind::Cases => ["Cases", "case", "cases.csv"],
        TableKind::Values => ["Offending values", "value", "values.csv"],
        TableKind::Episodes => ["Episodes", "from", "episodes.csv"],
    }
}

#[function_component]
pub fn Findings(&Props { table }: &Props) -> Html {
    let (page, report) = (use_page(), use_report());
    let sorting = use_state_eq(|| Sorting { table, column: Column::Severity, is_reversed: false });
    let is_settled = use_settled(page.state.input.clone());
    let answer = use_answer::<Listing>(is_settled.then_some(Query::Findings(*sorting)));
    let Some(listing) = &answer.value else { return Html::default() };
    let outcome = report.value.as_deref().and_then(|report| report.checked());
    let is_counted = outcome.is_none_or(|it| it.is_counted);
    let shown = match table {
        TableKind::Cases => outcome.and_then(|it| it.case.clone()),
        TableKind::Values => page.snapshot().values.first().cloned(),
        TableKind::Episodes => page.snapshot().selected.clone(),
    };
    let [title, name_heading, file] = names(table);
    let has_lateness = listing.rows.iter().any(|(_, row)| row.lateness.is_some());
    let heading = |(column, text): (Column, &'static str)| {
        let (now, setter) = (*sorting, sorting.setter());
        let next = Sorting { column, is_reversed: now.column == column && !now.is_reversed, table };
        // Names start from the first, and the other columns from the greatest.
        let arrow = if now.is_reversed == (column == Column::Name) { " ↓" } else { " ↑" };
        html! {
            <button type="button" class="plain" aria-label={format!("Sort by {text}")}
                aria-pressed={(now.column == column).to_string()} onclick={move |_| setter.set(next)}>
                { text }{ if now.column == column { arrow } else { "" } }
            </button>
        }
    };
    let columns = [
        (Column::Name, name_heading),
        (Column::Violations, "verdict"),
        (Column::Severity, if has_lateness { "lateness" } else { "worst value" }),
    ];
    let (saving, query) = (page.clone(), Query::FindingsCsv(*sorting));
    let save = Callback::from(move |_| {
        saving.ask_or_notify(query.clone(), move |text: String| drop(download(file, &text)))
    });
    html! {
        <section class={classes!("findings", (!answer.is_current).then_some("outdated"))} aria-label={title}>
            <div class="row">
                <h2 class="caption">{ title }</h2>
                <span class="note">{ summary(listing) }</span>
                if table != TableKind::Episodes && listing.total > listing.rows.len() {
                    <Draft label="Open by name" value="" placeholder="open any by name"
                        on_enter={page.on(move |name| show(table, name, None))}/>
                }
                { button("link", "Save as CSV", save) }
            </div>
            <div class="columns">{ for columns.map(heading) }</div>
            <ul class="verdicts" aria-label={title}>
                <Rows {table} listing={listing.clone()} {shown} {is_counted} dispatch={page.dispatch.clone()}/>
            </ul>
        </section>
    }
}

fn summary(listing: &Listing) -> String {
    let known = listing.tally.total();
    let all = match listing.tally.of(Standing::Violated) == known {
        true => grouped(listing.total),
        false => standing::of_tally(listing.tally),
    };
    match (listing.rows.len(), known < listing.total) {
        (listed, true) => format!("{all}; {listed} of the first {} are listed", grouped(known)),
        (listed, false) if listed < known => format!("{all}; {listed} are listed"),
        _ => all,
    }
}

fn show(table: TableKind, name: String, time: Option<String>) -> Action {
    match table {
        TableKind::Cases => Action::ShowCase(name, time),
        TableKind::Values => Action::ShowValue(name, time),
        TableKind::Episodes => Action::ShowViolation(time),
    }
}

/// The list is long, so it is not drawn again at each keystroke.
#[derive(Properties, PartialEq)]
struct RowsProps {
    table: TableKind,
    listing: Rc<Listing>,
    /// The name of the row on show, or for an episode its time.
    shown: Option<String>,
    /// Whether the property has a number of violations.
    is_counted: bool,
    dispatch: Callback<Action>,
}

#[function_component]
fn Rows(props: &RowsProps) -> Html {
    props.listing.rows.iter().map(|own| row(props, own)).collect()
}

fn row(props: &RowsProps, (standing, row): &(Standing, Finding)) -> Html {
    let is_shown = match props.table {
        TableKind::Cases | TableKind::Values => props.shown.as_ref() == Some(&row.name),
        TableKind::Episodes => props.shown == row.time,
    };
    let end = row.end.as_ref().filter(|end| **end != row.name);
    let (table, name, time) = (props.table, row.name.clone(), row.time.clone());
    html! {
        <li>
            <button type="button" class="columns" aria-current={is_shown.to_string()}
                onclick={props.dispatch.reform(move |_| show(table, name.clone(), time.clone()))}>
                <span>{ silent_mark(*standing) }{ &row.name }{ for end.map(|end| format!(" to {end}")) }{ " " }</span>
                <span>{ standing::plain(*standing, if props.is_counted { row.violations } else { 0 }) }</span>
                <span>{ for row.severity().map(|amount| format!(" {}", amount.text)) }</span>
            </button>
        </li>
    }
}
