//! The drawn figure and its overview under the pointer: clicking, dragging and the wheel.

use std::rc::Rc;

use soloist_figure::{BoundLine, Column, Focus, Frame, RowKind};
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
    Toggle {
        time: String,
        event: String,
    },
    /// The properties, with a bound that was dragged.
    Rewrite(String),
}

#[derive(Clone)]
enum Press {
    /// Where it was. It is a click unless it moves.
    Still(f64, f64),
    /// Where it last moved to.
    Pan(f64),
    Bound(BoundLine),
}

#[derive(Properties)]
pub struct Props {
    pub node: NodeRef,
    pub frame: Option<Rc<Frame>>,
    pub steering: Steering,
    /// The event that a click on the timed word adds, if the trace can be edited.
    pub brush: Option<String>,
    /// The properties, if their bounds can be dragged.
    pub text: Option<String>,
    pub on_hit: Callback<Hit>,
}

impl PartialEq for Props {
    fn eq(&self, other: &Self) -> bool {
        self.frame.as_ref().map(Rc::as_ptr) == other.frame.as_ref().map(Rc::as_ptr)
            && (&self.brush, &self.text, &self.on_hit) == (&other.brush, &other.text, &other.on_hit)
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
    // By its text as its key, a group that has not changed is not parsed and laid out again.
    let is_first = |&(index, group): &(usize, &String)| !groups[..index].contains(group);
    let group = |(_, group): (usize, &String)| {
        html! { <key={group.as_str()}>{ Html::from_html_unchecked(group.clone().into()) }</> }
    };
    html! { <svg width="100%" {height} aria-hidden="true">{ for groups.iter().enumerate().filter(is_first).map(group) }</svg> }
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

fn bound_at<'a>(frame: Option<&'a Frame>, text: Option<&str>, y: f64) -> Option<&'a BoundLine> {
    let is_near = |line: &&BoundLine| (line.y - y).abs() <= CLICK_SLACK;
    frame?
        .bounds
        .iter()
        .find(is_near)
        .filter(|line| text.and_then(|text| line.rewritten(text, "")).is_some())
}

