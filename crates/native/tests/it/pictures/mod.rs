//! Exif and IPTC-IIM: reading them from each container, choosing among copies, and writing back.

mod build;
mod containers;
mod exif;
mod iim;
mod precedence;
mod rewrite;

use std::io::Cursor;

use xmpgraph_files::{Found, Reader};
use xmpgraph_native::Reconciled;
use xmpgraph_xmp::{Packet, Parser};

use crate::spelled;

/// A file's blocks, and its embedded packet.
fn open(file: &[u8]) -> (Found, Packet) {
    let found = Reader::new().native(true).read(Cursor::new(file)).unwrap();
    let packet = found
        .packets
        .first()
        .map(|it| Parser::new().parse(it).unwrap().packet);
    (found, packet.unwrap_or_default())
}

fn merge(file: &[u8]) -> Reconciled {
    let (found, packet) = open(file);
    xmpgraph_native::read(&found).reconcile(packet)
}

fn value(packet: &Packet, name: &str) -> Option<String> {
    packet.get(name).unwrap().map(spelled)
}
