//! ID3.

use crate::{Said, be32, utf16, zlib};

const SOUND: &[u8] = b"\xFF\xFB\x90\0sound";

fn syncsafe(number: usize) -> [u8; 4] {
    [21, 14, 7, 0].map(|shift| (number >> shift & 0x7F) as u8)
}

pub(crate) fn tag(version: u8, flags: u8, frames: &[u8]) -> Vec<u8> {
    join!["ID3", [version, 0, flags], syncsafe(frames.len()), frames]
}

/// A frame of version 2.3, or a short one of 2.4.
pub(crate) fn frame(id: &str, content: &[u8]) -> Vec<u8> {
    join![id, be32(content.len()), [0, 0], content]
}

fn read(version: u8, frames: &[u8]) -> Said {
    Said::by(&join![tag(version, 0, frames), SOUND])
}

fn version_1(title: &str, year: &str) -> Vec<u8> {
    let fields = format!(
        "TAG{title:\0<30}{:<30}{:\0<30}{year}{:\0<29}",
        "Ada", "", "Live"
    );
    join![fields, [7, 8]]
}

pub(crate) fn sample() -> Vec<u8> {
    let frames = join![
        frame("TIT2", b"\0Ebb"),
        frame("TYER", b"\x001998"),
        frame("TDAT", b"\x002403"),
        frame("TIME", b"\x001705"),
        frame("TRCK", b"\x0003/12"),
        frame("TCON", b"\0(17)"),
        frame("COMM", b"\0engAt the quay\0not this"),
        frame("COMM", b"\0eng\0Windy"),
        frame("POPM", b"ada\0\xC4"),
        frame("APIC", &[0; 300]),
        [0; 20],
    ];
    join![tag(3, 0, &frames), SOUND, version_1("Old", "1970")]
}

#[test]
fn version_2_wins_and_version_1_fills_its_gaps() {
    Said::by(&sample()).has(&[
        ("dc:title", "Ebb"),
        ("xmp:CreateDate", "1998-03-24T17:05"),
        ("xmpDM:trackNumber", "3"),
        ("xmpDM:genre", "Rock"),
        ("xmpDM:logComment", "Windy"),
        ("xmp:Rating", "4"),
        ("xmpDM:artist", "Ada"),
    ]);
}

#[test]
fn version_1_is_read_alone() {
    let said = Said::by(&join![SOUND, version_1("Ebb", "0000")]);
    said.has(&[
        ("dc:title", "Ebb"),
        ("xmpDM:logComment", "Live"),
        ("xmpDM:trackNumber", "7"),
        ("xmpDM:genre", "Jazz"),
    ]);
    said.lacks("xmp:CreateDate");
    said.lacks("xmpDM:album");
}

#[test]
fn each_text_encoding_is_read() {
    for content in [
        join![[0], b"\xC9t\xE9\0"],
        join![[0], "Été"],
        join![[1], utf16("\u{FEFF}Été\0", u16::to_le_bytes)],
        join![[1], utf16("\u{FEFF}Été", u16::to_be_bytes), [0]],
        join![[1], utf16("Été", u16::to_le_bytes)],
        join![[2], utf16("Été", u16::to_be_bytes)],
        join![[3], "Été\0"],
    ] {
        read(4, &frame("TIT2", &content)).has(&[("dc:title", "Été")]);
    }
}

#[test]
fn version_2_2_has_short_ids() {
    read(2, b"TT2\0\0\x04\0EbbTYE\0\0\x05\x002004")
        .has(&[("dc:title", "Ebb"), ("xmp:CreateDate", "2004")]);
}

#[test]
fn version_2_4_has_several_values_and_timestamps() {
    let frames = join![
        frame("TPE1", b"\x03Ada\0Bo"),
        frame("TCON", b"\x038\0Shanty"),
        frame("TDRC", b"\x032004-05-06T07"),
    ];
    read(4, &frames).has(&[
        ("xmpDM:artist", "Ada/Bo"),
        ("xmpDM:genre", "Jazz/Shanty"),
        ("xmp:CreateDate", "2004-05-06"),
    ]);
}

#[test]
fn unsynchronised_and_compressed_frames_are_restored() {
    let whole = tag(3, 0x80, &join!["TIT2", be32(3), [0, 0], b"\0\xFF\0s"]);
    Said::by(&whole).has(&[("dc:title", "ÿs")]);
    let own = join!["TIT2", be32(8), [0, 3], be32(3), b"\0\xFF\0s"];
    read(4, &own).has(&[("dc:title", "ÿs")]);
    let packed = join![be32(4), zlib(b"\0Ebb")];
    read(3, &join!["TIT2", be32(packed.len()), [0, 0x80], packed]).has(&[("dc:title", "Ebb")]);
}

#[test]
fn the_first_tag_and_its_last_frame_win() {
    let new = tag(
        3,
        0,
        &join![frame("TIT2", b"\0Draft"), frame("TIT2", b"\0Ebb")],
    );
    let old = tag(
        3,
        0,
        &join![frame("TIT2", b"\0Old"), frame("TALB", b"\0Tides")],
    );
    Said::by(&join![new, old, SOUND]).has(&[("dc:title", "Ebb"), ("xmpDM:album", "Tides")]);
}

#[test]
fn a_bad_frame_gives_a_warning_and_the_rest() {
    let said = read(3, &join![frame("TALB", b"\x09?"), frame("TIT2", b"\0Ebb")]);
    said.has(&[("dc:title", "Ebb")]);
    assert_eq!(said.warnings, ["a frame's text encoding is unknown"]);
    let said = read(
        3,
        &join![frame("TIT2", b"\0Ebb"), "TALB", be32(9999), [0; 4]],
    );
    said.has(&[("dc:title", "Ebb")]);
    assert!(!said.warnings.is_empty());
}
