//! How one log writes its lines, and by that the head of each.

use std::borrow::Cow;
use std::sync::LazyLock;

use super::layouts::{Family, LAYOUTS, Layout};
use super::pairs::{self, Pair};
use super::template::{BLANKS, Fields, Template};
use crate::times::leading::{Kind, split_as};

pub(super) const TIME_KEYS: [&str; 8] =
    ["time", "ts", "timestamp", "@timestamp", "@t", "t", "datetime", "date"];

/// What another program has put before each line.
pub(super) struct Prefix {
    template: Template,
    /// Whether a line shows that it has the prefix, even if no time follows.
    pub is_marked: bool,
}

pub(super) static PREFIXES: LazyLock<[Prefix; 7]> = LazyLock::new(|| {
    [
        // docker compose. The blanks after the bar may be a continuation line's own.
        ("{source} |", true),
        // kubectl --prefix
        ("[{source}]", false),
        // grep, with and without -n and -H
        ("{#_line}:", false),
        ("{source}:{#_line}:", false),
        ("{source}:", false),
        // Any word, or only blanks
        ("{source}", false),
        (" ", false),
    ]
    .map(|(text, is_marked)| Prefix { template: Template::new(text), is_marked })
});

impl Prefix {
    /// The source that it names, and the rest of the line.
    pub fn split<'t>(&self, line: &'t str) -> Option<(&'t str, &'t str)> {
        let (fields, rest) = self.template.fill(line, &|_| None)?;
        let source = fields.get("source").unwrap_or_default();
        let is_cells = source.contains([',', ';', '"']);
        (!is_cells).then(|| (source, rest.strip_prefix(' ').unwrap_or(rest)))
    }
}

/// A layout's templates: those that tell it, and the loose ones.
static TEMPLATES: LazyLock<Vec<[Vec<Template>; 2]>> = LazyLock::new(|| {
    let compile = |forms: &[&'static str]| forms.iter().copied().map(Template::new).collect();
    LAYOUTS.iter().map(|layout| [layout.forms, layout.loose_forms].map(compile)).collect()
});

#[derive(Clone, Copy)]
pub(super) enum Times<'s> {
    Of(Kind),
    /// By `--time-format`.
    As(&'s str),
}

impl Times<'_> {
    fn split(self, text: &str) -> Option<(&str, &str)> {
        match self {
            Self::Of(kind) => kind.split(text),
            Self::As(format) => split_as(format, text),
        }
    }

    /// The time among a line's pairs. A date and a time of day are joined.
    fn among<'t>(self, pairs: &[Pair<'t>]) -> Option<Cow<'t, str>> {
        let is_time = |text: &Cow<str>| match self {
            Self::Of(Kind::Number) => text.parse::<f64>().is_ok(),
            _ => self.split(text).is_some_and(|(_, rest)| rest.is_empty()),
        };
        let both = pairs::find(pairs, &["date"]).zip(pairs::find(pairs, &["time"]));
        let joined = both.map(|(date, time)| Cow::Owned(format!("{date} {time}")));
        let single = TIME_KEYS.iter().filter_map(|key| pairs::find(pairs, &[key]).cloned());
        joined.into_iter().chain(single).find(is_time)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Style<'s> {
    pub prefix: Option<&'static Prefix>,
    pub times: Times<'s>,
    /// The index of the layout that most lines have, and that is tried first.
    pub usual: usize,
    /// Whether most records have a level.
    pub has_levels: bool,
}

/// The start of a record's first line.
#[derive(Clone)]
pub(super) struct Head<'t> {
    pub layout: &'static Layout,
    pub time: Cow<'t, str>,
    /// Syslog's `<34>`.
    pub priority: Option<u8>,
    pub fields: Fields<'t>,
    pub rest: &'t str,
}

impl Style<'_> {
    pub fn layout(&self) -> &'static Layout {
        &LAYOUTS[self.usual]
    }

    pub fn starts_record(&self, line: &str) -> bool {
        self.head(line).is_some()
    }

    /// The source that the line's prefix names, if any, and its head.
    pub fn head<'t>(&self, line: &'t str) -> Option<(&'t str, Head<'t>)> {
        let behind_prefix = || {
            let (source, rest) = self.prefix?.split(line)?;
            Some((source, self.bare_head(rest)?))
        };
        let bare = || self.bare_head(line).map(|head| ("", head));
        match self.prefix {
            Some(prefix) if prefix.is_marked => behind_prefix().or_else(bare),
            // Such a prefix would fit the start of a time too.
            _ => bare().or_else(behind_prefix),
        }
    }

    fn bare_head<'t>(&self, line: &'t str) -> Option<Head<'t>> {
        if line.starts_with(BLANKS) {
            return None;
        }
        let [telling, loose] = &TEMPLATES[self.usual];
        let mut own = telling.iter().chain(loose);
        let own = own.find_map(|template| self.fill(template, self.layout(), line));
        own.or_else(|| (0..LAYOUTS.len()).find_map(|layout| self.head_in(layout, line)))
    }

    /// The head of a line without a prefix, if the line shows this layout.
    pub fn head_in<'t>(&self, layout: usize, line: &'t str) -> Option<Head<'t>> {
        let [telling, _] = &TEMPLATES[layout];
        telling.iter().find_map(|template| self.fill(template, &LAYOUTS[layout], line))
    }

    fn fill<'t>(
        &self,
        template: &Template,
        layout: &'static Layout,
        line: &'t str,
    ) -> Option<Head<'t>> {
        let (priority, line) =
            split_priority(line).map_or((None, line), |(own, rest)| (Some(own), rest));
        let (fields, rest) = template.fill(line, &|text| self.times.split(text))?;
        let time = match fields.get("time") {
            Some(time) => time.into(),
            None if (layout.family == Family::Json) != line.starts_with('{') => return None,
            None if pairs::starts_with_pair(line) => self.times.among(&pairs::of(line))?,
            None => return None,
        };
        Some(Head { layout, time, priority, fields, rest }).filter(layout.accepts)
    }
}

fn split_priority(line: &str) -> Option<(u8, &str)> {
    let (number, rest) = line.strip_prefix('<')?.split_once('>')?;
    Some((number.parse().ok()?, rest.trim_start_matches(' ')))
}
