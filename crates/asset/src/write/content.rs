//! The bytes that a file gets for a packet.

use oxsdatatypes::DateTime;
use serde::{Deserialize, Serialize};
use xmpgraph_files::Container;
use xmpgraph_files::write::{JPEG_PACKET_LIMIT, Packets, extended_guid};
use xmpgraph_xmp::{Name, Node, Packet, WriteError, Writer, ns};
use xxhash_rust::xxh3::Xxh3;

use super::layer::Layer;
use crate::change::Key;

const HAS_EXTENDED: &str = "HasExtendedXMP";
const BOOKKEEPING: [(&str, &str); 2] = [(ns::XMP, "MetadataDate"), (ns::XMP_MM, "InstanceID")];

/// Serialized XMP: nothing, one packet, or a JPEG's main and extended packets.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parts(pub Vec<Vec<u8>>);

impl Parts {
    /// Whether a file of this kind can be given these very bytes.
    pub fn fit(&self, container: Container) -> bool {
        match (&self.0[..], container) {
            ([main, ..], Container::Jpeg) if main.len() > JPEG_PACKET_LIMIT => false,
            ([main, extended], Container::Jpeg) => {
                memchr::memmem::find(main, extended_guid(extended).as_bytes()).is_some()
            }
            (parts, _) => parts.len() <= 1,
        }
    }

    pub fn packets(&self) -> Packets<'_> {
        match &self.0[..] {
            [] => Packets::none(),
            [packet] => Packets::new(packet),
            [main, extended, ..] => Packets::new(main).split(main, extended),
        }
    }

    /// Whether these bytes give any of their packet's properties as an attribute.
    fn have_attributes(&self, packet: &Packet) -> bool {
        let names = packet
            .properties
            .iter()
            .map(|(name, _)| name.local().as_bytes());
        let names: foldhash::HashSet<_> = names.collect();
        let pieces = self
            .0
            .iter()
            .flat_map(|part| part.split(|byte| *byte == b'='));
        let mut ends = pieces.filter_map(|piece| piece.rsplit(|byte| *byte == b':').next());
        ends.any(|name| names.contains(name))
    }

    pub fn digest(&self) -> u128 {
        let mut hasher = Xxh3::new();
        for part in &self.0 {
            hasher.update(&(part.len() as u64).to_le_bytes());
            hasher.update(part);
        }
        hasher.digest128()
    }
}

/// The bytes for a packet that takes the place of a file's.
///
/// Untouched properties keep their bytes. In a packet that has to be written anew, properties stay
/// attributes if the file has them so. Some programs look for an Ultra HDR gain
/// map's properties in that form alone.
pub fn serialize(packet: &Packet, old: &Layer) -> Result<Parts, WriteError> {
    let has_attributes = old
        .parts
        .as_ref()
        .is_some_and(|it| it.have_attributes(&old.packet));
    let (container, padded) = (old.container, Writer::packet().attributes(has_attributes));
    let tight = padded.padding(0);
    let write = |writer: Writer| match old.parts.as_ref().map(|it| &it.0[..]) {
        Some([only]) => writer
            .rewrite(only, packet)
            .map_or_else(|| writer.write(packet), Ok),
        _ => writer.write(packet),
    };
    let bytes = match container {
        Container::Sidecar => [write(tight)?, b"\n".to_vec()].concat(),
        _ => write(padded)?,
    };
    if container != Container::Jpeg || bytes.len() <= JPEG_PACKET_LIMIT {
        return Ok(Parts(vec![bytes]));
    }
    match write(tight)? {
        bytes if bytes.len() <= JPEG_PACKET_LIMIT => Ok(Parts(vec![bytes])),
        _ => split(packet, padded),
    }
}

/// Moves the largest properties to ExtendedXMP, which many readers pass over, until the rest fits.
fn split(packet: &Packet, writer: Writer) -> Result<Parts, WriteError> {
    let note = || Name::new(ns::XMP_NOTE, HAS_EXTENDED);
    let mut main = packet.clone();
    main.properties.remove(ns::XMP_NOTE, HAS_EXTENDED);
    let mut extended = Packet {
        about: main.about.clone(),
        prefixes: main.prefixes.clone(),
        ..Packet::default()
    };
    let mut by_size = Vec::new();
    for (name, node) in main.properties.iter() {
        let mut alone = Packet::default();
        alone.properties.insert(name.clone(), node.clone());
        by_size.push((writer.padding(0).write(&alone)?.len(), name.clone()));
    }
    by_size.sort_by_key(|(size, _)| *size);
    main.properties
        .insert(note(), Node::simple(extended_guid(&[])));
    loop {
        let size = writer.write(&main)?.len();
        let mut excess = size.saturating_sub(JPEG_PACKET_LIMIT);
        if excess == 0 || by_size.is_empty() {
            break;
        }
        while excess > 0
            && let Some((size, name)) = by_size.pop()
        {
            excess = excess.saturating_sub(size);
            if let Some(node) = main.properties.remove(name.namespace(), name.local()) {
                extended.properties.insert(name, node);
            }
        }
    }
    let open = format!("<x:xmpmeta xmlns:x=\"{}\">", ns::META);
    let rdf = Writer::compact().write(&extended)?;
    let extended = [open.as_bytes(), &rdf, b"</x:xmpmeta>"].concat();
    main.properties
        .insert(note(), Node::simple(extended_guid(&extended)));
    Ok(Parts(vec![writer.write(&main)?, extended]))
}

/// Whether two packets say the same, apart from what ties a JPEG's parts together.
pub fn is_same(mut read: Packet, mut written: Packet) -> bool {
    read.properties.remove(ns::XMP_NOTE, HAS_EXTENDED);
    written.properties.remove(ns::XMP_NOTE, HAS_EXTENDED);
    read == written
}

pub fn is_bookkeeping(key: &Key) -> bool {
    BOOKKEEPING
        .iter()
        .any(|(namespace, local)| key.is(namespace, local))
}

/// The properties that mark a save (ISO 16684-1 8.4 and Annex A), with fresh values.
pub(super) fn bookkeeping() -> Result<[(Key, Node); 2], getrandom::Error> {
    let mut random = [0; 16];
    getrandom::fill(&mut random)?;
    // The version and the variant of a random UUID.
    random[6] = random[6] & 0x0F | 0x40;
    random[8] = random[8] & 0x3F | 0x80;
    let hex = format!("{:032x}", u128::from_be_bytes(random));
    let groups = [0..8, 8..12, 12..16, 16..20, 20..32].map(|digits| &hex[digits]);
    let now = DateTime::now().to_string();
    let seconds = now.split(['.', 'Z']).next().unwrap_or(&now);
    let [date, id] =
        BOOKKEEPING.map(|(namespace, local)| Key::Property(Name::new(namespace, local)));
    Ok([
        (date, Node::simple(format!("{seconds}Z"))),
        (id, Node::simple(format!("xmp.iid:{}", groups.join("-")))),
    ])
}
