//! The page's side of the worker: one batch of questions at a time, and a fresh worker when a
//! newer edit has waited too long behind an older one.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use gloo_timers::callback::Timeout;
use js_sys::{Array, Uint8Array};
use soloist_core::diagnostic::{Diagnostic, Result};
use soloist_workbench::Work;
use soloist_workbench::protocol::{Query, encode_batch};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;
use web_sys::Blob;
use yew::Callback;

use crate::dom::now;
use crate::signal::Signal;
use crate::storage;
use crate::thread::{Role, Thread};

/// How long an outdated batch may run before its worker is replaced.
const PATIENCE_MS: f64 = 150.0;

/// Takes the encoded answer, and the input that it is about.
pub type Reply = Box<dyn FnOnce(Result<Vec<u8>>, Rc<Work>)>;

struct Ticket {
    /// A newer question from the same asker replaces this one.
    asker: Option<usize>,
    query: Query,
    reply: Reply,
}

struct Running {
    thread: Thread,
    has_extras: bool,
    is_ready: bool,
}

#[derive(Default)]
struct Inner {
    running: Option<Running>,
    input: Rc<Work>,
    /// By the id of their log. `None` once storage is known not to have them.
    files: HashMap<String, Option<Blob>>,
    waiting: Vec<Ticket>,
    sent: Vec<Ticket>,
    sent_input: Rc<Work>,
    busy_since: f64,
    is_reading: bool,
    /// What a new worker would spend on reading the log again.
    reading_ms: f64,
    reminder: Option<Timeout>,
    on_progress: Callback<Option<f64>>,
}

#[derive(Clone)]
pub struct Checker(Rc<RefCell<Inner>>);

impl Checker {
    /// `on_progress` hears what share of a log has been read, and `None` at the end.
    pub fn new(on_progress: Callback<Option<f64>>) -> Self {
        Self(Rc::new(RefCell::new(Inner { on_progress, ..Inner::default() })))
    }

    /// Every question not yet sent will be about this input.
    pub fn set_input(&self, input: Rc<Work>) {
        let inner = &mut *self.0.borrow_mut();
        if !Rc::ptr_eq(&inner.input, &input) {
            inner.input = input;
            give_head_start(inner);
        }
    }

    pub fn add_file(&self, id: String, bytes: Blob) {
        self.0.borrow_mut().files.insert(id, Some(bytes));
    }

    /// Whether a log's file has been looked for in vain.
    pub fn lacks(&self, id: &str) -> bool {
        matches!(self.0.borrow().files.get(id), Some(None))
    }

    pub fn ask(&self, asker: Option<usize>, query: Query, reply: Reply) {
        let mut inner = self.0.borrow_mut();
        inner.waiting.retain(|ticket| asker.is_none() || ticket.asker != asker);
        inner.waiting.push(Ticket { asker, query, reply });
        // Later, so that the questions of one render go as one batch.
        let checker = self.clone();
        spawn_local(async move { checker.advance() });
    }

    fn advance(&self) {
        let inner = &mut *self.0.borrow_mut();
        if inner.waiting.is_empty() || !self.make_way(inner) || !self.find_file(inner) {
            return;
        }
        let is_extra = |ticket: &Ticket| ticket.query.needs_extras();
        let needs_extras = inner.input.log.is_some() || inner.waiting.iter().any(is_extra);
        match &inner.running {
            Some(running) if running.has_extras || !needs_extras => {
                if running.is_ready {
                    send(inner);
                }
            }
            _ => match self.start(needs_extras) {
                Ok(running) => inner.running = Some(running),
                Err(_) => {
                    let checker = self.clone();
                    spawn_local(async move { checker.fail() });
                }
            },
        }
    }

    /// Returns whether no batch is in the way, if need be by ending the worker.
    fn make_way(&self, inner: &mut Inner) -> bool {
        if inner.sent.is_empty() {
            return true;
        }
        let same_log = inner.input.log == inner.sent_input.log;
        if Rc::ptr_eq(&inner.input, &inner.sent_input) || same_log && inner.is_reading {
            return false;
        }
        let rereading = if same_log && inner.input.log.is_some() { inner.reading_ms } else { 0.0 };
        let remaining = inner.busy_since + PATIENCE_MS + rereading - now();
        if remaining > 0.0 {
            let checker = self.clone();
            inner.reminder = Some(Timeout::new(remaining as u32 + 1, move || checker.advance()));
            return false;
        }
        inner.running = None;
        set_reading(inner, None);
        for ticket in std::mem::take(&mut inner.sent).into_iter().rev() {
            let is_replaced = |newer: &Ticket| newer.asker.is_some() && newer.asker == ticket.asker;
            if !inner.waiting.iter().any(is_replaced) {
                inner.waiting.insert(0, ticket);
            }
        }
        true
    }

