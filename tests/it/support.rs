//! A folder to work in, the command, and samples.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// A temporary folder that commands run in, so that its store is `.xmpgraph` there.
pub(crate) struct Sandbox {
    root: PathBuf,
    _folder: TempDir,
}

/// What a command did.
#[derive(Debug)]
pub(crate) struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    /// The standard output of a command that must have had this exit status.
    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{self:#?}");
        self
    }

    #[track_caller]
    pub(crate) fn says(self, text: &str) -> Self {
        assert!(
            self.err.contains(text),
            "{text:?} is not in {:#?}",
            self.err
        );
        self
    }
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self {
            root: folder.path().canonicalize().unwrap(),
            _folder: folder,
        }
    }

    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.root.join(name)
    }

    /// Writes a file, and makes its folders.
    pub(crate) fn file(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap()).into_owned()
    }

    pub(crate) fn command(&self, arguments: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xmpgraph"));
        command
            .args(arguments)
            .current_dir(&self.root)
            .env("XDG_CACHE_HOME", self.root.join(".cache"))
            .env_remove("XMPGRAPH_STORE");
        command
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, "")
    }

    /// Runs a command with something on its standard input.
    pub(crate) fn pipe(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        let mut command = self.command(arguments);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            code: output.status.code().unwrap_or(-1),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub(crate) fn ok(&self, arguments: &[&str]) -> String {
        self.run(arguments).exits(0).out
    }

    /// The CSV rows that `query` gives, with no header and with this folder taken out of paths.
    #[track_caller]
    pub(crate) fn rows(&self, arguments: &[&str]) -> Vec<String> {
        let csv = self.ok(&[&["query", "--to", "csv"], arguments].concat());
        let here = format!("{}/", self.root.display());
        let csv = csv
            .replace(&format!("file://{here}"), "")
            .replace(&here, "");
        csv.lines().skip(1).map(str::to_owned).collect()
    }
}

/// A packet with these property elements. The common prefixes are declared.
pub(crate) fn xmp(properties: &str) -> String {
    let registry = xmpgraph_xmp::schema::Registry::standard();
    let used = registry
        .namespaces()
        .filter(|(prefix, _)| *prefix != "rdf" && *prefix != "xml");
    let used = used.filter(|(prefix, _)| properties.contains(&format!("<{prefix}:")));
    let declarations: String = used
        .map(|(prefix, uri)| format!(" xmlns:{prefix}=\"{uri}\""))
        .collect();
    format!(
        "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\">\
         <rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\n\
         <rdf:Description rdf:about=\"\"{declarations}>\n{properties}\n</rdf:Description>\
         </rdf:RDF></x:xmpmeta>"
    )
}

/// An array property: `array("dc:subject", "Bag", &["reed"])`.
pub(crate) fn array(name: &str, kind: &str, items: &[&str]) -> String {
    let items: String = items
        .iter()
        .map(|item| format!("<rdf:li>{item}</rdf:li>"))
        .collect();
    format!("<{name}><rdf:{kind}>{items}</rdf:{kind}></{name}>")
}

/// A packet with only these keywords.
pub(crate) fn keywords(items: &[&str]) -> String {
    xmp(&array("dc:subject", "Bag", items))
}

/// A JPEG with no picture, and with this packet unless it is empty.
pub(crate) fn jpeg(packet: &str) -> Vec<u8> {
    let mut bytes = b"\xFF\xD8".to_vec();
    if !packet.is_empty() {
        let payload = [b"http://ns.adobe.com/xap/1.0/\0", packet.as_bytes()].concat();
        bytes.extend(b"\xFF\xE1");
        bytes.extend(u16::try_from(payload.len() + 2).unwrap().to_be_bytes());
        bytes.extend(payload);
    }
    bytes.extend(b"\xFF\xDA\x00\x02scan data\xFF\xD9");
    bytes
}

/// Text as Windows saves it: UTF-16 with a byte-order mark.
pub(crate) fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}

/// Parses a packet that must need no repair.
#[track_caller]
pub(crate) fn parse(packet: &str) -> xmpgraph_xmp::Packet {
    xmpgraph_xmp::Parser::new()
        .strict(true)
        .parse(packet.as_bytes())
        .unwrap()
        .packet
}
