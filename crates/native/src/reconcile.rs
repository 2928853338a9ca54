//! Choosing among the copies of each property.

use std::fmt;

use xmpgraph_xmp::{Name, Node, Packet};

use crate::{Native, Origin};

/// All that one file says: its embedded packet merged with its native blocks.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reconciled {
    /// The strongest copy of each property.
    pub packet: Packet,
    /// The properties of `packet` that came from a native block. All others are the XMP's.
    pub origins: Vec<(Name, Origin)>,
    /// The copies that lost, whether they agree or not, and for each property the stronger first.
    /// Where a native block won, the XMP's value is among them.
    pub hidden: Vec<HiddenCopy>,
    /// The disagreements that deserve a warning, at most one for each property.
    pub conflicts: Vec<Conflict>,
}

impl Reconciled {
    /// Where the value of one of the packet's properties came from.
    pub fn origin(&self, name: &Name) -> Origin {
        let native = self.origins.iter().find(|(its_name, _)| its_name == name);
        native.map_or(Origin::Xmp, |(_, origin)| *origin)
    }
}

/// A value that a stronger copy hides.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HiddenCopy {
    /// The property.
    pub name: Name,
    /// Where the value is kept.
    pub origin: Origin,
    /// The value.
    pub value: Node,
}

/// Two copies of a property that say different things. `Display` gives the warning's text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The property.
    pub name: Name,
    /// Where the value that is used is kept.
    pub used: Origin,
    /// Where the other value is kept.
    pub hidden: Origin,
    message: String,
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl Native {
    /// Merges the native values with the file's embedded packet, which is empty if it has none.
    pub fn reconcile(mut self, embedded: Packet) -> Reconciled {
        let mut merged = Reconciled {
            packet: embedded,
            ..Reconciled::default()
        };
        self.copies.sort_by_key(|copy| copy.0);
        for (origin, name, value) in self.copies {
            if merged
                .packet
                .properties
                .get(name.namespace(), name.local())
                .is_some()
            {
                merged.hidden.push(HiddenCopy {
                    name,
                    origin,
                    value,
                });
            } else {
                merged.origins.push((name.clone(), origin));
                merged.packet.properties.insert(name, value);
            }
        }
        merged
    }
}
