//! The JSON that well-known loggers write, where the usual names of columns would mislead.

use soloist_core::time::Unit;

/// A logger is known by the columns that its first records have.
pub(super) struct Logger {
    pub marks: &'static [&'static str],
    /// The first of these that the log has. With none, the usual names decide.
    pub time: &'static [&'static str],
    /// The first of these that the log has. With none, each row is a `record`.
    pub event: &'static [&'static str],
    pub lifecycle: Option<&'static str>,
    /// The column that ties a start to its end.
    pub span: Option<&'static str>,
    pub unit: Option<Unit>,
    pub renamed: Option<Renamed>,
    /// A text that is not plain is written as the list of its bytes.
    pub has_byte_lists: bool,
    #[cfg_attr(not(test), expect(dead_code, reason = "it shows the layout, and a test reads it"))]
    sample: Sample,
}

/// A column that is also kept under the name that other logs have for it.
#[derive(Clone, Copy)]
pub(crate) struct Renamed {
    pub column: &'static str,
    pub field: &'static str,
    /// What the logger means by leaving it out.
    pub default: &'static str,
}

/// Some lines, and the trace that they are without its data.
type Sample = (&'static str, &'static str);

const PLAIN: Logger = Logger {
    marks: &[],
    time: &[],
    event: &[],
    lifecycle: None,
    span: None,
    unit: None,
    renamed: None,
    has_byte_lists: false,
    sample: ("", ""),
};

const LOGGERS: [Logger; 7] = [
    // Kubernetes' audit log has a record for each stage of a request.
    Logger {
        marks: &["auditID", "stage", "verb"],
        time: &["stageTimestamp", "requestReceivedTimestamp"],
        event: &["verb"],
        lifecycle: Some("stage"),
        span: Some("auditID"),
        sample: (
            r#"{"kind":"Event","auditID":"a","stage":"RequestReceived","verb":"get","requestReceivedTimestamp":"2024-05-01T10:00:00Z","stageTimestamp":"2024-05-01T10:00:00Z"}
            {"kind":"Event","auditID":"a","stage":"ResponseComplete","verb":"get","requestReceivedTimestamp":"2024-05-01T10:00:00Z","stageTimestamp":"2024-05-01T10:00:02Z"}"#,
            "option spans = auditID\n@2024-05-01T10:00:00Z get_start(auditID = \"a\")\n\
             @2024-05-01T10:00:02Z get(auditID = \"a\") get_end(auditID = \"a\")\n",
        ),
        ..PLAIN
    },
    // journalctl --output json
    Logger {
        marks: &["__REALTIME_TIMESTAMP"],
        time: &["__REALTIME_TIMESTAMP"],
        event: &["MESSAGE"],
        unit: Some(Unit::Microsecond),
        has_byte_lists: true,
        sample: (
            r#"{"__REALTIME_TIMESTAMP":"1714557600000001","__MONOTONIC_TIMESTAMP":"5","MESSAGE":"Started"}
            {"__REALTIME_TIMESTAMP":"1714557600000002","__MONOTONIC_TIMESTAMP":"6","MESSAGE":[111,107]}"#,
            "option unit = us\n@1714557600000001 Started\n@1714557600000002 ok\n",
        ),
        ..PLAIN
    },
    // Docker's json-file driver. What a container prints seldom repeats, so it names no event.
    Logger {
        marks: &["log", "stream", "time"],
        renamed: Some(Renamed { column: "log", field: "message", default: "" }),
        sample: (
            r#"{"log":"listening\n","stream":"stdout","time":"2024-05-01T10:00:00.5Z"}"#,
            "@2024-05-01T10:00:00.5Z record\n",
        ),
        ..PLAIN
    },
    // Serilog's compact format
    Logger {
        marks: &["@t"],
        time: &["@t"],
        event: &["@mt", "@m"],
        renamed: Some(Renamed { column: "@l", field: "level", default: "Information" }),
        sample: (
            r#"{"@t":"2024-05-01T10:00:00Z","@mt":"Saved {Id}","Id":1,"Name":"a"}"#,
            "@2024-05-01T10:00:00Z \"Saved {Id}\"\n",
        ),
        ..PLAIN
    },
    // Serilog's JsonFormatter
    Logger {
        marks: &["Timestamp", "Level", "MessageTemplate"],
        event: &["MessageTemplate"],
        sample: (
            r#"{"Timestamp":"2024-05-01T10:00:00Z","Level":"Error","MessageTemplate":"Lost","Properties":{"Action":"a"}}"#,
            "@2024-05-01T10:00:00Z Lost\n",
        ),
        ..PLAIN
    },
    // bunyan and pino, whose `name` is the logger's
    Logger {
        marks: &["level", "pid", "hostname", "time", "msg"],
        event: &["event", "msg"],
        sample: (
            r#"{"name":"shop","hostname":"h","pid":1,"level":50,"msg":"failed","time":"2024-05-01T10:00:00Z","v":0}"#,
            "@2024-05-01T10:00:00Z failed\n",
        ),
        ..PLAIN
    },
    // zap
    Logger {
        marks: &["level", "ts", "caller", "msg"],
        event: &["event", "msg"],
        sample: (
            r#"{"level":"info","ts":1714557600.25,"caller":"main.go:9","msg":"served","name":"a"}"#,
            "@1714557600.25 served\n",
        ),
        ..PLAIN
    },
];

pub(super) fn recognise(columns: &[String]) -> Option<&'static Logger> {
    let has = |mark: &&str| columns.iter().any(|column| column == mark);
    LOGGERS.iter().find(|logger| logger.marks.iter().all(has))
}

/// The step of a life cycle that a stage of a Kubernetes request is.
pub(super) fn step(stage: &str) -> &str {
    match stage {
        "RequestReceived" => "start",
        "ResponseComplete" => "complete",
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Reader, Settings};

    #[test]
    fn each_loggers_sample_is_read_as_it_says() {
        for (lines, trace) in LOGGERS.iter().map(|logger| logger.sample) {
            let settings = Settings::default();
            let log = Reader::new(&settings).only_fields([""; 0]).read(lines.as_bytes()).unwrap();
            assert_eq!(log.trace.to_text(), trace);
        }
    }
}
