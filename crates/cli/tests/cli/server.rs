//! A companion on a free loopback port, and a client that can send any bytes to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::run::command;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Server {
    pub process: Child,
    pub address: String,
}

#[derive(Debug)]
pub struct Response {
    pub status: u16,
    /// In lower case.
    pub head: String,
    pub body: String,
}

impl Server {
    pub fn start(arguments: &str) -> Self {
        let mut process = command(&format!("serve --port 0 {arguments}")).spawn().unwrap();
        let line = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let address = line.split_once("http://").unwrap().1.trim_end_matches('/').to_owned();
        Self { process, address }
    }

    /// HTTP/1.0, so that a streamed body comes without chunks. `headers` end in CRLF each.
    pub fn send(&self, request_line: &str, headers: &str, body: &str) -> TcpStream {
        let unless_given = |name, value: String| {
            if headers.contains(name) { String::new() } else { format!("{name} {value}\r\n") }
        };
        let host = unless_given("Host:", self.address.clone());
        let length = unless_given("Content-Length:", body.len().to_string());
        self.send_bytes(format!("{request_line} HTTP/1.0\r\n{host}{length}{headers}\r\n{body}"))
    }

    pub fn send_bytes(&self, bytes: impl AsRef<[u8]>) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(bytes.as_ref()).unwrap();
        stream
    }

    pub fn post(&self, route: &str, body: &Value) -> Response {
        receive(self.send(&format!("POST /api/v1/{route}"), "", &body.to_string()))
    }

    /// The ids of the server's child processes, those that have ended unreaped included.
    pub fn solvers(&self) -> Vec<u32> {
        let processes = std::fs::read_dir("/proc").unwrap();
        let ids = processes.filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
        ids.filter(|&id| state(id).is_some_and(|(_, parent)| parent == self.process.id())).collect()
    }

    pub fn await_solver(&self) -> u32 {
        eventually("a solver starts", || self.solvers().first().copied())
    }

    pub fn await_no_solver(&self) {
        eventually("every solver is gone", || self.solvers().is_empty().then_some(()));
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// A process's state letter and its parent.
pub fn state(id: u32) -> Option<(char, u32)> {
    let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
    let mut fields = stat.rsplit_once(") ")?.1.split(' ');
    Some((fields.next()?.parse().ok()?, fields.next()?.parse().ok()?))
}

pub fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(started.elapsed() < PATIENCE, "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub fn receive(mut stream: TcpStream) -> Response {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    let (head, body) = text.split_once("\r\n\r\n").unwrap();
    Response { status: head[9..12].parse().unwrap(), head: head.to_lowercase(), body: body.into() }
}

impl Response {
    /// The last line, which is the whole body unless it is streamed.
    pub fn json(&self) -> Value {
        serde_json::from_str(self.body.lines().last().unwrap()).unwrap()
    }

    pub fn refusal(&self) -> (u16, String) {
        (self.status, self.json()["error"]["code"].as_str().unwrap_or_default().to_owned())
    }
}
