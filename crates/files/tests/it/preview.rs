//! Finding the previews inside files.

use std::io::Cursor;

use xmpgraph_files::{Preview, Reader};

use crate::build::iso::{boxed, file_type};
use crate::build::tiff::CLASSIC;
use crate::build::*;

const BASELINE: u8 = 0xC0;
const LOSSLESS: u8 = 0xC3;

/// The outline of a JPEG that is `width` pixels wide.
fn picture(process: u8, width: usize) -> Vec<u8> {
    let frame = segment(process, &join![[8], be16(width / 2), be16(width), [1]]);
    join![
        b"\xFF\xD8",
        frame,
        segment(0xDA, b"scan"),
        b"\xFF\0data\xFF\xD9"
    ]
}

fn preview(file: &[u8], side: u32) -> Option<Preview> {
    Reader::new().preview(Cursor::new(file), side).unwrap()
}

#[track_caller]
fn assert_gives(file: &[u8], bytes: &[u8]) {
    assert_eq!(preview(file, 480).unwrap().bytes, bytes);
    // No cut causes an error or a panic.
    (0..file.len()).for_each(|length| drop(preview(&file[..length], 480)));
}

/// A DNG with a thumbnail, two previews and sensor data, whose last directory leads to itself.
fn raw() -> Vec<u8> {
    let mut tiff = CLASSIC.start();
    let mut next = 0;
    for (tags, process, width) in [
        ([273, 279], LOSSLESS, 6000),
        ([513, 514], BASELINE, 4000),
        ([273, 279], BASELINE, 1000),
        ([513, 514], BASELINE, 160),
    ] {
        let jpeg = picture(process, width);
        let at = tiff.add(&jpeg);
        let entries = [tiff.long(tags[0], at), tiff.long(tags[1], jpeg.len())];
        let own = tiff.add(&[]);
        next = tiff.directory(&entries, if next == 0 { own } else { next });
    }
    let entries = [(274, 3, 1, 6), tiff.long(330, next), (50706, 1, 4, 0x0401)];
    tiff.finish(&entries, 0)
}

#[test]
fn a_raw_gives_the_smallest_preview_that_is_large_enough_and_its_orientation() {
    for (side, width) in [(100, 160), (480, 1000), (1400, 4000), (9000, 4000)] {
        let found = preview(&raw(), side).unwrap();
        assert_eq!(found.bytes, picture(BASELINE, width));
        assert_eq!(found.orientation, Some(6));
    }
    assert_gives(&raw(), &picture(BASELINE, 1000));
}

#[test]
fn a_preview_that_no_directory_names_is_found_in_a_raw_only() {
    let jpeg = picture(BASELINE, 1600);
    let maker_note = join![b"\xFF\xD8\xFFby chance", jpeg];
    let mut file = CLASSIC.image(&[(37500, &maker_note)]);
    assert_eq!(preview(&file, 480), None);
    file[2..4].copy_from_slice(b"RO");
    assert_gives(&file, &jpeg);
    assert_gives(&join![file_type("crx "), boxed("uuid", &maker_note)], &jpeg);
}

#[test]
fn exif_and_photoshop_give_their_thumbnails() {
    let small = picture(BASELINE, 160);
    let mut tiff = CLASSIC.start();
    let at = tiff.add(&small);
    let second = tiff.directory(&[tiff.long(513, at), tiff.long(514, small.len())], 0);
    let file = jpeg(&[exif_segment(&tiff.finish(&[(274, 3, 1, 8)], second))]);
    assert_gives(&file, &small);
    assert_eq!(preview(&file, 480).unwrap().orientation, Some(8));

    let resource = join![
        "8BIM",
        be16(1036),
        [0, 0],
        be32(28 + small.len()),
        [0; 28],
        small
    ];
    assert_gives(
        &join!["8BPS\0\x01", [0; 24], be32(resource.len()), resource],
        &small,
    );
}

#[test]
fn sound_files_give_their_front_cover() {
    let frame = |content: &[u8]| id3_frame("APIC", be32, 0, content);
    let frames = join![
        frame(b"\0image/png\0\x04back\0the back"),
        frame(b"\x01image/png\0\x03\xFF\xFEa\0\0\0the front"),
    ];
    let tag = mp3(3, 0, &frames);
    assert_gives(&tag, b"the front");
    assert_gives(&riff("WAVE", &[riff_chunk("id3 ", &tag)]), b"the front");
    assert_gives(&mp3(2, 0, b"PIC\0\0\x0A\0PNG\0\0only"), b"only");

    let list = boxed(
        "ilst",
        &boxed("covr", &boxed("data", &join![[0; 8], "cover"])),
    );
    let movie = boxed("moov", &boxed("udta", &boxed("meta", &join![[0; 4], list])));
    assert_gives(&join![file_type("M4A "), movie], b"cover");
}

#[test]
fn files_with_no_preview_give_none() {
    for (name, file) in one_of_each(OWN) {
        assert_eq!(preview(&file, 480), None, "{name}");
    }
}
