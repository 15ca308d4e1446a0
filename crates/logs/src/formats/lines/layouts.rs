//! The layouts of lines that are known. An earlier one wins over a later one.

use super::levels;
use super::style::Head;

pub(super) struct Layout {
    /// Templates, of which the first that fits is taken.
    pub forms: &'static [&'static str],
    /// Forms that say too little to tell the layout by.
    pub loose_forms: &'static [&'static str],
    /// What a template cannot say.
    pub accepts: fn(&Head) -> bool,
    pub family: Family,
    pub has_month_first: bool,
    /// Lines, each with its event and data as a trace has them.
    #[cfg_attr(
        not(test),
        expect(dead_code, reason = "they show the layout, and a test reads them")
    )]
    samples: &'static [(&'static str, &'static str)],
}

/// What is special about the rest of the line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    /// Nothing is known of it.
    Any,
    Named,
    /// It may say that a message was repeated.
    Syslog,
    /// The same, after structured data.
    StructuredSyslog,
    /// It may be a piece of a longer line.
    Cri,
    /// The time is one of its pairs.
    Logfmt,
    /// The time is one of its members.
    Json,
}

const NAMED: Layout = Layout {
    forms: &[],
    loose_forms: &[],
    accepts: |_| true,
    family: Family::Named,
    has_month_first: false,
    samples: &[],
};

