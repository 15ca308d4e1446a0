//! The drawn figure and its overview under the pointer: clicking, dragging and the wheel.

use std::rc::Rc;

use soloist_figure::{Column, Focus, Frame, RowKind};
use web_sys::Element;
use yew::prelude::*;

use super::steering::Steering;

/// A press that moves less than this is a click.
const CLICK_SLACK: f64 = 4.0;
const TAG_HEIGHT: f64 = 16.0;

/// What a click would do.
#[derive(Clone, PartialEq)]
pub enum Hit {
    Select(String, Option<Focus>),
    Toggle { time: String, event: String },
}

#[derive(Properties)]
pub struct Props {
    pub node: NodeRef,
    pub frame: Option<Rc<Frame>>,
    pub steering: Steering,
    /// The event that a click on the timed word adds, if the trace can be edited.
    pub brush: Option<String>,
    pub on_hit: Callback<Hit>,
}

impl PartialEq for Props {
    fn eq(&self, other: &Self) -> bool {
        self.frame.as_ref().map(Rc::as_ptr) == other.frame.as_ref().map(Rc::as_ptr)
            && (&self.brush, &self.on_hit) == (&other.brush, &other.on_hit)
    }
}

/// In the picture's own pixels, which are larger than the window's while presenting.
fn point_in(node: &NodeRef, event: &MouseEvent) -> (f64, f64) {
    let Some(element) = node.cast::<Element>() else { return (0.0, 0.0) };
    let edges = element.get_bounding_client_rect();
    let scale = f64::from(element.client_width()) / edges.width().max(1.0);
    let (x, y) = (f64::from(event.client_x()), f64::from(event.client_y()));
    ((x - edges.left()) * scale, (y - edges.top()) * scale)
}

fn capture(node: &NodeRef, event: &PointerEvent) {
    let _ = node.cast::<Element>().map(|element| element.set_pointer_capture(event.pointer_id()));
}

/// The worker's SVG, in which every name is escaped.
fn drawing(groups: &[String], height: String) -> Html {
    let group = |group: &String| Html::from_html_unchecked(group.clone().into());
    html! { <svg width="100%" {height} aria-hidden="true">{ for groups.iter().map(group) }</svg> }
}

/// What is at a point: its column, what a click does, and the words for that.
fn hit<'a>(
    frame: &'a Frame,
    brush: Option<&str>,
    (x, y): (f64, f64),
) -> Option<(&'a Column, Hit, String)> {
    let column = frame.columns.iter().min_by(|a, b| (a.x - x).abs().total_cmp(&(b.x - x).abs()))?;
    // The names above the first row belong to it.
    let row = frame.rows.iter().rfind(|row| row.top <= y).unwrap_or(&frame.rows[0]);
    let toggle = |verb: &str, time: &String, event: &str| {
        let tip = format!("{verb} {event} at {time}");
        Some((column, Hit::Toggle { time: time.clone(), event: event.to_owned() }, tip))
    };
    let focus = match (row.kind, brush.filter(|_| frame.is_detailed)) {
        (RowKind::TimedWord, Some(brush)) => {
            let is_under = |centre: (f64, f64), width: f64| {
                (centre.0 - x).abs() <= width / 2.0 + 3.0
                    && (centre.1 - y).abs() <= TAG_HEIGHT / 2.0
            };
            return match frame.tags.iter().find(|tag| is_under(tag.centre, tag.width)) {
                Some(tag) => toggle("Remove", &tag.time, &tag.event),
                None if column.names.iter().any(|name| name == brush) => {
                    toggle("Remove", &column.time, brush)
                }
                None => toggle("Add", &column.time, brush),
            };
        }
        (RowKind::Selectable(focus) | RowKind::Plot(focus), _) => Some(focus),
        _ => None,
    };
    let tip = format!("@{} {}", column.time, column.events);
    Some((column, Hit::Select(column.time.clone(), focus), tip))
}

