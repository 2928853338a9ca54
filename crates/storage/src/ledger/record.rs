//! An asset as the ledger holds it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use oxigraph::model::NamedNode;
use serde::{Deserialize, Serialize};
use xmpgraph_asset::change::{self, Edit};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::fingerprint::Fingerprint;
use xmpgraph_asset::layers::{Origin, Origins};
use xmpgraph_asset::location;
use xmpgraph_asset::{Asset, Warning};
use xmpgraph_xmp::{Name, Packet};

use super::fault::in_ledger;
use super::packed::Packed;
use super::{Omissions, Snapshot, encoding};

/// An asset as the ledger holds it: what its files said when they were last read, and its pending
/// edit. [`asset`](Self::asset) lays the one over the other.
///
/// The fields are the stored format, in their order. Once a format is released, a change to them
/// needs a new one. A field that format 1 lacks has its default in an upgraded store.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    pub(super) path: Vec<u8>,
    pub(super) name: Vec<u8>,
    pub(super) media_type: String,
    pub(super) size: u64,
    pub(super) sidecars: Vec<Vec<u8>>,
    pub(super) warnings: Vec<StoredWarning>,
    /// The packet as it was last read from disk.
    pub(super) packet: Packed,
    /// The properties of `packet` that did not come from the file's own XMP.
    pub(super) origins: Vec<StoredOrigin>,
    pub edit: Option<StoredEdit>,
}

/// A [`Warning`] as it is stored, so that the public type can change while the format does not.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct StoredWarning {
    pub kind: String,
    pub message: String,
    pub clause: Option<String>,
    pub is_lossy: bool,
    pub sidecar: Option<usize>,
}

impl StoredWarning {
    fn new(warning: &Warning) -> Self {
        Self {
            kind: warning.kind.clone(),
            message: warning.message.clone(),
            clause: warning.clause.clone(),
            is_lossy: warning.is_lossy,
            sidecar: warning.sidecar,
        }
    }

    fn warning(&self) -> Warning {
        let mut warning = Warning::new(&self.kind, &self.message, self.is_lossy);
        (warning.clause, warning.sidecar) = (self.clause.clone(), self.sidecar);
        warning
    }
}

/// Some properties of one namespace that one layer gave.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct StoredOrigin {
    layer: String,
    namespace: String,
    /// Their local names, each followed by a space.
    names: String,
}

impl StoredOrigin {
    fn all(origins: &Origins) -> Vec<Self> {
        let mut groups: Vec<(Origin, Self)> = Vec::new();
        for (name, origin) in origins.iter() {
            let is_its = |it: &(Origin, Self)| it.0 == origin && it.1.namespace == name.namespace();
            let index = groups.iter().position(is_its).unwrap_or_else(|| {
                let group = Self {
                    layer: origin.name(),
                    namespace: name.namespace().to_owned(),
                    names: String::new(),
                };
                groups.push((origin, group));
                groups.len() - 1
            });
            groups[index].1.names.extend([name.local(), " "]);
        }
        groups.into_iter().map(|(_, group)| group).collect()
    }

    fn add_to(&self, origins: &mut Origins) {
        let namespace = Arc::<str>::from(&*self.namespace);
        if let Some(origin) = Origin::from_name(&self.layer) {
            for local in self.names.split_terminator(' ') {
                origins.set(Name::new(namespace.clone(), local), origin);
            }
        }
    }
}

/// An asset's IRI with its record, which is not yet decoded.
pub struct StoredAsset {
    pub iri: NamedNode,
    bytes: Vec<u8>,
    ledger: Arc<Path>,
    omissions: Omissions,
}

impl StoredAsset {
    pub(super) fn new(iri: &str, bytes: &[u8], snapshot: &Snapshot) -> Self {
        Self {
            iri: NamedNode::new_unchecked(iri),
            bytes: bytes.to_vec(),
            ledger: snapshot.path.clone(),
            omissions: snapshot.omissions.clone(),
        }
    }

    pub fn record(&self) -> Result<Record> {
        in_ledger(&self.ledger, || encoding::decode(&self.bytes))
    }

    /// The asset, with its pending edit applied.
    pub fn asset(&self) -> Result<Asset> {
        let mut asset = self.record()?.asset(self.iri.clone())?;
        self.omissions.iter().for_each(|it| it.apply(&mut asset));
        Ok(asset)
    }

    /// A digest that changes whenever the record does.
    pub fn digest(&self, seed: u64) -> u128 {
        xxhash_rust::xxh3::xxh3_128_with_seed(&self.bytes, seed)
    }
}

