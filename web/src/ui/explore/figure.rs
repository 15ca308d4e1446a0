//! The figure: its toolbar, its row labels and its keys.

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use soloist_figure::{Concealed, Frame, Row, RowKind, View};
use soloist_workbench::link::Tab;
use soloist_workbench::protocol::{Move, Query};
use wasm_bindgen::JsCast;
use yew::prelude::*;

use super::picture::{Hit, Picture, overview};
use super::rows;
use super::steering::{LABEL_PERCENT, Steering, use_steering};
use crate::content::course::exercise_of;
use crate::dom::{closest, document, is_embedded, is_typing, value_of};
use crate::state::Action;
use crate::ui::common::math::Typeset;
use crate::ui::common::page::{Page, use_answer, use_page, use_report};
use crate::ui::common::seek::use_seek;
use crate::ui::common::widgets::{Draft, button, symbol_button};

const ZOOM_STEP: f64 = 1.6;

/// What the toolbar and the keys act on.
#[derive(Clone)]
struct Controls {
    page: Page,
    frame: Option<Rc<Frame>>,
    steering: Steering,
    seek: Callback<Move>,
    brush: Option<String>,
}

#[function_component]
pub fn Figure() -> Html {
    let (page, report) = (use_page(), use_report());
    let (node, overview_node) = (use_node_ref(), use_node_ref());
    let steering = use_steering(&node, &page);
    let (hidden, concealed) = (page.snapshot().hidden.clone(), page.state.concealed.clone());
    let view = View {
        hidden,
        concealed,
        squeezes_gaps: page.snapshot().squeezed,
        ..steering.view(page.cursor())
    };
    page.view.replace(view.clone());
    let answer = use_answer::<Frame>((view.width > 0).then_some(Query::Figure(view)));
    let frame = answer.value;
    steering.set_drawn(frame.as_ref().map(|frame| frame.camera));

    let names = report.value.as_deref().map(|report| report.event_names()).unwrap_or_default();
    let (typed_brush, has_opened_rows) = (use_state(String::new), use_state_eq(|| false));
    let lesson_brush =
        page.state.work.lesson.as_ref().and_then(|it| exercise_of(it)?.brush.as_deref());
    let usual_brush = lesson_brush.or(names.first().copied()).unwrap_or("p").to_owned();
    let brush =
        Some((*typed_brush).clone()).filter(|it| !it.is_empty()).unwrap_or(usual_brush.clone());
    // By position the axis has places, which are not the times in the trace's text.
    let is_editable = page.state.work.log.is_none() && !page.snapshot().semantics().by_position;
    let is_concealing = page.state.concealed != Concealed::Nothing;
    let brush = (is_editable && !is_concealing && !is_embedded()).then_some(brush);
    let controls = Controls {
        page: page.clone(),
        frame: frame.clone(),
        steering: steering.clone(),
        seek: use_seek(),
        brush: brush.clone(),
    };
    use_keys(&controls);

    let set_brush = typed_brush.setter();
    let brush_field = html! {
        <label class="field brush" title="A click on the timed word adds this event. A click on a name removes it.">
            <span>{ "click adds" }</span>
            <input type="text" list="event-names" value={(*typed_brush).clone()} placeholder={usual_brush}
                spellcheck="false" autocapitalize="off" oninput={move |event: InputEvent| set_brush.set(value_of(&event))}/>
            <datalist id="event-names">
                { for names.iter().take(50).map(|&name| html! { <option value={name.to_owned()}/> }) }
            </datalist>
        </label>
    };
    // A bound is rewritten by its place in the text, which must be the text that was drawn.
    let is_drawn =
        answer.is_current && report.value.as_deref().is_some_and(|it| it.checked().is_some());
    let text = (is_drawn && !is_embedded()).then(|| page.snapshot().properties.clone());
    let columns = frame.as_ref().map(|it| {
        format!("grid-template-columns:min({}px,{LABEL_PERCENT}%) minmax(0,1fr)", it.label_width)
    });
    let on_hit = controls.listener(Controls::act_on);
    html! {
        <section class="figure" aria-label="Figure" style={columns}>
            { controls.toolbar(brush_field, rows::menu(&page, frame.as_deref(), &has_opened_rows)) }
            if frame.is_none() && answer.error.is_some() {
                <p class="note">{ "The figure appears once the property and the trace can be read." }</p>
            }
            <div class="row-labels">
                { for frame.as_deref().map(|frame| labels(&page, frame)) }
                { for frame.iter().flat_map(|frame| &frame.scale_marks).map(scale_mark) }
            </div>
            <Picture {node} frame={frame.clone()} steering={steering.clone()} {brush} {text} {on_hit}/>
            if let Some(frame) = frame.as_ref().filter(|it| !it.camera.shows_all() && !is_concealing) {
                <span class="minimap-label">{ "overview" }</span>
                { overview(frame, &steering, &overview_node) }
            }
            <span id="figure-keys" hidden=true>
                { "The arrow keys select an instant and a row, and the reasons follow the figure. ? lists the other keys." }
            </span>
        </section>
    }
}