#[function_component]
pub fn Picture(props: &Props) -> Html {
    let pointer = use_state_eq(|| None::<(f64, f64)>);
    // Where the press was or last moved to, and whether it has become a drag.
    let press = use_mut_ref(|| None::<(f64, bool)>);
    let onpointerdown = {
        let (node, press) = (props.node.clone(), press.clone());
        move |event: PointerEvent| {
            if event.button() == 0 {
                capture(&node, &event);
                press.replace(Some((point_in(&node, &event).0, false)));
            }
        }
    };
    let onpointermove = {
        let (node, press, pointer) = (props.node.clone(), press.clone(), pointer.setter());
        let steering = props.steering.clone();
        move |event: PointerEvent| {
            let point = point_in(&node, &event);
            match &mut *press.borrow_mut() {
                Some((last, is_drag)) if *is_drag || (point.0 - *last).abs() > CLICK_SLACK => {
                    steering.steer(|camera| camera.panned(*last - point.0));
                    (*last, *is_drag) = (point.0, true);
                    pointer.set(None);
                }
                _ => pointer.set(Some(point)),
            }
        }
    };
    let onpointerup = {
        let (node, press, on_hit) = (props.node.clone(), press.clone(), props.on_hit.clone());
        let (frame, brush) = (props.frame.clone(), props.brush.clone());
        move |event: PointerEvent| {
            if let (Some((_, false)), Some(frame)) = (press.take(), &frame)
                && let Some((_, hit, _)) = hit(frame, brush.as_deref(), point_in(&node, &event))
            {
                on_hit.emit(hit);
            }
        }
    };
    let leaving = pointer.setter();
    let onpointerleave = move |_| {
        press.take();
        leaving.set(None);
    };
    let (node, steering) = (props.node.clone(), props.steering.clone());
    let onwheel = move |event: WheelEvent| turn_wheel(&steering, &event, point_in(&node, &event).0);

    let frame = props.frame.as_deref();
    let hovered =
        frame.zip(*pointer).and_then(|(frame, point)| hit(frame, props.brush.as_deref(), point));
    let is_editing = matches!(hovered, Some((_, Hit::Toggle { .. }, _)));
    let overlay = frame.zip(*pointer).zip(hovered).map(|((frame, (x, y)), (column, _, tip))| {
        let width = frame.camera.pitch.max(2.0);
        let side = match x < frame.camera.width / 2.0 {
            true => format!("left:{}", x as i32 + 14),
            false => format!("right:{}", (frame.camera.width - x) as i32 + 10),
        };
        html! {
            <>
                <div class="crosshair" style={format!("left:{}px;width:{}px", (column.x - width / 2.0) as i32, width as i32)}/>
                <div class="tip" style={format!("{side}px;top:{}px", (y + 16.0).min(frame.height - 24.0) as i32)}>{ tip }</div>
            </>
        }
    });
    html! {
        <div class={classes!("picture", is_editing.then_some("adding"))} ref={props.node.clone()} tabindex="0"
            role="application" aria-label="Timeline" aria-describedby="figure-keys"
            {onpointerdown} {onpointermove} {onpointerup} {onpointerleave} {onwheel}>
            <div>{ for frame.map(|frame| drawing(&frame.svg, frame.height.to_string())) }</div>
            { for overlay }
        </div>
    }
}

/// The plain wheel is left to scroll the page.
fn turn_wheel(steering: &Steering, event: &WheelEvent, x: f64) {
    let scale = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
    let (across, down) = (event.delta_x() * scale, event.delta_y() * scale);
    if event.ctrl_key() || event.meta_key() {
        steering.zoom((-down.clamp(-50.0, 50.0) / 100.0).exp(), Some(x));
    } else if event.shift_key() || across.abs() > down.abs() {
        steering.steer(|camera| camera.panned(across + down));
    } else {
        return;
    }
    event.prevent_default();
}

/// The whole axis in small, with a lens on the part in sight.
pub fn overview(frame: &Frame, steering: &Steering, node: &NodeRef) -> Html {
    let (steering, pressed) = (steering.clone(), node.clone());
    let centre = Callback::from(move |event: PointerEvent| {
        if event.buttons() == 1 {
            capture(&pressed, &event);
            let x = point_in(&pressed, &event).0;
            steering.steer(|it| it.moved_to(x / it.width * it.slots - it.slots_in_sight() / 2.0));
        }
    });
    let camera = frame.camera;
    let [left, width] = [camera.left, camera.slots_in_sight().min(camera.slots)]
        .map(|slots| (slots / camera.slots * camera.width).round());
    html! {
        <div class="minimap" ref={node} onpointerdown={centre.clone()} onpointermove={centre}>
            { drawing(&frame.minimap, "100%".to_owned()) }
            <div class="lens" style={format!("left:{}px;width:{width}px", left.min(camera.width - 5.0))}/>
        </div>
    }
}