pub(super) static LAYOUTS: [Layout; 17] = [
    // Syslog by RFC 5424
    Layout {
        forms: &["1 {time} {host} {program} {pid} {msgid} "],
        accepts: |head| head.priority.is_some(),
        family: Family::StructuredSyslog,
        samples: &[
            (
                r#"<34>1 2024-05-01T10:00:00.003Z db su 7 ID4 [a@1 user="b \] c"][b@1 try="2"] denied"#,
                r#"CRITICAL message=denied level=CRITICAL host=db program=su pid=7 msgid=ID4 user=b ] c try=2"#,
            ),
            (
                "<14>1 2024-05-01T10:00:00Z - app - - - \u{feff}up",
                "INFO message=up level=INFO program=app",
            ),
        ],
        ..NAMED
    },
    // The files of a Kubernetes node
    Layout {
        forms: &["{time} {stream} {_tag}"],
        accepts: |head| {
            let tag = head.fields.get("_tag").and_then(|tags| tags.split(':').next());
            matches!((head.fields.get("stream"), tag), (Some("stdout" | "stderr"), Some("F" | "P")))
        },
        family: Family::Cri,
        samples: &[
            ("2024-05-01T10:00:00.1Z stdout F up", "line message=up stream=stdout"),
            (
                "2024-05-01T10:00:00.1Z stderr F E0501 10:00:00.099 1 main.go:9] lost",
                "ERROR message=lost level=ERROR stream=stderr",
            ),
            (
                r#"2024-05-01T10:00:00.1Z stdout F {"level":"warn","msg":"slow","db":{"ms":9}}"#,
                "WARN message=slow level=warn stream=stdout db.ms=9 msg=slow",
            ),
        ],
        ..NAMED
    },
    // Syslog by RFC 3164, as rsyslog, BusyBox and journalctl write it
    Layout {
        forms: &[
            "{time} {host} {facility}.{level} {program}[{#pid}]: ",
            "{time} {host} {facility}.{level} {program}: ",
            "{time} {host} {program}[{#pid}]: ",
            "{time} {host} {program}: ",
            "{time} {program}[{#pid}]: ",
        ],
        loose_forms: &[
            "{time} {host} {*program}[{#pid}]: ",
            "{time} {host} {program}[{#pid}] ",
            "{time} {host} ",
        ],
        accepts: is_syslog,
        family: Family::Syslog,
        samples: &[
            (
                "May  1 10:00:00 db sshd[7]: Failed uid=0",
                "line message=Failed uid=0 host=db program=sshd pid=7 uid=0",
            ),
            (
                "<11>May  1 10:00:00 db app: lost",
                "ERROR message=lost level=ERROR host=db program=app",
            ),
            (
                "2024-05-01T10:00:00.000001+02:00 db sshd: error: no key",
                "ERROR message=error: no key level=error host=db program=sshd",
            ),
            (
                "May  1 10:00:00 box daemon.warn ntpd[3]: late",
                "WARN message=late level=warn host=box facility=daemon program=ntpd pid=3",
            ),
            ("May  1 10:00:00 cron[3]: ran", "line message=ran program=cron pid=3"),
        ],
        ..NAMED
    },
    // glog and klog
    Layout {
        forms: &["{initial}{time} {#thread} {caller}] "],
        samples: &[(
            "W0501 10:00:00.000001      12 pod.go:9] slow",
            "WARNING message=slow level=WARNING thread=12 caller=pod.go:9",
        )],
        ..NAMED
    },
    // Android's logcat
    Layout {
        forms: &[
            "{time} {#pid} {#thread} {initial} {*logger}: ",
            "{time} {initial}/{*logger}({*pid}): ",
        ],
        has_month_first: true,
        samples: &[
            (
                "05-01 10:00:00.811  17  23 D Sync    : done",
                "DEBUG message=done level=DEBUG pid=17 thread=23 logger=Sync",
            ),
            (
                "05-01 10:00:00.811 E/Sync(   17): lost",
                "ERROR message=lost level=ERROR logger=Sync pid=17",
            ),
        ],
        ..NAMED
    },
    // nginx's error log
    Layout {
        forms: &[
            "{time} [{level}] {#pid}#{#thread}: *{#connection} ",
            "{time} [{level}] {#pid}#{#thread}: ",
        ],
        samples: &[(
            "2024/05/01 10:00:00 [error] 29#30: *4 open() failed",
            "ERROR message=open() failed level=error pid=29 thread=30 connection=4",
        )],
        ..NAMED
    },
    // Apache's error log
    Layout {
        forms: &[
            "[{time}] [{module}:{level}] [pid {#pid}:tid {#thread}] [client {client}] ",
            "[{time}] [{module}:{level}] [pid {#pid}:tid {#thread}] ",
            "[{time}] [{module}:{level}] [pid {#pid}] [client {client}] ",
            "[{time}] [{module}:{level}] [pid {#pid}] ",
            "[{time}] [{level}] [client {client}] ",
            "[{time}] [{level}] ",
        ],
        samples: &[
            (
                "[Wed May 01 10:00:00.123456 2024] [core:error] [pid 7:tid 8] [client 192.0.2.1:5] AH1: no",
                "ERROR message=AH1: no level=error module=core pid=7 thread=8 client=192.0.2.1:5",
            ),
            ("[Wed May 01 10:00:00 2024] [notice] up", "NOTICE message=up level=notice"),
        ],
        ..NAMED
    },
    // Spring Boot
    Layout {
        forms: &[
            "{time} {level} {#pid} --- [{program}] [{*thread}] {logger} : ",
            "{time} {level} {#pid} --- [{*thread}] {logger} : ",
        ],
        samples: &[(
            "2024-05-01T10:00:00.100+02:00  INFO 7 --- [      main] s.Shop     : up",
            "INFO message=up level=INFO pid=7 thread=main logger=s.Shop",
        )],
        ..NAMED
    },
    // log4j and Logback
    Layout {
        forms: &[
            "{time} [{*thread}] {level} {logger} - ",
            "{time} {level} [{*thread}] {.logger} - ",
            "{time} {level} [{*thread}] {.logger}: ",
        ],
        samples: &[
            (
                "10:00:00.100 [main] WARN  shop.Cart - slow",
                "WARN message=slow level=WARN thread=main logger=shop.Cart",
            ),
            (
                "2024-05-01 10:00:00,100 ERROR [pool 1] shop.Cart: lost",
                "ERROR message=lost level=ERROR thread=pool 1 logger=shop.Cart",
            ),
        ],
        ..NAMED
    },
    // Python's logging, and Celery
    Layout {
        forms: &[
            "{time} - {logger} - {level} - ",
            "{time} {level}:{logger}:",
            "{time}:{level}:{logger}:",
            "[{time}: {level}/{thread}] ",
        ],
        samples: &[
            (
                "2024-05-01 10:00:00,100 - shop - WARNING - slow",
                "WARNING message=slow level=WARNING logger=shop",
            ),
            (
                "[2024-05-01 10:00:00,100: ERROR/Main] lost",
                "ERROR message=lost level=ERROR thread=Main",
            ),
            ("2024-05-01 10:00:00,100 INFO:root:up", "INFO message=up level=INFO logger=root"),
        ],
        ..NAMED
    },
    // Ruby's Logger
    Layout {
        forms: &[
            "{_initial}, [{time} #{#pid}] {level} -- : ",
            "{_initial}, [{time} #{#pid}] {level} -- {logger}: ",
        ],
        samples: &[(
            "E, [2024-05-01T10:00:00.000001 #7] ERROR -- : lost",
            "ERROR message=lost level=ERROR pid=7",
        )],
        ..NAMED
    },
    // Serilog's console, and Rust's env_logger
    Layout {
        forms: &["[{time} {level}] ", "[{time} {level} {logger}] "],
        samples: &[
            ("[10:00:00 WRN] slow", "WRN message=slow level=WRN"),
            (
                "[2024-05-01T10:00:00Z INFO  shop::db] up",
                "INFO message=up level=INFO logger=shop::db",
            ),
        ],
        ..NAMED
    },
    // Windows' servicing logs
    Layout {
        forms: &["{time}, {level} {logger} "],
        accepts: |head| head.fields.get("logger").is_some_and(|name| !name.contains(',')),
        samples: &[(
            "2024-05-01 10:00:00, Info      CBS    Loaded",
            "INFO message=Loaded level=Info logger=CBS",
        )],
        ..NAMED
    },
    // The level before the time
    Layout {
        forms: &[
            "{level} {time}",
            "{level}: {time}",
            "{level} - {time}",
            "{level} | {time}",
            "{level} [{time}]",
            "{level}[{time}]",
            "{level} [{*thread}] {time}",
            "[{level}] {time}",
            "[{level} ] {time}",
            "[{level}] [{time}]",
        ],
        samples: &[
            ("ERRO[2024-05-01T10:00:00Z] lost", "ERRO message=lost level=ERRO"),
            ("ERROR: 2024/05/01 10:00:00 lost", "ERROR message=lost level=ERROR"),
            ("[WARN ] 2024-05-01 10:00:00.100 - slow", "WARN message=slow level=WARN"),
            ("INFO  [main] 2024-05-01 10:00:00,100 up", "INFO message=up level=INFO thread=main"),
        ],
        ..NAMED
    },
    Layout {
        forms: &[""],
        family: Family::Logfmt,
        samples: &[
            (
                r#"level=error ts=2024-05-01T10:00:00Z msg="no \"a=1\"" id=7"#,
                r#"ERROR message=no "a=1" level=error msg=no "a=1" id=7"#,
            ),
            ("date=2024-05-01 time=10:00:00 action=deny", "line action=deny"),
        ],
        ..NAMED
    },
    // Behind a prefix; without one it is a JSON log.
    Layout {
        forms: &[""],
        family: Family::Json,
        samples: &[(
            r#"web-1  | {"time":1714557600000,"level":50,"msg":"lost"}"#,
            "ERROR message=lost level=50 source=web-1 msg=lost",
        )],
        ..NAMED
    },
    Layout {
        forms: &["{time}", "[{time}]", "[ {time}]", "({time})", "[{time}"],
        family: Family::Any,
        samples: &[
            ("[2024-05-01 10:00:00,100] ERROR disk full", "ERROR message=disk full level=ERROR"),
            ("2024/05/01 10:00:00 save failed: no ERROR", "line message=save failed: no ERROR"),
            ("2024-05-01 10:00:00.100 | INFO     | up", "INFO message=up level=INFO"),
            ("2024-05-01T10:00:00.100Z\twarn\tslow", "WARN message=slow level=warn"),
            ("2024-05-01 10:00:00.100 UTC [7] LOG:  up", "LOG message=up level=LOG context=[7]"),
            ("[2024-05-01 10:00:00] shop.ERROR: lost", "ERROR message=lost level=ERROR"),
            (
                "May 01, 2024 10:00:00 AM shop.Cart save\nSEVERE: lost",
                "SEVERE message=lost level=SEVERE context=shop.Cart save",
            ),
            ("[    1.250000] usb 1-1: new device", "line message=usb 1-1: new device"),
            ("[2024-05-01 10:00:00,100 a.py:9] up", "line message=a.py:9] up"),
            (
                "2024-05-01 10:00:00,25 ERROR lost in{n=1}:",
                "ERROR message=lost in{n=1}: level=ERROR n=1",
            ),
            ("1714557600.25 ERROR lost", "ERROR message=lost level=ERROR"),
            ("20240501-9:5:3:42 Sync done", "line message=Sync done"),
        ],
        ..NAMED
    },
];

