//! What the targets for Exif and IIM also check: an edit reads back, or the file is declined.

use std::io::Cursor;

use xmpgraph_files::write::{Error, Packets, embed_stream};
use xmpgraph_native::{Change, rewrite};
use xmpgraph_xmp::{ArrayKind, Name, Node, Packet, Parser, Writer, ns};

/// A JPEG with one segment, made of as much of `parts` as fits.
pub fn jpeg(marker: u8, parts: &[&[u8]]) -> Vec<u8> {
    let mut data = parts.concat();
    data.truncate(65_533);
    let length = (data.len() as u16 + 2).to_be_bytes();
    [&[0xFF, 0xD8, 0xFF, marker], &length[..], &data, b"\xFF\xD9"].concat()
}

/// Edits a caption, keywords and a date, and deletes the creator and the position.
pub fn check_edit(file: &[u8]) {
    let Some(found) = crate::read(file) else {
        return;
    };
    let parsed = found.packets.first().map(|it| Parser::new().parse(it));
    let old = parsed
        .and_then(Result::ok)
        .map(|it| it.packet)
        .unwrap_or_default();
    xmpgraph_native::read(&found).reconcile(old.clone());

    let caption = Node::simple("Kites over Ærø").with_lang("x-default");
    let keywords = ["kite", "wind"].map(Node::simple);
    let changes: [Change; 6] = [
        (
            ns::DC,
            "description",
            Some(Node::array(ArrayKind::Alt, [caption])),
        ),
        (
            ns::DC,
            "subject",
            Some(Node::array(ArrayKind::Bag, keywords)),
        ),
        (
            ns::EXIF,
            "DateTimeOriginal",
            Some(Node::simple("2011-04-05T06:07:08")),
        ),
        (ns::DC, "creator", None),
        (ns::EXIF, "GPSLatitude", None),
        (ns::EXIF, "GPSLongitude", None),
    ]
    .map(|(namespace, local, value)| (Name::new(namespace, local), value));
    let blocks = rewrite(&found, &old, &mut Packet::default(), &changes).blocks;
    let packet = Writer::packet()
        .padding(0)
        .write(&Packet::default())
        .unwrap();
    let mut copy = Vec::new();
    match embed_stream(
        Cursor::new(file),
        &Packets::new(&packet).blocks(&blocks),
        &mut copy,
    ) {
        Ok(()) => {
            let found = crate::read(&copy).unwrap();
            assert_eq!(found.packets, [packet]);
            xmpgraph_native::read(&found);
        }
        Err(error) => assert!(matches!(error, Error::Declined(_)), "{error}"),
    }
}
