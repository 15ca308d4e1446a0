//! A log as plain data, which can be written in each format.

use serde_json::Value;

#[derive(Clone, Debug, Default)]
pub struct Log {
    /// In order of time.
    pub records: Vec<Record>,
}

#[derive(Clone, Debug)]
pub struct Record {
    pub time: u64,
    pub event: &'static str,
    /// A field that stands here several times is a list.
    pub data: Vec<(&'static str, &'static str)>,
}

/// A number as it is, and any other text in quotes.
fn spelled(value: &str) -> String {
    let is_number = value == value.trim() && value.parse::<serde_json::Number>().is_ok();
    if is_number { value.to_owned() } else { Value::from(value).to_string() }
}

impl Record {
    fn values(&self, field: &str) -> impl Iterator<Item = &'static str> {
        self.data.iter().filter(move |datum| datum.0 == field).map(|datum| datum.1)
    }

    fn timed(&self) -> String {
        let data: Vec<_> = self
            .data
            .iter()
            .map(|(field, value)| format!("{field} = {}", spelled(value)))
            .collect();
        if data.is_empty() {
            self.event.to_owned()
        } else {
            format!("{}({})", self.event, data.join(", "))
        }
    }
}

impl Log {
    pub fn last_time(&self) -> Option<u64> {
        self.records.last().map(|record| record.time)
    }

    fn fields(&self) -> Vec<&'static str> {
        let mut fields: Vec<_> =
            self.records.iter().flat_map(|record| &record.data).map(|datum| datum.0).collect();
        fields.sort_unstable();
        fields.dedup();
        fields
    }

    /// With just the first item of each list, as CSV has no lists.
    pub fn without_lists(&self) -> Self {
        let mut log = self.clone();
        log.records.iter_mut().for_each(|record| record.data.dedup_by_key(|datum| datum.0));
        log
    }

    /// In the `@time` format, a line per instant.
    pub fn timed(&self) -> String {
        let line = |instant: &[Record]| {
            let events: Vec<_> = instant.iter().map(Record::timed).collect();
            format!("@{} {}\n", instant[0].time, events.join(" "))
        };
        self.records.chunk_by(|a, b| a.time == b.time).map(line).collect()
    }

    pub fn csv(&self) -> String {
        let fields = self.fields();
        let mut text = [&["time", "event"], &fields[..]].concat().join(",") + "\n";
        for record in &self.records {
            let cell = |field: &&str| {
                format!(",{}", record.values(field).next().map(spelled).unwrap_or_default())
            };
            text += &format!(
                "{},{}{}\n",
                record.time,
                record.event,
                fields.iter().map(cell).collect::<String>()
            );
        }
        text
    }

    pub fn json_lines(&self) -> String {
        let mut text = String::new();
        let fields = self.fields();
        for record in &self.records {
            let member =
                |field: &&str| match &record.values(field).map(spelled).collect::<Vec<_>>()[..] {
                    [] => String::new(),
                    [only] => format!(r#","{field}":{only}"#),
                    list => format!(r#","{field}":[{}]"#, list.join(",")),
                };
            let members: String = fields.iter().map(member).collect();
            text +=
                &format!("{{\"time\":{},\"event\":\"{}\"{members}}}\n", record.time, record.event);
        }
        text
    }
}
