//! Which layer gave each of an asset's properties.

use std::fmt;

use xmpgraph_native::Origin as Block;
use xmpgraph_xmp::{Name, ns};

/// Where a value is kept. A later variant is a stronger layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// One of the file's native blocks, such as Exif.
    Native(Block),
    /// The file's own XMP.
    Embedded,
    /// One of the asset's sidecars, by its place among them.
    Sidecar(usize),
    /// The pending edit.
    Pending,
}

impl Origin {
    pub(super) fn of_block(block: Block) -> Self {
        match block {
            Block::Xmp => Self::Embedded,
            block => Self::Native(block),
        }
    }

    /// A stable name, such as `exif`, `xmp` or `sidecar-0`.
    pub fn name(self) -> String {
        match self {
            Self::Native(block) => block.as_str().to_owned(),
            Self::Embedded => Block::Xmp.as_str().to_owned(),
            Self::Sidecar(index) => format!("sidecar-{index}"),
            Self::Pending => "pending".to_owned(),
        }
    }

    /// The origin with this [name](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        match name.strip_prefix("sidecar-") {
            Some(index) => index.parse().ok().map(Self::Sidecar),
            None if name == "pending" => Some(Self::Pending),
            None => Block::from_name(name).map(Self::of_block),
        }
    }

    /// Whether this is a stronger layer than another. All native blocks are one layer.
    pub fn is_above(self, other: Self) -> bool {
        self > other && !matches!(self, Self::Native(_))
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Native(block) => block.fmt(f),
            Self::Embedded => f.write_str("embedded XMP"),
            Self::Sidecar(_) => f.write_str("sidecar"),
            Self::Pending => f.write_str("pending edit"),
        }
    }
}

/// The origin of each of a packet's properties. Those that it does not list are the file's own XMP.
#[derive(Clone, Debug, Default)]
pub struct Origins(Vec<(Name, Origin)>);

impl Origins {
    /// Where the value of one of the packet's properties came from.
    pub fn get(&self, namespace: &str, local: &str) -> Origin {
        let mut latest_first = self.0.iter().rev();
        let entry = latest_first.find(|(name, _)| name.is(namespace, local));
        entry.map_or(Origin::Embedded, |(_, origin)| *origin)
    }

    /// Notes an origin, which replaces any earlier one of that property.
    pub fn set(&mut self, name: Name, origin: Origin) {
        self.0.push((name, origin));
    }

    /// What was [set](Self::set), in that order.
    pub fn iter(&self) -> impl Iterator<Item = (&Name, Origin)> {
        self.0.iter().map(|(name, origin)| (name, *origin))
    }

    /// Whether `photoshop:DateCreated` comes from a stronger layer than `exif:DateTimeOriginal`,
    /// and so is the date of the scene.
    pub fn prefers_date_created(&self) -> bool {
        let created = self.get(ns::PHOTOSHOP, "DateCreated");
        created.is_above(self.get(ns::EXIF, "DateTimeOriginal"))
    }
}
