//! Pictures with invented metadata.

use md5::{Digest, Md5};

use crate::{be32, zlib};

pub(super) const EXIF: u16 = 34665;
pub(super) const GPS: u16 = 34853;
pub(super) const PIXELS: &[u8] = b"the pixels";

/// The value of an entry.
#[derive(Clone, Debug)]
pub(super) enum Field {
    /// A type, the bytes in each number, and the numbers.
    Numbers(u16, usize, Vec<u32>),
    Directory(Vec<(u16, Field)>),
    /// Bytes that an entry of one number points to.
    Behind(Vec<u8>),
}

pub(super) fn typed(field_type: u16, bytes: impl AsRef<[u8]>) -> Field {
    Field::Numbers(
        field_type,
        1,
        bytes.as_ref().iter().map(|&it| it.into()).collect(),
    )
}

pub(super) fn text(text: impl AsRef<[u8]>) -> Field {
    typed(2, join![text, [0]])
}

pub(super) fn short(number: u32) -> Field {
    Field::Numbers(3, 2, vec![number])
}

pub(super) fn fractions(halves: &[u32]) -> Field {
    Field::Numbers(5, 4, halves.to_vec())
}

pub(super) fn wide(text: &str) -> Field {
    typed(1, join![crate::utf16(text, u16::to_le_bytes), [0, 0]])
}

/// 57°41'30.25" S, 11°58.5' E.
pub(super) fn position() -> Field {
    Field::Directory(vec![
        (1, text("S")),
        (2, fractions(&[57, 1, 41, 1, 3025, 100])),
        (3, text("E")),
        (4, fractions(&[11, 1, 585, 10, 0, 0])),
    ])
}

/// A TIFF structure with a chain of directories.
pub(super) fn tiff_chain(is_big_endian: bool, chain: &[&[(u16, Field)]]) -> Vec<u8> {
    let mut tiff = Tiff {
        bytes: if is_big_endian {
            b"MM\0*\0\0\0\0"
        } else {
            b"II*\0\0\0\0\0"
        }
        .to_vec(),
        is_big_endian,
    };
    let first = chain
        .iter()
        .rev()
        .fold(0, |next, entries| tiff.directory(entries, next));
    let first = tiff.number(first, 4);
    tiff.bytes[4..8].copy_from_slice(&first);
    tiff.bytes
}

pub(super) fn tiff(entries: &[(u16, Field)]) -> Vec<u8> {
    tiff_chain(true, &[entries])
}

struct Tiff {
    bytes: Vec<u8>,
    is_big_endian: bool,
}

impl Tiff {
    fn number(&self, number: u32, width: usize) -> Vec<u8> {
        match self.is_big_endian {
            true => number.to_be_bytes()[4 - width..].to_vec(),
            false => number.to_le_bytes()[..width].to_vec(),
        }
    }

    fn add(&mut self, bytes: &[u8]) -> u32 {
        let at = self.bytes.len().next_multiple_of(2);
        self.bytes.resize(at, 0);
        self.bytes.extend(bytes);
        at as u32
    }

    fn directory(&mut self, entries: &[(u16, Field)], next: u32) -> u32 {
        let mut table = self.number(entries.len() as u32, 2);
        for (tag, field) in entries {
            let (field_type, width, numbers) = match field {
                Field::Numbers(field_type, width, numbers) => {
                    (*field_type, *width, numbers.clone())
                }
                Field::Directory(entries) => (4, 4, vec![self.directory(entries, 0)]),
                Field::Behind(bytes) => (4, 4, vec![self.add(bytes)]),
            };
            let mut bytes: Vec<_> = numbers
                .iter()
                .flat_map(|&it| self.number(it, width))
                .collect();
            if bytes.len() > 4 {
                let at = self.add(&bytes);
                bytes = self.number(at, 4);
            }
            bytes.resize(4, 0);
            let count = numbers.len() as u32 / if matches!(field_type, 5 | 10) { 2 } else { 1 };
            table.extend(join![
                self.number((*tag).into(), 2),
                self.number(field_type.into(), 2),
                self.number(count, 4),
                bytes
            ]);
        }
        self.add(&join![table, self.number(next, 4)])
    }
}

