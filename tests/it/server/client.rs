//! A running server, and an HTTP client that sends just what it is told to.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use crate::support::Sandbox;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub(super) const TOKEN: &str = "a-token-for-the-tests";

pub(super) struct Server {
    child: Child,
    pub host: String,
    /// The sandbox's folder, with a slash at the end.
    pub here: String,
}

#[derive(Debug)]
pub(super) struct Response {
    pub status: u16,
    pub head: String,
    pub text: String,
    pub bytes: Vec<u8>,
    /// Whether a chunked body had its last chunk.
    pub is_whole: bool,
}

pub(super) fn encode(text: &str) -> String {
    text.bytes().map(|byte| format!("%{byte:02X}")).collect()
}

pub(super) fn sparql(query: &str) -> String {
    format!("/sparql?query={}", encode(query))
}

/// Waits for a condition that is sure to come.
#[track_caller]
pub(super) fn eventually(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < PATIENCE, "it never came");
        std::thread::sleep(Duration::from_millis(40));
    }
}

impl Server {
    /// Serves the folder `photos` from memory.
    pub(super) fn files(sandbox: &Sandbox, flags: &[&str]) -> Self {
        Self::start(sandbox, &[&["--files", "photos"], flags].concat())
    }

    pub(super) fn start(sandbox: &Sandbox, flags: &[&str]) -> Self {
        Self::start_with(sandbox, flags, &[])
    }

    /// Like [`start`](Self::start), with variables of the environment.
    pub(super) fn start_with(
        sandbox: &Sandbox,
        flags: &[&str],
        variables: &[(&str, &str)],
    ) -> Self {
        let arguments = [&["serve", "-q", "--bind", "127.0.0.1:0"], flags].concat();
        let mut command = sandbox.command(&arguments);
        command.env("XMPGRAPH_UPDATE_TOKEN", TOKEN);
        command.envs(variables.iter().copied());
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let (mut url, mut out) = (String::new(), BufReader::new(child.stdout.take().unwrap()));
        out.read_line(&mut url).unwrap();
        let host = url.strip_prefix("http://").expect("the server's URL");
        Self {
            child,
            host: host.trim_end_matches(['/', '\n']).to_owned(),
            here: sandbox.path("").display().to_string(),
        }
    }

    /// Sends SIGTERM, and gives the exit status.
    pub(super) fn terminate(mut self) -> Option<i32> {
        let script = format!("kill -TERM {}", self.child.id());
        let mut shell = std::process::Command::new("sh");
        assert!(shell.args(["-c", &script]).status().unwrap().success());
        self.child.wait().unwrap().code()
    }

    /// Sends a request, and leaves the answer to be read.
    pub(super) fn send(&self, line: &str, headers: &[&str], body: &str) -> TcpStream {
        let mut head = format!("{line} HTTP/1.1\r\nConnection: close\r\n");
        let own = [
            format!("Host: {}", self.host),
            format!("Content-Length: {}", body.len()),
        ];
        let is_new = |own: &&str| headers.iter().all(|it| it.get(..5) != own.get(..5));
        let own = own.iter().map(String::as_str);
        let own = own.filter(|it| match it.starts_with("Host") {
            true => is_new(it),
            false => !body.is_empty(),
        });
        for header in own.chain(headers.iter().copied()) {
            head += &format!("{header}\r\n");
        }
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let request = format!("{head}\r\n{body}");
        stream.write_all(request.as_bytes()).unwrap();
        stream
    }

    pub(super) fn request(&self, line: &str, headers: &[&str], body: &str) -> Response {
        Response::read(self.send(line, headers, body))
    }

    pub(super) fn get(&self, target: &str) -> Response {
        self.get_with(target, &[])
    }

    pub(super) fn get_with(&self, target: &str, headers: &[&str]) -> Response {
        self.request(&format!("GET {target}"), headers, "")
    }

    pub(super) fn accept(&self, target: &str, media_types: &str) -> Response {
        self.get_with(target, &[&format!("Accept: {media_types}")])
    }

    /// A query's CSV rows, with no header and with the sandbox taken out of paths.
    #[track_caller]
    pub(super) fn rows(&self, query: &str) -> Vec<String> {
        self.rows_at(&sparql(query))
    }

    #[track_caller]
    pub(super) fn rows_at(&self, target: &str) -> Vec<String> {
        let csv = self.accept(target, "text/csv").is(200).text;
        let csv = csv.replace(&format!("file://{}", self.here), "");
        let rows = csv.lines().skip(1);
        rows.map(|row| row.replace(&self.here, "")).collect()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Response {
    pub(super) fn read(mut stream: TcpStream) -> Self {
        let mut all = Vec::new();
        stream.read_to_end(&mut all).unwrap();
        let mut rest = &all[..];
        let mut head = String::new();
        while rest.read_line(&mut head).unwrap() > 2 {}
        let (mut bytes, mut is_whole) = (rest.to_vec(), true);
        if head.contains("Transfer-Encoding: chunked") {
            (bytes, is_whole) = (Vec::new(), false);
            let mut line = String::new();
            while rest.read_line(&mut line).unwrap() > 0 && line.ends_with('\n') {
                let size = usize::from_str_radix(std::mem::take(&mut line).trim(), 16).unwrap();
                bytes.extend(&rest[..size.min(rest.len())]);
                (rest, is_whole) = (rest.get(size + 2..).unwrap_or_default(), size == 0);
            }
        }
        Self {
            status: head[9..12].parse().unwrap(),
            text: String::from_utf8_lossy(&bytes).into_owned(),
            head,
            bytes,
            is_whole,
        }
    }

    /// A header's first value, which is empty if it is missing.
    pub(super) fn header(&self, name: &str) -> &str {
        let mut fields = self.head.lines().filter_map(|line| line.split_once(": "));
        let field = fields.find(|field| field.0.eq_ignore_ascii_case(name));
        field.map_or("", |field| field.1)
    }

    pub(super) fn media_type(&self) -> &str {
        self.header("content-type").split(';').next().unwrap()
    }

    #[track_caller]
    pub(super) fn is(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}{}", self.head, self.text);
        self
    }

    #[track_caller]
    pub(super) fn has(self, text: &str) -> Self {
        assert!(self.text.contains(text), "no {text:?} in {}", self.text);
        self
    }

    #[track_caller]
    pub(super) fn lacks(self, text: &str) -> Self {
        assert!(!self.text.contains(text), "{text:?} is in {}", self.text);
        self
    }

    /// Each piece of the body between `start` and the next `end`.
    pub(super) fn between(&self, start: &str, end: &str) -> Vec<String> {
        let pieces = self.text.split(start).skip(1);
        let pieces = pieces.map(|piece| piece.split(end).next().unwrap());
        pieces.map(str::to_owned).collect()
    }
}
