//! Where each format keeps its blocks and its size.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use xmpgraph_files::Reader;

use super::build::*;
use crate::{Said, be32};

fn camera() -> Vec<(u16, Field)> {
    vec![(272, text("Lumen 7")), (GPS, position())]
}

fn boxed(kind: &str, data: &[u8]) -> Vec<u8> {
    join![be32(data.len() + 8), kind, data]
}

/// Item 1 is a thumbnail, 2 the picture, and 3 its Exif.
fn heif(exif: &[u8]) -> Vec<u8> {
    let full = |kind: &str, version: u8, data: &[u8]| boxed(kind, &join![[version, 0, 0, 0], data]);
    let size = |width, height| full("ispe", 0, &join![be32(width), be32(height)]);
    let item = join![be32(6), "Exif\0\0", exif];
    let links = full("ipma", 0, &join![be32(2), [0, 1, 1, 1], [0, 2, 1, 0x82]]);
    let children = join![
        full("pitm", 0, &[0, 2]),
        full(
            "iinf",
            0,
            &join![[0, 1], full("infe", 2, b"\0\x03\0\0Exif\0")]
        ),
        full(
            "iloc",
            1,
            &join![
                [0x44, 0, 0, 1],
                [0, 3, 0, 1, 0, 0, 0, 1],
                be32(0),
                be32(item.len())
            ]
        ),
        boxed(
            "iprp",
            &join![boxed("ipco", &join![size(8, 6), size(64, 48)]), links]
        ),
        boxed("idat", &item),
    ];
    join![boxed("ftyp", b"heic\0\0\0\0"), full("meta", 0, &children)]
}

/// A file of each format that has the camera's Exif and a picture of 64 by 48 pixels.
fn one_of_each() -> Vec<(&'static str, Vec<u8>)> {
    let exif = tiff(&camera());
    let (head, tail) = exif.split_at(20);
    let psd_resources = resource(1058, &exif);
    let preview = [
        (254, short(1)),
        (256, short(8)),
        (257, short(6)),
        (330, Field::Directory(image())),
        (50706, typed(1, [1, 4, 0, 0])),
    ];
    let little =
        |magic: &str, entries: &[(u16, Field)]| join![magic, tiff_chain(false, &[entries])[4..]];
    let whole = jpeg(&[app1(&exif)]);
    let borders = [
        (4, short(2)),
        (5, short(4)),
        (6, short(50)),
        (7, short(68)),
        (46, typed(7, &whole)),
    ];
    let raf_header = join![
        "FUJIFILMCCD-RAW ",
        [0; 68],
        be32(112),
        be32(whole.len()),
        be32(100),
        be32(12)
    ];
    let jxl = join![b"\0\0\0\x0CJXL \r\n\x87\n", boxed("ftyp", b"jxl \0\0\0\0")];
    let jp2 = join![
        b"\0\0\0\x0CjP  \r\n\x87\n",
        boxed("jp2h", &boxed("ihdr", &join![be32(48), be32(64)]))
    ];
    vec![
        ("JPEG", whole.clone()),
        (
            "JPEG with Exif in two segments",
            jpeg(&[app1(head), app1(tail)]),
        ),
        (
            "JPEG with stray bytes",
            jpeg(&[segment(0xE0, b"JFIF\0"), vec![7; 3], app1(&exif)]),
        ),
        ("TIFF", tiff(&[image(), camera()].concat())),
        ("PNG", png(&[chunk("eXIf", &exif)])),
        (
            "PNG with a profile",
            png(&[profile("exif", &join!["Exif\0\0", exif])]),
        ),
        ("WebP", webp(&exif)),
        ("WebP with JPEG's signature", webp(&join!["Exif\0\0", exif])),
        (
            "PSD",
            join![
                "8BPS\0\x01",
                [0; 8],
                be32(48),
                be32(64),
                [0; 8],
                be32(psd_resources.len()),
                psd_resources
            ],
        ),
        ("HEIF", heif(&exif)),
        (
            "JPEG XL",
            join![
                jxl,
                boxed("Exif", &join![be32(0), exif]),
                boxed("jxlc", &[0xFF, 0x0A, 0xCB, 0])
            ],
        ),
        (
            "JPEG 2000",
            join![jp2, boxed("uuid", &join!["JpgTiffExif->JP2", exif])],
        ),
        ("DNG", tiff(&[&preview[..], &camera()].concat())),
        ("ORF", little("IIRO", &[image(), camera()].concat())),
        ("RW2", little("IIU\0", &borders)),
        (
            "RAF",
            join![raf_header, be32(1), [1, 0x11, 0, 4, 0, 48, 0, 64], whole],
        ),
    ]
}

