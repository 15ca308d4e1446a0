//! Character sets and compression.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::*;

const TABLE: &str = "time,event\n1,Prüfung\n2,café\n";
const TRACE: &str = "@1 Prüfung\n@2 café\n";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest)
}

const SKIPPABLE_FRAME: &[u8] = b"\x5e\x2a\x4d\x18\x03\0\0\0abc";

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

#[test]
fn every_way_of_saving_reads_alike() {
    for log in
        [TABLE, TRACE, "{\"time\":1,\"event\":\"Prüfung\"}\n{\"time\":2,\"event\":\"café\"}\n"]
    {
        let marked = format!("\u{feff}{log}");
        let (start, end) = log.as_bytes().split_at(14);
        for bytes in [
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            log.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            latin1(log),
            log.replace('ü', "u\u{308}").into_bytes(),
            log.replace('\n', "\r\n").into_bytes(),
            gzip(&latin1(log)),
            [gzip(start), gzip(end)].concat(),
            zstd(log.as_bytes()),
            [SKIPPABLE_FRAME, &zstd(start), &zstd(b""), &zstd(end), SKIPPABLE_FRAME].concat(),
        ] {
            assert_eq!(text(bytes, ""), TRACE);
        }
    }
}

#[test]
fn a_guessed_code_page_is_noted_and_can_be_named() {
    noted(&read(latin1(TABLE), ""), "read as windows-1252");
    assert_eq!(text(b"@1 \xb3\xf3d\x9f\n", r#""charset": "windows-1250""#), "@1 łódź\n");
    let russian = b"@1 \xef\xf0\xee\xe2\xe5\xf0\xea\xe0 \xe4\xee\xf1\xf2\xf3\xef\xe0\n";
    assert_eq!(text(russian, ""), "@1 проверка доступа\n");
    assert_eq!(
        text(["@1 проверка\n@2 caf".as_bytes(), b"\xe9"].concat(), ""),
        "@1 проверка\n@2 café\n"
    );
    refused(TABLE, r#""charset": "klingon""#, &["--charset"]);
}

#[test]
fn xml_declares_its_own() {
    let xes = include_str!("files/orders.xes").replace("UTF-8", "ISO-8859-2").replace("Ship", "³");
    assert!(read(latin1(&xes), "").trace.event("ł").is_some());
}

#[test]
fn what_is_not_a_log_is_named() {
    refused("", "", &["empty"]);
    refused(b"PK\x03\x04....", "", &["save the sheet as CSV"]);
    refused([0; 100], "", &["not text"]);
    refused("Dear all, hello\nand, goodbye\n", "", &["no known format"]);
    refused(&gzip(TABLE.as_bytes())[..20], "", &["gzip", "cut short"]);
}

#[test]
fn damaged_zstd_is_never_read_as_another_log() {
    let whole = zstd(TABLE.repeat(3).replace("\ntime,event", "").as_bytes());
    let expected = text(&whole, "");
    for place in 4..whole.len() {
        refused(&whole[..place], "", &["zstd", "cut short"]);
        for bit in 0..8 {
            let mut damaged = whole.clone();
            damaged[place] ^= 1 << bit;
            let read = Reader::new(&Settings::default()).read(&damaged[..]);
            assert!(read.ok().is_none_or(|log| log.trace.to_text() == expected), "{place}");
        }
    }
    refused([&whole, &SKIPPABLE_FRAME[..10]].concat(), "", &["zstd", "cut short"]);
}

#[test]
fn limits_refuse() {
    let comments = format!("#{}\n", " ".repeat(1 << 16)) + "@1 p\n";
    let bomb = [gzip(b"@0 p\n"), gzip(comments.repeat(16).as_bytes()).repeat(40)].concat();
    refused(bomb, "", &["250 times its size"]);
    let bomb = zstd(comments.as_bytes()).repeat(640);
    refused([zstd(b"@0 p\n"), bomb].concat(), "", &["250 times its size", "zstd -dc"]);
    refused(b"\x28\xb5\x2f\xfd\0\xa0\x01\0\0", "", &["window", "128 MiB"]);
    refused(format!("@1 p\n@2 q\n@3 {}", "x".repeat(17 << 20)), "", &["line 3", "16 MiB"]);
    let names: String = (0..70_000).map(|number| format!("@1 e{number}\n")).collect();
    refused(names, "", &["65535 different event names"]);
}