/// A change that is not yet written to the file. Both packets hold only the changed properties.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct StoredEdit {
    /// Their values on disk when they were edited.
    pub before: Packed,
    /// Their new values. A property that only `before` has is deleted.
    pub after: Packed,
    /// The picture that it was made for.
    pub picture: Option<Fingerprint>,
}

impl StoredEdit {
    /// The stored form of an edit. One that changes nothing has none.
    pub fn of(pending: Edit) -> Result<Option<Self>> {
        if pending.changes.is_empty() {
            return Ok(None);
        }
        let mut before = Packet {
            prefixes: pending.prefixes,
            ..Packet::default()
        };
        let mut after = before.clone();
        for change in pending.changes {
            change.key.set(&mut before, change.before);
            change.key.set(&mut after, change.after);
        }
        Ok(Some(Self {
            before: Packed::new(&before)?,
            after: Packed::new(&after)?,
            picture: pending.picture,
        }))
    }

    pub fn parse(edit: Option<&Self>) -> Result<Edit> {
        let Some(edit) = edit else {
            return Ok(Edit::default());
        };
        let (mut before, after) = (edit.before.parse()?, edit.after.parse()?);
        change::add_prefixes(&mut before.prefixes, &after.prefixes);
        Ok(Edit {
            changes: change::between(&before, &after),
            prefixes: before.prefixes,
            picture: edit.picture.clone(),
        })
    }

    /// Whether two edits change the same properties in the same way.
    pub fn is_like(&self, other: &Self) -> bool {
        self.before == other.before && self.after == other.after
    }

    /// Lays the edit over an asset as it is on disk.
    pub fn apply(&self, asset: &mut Asset) -> Result<()> {
        let edit = Self::parse(Some(self))?;
        change::add_prefixes(&mut asset.packet.prefixes, &edit.prefixes);
        for change in edit.changes {
            if let Some(name) = change.key.name() {
                asset.origins.set(name.clone(), Origin::Pending);
            }
            change.key.set(&mut asset.packet, change.after);
        }
        Ok(())
    }
}

impl Record {
    /// The record of an asset that was just read from disk.
    pub fn new(asset: &Asset) -> Result<Self> {
        Ok(Self {
            path: location::bytes(&asset.path).to_vec(),
            name: location::bytes(&asset.name).to_vec(),
            media_type: asset.media_type.clone(),
            size: asset.size,
            sidecars: asset
                .sidecars
                .iter()
                .map(|it| location::bytes(it).to_vec())
                .collect(),
            warnings: asset.warnings.iter().map(StoredWarning::new).collect(),
            packet: Packed::new(&asset.packet)?,
            origins: StoredOrigin::all(&asset.origins),
            edit: None,
        })
    }

    pub fn path(&self) -> PathBuf {
        location::path(&self.path)
    }

    pub fn name(&self) -> PathBuf {
        location::path(&self.name)
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    pub fn sidecars(&self) -> Vec<PathBuf> {
        self.sidecars.iter().map(|it| location::path(it)).collect()
    }

    /// Whether the packet has all of the XMP that the files had.
    pub fn is_whole(&self) -> bool {
        self.warnings.iter().all(|it| !it.is_lossy)
    }

    /// The packet as it was last read from disk, without the pending edit.
    pub fn packet_on_disk(&self) -> Result<Packet> {
        self.packet.parse()
    }

    /// The pending edit. It has no changes if there is none.
    pub fn pending(&self) -> Result<Edit> {
        StoredEdit::parse(self.edit.as_ref())
    }

    /// The picture that the pending edit was made for.
    pub fn edited_picture(&self, iri: &NamedNode) -> Result<Fingerprint> {
        match self.edit.as_ref().and_then(|edit| edit.picture.clone()) {
            Some(picture) => Ok(picture),
            None => Ok(Fingerprint::of_metadata(&self.asset(iri.clone())?)),
        }
    }

    /// Gives the asset's files the paths that `new_place` gives for theirs.
    pub fn relocate(&mut self, new_place: impl Fn(&Path) -> PathBuf) {
        for path in self.sidecars.iter_mut().chain([&mut self.path]) {
            *path = location::bytes(&new_place(&location::path(path))).to_vec();
        }
    }

    /// The asset, with its pending edit applied.
    pub fn asset(&self, iri: NamedNode) -> Result<Asset> {
        let mut asset = Asset::new(iri, self.path(), self.name());
        asset.media_type.clone_from(&self.media_type);
        asset.warnings = self.warnings.iter().map(StoredWarning::warning).collect();
        (asset.size, asset.sidecars) = (self.size, self.sidecars());
        asset.packet = self.packet_on_disk()?;
        (self.origins.iter()).for_each(|it| it.add_to(&mut asset.origins));
        if let Some(edit) = &self.edit {
            edit.apply(&mut asset)?;
        }
        Ok(asset)
    }
}
