//! The mapping of CIPA DC-010.

use super::build::*;
use crate::{Said, utf16};

fn said(entries: &[(u16, Field)]) -> Said {
    Said::by(&jpeg(&[app1(&tiff(entries))]))
}

#[test]
fn a_cameras_tags_are_read_in_either_byte_order() {
    let exposure = vec![
        (33434, fractions(&[1, 250])),
        (34855, short(400)),
        (36864, typed(7, "0232")),
        (36867, text("2019:06:21 05:43:10")),
        (36881, text("-03:30")),
        (37380, Field::Numbers(10, 4, vec![-2_i32 as u32, 3])),
        (37385, short(0x59)),
        (37521, text("07 ")),
        (41730, typed(7, [0, 2, 0, 2, 0, 1, 1, 2])),
        (42034, fractions(&[24, 1, 70, 1, 28, 10, 0, 0])),
        (40965, Field::Directory(vec![(1, text("R98"))])),
    ];
    let entries = [
        (271, text("Lumen  ")),
        (274, short(6)),
        (306, text("2019:06:22 08:00:00")),
        (EXIF, Field::Directory(exposure)),
        (GPS, position()),
    ];
    for is_big_endian in [true, false] {
        Said::by(&jpeg(&[app1(&tiff_chain(is_big_endian, &[&entries]))])).has(&[
            ("tiff:Make", "Lumen"),
            ("tiff:Orientation", "6"),
            ("xmp:ModifyDate", "2019-06-22T08:00:00"),
            ("exif:ExposureTime", "1/250"),
            ("exifEX:PhotographicSensitivity", "400"),
            ("exif:ExifVersion", "0232"),
            ("exif:DateTimeOriginal", "2019-06-21T05:43:10.07-03:30"),
            ("exif:ExposureBiasValue", "-2/3"),
            ("exif:Flash", "True|0|3|False|True"),
            ("exif:CFAPattern", "2|2|0|1|1|2"),
            ("exifEX:LensSpecification", "24/1|70/1|28/10|0/0"),
            ("exifEX:InteroperabilityIndex", "R98"),
            ("exif:GPSLatitude", "57,41.50416667S"),
            ("exif:GPSLongitude", "11,58.5E"),
        ]);
    }
}

#[test]
fn text_is_split_and_decoded_as_xmp_part_3_says() {
    let comment = join!["UNICODE\0", utf16("Ærø at dusk", u16::to_le_bytes)];
    said(&[
        (270, text(b"Caf\xE9\0left over")),
        (315, text("Lind, Ada; Bo Örn")),
        (33432, text("Ada Lind\0Dune Press")),
        (37510, typed(7, comment)),
    ])
    .has(&[
        ("dc:description", "Café"),
        ("dc:creator", "Lind, Ada|Bo Örn"),
        ("dc:rights", "Ada Lind\nDune Press"),
        ("exif:UserComment", "Ærø at dusk"),
    ]);
}

#[test]
fn blanks_boilerplate_and_values_that_xmp_forbids_are_no_values() {
    let zero = fractions(&[0, 1, 0, 1, 0, 1]);
    let said = said(&[
        (270, text("LUMEN DIGITAL CAMERA   ")),
        (274, short(0)),
        (306, text("    :  :     :  :  ")),
        (315, text("   ")),
        (33437, fractions(&[0, 1])),
        (36867, text("0000:00:00 00:00:00")),
        (37382, fractions(&[0, 0])),
        (37510, typed(7, [0; 40])),
        (
            GPS,
            Field::Directory(vec![
                (1, text("N")),
                (2, zero.clone()),
                (3, text("E")),
                (4, zero),
            ]),
        ),
    ]);
    assert_eq!(
        Vec::from_iter(said.values.keys()),
        ["tiff:ImageLength", "tiff:ImageWidth"]
    );
    assert_eq!(said.warnings, [""; 0]);
}

#[test]
fn a_date_is_kept_as_far_as_it_is_known() {
    for (stored, read) in [
        ("1931:  :     :  :  ", "1931"),
        ("1931:07:00 00:00:00", "1931-07"),
        ("2004: 3: 9  7:05:00", "2004-03-09T07:05:00"),
        ("2004-03-09T07:05:00+01:00", "2004-03-09T07:05:00+01:00"),
    ] {
        said(&[(36867, text(stored))]).has(&[("exif:DateTimeOriginal", read)]);
    }
}

#[test]
fn gps_time_needs_its_day_and_a_coordinate_its_side() {
    let time = (7, fractions(&[23, 1, 59, 1, 585, 10]));
    let gps = |entries| said(&[(GPS, Field::Directory(entries))]);
    gps(vec![time.clone(), (29, text("2019:06:20"))])
        .has(&[("exif:GPSTimeStamp", "2019-06-20T23:59:58.5Z")]);
    gps(vec![(1, text("N")), (2, text("8,00000,30,00000,30,00000"))])
        .has(&[("exif:GPSLatitude", "8,30.5N")]);
    let partial = gps(vec![(2, fractions(&[8, 1, 0, 1, 0, 1])), time]);
    partial.lacks("exif:GPSTimeStamp");
    partial.lacks("exif:GPSLatitude");
    assert!(partial.warnings[0].contains("GPSLatitude"));
}

#[test]
fn windows_tags_fill_gaps() {
    said(&[
        (315, text("Ada Lind")),
        (18246, short(4)),
        (40091, wide("Dünen")),
        (40093, wide("Owner")),
        (40094, wide("sand;wind")),
    ])
    .has(&[
        ("dc:creator", "Ada Lind"),
        ("xmp:Rating", "4"),
        ("dc:title", "Dünen"),
        ("dc:subject", "sand|wind"),
    ]);
}

#[test]
fn a_wild_offset_or_count_and_a_loop_cost_only_their_own_values() {
    let sound = tiff(&[
        (270, text("A long caption")),
        (271, text("Lumen")),
        (EXIF, Field::Numbers(4, 4, vec![0])),
    ]);
    let row = |index: usize| sound.len() - 4 - 12 * (3 - index);
    let first = sound[4..8].to_vec();
    for (at, bytes, is_reported) in [
        (row(0) + 8, vec![0x7F; 4], true),
        (row(0) + 4, vec![0xFF; 4], true),
        (row(2) + 8, first, false),
        (row(0) - 2, vec![0xFF; 2], true),
    ] {
        let mut damaged = sound.clone();
        damaged[at..at + bytes.len()].copy_from_slice(&bytes);
        let said = Said::by(&jpeg(&[app1(&damaged)]));
        said.has(&[("tiff:Make", "Lumen")]);
        assert_eq!(said.warnings.len(), usize::from(is_reported), "{at}");
    }
}
