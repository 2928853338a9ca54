//! An asset as the ledger holds it.

use std::path::PathBuf;

use oxigraph::model::NamedNode;
use serde::{Deserialize, Serialize};
use xmpgraph_asset::change::{self, Pending};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;
use xmpgraph_asset::{Asset, Warning};
use xmpgraph_xmp::{Limits, Packet, Parser, Writer};

/// An asset as the ledger holds it: LZ4 over postcard. Any change to these fields, or to those of
/// [`Warning`], needs a new format version and a migration.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Record {
    path: Vec<u8>,
    name: Vec<u8>,
    media_type: String,
    size: u64,
    sidecars: Vec<Vec<u8>>,
    pub warnings: Vec<Warning>,
    /// The packet as it was last read from disk.
    packet: String,
    pub edit: Option<Edit>,
}

/// A change that is not yet written to the file. Both packets hold only the changed properties.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Edit {
    /// Their values on disk when they were edited.
    pub before: String,
    /// Their new values. A property that only `before` has is deleted.
    pub after: String,
}

impl Edit {
    /// The stored form of an edit. One that changes nothing has none.
    pub(crate) fn of(pending: Pending) -> Result<Option<Self>> {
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
            before: write_packet(&before)?,
            after: write_packet(&after)?,
        }))
    }

    pub(crate) fn parse(edit: Option<&Self>) -> Result<Pending> {
        let Some(edit) = edit else {
            return Ok(Pending::default());
        };
        let (mut before, after) = (parse_packet(&edit.before)?, parse_packet(&edit.after)?);
        change::add_prefixes(&mut before.prefixes, &after.prefixes);
        Ok(Pending {
            changes: change::between(&before, &after),
            prefixes: before.prefixes,
        })
    }

    pub(crate) fn apply(&self, packet: &mut Packet) -> Result<()> {
        let (before, after) = (parse_packet(&self.before)?, parse_packet(&self.after)?);
        if !before.about.is_empty() {
            packet.about.clear();
        }
        for (name, _) in before.properties.iter() {
            if after
                .properties
                .get(name.namespace(), name.local())
                .is_none()
            {
                packet.properties.remove(name.namespace(), name.local());
            }
        }
        packet.overlay(after);
        Ok(())
    }
}

impl Record {
    /// The record of an asset that was just read from disk.
    pub(crate) fn new(asset: &Asset) -> Result<Self> {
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
            warnings: asset.warnings.clone(),
            packet: write_packet(&asset.packet)?,
            edit: None,
        })
    }

    pub(crate) fn path(&self) -> PathBuf {
        location::path(&self.path)
    }

    pub(crate) fn name(&self) -> PathBuf {
        location::path(&self.name)
    }

    pub(crate) fn size(&self) -> u64 {
        self.size
    }

    pub(crate) fn sidecars(&self) -> Vec<PathBuf> {
        self.sidecars.iter().map(|it| location::path(it)).collect()
    }

    /// The packet as it was last read from disk, without the pending edit.
    pub(crate) fn packet_on_disk(&self) -> Result<Packet> {
        parse_packet(&self.packet)
    }

    /// The pending edit. It has no changes if there is none.
    pub(crate) fn pending(&self) -> Result<Pending> {
        Edit::parse(self.edit.as_ref())
    }

    /// The asset, with its pending edit applied.
    pub(crate) fn asset(&self, iri: NamedNode) -> Result<Asset> {
        let mut packet = self.packet_on_disk()?;
        if let Some(edit) = &self.edit {
            edit.apply(&mut packet)?;
        }
        let mut asset = Asset::new(iri, self.path(), self.name());
        asset.media_type.clone_from(&self.media_type);
        asset.warnings.clone_from(&self.warnings);
        (asset.size, asset.sidecars, asset.packet) = (self.size, self.sidecars(), packet);
        Ok(asset)
    }

    pub(crate) fn encode(&self) -> Result<Vec<u8>> {
        Ok(lz4_flex::compress_prepend_size(&postcard::to_stdvec(self)?))
    }

    pub(crate) fn decode(bytes: &[u8]) -> Result<Self> {
        let bytes = lz4_flex::decompress_size_prepended(bytes).map_err(Error::storage)?;
        Ok(postcard::from_bytes(&bytes)?)
    }
}

pub(crate) fn write_packet(packet: &Packet) -> Result<String> {
    let bytes = Writer::compact().write(packet).map_err(Error::refused)?;
    String::from_utf8(bytes).map_err(Error::storage)
}

/// Reads what [`write_packet`] wrote. The packet has passed the user's limits already.
pub(crate) fn parse_packet(text: &str) -> Result<Packet> {
    let mut limits = Limits::default();
    (limits.packet_size, limits.depth) = (usize::MAX, usize::MAX);
    let parsed = Parser::new().limits(limits).parse(text.as_bytes());
    Ok(parsed.map_err(Error::storage)?.packet)
}
