//! A browser's HTTP archive (HAR 1.2), with the names and the fields of an access log.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::value::RawValue;
use soloist_core::diagnostic::Result;
use soloist_core::time::Unit;
use soloist_core::trace::{EventId, excerpt};

use super::data::{DURATION, Data, in_seconds, set_unit_of_duration};
use super::documents::{each_object, open, parse};
use super::scalar::{List, Scalar};
use crate::about_log;
use crate::part::Part;
use crate::source::Source;

#[derive(Deserialize)]
struct Archive<'a> {
    #[serde(borrow)]
    log: Entries<'a>,
}

#[derive(Deserialize)]
struct Entries<'a> {
    #[serde(borrow)]
    entries: List<&'a RawValue>,
}

#[derive(Deserialize)]
struct Entry<'a> {
    #[serde(borrow, rename = "startedDateTime")]
    start: Scalar<'a>,
    #[serde(rename = "time")]
    milliseconds: Scalar<'a>,
    #[serde(rename = "pageref")]
    page: Scalar<'a>,
    request: Request<'a>,
    response: Option<Response<'a>>,
}

#[derive(Deserialize)]
struct Request<'a> {
    #[serde(borrow)]
    method: Scalar<'a>,
    url: Scalar<'a>,
    headers: List<Header<'a>>,
}

#[derive(Deserialize)]
struct Header<'a> {
    #[serde(borrow)]
    name: Scalar<'a>,
    value: Scalar<'a>,
}

#[derive(Default, Deserialize)]
struct Response<'a> {
    #[serde(borrow)]
    status: Scalar<'a>,
    #[serde(rename = "bodySize")]
    bytes: Scalar<'a>,
}

pub(super) fn read(source: &mut Source, part: &mut Part) -> Result<()> {
    each_object(source, part, |text, lines, part| {
        let Some(archive) = open::<Archive>(text, lines, part)? else { return Ok(()) };
        for json in archive.log.entries.iter().flatten() {
            let line = lines.of(json.get());
            let outcome = parse(json.get()).and_then(|entry| add(entry, line, part));
            part.settle(outcome, line)?;
        }
        Ok(())
    })?;
    set_unit_of_duration(part);
    Ok(())
}

fn add(entry: Entry, line: u64, part: &mut Part) -> Result<()> {
    let (request, response) = (entry.request, entry.response.unwrap_or_default());
    let (start, url) = (entry.start.text(), request.url.text());
    let (method, status) = (request.method.text().to_ascii_uppercase(), response.status.text());
    let duration = duration(entry.milliseconds)?;
    let when = part.time(&start, line)?;
    let names = names(&method, &status, part)?;
    part.record(when, &names, line)?;
    let (host, path, query) = split_url(&url);
    let values = [
        ("method", method.as_str()),
        ("url", &url),
        ("host", host),
        ("path", path),
        ("query", query),
        ("status", &status),
        ("bytes", &known(response.bytes)),
        ("referer", &request.header("referer")),
        ("agent", &request.header("user-agent")),
        (DURATION, &duration),
        ("page", &entry.page.text()),
    ];
    Data::of(&values, part).give(part);
    Ok(())
}

fn names(method: &str, status: &str, part: &mut Part) -> Result<Vec<EventId>> {
    let mut names = vec![part.event("request")?];
    if !method.is_empty() {
        names.push(part.event(method)?);
    }
    // A request that got no answer has the status 0.
    if let Ok(code @ 100..=999) = status.parse::<u16>() {
        names.push(part.event_with("status", status)?);
        names.push(part.event_with("status", &format!("{}xx", code / 100))?);
    }
    Ok(names)
}

/// The format writes -1 for a number that is not known.
fn known(number: Scalar<'_>) -> Cow<'_, str> {
    Some(number.text()).filter(|text| !text.starts_with('-')).unwrap_or_default()
}

/// To the nanosecond, which drops the noise of a browser's binary fractions.
fn duration(milliseconds: Scalar) -> Result<String> {
    let text = known(milliseconds);
    if text.is_empty() {
        return Ok(String::new());
    }
    let number = text.parse::<f64>().ok().filter(|number| number.is_finite()).ok_or_else(|| {
        about_log(format!("time is `{}`, not a number of milliseconds", excerpt(&text)))
    })?;
    Ok(in_seconds((number * Unit::Millisecond.nanoseconds() as f64).round() as u64))
}

impl<'a> Request<'a> {
    fn header(&self, name: &str) -> Cow<'a, str> {
        let mut headers = self.headers.iter().flatten();
        let header = headers.find(|header| header.name.text().eq_ignore_ascii_case(name));
        header.map_or("".into(), |header| header.value.text())
    }
}

/// The host without its port, the path and the query. A `data:` or `blob:` URL has none of them.
fn split_url(url: &str) -> (&str, &str, &str) {
    let url = url.split_once('#').map_or(url, |(sent, _)| sent);
    let (address, query) = url.split_once('?').unwrap_or((url, ""));
    if address.starts_with('/') {
        return ("", address, query);
    }
    let Some(rest) = address.split_once(':').and_then(|(_, rest)| rest.strip_prefix("//")) else {
        return ("", "", "");
    };
    let (authority, path) = rest.find('/').map_or((rest, "/"), |slash| rest.split_at(slash));
    let server = authority.rsplit_once('@').map_or(authority, |(_, server)| server);
    let port = server.rfind(':').filter(|_| !server.ends_with(']'));
    (&server[..port.unwrap_or(server.len())], path, query)
}