/// The entries that make a TIFF structure a picture of 64 by 48 pixels.
pub(super) fn image() -> Vec<(u16, Field)> {
    vec![
        (256, short(64)),
        (257, short(48)),
        (273, Field::Behind(PIXELS.to_vec())),
        (279, short(PIXELS.len() as u32)),
    ]
}

/// Data sets of the application record.
pub(super) fn iim(sets: &[(u8, impl AsRef<[u8]>)]) -> Vec<u8> {
    let set = |(number, value): &(u8, _)| {
        join![
            [0x1C, 2, *number],
            be32(AsRef::<[u8]>::as_ref(value).len())[2..],
            value
        ]
    };
    sets.iter().flat_map(set).collect()
}

pub(super) fn resource(id: u16, data: &[u8]) -> Vec<u8> {
    join![
        "8BIM",
        id.to_be_bytes(),
        [0, 0],
        be32(data.len()),
        data,
        [0][..data.len() % 2]
    ]
}

/// IIM, with the digest of `digested`.
pub(super) fn resources(iim: &[u8], digested: &[u8]) -> Vec<u8> {
    join![
        resource(1028, iim),
        resource(1061, &Md5::digest(digested)),
        resource(4000, b"a plug-in's")
    ]
}

pub(super) fn segment(marker: u8, data: &[u8]) -> Vec<u8> {
    join![[0xFF, marker], be32(data.len() + 2)[2..], data]
}

pub(super) fn app1(tiff: &[u8]) -> Vec<u8> {
    segment(0xE1, &join!["Exif\0\0", tiff])
}

pub(super) fn app13(resources: &[u8]) -> Vec<u8> {
    segment(0xED, &join!["Photoshop 3.0\0", resources])
}

/// A packet of a toolkit, whose description has these elements. The parser knows their prefixes.
pub(super) fn xmp(toolkit: &str, elements: &str) -> Vec<u8> {
    let packet = format!(
        r#"<x:xmpmeta xmlns:x="adobe:ns:meta/" x:xmptk="{toolkit}"><rdf:RDF><rdf:Description rdf:about="">{elements}</rdf:Description></rdf:RDF></x:xmpmeta>"#
    );
    segment(0xE1, &join!["http://ns.adobe.com/xap/1.0/\0", packet])
}

/// A JPEG of 64 by 48 pixels.
pub(super) fn jpeg(segments: &[Vec<u8>]) -> Vec<u8> {
    let frame = segment(0xC0, &[8, 0, 48, 0, 64, 1, 1, 0x11, 0]);
    join![
        [0xFF, 0xD8],
        segments.concat(),
        frame,
        segment(0xDA, &[1, 1, 0, 0, 63, 0]),
        PIXELS,
        [0xFF, 0xD9]
    ]
}

pub(super) fn chunk(kind: &str, data: &[u8]) -> Vec<u8> {
    let mut crc = flate2::Crc::new();
    crc.update(&join![kind, data]);
    join![be32(data.len()), kind, data, crc.sum().to_be_bytes()]
}

pub(super) fn profile(name: &str, bytes: &[u8]) -> Vec<u8> {
    let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    let text = format!("\n{name}\n{:8}\n{digits}\n", bytes.len());
    chunk(
        "zTXt",
        &join!["Raw profile type ", name, [0, 0], zlib(text.as_bytes())],
    )
}

/// A PNG of 64 by 48 pixels, with chunks after many of image data.
pub(super) fn png(chunks: &[Vec<u8>]) -> Vec<u8> {
    let header = chunk("IHDR", &join![be32(64), be32(48), [8, 0, 0, 0, 0]]);
    join![
        b"\x89PNG\r\n\x1A\n",
        header,
        chunk("IDAT", PIXELS).repeat(37),
        chunk("IDAT", b"end"),
        chunks.concat(),
        chunk("IEND", b"")
    ]
}

/// A WebP of 64 by 48 pixels.
pub(super) fn webp(exif: &[u8]) -> Vec<u8> {
    let chunk = |id: &str, data: &[u8]| {
        join![
            id,
            (data.len() as u32).to_le_bytes(),
            data,
            [0][..data.len() % 2]
        ]
    };
    chunk(
        "RIFF",
        &join![
            "WEBP",
            chunk("VP8X", &[8, 0, 0, 0, 63, 0, 0, 47, 0, 0]),
            chunk("VP8L", PIXELS),
            chunk("EXIF", exif)
        ],
    )
}
