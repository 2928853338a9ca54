//! Description sets and XMP packets.

mod forms;
mod from_packet;

pub(crate) mod schemes;
pub(crate) mod tidy;
mod to_packets;

use xmpgraph_xmp::Name;
use xmpgraph_xmp::schema::{Property, Registry, ValueType};

/// How deep structures and qualifiers may nest in a packet that is made from a set.
const DEEPEST: usize = 32;

const X_DEFAULT: &str = "x-default";

/// Where a name stands, which decides its declaration.
#[derive(Clone, Copy)]
enum Scope<'a> {
    /// Among a packet's properties.
    Packet,
    /// Among the fields of the structure of this name.
    Structure(&'a str),
    /// Among qualifiers, or the fields of a structure that is not registered.
    Unknown,
}

impl<'a> Scope<'a> {
    /// The scope of the fields of a property's values.
    fn inside(declared: Option<&'a Property>) -> Self {
        match declared.map(|property| &property.value_type) {
            Some(ValueType::Struct(structure)) => Self::Structure(structure),
            _ => Self::Unknown,
        }
    }

    fn declaration(self, registry: &'a Registry, name: &Name) -> Option<&'a Property> {
        match self {
            Self::Packet => registry.property(name),
            Self::Structure(structure) => registry.field(structure, name),
            Self::Unknown => None,
        }
    }
}

/// Whether a value that is so declared may be a structure.
fn may_be_structure(declared: Option<&Property>) -> bool {
    declared.is_none_or(|p| matches!(p.value_type, ValueType::Struct(_) | ValueType::Any))
}