#[test]
fn each_container_gives_its_exif_and_its_size() {
    for (format, file) in one_of_each() {
        let said = Said::by(&file);
        let values = [
            "tiff:Model",
            "exif:GPSLongitude",
            "tiff:ImageWidth",
            "tiff:ImageLength",
        ]
        .map(|name| said.values.get(name).map(String::as_str));
        assert_eq!(
            values,
            ["Lumen 7", "11,58.5E", "64", "48"].map(Some),
            "{format}"
        );
        let unasked = Reader::new().read(Cursor::new(&file)).unwrap();
        assert!(unasked.blocks.is_empty() && unasked.pixel_size.is_none());
    }
}

#[test]
fn a_cut_cr3_joins_its_directories() {
    let Field::Directory(gps) = position() else {
        unreachable!()
    };
    let canon = join![
        b"\x85\xC0\xB6\x87\x82\x0F\x11\xE0\x81\x11\xF4\xCE\x46\x2B\x6A\x48",
        boxed("CMT1", &tiff(&[(306, text("2019:06:22 08:00:00"))])),
        boxed("CMT2", &tiff(&[(36880, text("+02:00"))])),
        boxed("CMT4", &tiff(&gps)),
    ];
    let file = join![
        boxed("ftyp", b"crx \0\0\0\0"),
        be32(1 << 20),
        "moov",
        boxed("uuid", &canon)
    ];
    Said::by(&file).has(&[
        ("xmp:ModifyDate", "2019-06-22T08:00:00+02:00"),
        ("exif:GPSLongitude", "11,58.5E"),
    ]);
}

#[test]
fn iim_is_found_wherever_a_format_keeps_it() {
    let block = iim(&[(90, "Skagen")]);
    let resources = resource(1028, &block);
    for file in [
        jpeg(&[app13(&resources[..15]), app13(&resources[15..])]),
        jpeg(&[app1(&tiff(&[(33723, typed(7, &block))]))]),
        tiff(&[(33723, typed(7, &block))]),
        tiff(&[(34377, typed(1, &resources))]),
        png(&[profile("iptc", &block)]),
        png(&[profile("8bim", &resources)]),
    ] {
        Said::by(&file).has(&[("photoshop:City", "Skagen")]);
    }
}

#[test]
fn any_cut_or_changed_byte_leaves_conforming_xmp() {
    for (_, file) in one_of_each() {
        for at in (0..file.len()).step_by(3) {
            Said::by(&file[..at]);
            Said::by(&join![file[..at], [file[at] ^ 0xF3], file[at + 1..]]);
        }
    }
}

#[test]
fn the_image_is_not_read() {
    struct Counting<'a>(Cursor<Vec<u8>>, &'a mut usize);
    impl Read for Counting<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(buffer).inspect(|count| *self.1 += count)
        }
    }
    impl Seek for Counting<'_> {
        fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
            self.0.seek(to)
        }
    }
    let bulk = [
        (37500, typed(7, vec![1; 200_000])),
        (273, Field::Behind(vec![2; 4 << 20])),
    ];
    let mut count = 0;
    let input = Counting(
        Cursor::new(tiff(&[&bulk[..], &camera()].concat())),
        &mut count,
    );
    assert_eq!(
        Reader::new().native(true).read(input).unwrap().blocks.len(),
        1
    );
    assert!(count < 32 << 10, "{count}");
}