#[function_component]
pub fn Picture(props: &Props) -> Html {
    let pointer = use_state_eq(|| None::<(f64, f64)>);
    let press = use_mut_ref(|| None::<Press>);
    let dragged = press.borrow().clone();
    let onpointerdown = {
        let (node, press) = (props.node.clone(), press.clone());
        move |event: PointerEvent| {
            if event.button() == 0 {
                capture(&node, &event);
                let (x, y) = point_in(&node, &event);
                press.replace(Some(Press::Still(x, y)));
            }
        }
    };
    let onpointermove = {
        let (node, press, pointer) = (props.node.clone(), press.clone(), pointer.setter());
        let (steering, frame, text) =
            (props.steering.clone(), props.frame.clone(), props.text.clone());
        move |event: PointerEvent| {
            let (x, y) = point_in(&node, &event);
            let next = match press.take() {
                Some(Press::Still(from, _)) if (x - from).abs() > CLICK_SLACK => {
                    Some(Press::Pan(from))
                }
                Some(Press::Still(_, from))
                    if (y - from).abs() > CLICK_SLACK / 2.0
                        && let Some(line) = bound_at(frame.as_deref(), text.as_deref(), from) =>
                {
                    Some(Press::Bound(line.clone()))
                }
                other => other,
            };
            if let Some(Press::Pan(last)) = next {
                press.replace(Some(Press::Pan(x)));
                steering.steer(|camera| camera.panned(last - x));
                return pointer.set(None);
            }
            press.replace(next);
            pointer.set(Some((x, y)));
        }
    };
    let onpointerup = {
        let (node, press, on_hit) = (props.node.clone(), press.clone(), props.on_hit.clone());
        let (frame, brush, text) = (props.frame.clone(), props.brush.clone(), props.text.clone());
        move |event: PointerEvent| {
            let point = point_in(&node, &event);
            let done = match press.take() {
                Some(Press::Still(..)) => {
                    frame.as_ref().and_then(|frame| Some(hit(frame, brush.as_deref(), point)?.1))
                }
                Some(Press::Bound(line)) => text
                    .as_ref()
                    .and_then(|text| line.rewritten(text, &line.dragged_to(point.1)))
                    .map(Hit::Rewrite),
                _ => None,
            };
            done.into_iter().for_each(|hit| on_hit.emit(hit));
        }
    };
    let leaving = pointer.setter();
    let onpointerleave = move |_| {
        press.take();
        leaving.set(None);
    };
    let (node, steering, turned) =
        (props.node.clone(), props.steering.clone(), props.frame.clone());
    let onwheel = move |event: WheelEvent| {
        let (x, y) = point_in(&node, &event);
        let in_true_time = turned.as_deref().filter(|frame| frame.may_squeeze);
        let column = in_true_time.and_then(|frame| hit(frame, None, (x, y)));
        turn_wheel(&steering, &event, column.map_or(x, |found| found.0.camera_x));
    };

    let frame = props.frame.as_deref();
    let hovered =
        frame.zip(*pointer).and_then(|(frame, point)| hit(frame, props.brush.as_deref(), point));
    let is_editing = matches!(hovered, Some((_, Hit::Toggle { .. }, _)));
    let is_on_bound =
        pointer.and_then(|(_, y)| bound_at(frame, props.text.as_deref(), y)).is_some();
    let overlay = frame.zip(*pointer).zip(hovered).map(|((frame, (x, y)), (column, _, tip))| {
        let width = frame.camera.pitch.max(2.0);
        let (guide, place, tip) = match &dragged {
            Some(Press::Bound(line)) => {
                ("guide", format!("top:{}px", y as i32), format!("bound {}", line.dragged_to(y)))
            }
            _ => (
                "crosshair",
                format!("left:{}px;width:{}px", (column.x - width / 2.0) as i32, width as i32),
                tip,
            ),
        };
        let side = match x < frame.camera.width / 2.0 {
            true => format!("left:{}", x as i32 + 14),
            false => format!("right:{}", (frame.camera.width - x) as i32 + 10),
        };
        html! {
            <>
                <div class={guide} style={place}/>
                <div class="tip" style={format!("{side}px;top:{}px", y as i32 + 16)}>{ tip }</div>
            </>
        }
    });
    html! {
        <div class={classes!("picture", is_editing.then_some("adding"), is_on_bound.then_some("on-bound"))} ref={props.node.clone()} tabindex="0"
            role="application" aria-label="Timeline" aria-describedby="figure-keys"
            {onpointerdown} {onpointermove} {onpointerup} {onpointerleave} {onwheel}>
            <div class="drawing">{ for frame.map(|frame| drawing(&frame.svg, (frame.height as i32).to_string())) }</div>
            { for overlay }
        </div>
    }
}

/// The plain wheel is left to scroll the page.
fn turn_wheel(steering: &Steering, event: &WheelEvent, x: f64) {
    let scale = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
    let (across, down) = (event.delta_x() * scale, event.delta_y() * scale);
    if event.ctrl_key() || event.meta_key() {
        // The browser's `exp`, since Rust's would be downloaded for this alone.
        steering.zoom(js_sys::Math::exp(-down.clamp(-50.0, 50.0) / 100.0), Some(x));
    } else if event.shift_key() || across.abs() > down.abs() {
        steering.steer(|camera| camera.panned(across + down));
    } else {
        return;
    }
    event.prevent_default();
}

/// The whole axis in small, with a lens on the part in sight.
pub fn overview(frame: &Frame, steering: &Steering, node: &NodeRef) -> Html {
    let (steering, pressed, slots) = (steering.clone(), node.clone(), frame.overview.slots.clone());
    let centre = Callback::from(move |event: PointerEvent| {
        if event.buttons() == 1 {
            capture(&pressed, &event);
            let x = point_in(&pressed, &event).0;
            steering.steer(|it| {
                let place = (x / it.width * slots.len() as f64) as usize;
                it.moved_to(slots.get(place).unwrap_or(&it.slots) - it.slots_in_sight() / 2.0)
            });
        }
    });
    let camera = frame.camera;
    let (left, width) = frame.overview.lens;
    html! {
        <div class="minimap" ref={node} onpointerdown={centre.clone()} onpointermove={centre}>
            { drawing(&frame.overview.svg, "100%".to_owned()) }
            <div class="lens" style={format!("left:{}px;width:{}px", left.min(camera.width - 5.0) as i32, width as i32)}/>
        </div>
    }
}
