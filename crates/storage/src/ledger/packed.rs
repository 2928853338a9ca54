//! A packet as the ledger holds it, on disk and in memory.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_xmp::{Limits, Packet, Parser, Writer};

/// Common names and markup, which a packet's text refers to in place of spelling them out. It is
/// part of the format: no stored packet can be read with any other.
const DICTIONARY: &[u8] = include_bytes!("dictionary.txt");

/// Stands for the end tag of the element that the tag before it opened. UTF-8 has no such byte.
const END_TAG: u8 = 0xFF;

/// A packet's compact XML, compressed. It is unpacked only when the properties are needed, and
/// clones share it, so a job can hold the records of a whole collection.
#[derive(Clone, Debug, Default)]
pub struct Packed(Arc<[u8]>);

impl Packed {
    pub(super) fn new(packet: &Packet) -> Result<Self> {
        Ok(Self::from_xml(&write_packet(packet)?))
    }

    pub(super) fn from_xml(xml: &str) -> Self {
        let short = shorten_end_tags(xml);
        Self(lz4_flex::block::compress_prepend_size_with_dict(&short, DICTIONARY).into())
    }

    /// The packet. It has passed the user's limits already.
    pub(super) fn parse(&self) -> Result<Packet> {
        let mut limits = Limits::default();
        (limits.packet_size, limits.depth) = (usize::MAX, usize::MAX);
        let parsed = Parser::new().limits(limits).parse(&self.xml()?);
        Ok(parsed.map_err(Error::storage)?.packet)
    }

    fn xml(&self) -> Result<Vec<u8>> {
        let short = lz4_flex::block::decompress_size_prepended_with_dict(&self.0, DICTIONARY);
        Ok(restore_end_tags(&short.map_err(Error::storage)?))
    }
}

/// Another version of the compressor may give other bytes for the same text.
impl PartialEq for Packed {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || matches!((self.xml(), other.xml()), (Ok(a), Ok(b)) if a == b)
    }
}

impl Eq for Packed {}

impl Serialize for Packed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}

impl<'de> Deserialize<'de> for Packed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <&[u8]>::deserialize(deserializer).map(|bytes| Self(bytes.into()))
    }
}

/// A packet's compact XML.
pub fn write_packet(packet: &Packet) -> Result<String> {
    let bytes = Writer::compact().write(packet).map_err(Error::refused)?;
    String::from_utf8(bytes).map_err(Error::storage)
}

/// The name of the last tag in some XML.
fn last_name(xml: &[u8]) -> &[u8] {
    let start = xml.iter().rposition(|&byte| byte == b'<');
    let tag = &xml[start.map_or(xml.len(), |at| at + 1)..];
    let mut words = tag.split(|byte| matches!(byte, b' ' | b'>'));
    words.next().unwrap_or_default()
}

fn shorten_end_tags(xml: &str) -> Vec<u8> {
    let (mut short, mut done) = (Vec::with_capacity(xml.len()), 0);
    let bytes = xml.as_bytes();
    for (at, _) in xml.match_indices('<') {
        let Some(rest) = bytes[at..].strip_prefix(b"</").filter(|_| at >= done) else {
            continue;
        };
        let name = last_name(&bytes[done..at]);
        if rest
            .strip_prefix(name)
            .is_some_and(|it| it.starts_with(b">"))
        {
            short.extend(&bytes[done..at]);
            short.push(END_TAG);
            done = at + name.len() + 3;
        }
    }
    short.extend(&bytes[done..]);
    short
}

fn restore_end_tags(short: &[u8]) -> Vec<u8> {
    let mut xml = Vec::with_capacity(short.len() * 3 / 2);
    for piece in short.split_inclusive(|&byte| byte == END_TAG) {
        let text = piece.strip_suffix(&[END_TAG]);
        xml.extend(text.unwrap_or(piece));
        if let Some(text) = text {
            xml.extend(b"</");
            xml.extend(last_name(text));
            xml.push(b'>');
        }
    }
    xml
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_tree_comes_back() {
        xmpgraph_testkit::check(64, xmpgraph_testkit::packets(), |packet| {
            assert_eq!(Packed::new(&packet).unwrap().parse().unwrap(), packet);
        });
    }

    #[test]
    fn only_an_end_tag_that_follows_its_start_tag_is_shortened() {
        let xml = "<a><b c='d'>é</b><b/><ab>x</a></a></></";
        let short = [
            &b"<a><b c='d'>\xC3\xA9"[..],
            &[END_TAG],
            b"<b/><ab>x</a></a></></",
        ];
        assert_eq!(shorten_end_tags(xml), short.concat());
        assert_eq!(restore_end_tags(&short.concat()), xml.as_bytes());
    }

    #[test]
    fn the_dictionary_is_the_one_that_stores_were_written_with() {
        assert_eq!(
            DICTIONARY.iter().fold(0u32, |sum, &it| sum
                .wrapping_mul(31)
                .wrapping_add(it.into())),
            2_916_386_680
        );
    }
}
