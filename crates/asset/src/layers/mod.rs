//! The one stack of layers: native blocks, embedded XMP, sidecars, and then the pending edit.
//!
//! Indexing, converting, writing and undoing all merge an asset's files through [`Layers::merge`],
//! so they cannot disagree about what the files say.

mod conflict;
pub(crate) mod deleted;
mod origin;
pub(crate) mod scope;

use oxsdatatypes::DateTime;
use xmpgraph_native::Native;
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Name, Node, Packet};

pub use self::conflict::CONFLICT;
pub use self::origin::{Origin, Origins};
use self::scope::Scope;
use crate::asset::Warning;
use crate::change::{Key, Labels};

/// All the metadata of one file.
#[derive(Clone, Debug, Default)]
pub struct Metadata {
    /// Its XMP.
    pub packet: Packet,
    /// The values of its native blocks, if those were read.
    pub native: Option<Native>,
    /// Whether xmpgraph was the last to save its XMP.
    pub is_ours: bool,
}

impl Metadata {
    /// Whether its native blocks say more than the size of the picture.
    pub fn has_native_values(&self) -> bool {
        let mut values = self.native.iter().flat_map(Native::properties);
        values.any(|(block, ..)| block != xmpgraph_native::Origin::Container)
    }
}

/// A value that a stronger layer hides. It may be equal to the value that is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HiddenCopy {
    /// The property.
    pub name: Name,
    /// Where the value is kept.
    pub origin: Origin,
    /// The value.
    pub value: Node,
}

/// What an asset's files say together.
///
/// ```
/// use xmpgraph_asset::layers::{Layers, Metadata, Origin};
/// use xmpgraph_xmp::{Node, ns, schema::Registry};
///
/// let rated = |stars| {
///     let mut file = Metadata::default();
///     file.packet.set("xmp:Rating", Node::simple(stars)).map(|_| file)
/// };
/// let layers = Layers::merge([rated("1")?, rated("5")?], Registry::standard());
/// assert_eq!(layers.origins.get(ns::XMP, "Rating"), Origin::Sidecar(0));
/// assert_eq!(layers.hidden[0].value.text(), Some("1"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
pub struct Layers {
    /// The strongest copy of each property.
    pub packet: Packet,
    /// Where each of those came from.
    pub origins: Origins,
    /// The copies that lost, and those that a sidecar says are deleted.
    pub hidden: Vec<HiddenCopy>,
    /// The copies whose disagreement the user should hear of, one for each property at most.
    pub conflicts: Vec<Warning>,
}

impl Layers {
    /// Merges a file with its sidecars, weakest first. One that could not be read is empty.
    pub fn merge(files: impl IntoIterator<Item = Metadata>, registry: &Registry) -> Self {
        let (mut files, mut layers) = (files.into_iter().peekable(), Self::default());
        let Some(file) = files.next() else {
            return layers;
        };
        let mut saves = Vec::new();
        if files.peek().is_some() {
            saves.push(Save::of(Origin::Embedded, &file));
        }
        let mut conflicts = layers.add_file(file);
        for (index, sidecar) in files.enumerate() {
            saves.push(Save::of(Origin::Sidecar(index), &sidecar));
            layers.add_sidecar(Origin::Sidecar(index), sidecar.packet);
        }
        if !saves.is_empty() {
            // A sidecar that sets or deletes a property settles what the file's own copies dispute.
            conflicts.retain(|(name, _)| layers.origin(name) <= Origin::Embedded);
            layers.conflicts = layers.stale_sidecars(&saves, registry);
        }
        let warning = |(_, message)| Warning::new(CONFLICT, message, false);
        layers.conflicts.extend(conflicts.into_iter().map(warning));
        layers
    }

    /// Where a property's value came from, or which sidecar deleted it.
    pub fn origin(&self, name: &Name) -> Origin {
        self.origins.get(name.namespace(), name.local())
    }

    /// Starts the stack, and gives the properties on which the file's own copies disagree.
    fn add_file(&mut self, file: Metadata) -> Vec<(Name, String)> {
        let Some(native) = file.native else {
            self.packet = file.packet;
            return Vec::new();
        };
        let merged = native.reconcile(file.packet);
        self.packet = merged.packet;
        for (name, block) in merged.origins {
            self.origins.set(name, Origin::of_block(block));
        }
        let hidden = merged.hidden.into_iter().map(|copy| HiddenCopy {
            name: copy.name,
            origin: Origin::of_block(copy.origin),
            value: copy.value,
        });
        self.hidden.extend(hidden);
        let conflicts = merged.conflicts.into_iter();
        conflicts
            .map(|it| (it.name.clone(), it.to_string()))
            .collect()
    }

    fn add_sidecar(&mut self, origin: Origin, mut sidecar: Packet) {
        for key in deleted::take(&mut sidecar) {
            if let Key::Property(name) = &key {
                self.cover(name, origin);
            }
            key.set(&mut self.packet, None);
        }
        // darktable writes an empty date for one that it cannot read, which corrects nothing.
        sidecar.properties.retain(|name, node| {
            !Registry::standard().is_blank_date(name, node)
                || self.packet.properties.named(name).is_none()
        });
        for (name, _) in sidecar.properties.iter() {
            self.cover(name, origin);
        }
        self.packet.overlay(sidecar);
    }

    /// Notes that a stronger layer takes over a property.
    fn cover(&mut self, name: &Name, stronger: Origin) {
        if let Some(value) = self.packet.properties.get(name.namespace(), name.local()) {
            self.hidden.push(HiddenCopy {
                name: name.clone(),
                origin: self.origin(name),
                value: value.clone(),
            });
        }
        self.origins.set(name.clone(), stronger);
    }

    /// A warning for each property whose sidecar hides another value that was saved later.
    fn stale_sidecars(&self, saves: &[Save], registry: &Registry) -> Vec<Warning> {
        let save = |origin| saves.iter().find(|it| it.origin == origin);
        let labels = Labels::new(registry, &self.packet.prefixes);
        let mut told = foldhash::HashSet::default();
        let warning = |copy: &HiddenCopy| {
            let (name, used @ Origin::Sidecar(index)) = (&copy.name, self.origin(&copy.name))
            else {
                return None;
            };
            // xmpgraph gives each copy of an edited property the edit, so its saves hide nothing new.
            let hidden = save(copy.origin).filter(|it| !it.is_ours)?;
            let is_stale = conflict::is_later(hidden.time, save(used)?.time)
                && self.packet.properties.get(name.namespace(), name.local()) != Some(&copy.value)
                && matches!(Scope::of(name), Scope::Content | Scope::Capture)
                && told.insert(name.clone());
            let place = match copy.origin {
                Origin::Sidecar(_) => "another sidecar",
                _ => "the file itself",
            };
            is_stale.then(|| {
                let label = labels.of(name);
                let message = format!(
                    "{label} has another value in {place}, saved later; this sidecar's is used"
                );
                Warning {
                    sidecar: Some(index),
                    ..Warning::new(CONFLICT, message, false)
                }
            })
        };
        self.hidden.iter().filter_map(warning).collect()
    }
}

/// The last save of one file's XMP.
struct Save {
    origin: Origin,
    time: Option<DateTime>,
    is_ours: bool,
}

impl Save {
    fn of(origin: Origin, file: &Metadata) -> Self {
        Self {
            origin,
            time: conflict::saved(&file.packet),
            is_ours: file.is_ours,
        }
    }
}