/// The layout of a line that shows none.
pub(super) static ANY: &Layout = &LAYOUTS[LAYOUTS.len() - 1];

/// `save failed: why` has the form of a host and a program, so more than that must speak for syslog.
fn is_syslog(head: &Head) -> bool {
    let time = &head.time;
    let has_syslog_time = time.starts_with(char::is_alphabetic) && !time.contains(',')
        || time.contains('T') && time.get(19..).is_some_and(|end| end.contains(['+', '-']));
    let is_host = |host: &str| {
        let is_in_host = |c: char| c.is_alphanumeric() || "-._:@/".contains(c);
        host.chars().all(is_in_host) && !host.ends_with(':') && !levels::is_level(host)
    };
    let is_program = |program: &str| {
        !program.contains(": ") && !levels::is_level(program) && program.split(' ').count() <= 4
    };
    let (host, pid) = (head.fields.get("host"), head.fields.get("pid"));
    (has_syslog_time || head.priority.is_some() || host.and(pid).is_some())
        && host.is_none_or(is_host)
        && head.fields.get("program").is_none_or(is_program)
}

#[cfg(test)]
mod tests {
    use super::super::recognise;
    use super::*;
    use crate::{Format, Reader, Settings};

    #[test]
    fn each_sample_has_its_layout_event_and_data() {
        let settings = Settings::default();
        for layout in &LAYOUTS {
            assert!(!layout.samples.is_empty());
            for &(line, expected) in layout.samples {
                let style = recognise::style(line, &settings).expect(line);
                assert!(std::ptr::eq(style.layout(), layout), "{line}");
                let log = Reader::new(&settings).read(line.as_bytes()).expect(line);
                assert_eq!(log.layout.format, Some(Format::Lines), "{line}");
                let trace = &log.trace;
                let mut found: Vec<_> = trace.names_at(0).map(str::to_owned).collect();
                found.extend(trace.data(0).iter().map(|&(field, value)| {
                    format!("{}={}", trace.field_name(field), trace.value_text(value))
                }));
                assert_eq!(found.join(" "), expected);
            }
        }
    }
}