fn scale_mark((y, text): &(f64, String)) -> Html {
    html! { <span class="scale-mark" style={format!("top:{}px", *y as i32)}>{ text }</span> }
}

/// By its text as its key, a label is not typeset again when a row comes or goes beside it.
fn labels(page: &Page, frame: &Frame) -> Html {
    let texts: Vec<_> = frame.rows.iter().map(|row| row.label.to_string()).collect();
    let keyed = |(index, row)| {
        let twins = texts[..index].iter().filter(|&text| *text == texts[index]).count();
        html! { <key={format!("{twins} {}", texts[index])}>{ label(page, frame, row) }</> }
    };
    frame.rows.iter().enumerate().map(keyed).collect()
}

fn label(page: &Page, frame: &Frame, row: &Row) -> Html {
    let style =
        format!("top:{}px;height:{}px;--depth:{}", row.top as i32, row.height as i32, row.depth);
    let math = html! { <Typeset math={row.label.clone()}/> };
    let RowKind::Selectable(focus) = row.kind else {
        return html! { <div class={classes!("row-label", matches!(row.kind, RowKind::Plot(_)).then_some("plot"))} {style}>{ math }</div> };
    };
    let time = frame.selected.clone();
    html! {
        <button type="button" class="row-label" {style} tabindex="-1"
            aria-pressed={(focus == frame.focus).to_string()}
            onclick={page.on(move |_| Action::Select(time.clone(), Some(focus)))}>{ math }</button>
    }
}

#[hook]
fn use_keys(controls: &Controls) {
    let latest = use_mut_ref(|| controls.clone());
    latest.replace(controls.clone());
    use_memo((), |()| {
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&document(), "keydown", options, move |event| {
            let controls = latest.borrow().clone();
            if event.dyn_ref().is_some_and(|key| controls.press(key)) {
                event.prevent_default();
            }
        })
    });
}

impl Controls {
    fn listener<E>(&self, act: impl Fn(&Self, E) + 'static) -> Callback<E> {
        let controls = self.clone();
        Callback::from(move |event| act(&controls, event))
    }

    fn toolbar(&self, brush_field: Html, rows_menu: Html) -> Html {
        let selected = self.frame.as_ref().map(|frame| frame.selected.clone()).unwrap_or_default();
        let zoom = |factor| self.listener(move |controls, _| controls.zoom(factor));
        html! {
            <div class="toolbar row">
                <label class={classes!("field", "instant", (selected.len() > 9).then_some("long"))}>
                    <span class="math"><i>{ "t" }</i>{ " =" }</span>
                    <Draft label="Selected instant" value={selected.clone()} on_enter={self.seek.reform(Move::To)}/>
                </label>
                <span class="group">
                    { symbol_button("‹", "Previous event", self.seek.reform(|_| Move::PreviousEvent)) }
                    <span>{ "event" }</span>
                    { symbol_button("›", "Next event", self.seek.reform(|_| Move::NextEvent)) }
                </span>
                if self.brush.is_some() { { brush_field } }
                <span class="group zoom">
                    if self.frame.as_ref().is_some_and(|frame| frame.may_squeeze) {
                        <button type="button" class="plain" aria-pressed={self.page.snapshot().squeezed.to_string()}
                            onclick={self.page.on(|_| Action::place(|work| work.snapshot.squeezed ^= true))}>{ "Squeeze gaps" }</button>
                    }
                    { rows_menu }
                    <button type="button" class="plain undo" disabled={!self.page.state.can_undo()}
                        onclick={self.page.on(|_| Action::Undo)}>{ "Undo" }</button>
                    { symbol_button("−", "Zoom out", zoom(1.0 / ZOOM_STEP)) }
                    { symbol_button("+", "Zoom in", zoom(ZOOM_STEP)) }
                    { button("", "Fit", zoom(0.0)) }
                </span>
            </div>
        }
    }

