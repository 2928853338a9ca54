//! IPTC-IIM's data sets and character sets.

use super::build::*;
use crate::Said;

fn said(block: &[u8]) -> Said {
    Said::by(&jpeg(&[app13(&resource(1028, block))]))
}

#[test]
fn data_sets_become_their_properties() {
    let sets = [
        (5, "Dunes"),
        (12, "IPTC:06005000:::"),
        (25, "sand"),
        (25, "wind"),
        (25, "sand"),
        (55, "20190621"),
        (60, "054310-0330"),
        (62, "19310000"),
        (80, "Lind; Ada"),
        (90, "Skagen"),
    ];
    said(&iim(&sets)).has(&[
        ("dc:title", "Dunes"),
        ("Iptc4xmpCore:SubjectCode", "06005000"),
        ("dc:subject", "sand|wind"),
        ("photoshop:DateCreated", "2019-06-21T05:43:10-03:30"),
        ("xmp:CreateDate", "1931"),
        ("dc:creator", "Lind; Ada"),
        ("photoshop:City", "Skagen"),
    ]);
}

#[test]
fn each_character_set_is_read() {
    let cases: [(&[u8], &[u8], &str); 9] = [
        (b"\x1B%G", "Łódź".as_bytes(), "Łódź"),
        (b"\x1B%G", b"G\xC3\xB6teborg \xC3", "Göteborg"),
        (b"\x1B-L", b"\xBE\xDC\xE1\xDA", "Омск"),
        (b"", "Łódź".as_bytes(), "Łódź"),
        (b"", b"Malm\xF6", "Malmö"),
        (
            b"",
            b"\x93Ada\x92s\x94 c\x9Cur \x96 \xA9",
            "“Ada’s” cœur – ©",
        ),
        (b"", b"Malm\x9A", "Malmö"),
        (b"", b"Orl\x8Eans", "Orléans"),
        (b"", b"Z\x9Frich", "Zürich"),
    ];
    for (escape, stored, read) in cases {
        let envelope = join![[0x1C, 1, 90, 0, escape.len() as u8], escape];
        said(&join![envelope, iim(&[(90, stored)])]).has(&[("photoshop:City", read)]);
    }
}

#[test]
fn a_cut_block_gives_a_warning_and_its_whole_data_sets() {
    let block = iim(&[(90, "Skagen"), (120, "A caption")]);
    let said = said(&block[..block.len() - 3]);
    said.has(&[("photoshop:City", "Skagen")]);
    assert!(said.warnings[0].contains("IPTC-IIM"));
}
