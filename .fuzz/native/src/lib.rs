//! What each target checks: no input causes a panic, and what is read can be written as XMP.

pub mod pictures;

use std::io::Cursor;

use xmpgraph_files::{Container, Found, Limits, Reader};
use xmpgraph_xmp::{Packet, Parser, Writer};

/// Defines the target for files that start with a signature.
#[macro_export]
macro_rules! target {
    ($signature:literal) => {
        libfuzzer_sys::fuzz_target!(|data: &[u8]| $crate::check($signature, data));
    };
}

/// Reads `data`, after `signature` if it is of no known format by itself.
pub fn check(signature: &[u8], data: &[u8]) {
    let found = read(data).filter(|found| found.container != Container::Unknown);
    let Some(found) = found.or_else(|| read(&[signature, data].concat())) else {
        return;
    };
    let native = xmpgraph_native::read(&found);
    let packet = native.reconcile(Packet::default()).packet;
    let written = Writer::packet().padding(0).write(&packet).unwrap();
    assert_eq!(Parser::new().parse(&written).unwrap().packet, packet);
}

fn read(file: &[u8]) -> Option<Found> {
    let mut limits = Limits::default();
    (limits.packet_bytes, limits.inflated_bytes) = (1 << 20, 1 << 20);
    let reader = Reader::new().limits(limits).native(true);
    reader.read(Cursor::new(file)).ok()
}
