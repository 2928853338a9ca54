//! Reading and writing each container, on files that the tests build.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a panic is how a test fails"
)]

mod build;
mod damage;
mod embed;
mod interop;
mod iso;
mod jpeg;
mod large;
mod limits;
mod others;
mod pdf;
mod pdf_update;
mod png;
mod preview;
mod replacement;
mod scan;
mod shared;
mod sidecar;
mod tiff;

use std::io::Cursor;

use xmpgraph_files::write::{self, Packets, embed_stream};
use xmpgraph_files::{Found, Reader, Warning};

fn read(file: &[u8]) -> Found {
    Reader::new().read(Cursor::new(file)).unwrap()
}

fn kinds(found: &Found) -> Vec<&'static str> {
    found.warnings.iter().map(Warning::kind).collect()
}

/// Asserts that a file gives just these packets and these kinds of warning.
#[track_caller]
fn assert_reads(file: &[u8], packets: &[&[u8]], warnings: &[&str]) {
    let found = read(file);
    let text = |packet: &[u8]| packet.escape_ascii().to_string();
    let got: Vec<_> = found.packets.iter().map(|packet| text(packet)).collect();
    assert_eq!(
        got,
        packets
            .iter()
            .map(|packet| text(packet))
            .collect::<Vec<_>>()
    );
    assert_eq!(kinds(&found), warnings, "{:?}", found.warnings);
}

fn embedded(file: &[u8], packets: &Packets) -> Result<Vec<u8>, write::Error> {
    let mut copy = Vec::new();
    embed_stream(Cursor::new(file), packets, &mut copy).map(|()| copy)
}

/// Where `part` first is in `bytes`.
fn position(bytes: &[u8], part: &[u8]) -> Option<usize> {
    memchr::memmem::find(bytes, part)
}
