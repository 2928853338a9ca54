//! Damage anywhere in a file.

use std::io::Cursor;

use xmpgraph_files::Reader;

use crate::{Said, id3, movie, pdf, riff};

fn samples() -> [Vec<u8>; 4] {
    [
        movie::sample(),
        id3::sample(),
        riff::sample(),
        pdf::sample(),
    ]
}

#[test]
fn any_cut_or_changed_byte_leaves_conforming_xmp() {
    for sample in samples() {
        for at in 0..sample.len() {
            Said::by(&sample[..at]);
            for byte in [0, 0xFF] {
                let mut changed = sample.clone();
                changed[at] = byte;
                Said::by(&changed);
            }
        }
    }
}

#[test]
fn a_damaged_info_dictionary_does_not_cost_the_packet() {
    let packet = "<x:xmpmeta xmlns:x='adobe:ns:meta/'/>";
    let stream = format!(
        "<< /Length {} >>\nstream\n{packet}\nendstream",
        packet.len()
    );
    let file = pdf::document(
        "/Metadata 3 0 R",
        "/Title 4 0 R",
        &[stream.as_bytes(), b"4 0 R"],
    );
    let found = Reader::new().native(true).read(Cursor::new(file)).unwrap();
    assert_eq!(found.packets, [packet.as_bytes()]);
    let kinds: Vec<_> = found
        .warnings
        .iter()
        .map(|it| (it.kind(), it.is_lossy()))
        .collect();
    assert_eq!(kinds, [("damaged-native", false)]);
}

#[test]
fn no_block_is_read_unless_asked_for() {
    for sample in samples() {
        assert_eq!(Reader::new().read(Cursor::new(sample)).unwrap().blocks, []);
    }
}
