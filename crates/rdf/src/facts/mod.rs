//! What a packet says, wherever it says it: the values of the derived terms, without RDF.
//!
//! Texts are distinct, trimmed and in NFC, and come in the order of their [homes](Home).
//!
//! ```
//! use xmpgraph_rdf::facts;
//! use xmpgraph_xmp::{ArrayKind, Node, Packet};
//!
//! let mut packet = Packet::default();
//! let tags = Node::array(ArrayKind::Seq, [Node::simple("Coast/Dunes")]);
//! packet.set("digiKam:TagsList", tags)?;
//! assert_eq!(facts::keywords(&packet), ["Coast", "Dunes"]);
//! assert_eq!(facts::keyword_paths(&packet), ["Coast|Dunes"]);
//! # Ok::<(), xmpgraph_xmp::PathError>(())
//! ```

mod date;
mod homes;
mod list;
mod names;
mod position;

use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::value::Date;
use xmpgraph_xmp::{Fields, Node, Packet};

pub use self::date::date_homes;
pub(crate) use self::date::scene_date;
pub use self::homes::{Fact, Home, Shape};
pub use self::list::split_list;
pub(crate) use self::names::Gathered;
pub(crate) use self::position::coordinates;

/// The values of `xg:keyword`.
pub fn keywords(packet: &Packet) -> Vec<String> {
    values(packet, Fact::Keyword)
}

/// The values of `xg:keywordPath`, such as `Places|Peru|Lima`.
pub fn keyword_paths(packet: &Packet) -> Vec<String> {
    read(packet, |it| {
        Gathered::of(Fact::Keyword, it).paths.into_strings()
    })
}

/// The values of `xg:person`.
pub fn people(packet: &Packet) -> Vec<String> {
    values(packet, Fact::Person)
}

/// The values of `xg:place`.
pub fn places(packet: &Packet) -> Vec<String> {
    values(packet, Fact::Place)
}

/// The date behind `xg:created`, with its own precision and zone. The flag is that of
/// [`Mapper::prefer_date_created`](crate::Mapper::prefer_date_created).
pub fn created(packet: &Packet, prefers_date_created: bool) -> Option<Date> {
    read(packet, |it| scene_date(it, prefers_date_created))
}

/// `wgs:lat` and `wgs:long`, if the packet has both.
pub fn position(packet: &Packet) -> Option<[f64; 2]> {
    let [latitude, longitude] = read(packet, coordinates);
    Some([latitude?.degrees(), longitude?.degrees()])
}

fn values(packet: &Packet, fact: Fact) -> Vec<String> {
    read(packet, |it| Gathered::of(fact, it).values.into_strings())
}

fn read<T>(packet: &Packet, read: impl FnOnce(&Fields) -> T) -> T {
    read(&Registry::standard().respelled(packet).properties)
}

/// The text of a property, or of each of its items.
fn texts<'p>(
    properties: &'p Fields,
    namespace: &str,
    local: &str,
) -> impl Iterator<Item = &'p str> {
    (properties.get(namespace, local).into_iter())
        .flat_map(Node::items)
        .filter_map(Node::text)
}
