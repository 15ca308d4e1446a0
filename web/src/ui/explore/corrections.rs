//! Corrections to how a log is read. Each is named after the command line's flag, as hints are.

use soloist_core::time::Unit;
use soloist_logs::{DateOrder, DecimalMark, Format, Layout, Settings};
use yew::prelude::*;

use crate::state::Action;
use crate::ui::common::page::Page;
use crate::ui::common::widgets::{Draft, choice};

/// Applies a value, or with `None` leaves it to the reader.
type Setter = fn(&mut Settings, Option<String>);

/// Not a column's name: the reader trims those.
const ONE_TRACE: &str = " one trace";

struct Form<'a>(&'a Page);

impl Form<'_> {
    fn listener(
        &self,
        set: impl Fn(&mut Settings, Option<String>) + Copy + 'static,
    ) -> Callback<String> {
        self.0.on(move |text: String| {
            Action::edit(move |work| {
                if let Some(log) = &mut work.log {
                    set(&mut log.settings, Some(text).filter(|text| !text.is_empty()));
                    work.snapshot.selected = None;
                }
            })
        })
    }

    fn pick(
        &self,
        label: &'static str,
        values: &[&str],
        chosen: Option<&str>,
        set: Setter,
    ) -> Html {
        let values = values.iter().map(|&value| (value, value.trim_start()));
        choice(
            label,
            [("", "as found")].into_iter().chain(values),
            chosen.unwrap_or_default(),
            self.listener(set),
        )
    }

    fn write(
        &self,
        label: &'static str,
        example: &str,
        value: Option<String>,
        set: impl Fn(&mut Settings, Option<String>) + Copy + 'static,
    ) -> Html {
        html! {
            <label class="field">
                <span>{ label }</span>
                <Draft {label} placeholder={example.to_owned()} value={value.unwrap_or_default()} on_enter={self.listener(set)}/>
            </label>
        }
    }

    /// One of the expressions, which goes when its field is emptied.
    fn extract(&self, all: &[String], index: usize) -> Html {
        let set = move |settings: &mut Settings, text| {
            let count = settings.extract.len();
            settings.extract.splice(index.min(count)..count.min(index + 1), text);
        };
        let field = self.write("extract", r"from (?<ip>\S+)", all.get(index).cloned(), set);
        html! { <div class="whole">{ field }</div> }
    }
}

fn parsed<T: std::str::FromStr>(text: Option<String>) -> Option<T> {
    text?.trim().parse().ok()
}

pub fn corrections(page: &Page, settings: &Settings, layout: &Layout) -> Html {
    let (form, now) = (Form(page), settings.clone());
    let columns: Vec<_> = layout.columns.iter().map(String::as_str).collect();
    let mut cases = vec![ONE_TRACE];
    cases.extend(layout.case_column.as_deref().filter(|found| !columns.contains(found)));
    cases.extend(&columns);
    let case = if now.one_trace { Some(ONE_TRACE) } else { now.case.as_deref() };
    let orders = ["day-first", "month-first"];
    let order = now.dates.map(|order| orders[usize::from(order == DateOrder::MonthFirst)]);
    let marks = ["point", "comma"];
    let mark = now.decimal_mark.map(|mark| marks[usize::from(mark == DecimalMark::Comma)]);
    let delimiter =
        now.delimiter.map(|mark| if mark == '\t' { "tab".into() } else { mark.to_string() });

    let mut fields = vec![
        form.pick(
            "input format",
            &Format::all().map(Format::name).collect::<Vec<_>>(),
            now.input_format.map(Format::name),
            |it, text| it.input_format = parsed(text),
        ),
        form.pick("case", &cases, case, |it, text| {
            it.one_trace = text.as_deref() == Some(ONE_TRACE);
            it.case = text.filter(|_| !it.one_trace);
        }),
    ];
    if !columns.is_empty() {
        fields.extend([
            form.pick("time column", &columns, now.time_column.as_deref(), |it, text| {
                it.time_column = text
            }),
            form.pick("event column", &columns, now.event_column.as_deref(), |it, text| {
                it.event_column = text
            }),
            form.write("flag columns", "a, b", Some(now.flag_columns.join(", ")), |it, text| {
                it.flag_columns = text
                    .iter()
                    .flat_map(|text| text.split(','))
                    .map(|name| name.trim().into())
                    .collect();
            }),
            form.write("delimiter", "; or tab", delimiter, |it, text| {
                it.delimiter = text
                    .and_then(|text| if text == "tab" { Some('\t') } else { text.chars().next() });
            }),
        ]);
    }
    fields.extend([
        form.pick("unit", &Unit::ALL.map(Unit::symbol), now.unit.map(Unit::symbol), |it, text| {
            it.unit = parsed(text)
        }),
        form.pick("dates", &orders, order, |it, text| it.dates = parsed(text)),
        form.write("time format", "%d.%m.%Y %T", now.time_format, |it, text| it.time_format = text),
        form.write("year", "2024", now.year.map(|year| year.to_string()), |it, text| {
            it.year = parsed(text)
        }),
        form.write("zone", "Europe/Berlin", now.zone, |it, text| it.zone = text),
        form.pick("decimal mark", &marks, mark, |it, text| it.decimal_mark = parsed(text)),
        form.write("charset", "windows-1251", now.charset, |it, text| it.charset = text),
    ]);
    let pattern = form
        .write("pattern", r"(?<time>\S+) (?<event>\w+)", now.pattern, |it, text| it.pattern = text);
    // One more than there are, to write the next in.
    let extracts = (0..=now.extract.len()).map(|index| form.extract(&now.extract, index));
    let skip = form.listener(|it, _| it.skip_bad = !it.skip_bad).reform(|_| String::new());
    html! {
        <div class="corrections">
            { for fields }
            <div class="whole">{ pattern }</div>
            { for extracts }
            <label class="whole note"><input type="checkbox" checked={now.skip_bad} onchange={skip}/>{ " skip bad records" }</label>
        </div>
    }
}