    /// Returns whether the search for the input's file is over. After a reload it is in storage.
    fn find_file(&self, inner: &Inner) -> bool {
        let Some(log) = inner.input.log.as_ref().filter(|log| !inner.files.contains_key(&log.id))
        else {
            return true;
        };
        let (checker, id) = (self.clone(), log.id.clone());
        spawn_local(async move {
            let bytes = storage::load_log(&id).await.ok();
            checker.0.borrow_mut().files.entry(id).or_insert(bytes);
            checker.advance();
        });
        false
    }

    fn start(&self, has_extras: bool) -> Result<Running, JsValue> {
        let role = if has_extras { Role::CheckerWithExtras } else { Role::Checker };
        let (hearing, failing) = (self.clone(), self.clone());
        let thread =
            Thread::start(role, move |message| hearing.hear(message), move || failing.fail())?;
        Ok(Running { thread, has_extras, is_ready: false })
    }

    fn hear(&self, message: JsValue) {
        let mut inner = self.0.borrow_mut();
        match Signal::from(message) {
            Signal::Ready => inner.running.iter_mut().for_each(|running| running.is_ready = true),
            Signal::Reading(share) => set_reading(&mut inner, Some(share)),
            Signal::Read => {
                inner.reading_ms = now() - inner.busy_since;
                inner.busy_since = now();
                set_reading(&mut inner, None);
            }
            Signal::Answers(answers) => {
                let (tickets, input) = (std::mem::take(&mut inner.sent), inner.sent_input.clone());
                spawn_local(async move {
                    for (ticket, bytes) in tickets.into_iter().zip(answers) {
                        (ticket.reply)(Ok(bytes), input.clone());
                    }
                });
            }
        }
        drop(inner);
        self.advance();
    }

    /// Answers with an error what the worker never will. The next question starts another.
    fn fail(&self) {
        let mut inner = self.0.borrow_mut();
        let running = inner.running.take();
        let had_started = running.as_ref().is_some_and(|running| running.is_ready);
        set_reading(&mut inner, None);
        let (error, input, tickets) = if had_started {
            let error = Diagnostic::limit("checking stopped, most likely for lack of memory")
                .hint("try a shorter trace, or `soloist check` on the command line");
            (error, inner.sent_input.clone(), std::mem::take(&mut inner.sent))
        } else {
            let error = Diagnostic::limit("the part of the page that checks could not be loaded")
                .hint("reload the page; your work is kept");
            // A worker without extras may still answer the rest.
            let has_fallback = running.is_some_and(|it| it.has_extras) && inner.input.log.is_none();
            let is_lost = |ticket: &mut Ticket| !has_fallback || ticket.query.needs_extras();
            (error, inner.input.clone(), inner.waiting.extract_if(.., is_lost).collect())
        };
        drop(inner);
        for ticket in tickets {
            (ticket.reply)(Err(error.clone()), input.clone());
        }
        self.advance();
    }
}

fn set_reading(inner: &mut Inner, share: Option<f64>) {
    inner.is_reading = share.is_some();
    let on_progress = inner.on_progress.clone();
    spawn_local(async move { on_progress.emit(share) });
}

/// Lets an idle worker check typed texts while the page renders the questions about them.
fn give_head_start(inner: &Inner) {
    let is_idle = inner.sent.is_empty() && inner.running.as_ref().is_some_and(|it| it.is_ready);
    if is_idle && inner.input.log.is_none() {
        post_batch(inner);
    }
}

fn send(inner: &mut Inner) {
    inner.sent = std::mem::take(&mut inner.waiting);
    (inner.sent_input, inner.busy_since) = (inner.input.clone(), now());
    post_batch(inner);
}

/// Posts the input, its file, and the queries in `sent`.
fn post_batch(inner: &Inner) {
    let queries: Vec<_> = inner.sent.iter().map(|ticket| &ticket.query).collect();
    let batch = encode_batch(&inner.input, &queries);
    let file = inner.input.log.as_ref().and_then(|log| inner.files.get(&log.id)?.clone());
    if let Some(running) = &inner.running {
        running.thread.post(&Array::of2(&Uint8Array::from(&batch[..]), &file.into()));
    }
}
