//! `--follow`: files that grow, are rotated, and go silent.

use std::fs::{self, OpenOptions};
use std::io::Write;
use std::time::{SystemTime, UNIX_EPOCH};

use serde_json::Value;

use super::LIMIT;
use super::running::Log;
use crate::run::soloist;

#[test]
fn a_half_written_line_waits_for_its_end() {
    let log = Log::starting_with("@1 req\n@2 req\n@3 req\n@4 req");
    let watch = log.follow(LIMIT);
    assert_eq!(watch.next_violation()["time"], 3);
    log.append("uest\n@50 req\n@51 req\n@52 req\n");
    // At 4 the count is still 3, as the event there is `request`.
    assert_eq!(watch.next_violation()["value"], "3");
    assert_eq!(watch.next_violation()["time"], 52);
}

#[test]
fn a_window_reaches_across_a_rotation() {
    let mut log = Log::starting_with("time,event\n1,req\n2,req\n3,req\n50,req\n");
    let watch = log.follow(LIMIT);
    watch.next_violation();
    // The writer has yet to notice the rotation.
    let mut old = OpenOptions::new().append(true).open(log.rotate()).unwrap();
    old.write_all(b"51,req\n").unwrap();
    log.append("time,event\n52,req\n");
    assert_eq!(watch.next_violation()["time"], 52);
    watch.wait_for_note("was rotated after line 6");
    assert_eq!(watch.interrupt().summary["record_count"], 6);
}

#[test]
fn a_file_that_is_emptied_is_read_from_its_start_even_if_it_is_longer_again() {
    let log = Log::starting_with("@1 req\n@2 req\n@3 req\n");
    let watch = log.follow(LIMIT);
    watch.next_violation();
    fs::write(&log.path, "@50 req\n@51 req\n@52 req\n@90 other\n").unwrap();
    assert_eq!(watch.next_violation()["time"], 52);
    watch.wait_for_note("was emptied");
}

#[test]
fn a_missed_heartbeat_fires_while_the_log_is_silent() {
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs();
    let log = Log::starting_with(&format!("time,event\n{},beat\n{now},beat\n", now - 1));
    let watch = log.follow("-e 'G(beat -> F(0,1s] beat)'");
    assert_eq!(watch.next_violation()["line"], 3);
    let end = watch.interrupt();
    assert_eq!((end.code, end.violations.len()), (1, 0));
}

#[test]
fn random_logs_written_in_pieces_and_rotated_have_the_violations_of_check() {
    let properties = "-e 'forall c: G(req(client = c) -> C[4s](req(client = c)) <= 2)' \
        -e 'G(req -> F[0,2s] resp)'";
    let places = |violations: &[Value]| {
        let place = |own: &Value| (own["line"].as_u64().unwrap(), own["time"].to_string());
        let mut places: Vec<_> = violations.iter().map(place).collect();
        places.sort();
        places
    };
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let lines = random_lines(&mut random);
        let mut log = Log::starting_with("");
        let watch = log.follow(&format!("{properties} --late 3s"));
        // Once this is reported, the file is open.
        let start =
            "{\"time\":1,\"event\":\"req\",\"client\":\"a\"}\n{\"time\":9,\"event\":\"resp\"}\n";
        log.append(start);
        let mut watched = vec![watch.next_violation()];
        for (index, file) in lines.chunks(random.usize(40..80)).enumerate() {
            if index > 0 {
                log.rotate();
            }
            file.concat()
                .as_bytes()
                .chunks(random.usize(1..200))
                .for_each(|piece| log.append(piece));
            if index > 0 {
                watch.wait_for_note("was rotated");
            }
        }
        let whole = start.to_owned() + &lines.concat();
        let report = soloist(&format!("check --open --format json {properties} -"), &whole).json();
        let results = report["results"].as_array().unwrap().iter();
        let checked: Vec<_> =
            results.flat_map(|own| own["violations"].as_array().unwrap().clone()).collect();
        watched.extend((1..checked.len()).map(|_| watch.next_violation()));
        watched.extend(watch.interrupt().violations);
        assert_eq!(places(&watched), places(&checked), "seed {seed}");
    }
}

/// Up to 2 s out of order, with finer times in the second half. The last settles all the others.
fn random_lines(random: &mut fastrand::Rng) -> Vec<String> {
    let mut latest = 20;
    let line = |index| {
        latest += random.u32(..2);
        let seconds = latest - random.u32(..2);
        let fraction =
            if index < 100 { String::new() } else { format!(".{:03}", random.u32(..1000)) };
        let event = random.choice(["req", "req", "resp"]).unwrap();
        let client = random.char('a'..='c');
        format!("{{\"time\":{seconds}{fraction},\"event\":\"{event}\",\"client\":\"{client}\"}}\n")
    };
    (0..200).map(line).chain(["{\"time\":900,\"event\":\"resp\"}\n".into()]).collect()
}