    fn zoom(&self, factor: f64) {
        self.steering.zoom(factor, self.frame.as_ref().and_then(|frame| frame.selected_x));
    }

    fn act_on(&self, hit: Hit) {
        match hit {
            Hit::Select(time, focus) => self.page.act(Action::Select(time, focus)),
            Hit::Rewrite(text) => self.page.act(Action::Rewrite(text)),
            Hit::Toggle { time, event } => {
                // Holds the axis still, so that the next click lands where the user aims.
                self.steering.steer(|camera| camera);
                let dispatch = self.page.dispatch.clone();
                self.page.ask_or_notify(Query::Toggle { time, event }, move |text| {
                    dispatch.emit(Action::edit(|work| work.snapshot.trace = text));
                });
            }
        }
    }

    fn move_focus(&self, frame: &Frame, by: isize) {
        let selectable =
            |row: &Row| if let RowKind::Selectable(focus) = row.kind { Some(focus) } else { None };
        let rows: Vec<_> = frame.rows.iter().filter_map(selectable).collect();
        let focus = self.page.snapshot().row.unwrap_or(frame.focus);
        let next = rows.iter().position(|&row| row == focus).unwrap_or(0).saturating_add_signed(by);
        self.page.act(Action::Select(frame.selected.clone(), rows.get(next).copied()));
    }

    /// That of the selected measure, or else of the last, which is a conclusion and not its condition.
    fn step_bound(&self, frame: &Frame, steps: f64) {
        let line =
            frame.bounds.iter().find(|line| line.focus == frame.focus).or(frame.bounds.last());
        let text = line.and_then(|line| {
            line.rewritten(&self.page.snapshot().properties, &line.stepped(steps))
        });
        text.filter(|_| !is_embedded())
            .into_iter()
            .for_each(|text| self.act_on(Hit::Rewrite(text)));
    }

    /// Returns whether the key was one of the figure's.
    fn press(&self, event: &KeyboardEvent) -> bool {
        let is_chord = event.ctrl_key() || event.meta_key() || event.alt_key();
        let is_taken = is_chord || is_typing(event) || event.default_prevented();
        let Some(frame) =
            self.frame.as_deref().filter(|_| !is_taken && self.page.state.tab() == Tab::Explore)
        else {
            return false;
        };
        // Elsewhere these keys scroll, or press a button.
        let is_inside = closest(event, ".picture, .row-label").is_some();
        let is_free = is_inside || closest(event, "[tabindex]").is_none();
        let pan = |share: f64| self.steering.steer(|camera| camera.panned(share * camera.width));
        match (event.key().as_str(), &self.brush) {
            ("ArrowLeft", _) if is_free => self.seek.emit(Move::Slots(-1)),
            ("ArrowRight", _) if is_free => self.seek.emit(Move::Slots(1)),
            ("ArrowUp", _) if is_inside => self.move_focus(frame, -1),
            ("ArrowDown", _) if is_inside => self.move_focus(frame, 1),
            ("Home", _) if is_inside => self.seek.emit(Move::To("start".into())),
            ("End", _) if is_inside => self.seek.emit(Move::To("end".into())),
            ("Enter", Some(event)) if is_inside => {
                let time = self.page.cursor().time.unwrap_or(frame.selected.clone());
                self.act_on(Hit::Toggle { time, event: event.clone() });
            }
            ("e", _) => self.seek.emit(Move::NextEvent),
            ("E", _) => self.seek.emit(Move::PreviousEvent),
            ("v" | "V" | "p", _) if self.page.state.concealed == Concealed::Verdicts => {
                return false;
            }
            ("v", _) => self.seek.emit(Move::NextViolation),
            ("V", _) => self.seek.emit(Move::PreviousViolation),
            ("p", _) => self.seek.emit(Move::Peak),
            ("[", _) => self.step_bound(frame, -1.0),
            ("]", _) => self.step_bound(frame, 1.0),
            ("+" | "=", _) => self.zoom(ZOOM_STEP),
            ("-", _) => self.zoom(1.0 / ZOOM_STEP),
            ("0", _) => self.zoom(0.0),
            ("a", _) => pan(-0.25),
            ("d", _) => pan(0.25),
            _ => return false,
        }
        true
    }
}
