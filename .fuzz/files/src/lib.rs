//! What each target checks: no input causes a panic, and a copy with a new packet reads back.

use std::io::Cursor;

use xmpgraph_files::write::{Error, Packets, embed_stream};
use xmpgraph_files::{Container, Limits, Reader};

const PACKET: &[u8] = b"<x:xmpmeta xmlns:x='adobe:ns:meta/'/>";

/// Defines the target for a container and its first bytes.
#[macro_export]
macro_rules! target {
    ($container:ident, $signature:literal) => {
        libfuzzer_sys::fuzz_target!(|data: &[u8]| {
            $crate::check(xmpgraph_files::Container::$container, $signature, data)
        });
    };
}

/// Reads `data`, and again after `signature` if it is not of `container` by itself.
pub fn check(container: Container, signature: &[u8], data: &[u8]) {
    if read_and_embed(data, container).is_none() {
        read_and_embed(&[signature, data].concat(), container);
    }
}

fn read_and_embed(file: &[u8], container: Container) -> Option<()> {
    let mut limits = Limits::default();
    (limits.packet_bytes, limits.inflated_bytes) = (1 << 20, 1 << 20);
    let reader = Reader::new().limits(limits).scan_unknown(true);
    reader
        .read(Cursor::new(file))
        .ok()
        .filter(|found| found.container == container)?;
    let mut copy = Vec::new();
    let packets = Packets::new(PACKET).wipe_earlier(true);
    match embed_stream(Cursor::new(file), &packets, &mut copy) {
        Ok(()) => assert_eq!(reader.read(Cursor::new(copy)).unwrap().packets, [PACKET]),
        Err(error) => assert!(matches!(error, Error::Declined(_)), "{error}"),
    }
    Some(())
}
