//! What servers add after the combined format: a duration, and a forwarded-for list.

use soloist_core::time::Unit;

use super::addresses::is_list;
use super::request::{quoted, word};

/// nginx writes three decimals of a second. With fewer, the number may be a ratio.
const DECIMALS_OF_SECONDS: usize = 3;
/// With more, a decimal is a time since 1970.
const MOST_DIGITS_OF_SECONDS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Duration<'a> {
    /// Digits, with at most one point.
    pub number: &'a str,
    pub scale: Scale,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scale {
    Known(Unit),
    LikelySeconds,
    Unknown,
}

/// One way to write a duration.
struct Layout {
    find: fn(&str) -> Option<Duration<'_>>,
    /// Tails, each with a duration of 0.25 seconds or an unknown unit.
    #[cfg_attr(not(test), expect(dead_code))]
    samples: &'static [&'static str],
}

/// The first that fits counts.
const LAYOUTS: [Layout; 6] = [
    // nginx's guides
    Layout {
        find: labelled,
        samples: &[r#""-" rt=0.250 uct="0.001" urt="0.249""#, "urt=0.1 request_time=0.25"],
    },
    // ingress-nginx
    Layout {
        find: before_upstream,
        samples: &["87 0.250 [shop-web-80] [] 10.1.0.4:80 12 0.249 200 5f1c"],
    },
    // Traefik, and morgan
    Layout {
        find: with_unit,
        samples: &[r#"41 "web@docker" "http://10.1.0.4:80" 250ms"#, "- 250.000 ms", "250000µs"],
    },
    // Apache's `%T/%D`
    Layout { find: in_two_units, samples: &["0/250000", "**0/250000**"] },
    // nginx's `$request_time`, gunicorn's `%(L)s`, and Rack
    Layout { find: decimal, samples: &["0.250", r#""192.0.2.1" 0.250 0.249 ."#, r#""0.250000""#] },
    // Apache's `%D` or `%T`, and Tomcat's `%D`
    Layout { find: only_number, samples: &["250000", r#""-" 250"#] },
];

const LABELS: [(&str, Scale); 7] = [
    ("rt", Scale::Known(Unit::Second)),
    ("request_time", Scale::Known(Unit::Second)),
    ("duration_ms", Scale::Known(Unit::Millisecond)),
    ("duration_us", Scale::Known(Unit::Microsecond)),
    ("duration", Scale::Unknown),
    ("response_time", Scale::Unknown),
    ("latency", Scale::Unknown),
];

#[inline]
pub(super) fn duration(tail: &str) -> Option<Duration<'_>> {
    match tail {
        "" => None,
        _ if is_number(tail) => Some(bare(tail)),
        _ => LAYOUTS.iter().find_map(|layout| (layout.find)(tail)),
    }
}

/// The field that nginx's packages put after the agent.
#[inline]
pub(super) fn forwarded(tail: &str) -> &str {
    quoted(tail).map(|(list, _)| list).filter(|list| is_list(list)).unwrap_or_default()
}

fn labelled(tail: &str) -> Option<Duration<'_>> {
    fields(tail).find_map(|field| {
        let (label, value) = field.split_once(['=', ':'])?;
        let &(_, scale) = LABELS.iter().find(|known| known.0 == label)?;
        let number = value.trim_matches('"');
        if is_number(number) { Some(Duration { number, scale }) } else { with_unit(number) }
    })
}

fn before_upstream(tail: &str) -> Option<Duration<'_>> {
    let mut fields = fields(tail);
    let (length, number, upstream) = (fields.next()?, fields.next()?, fields.next()?);
    let fits = is_number(length) && is_number(number) && upstream.starts_with('[');
    fits.then_some(Duration { number, scale: Scale::Known(Unit::Second) })
}

fn with_unit(tail: &str) -> Option<Duration<'_>> {
    let following = fields(tail).skip(1).chain([""]);
    fields(tail).zip(following).find_map(|(field, next)| {
        let number = field.trim_end_matches(char::is_alphabetic);
        let unit = match if number == field { next } else { &field[number.len()..] } {
            "s" => Unit::Second,
            "ms" => Unit::Millisecond,
            "us" | "µs" | "μs" => Unit::Microsecond,
            "ns" => Unit::Nanosecond,
            _ => return None,
        };
        is_number(number).then_some(Duration { number, scale: Scale::Known(unit) })
    })
}

fn in_two_units(tail: &str) -> Option<Duration<'_>> {
    fields(tail).find_map(|field| {
        let (seconds, number) = field.trim_matches('*').split_once('/')?;
        let agree = seconds.parse::<u64>().ok()? == number.parse::<u64>().ok()? / 1_000_000;
        let scale = Scale::Known(Unit::Microsecond);
        (agree && is_number(number)).then_some(Duration { number, scale })
    })
}

fn decimal(tail: &str) -> Option<Duration<'_>> {
    let mut numbers = fields(tail).filter(|field| is_number(field)).map(bare);
    numbers.find(|duration| duration.scale == Scale::LikelySeconds)
}

/// Two whole numbers are more often the bytes received and sent.
fn only_number(tail: &str) -> Option<Duration<'_>> {
    let mut numbers = fields(tail).filter(|field| is_number(field));
    numbers.next().filter(|_| numbers.next().is_none()).map(bare)
}

#[inline]
fn bare(number: &str) -> Duration<'_> {
    let is_like_seconds = number.bytes().position(|byte| byte == b'.').is_some_and(|point| {
        point <= MOST_DIGITS_OF_SECONDS && number.len() - point > DECIMALS_OF_SECONDS
    });
    Duration { number, scale: if is_like_seconds { Scale::LikelySeconds } else { Scale::Unknown } }
}

#[inline]
fn is_number(text: &str) -> bool {
    let is_digits = |bytes: &[u8]| !bytes.is_empty() && bytes.iter().all(u8::is_ascii_digit);
    text.as_bytes().splitn(2, |&byte| byte == b'.').all(is_digits)
}

/// Words, and quoted texts without their quotes.
fn fields(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let (field, after) = quoted(rest).unwrap_or_else(|| word(rest));
        rest = after;
        Some(field)
    })
}

impl<'a> Duration<'a> {
    /// The number in seconds, or as it stands if its unit is not known.
    #[inline]
    pub fn in_seconds(self, buffer: &'a mut String) -> &'a str {
        let places = match self.scale {
            Scale::Known(unit) => (Unit::Second.nanoseconds() / unit.nanoseconds()).ilog10(),
            Scale::LikelySeconds | Scale::Unknown => 0,
        } as usize;
        if places == 0 {
            return self.number;
        }
        let (whole, fraction) = self.number.split_once('.').unwrap_or((self.number, ""));
        buffer.clear();
        buffer.extend(std::iter::repeat_n('0', (places + 1).saturating_sub(whole.len())));
        buffer.push_str(whole);
        buffer.insert(buffer.len() - places, '.');
        buffer.push_str(fraction);
        buffer
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sample_is_read_by_its_own_layout() {
        for layout in &LAYOUTS {
            for sample in layout.samples {
                let found = (layout.find)(sample).expect(sample);
                assert_eq!(duration(sample), Some(found), "{sample}");
                let seconds = found.in_seconds(&mut String::new()).parse();
                assert_eq!(seconds == Ok(0.25), found.scale != Scale::Unknown, "{sample}");
            }
        }
    }
}
