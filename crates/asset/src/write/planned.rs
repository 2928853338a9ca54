//! What one file is to become: its packet, and the copies in its native blocks.

use xmpgraph_files::write::BlockChange;
use xmpgraph_native::Origin as Block;
use xmpgraph_xmp::Packet;

use super::layer::Layer;
use crate::change::{self, Change, Key};

/// One of an asset's files, and what it is to become.
pub(super) struct Planned {
    pub old: Layer,
    /// What a new sidecar takes over from the weaker layers.
    pub seed: Option<Packet>,
    pub packet: Packet,
    /// What becomes of its native blocks, if anything.
    pub native: Option<xmpgraph_native::Rewrite>,
    /// The changed properties that only a native block had, with their values there.
    native_only: Vec<Change>,
}

impl Planned {
    pub(super) fn new(old: Layer, seed: Option<Packet>) -> Self {
        Self {
            packet: seed.as_ref().unwrap_or(&old.packet).clone(),
            old,
            seed,
            native: None,
            native_only: Vec::new(),
        }
    }

    /// Gives changes that the packet has to the native blocks too, and tells which could not follow.
    pub(super) fn follow_natively<'c>(
        &mut self,
        changes: &[&'c Change],
    ) -> Vec<(&'c Change, Block)> {
        let Some(found) = self.old.found.as_ref().filter(|it| !it.blocks.is_empty()) else {
            return Vec::new();
        };
        let values = changes.iter();
        let values = values.filter_map(|it| Some((it.key.name()?.clone(), it.after.clone())));
        let values: Vec<_> = values.collect();
        let native = xmpgraph_native::rewrite(found, &self.old.packet, &mut self.packet, &values);
        for &change in changes {
            if let Some((_, value)) = self.old.native_copy(&change.key)
                && change.key.get(&self.old.packet).is_none()
            {
                self.native_only.push(Change {
                    before: Some(value.clone()),
                    ..change.clone()
                });
            }
        }
        let remains = native.remains.iter().filter_map(|(name, block)| {
            let change = changes.iter().find(|it| it.key.name() == Some(name))?;
            Some((*change, *block))
        });
        let remains = remains.collect();
        self.native = Some(native);
        remains
    }

    /// Whether a native block keeps a property's old value.
    pub(super) fn keeps_old_copy(&self, key: &Key) -> bool {
        let mut remains = self.native.iter().flat_map(|it| &it.remains);
        remains.any(|(name, _)| key.name() == Some(name))
    }

    /// The native blocks that change.
    pub(super) fn blocks(&self) -> &[BlockChange] {
        self.native.as_ref().map_or(&[], |it| &it.blocks)
    }

    /// How what the file says changes.
    pub(super) fn changes(&self) -> Vec<Change> {
        let mut changes = change::between(&self.old.packet, &self.packet);
        changes.retain(|it| self.native_only.iter().all(|own| own.key != it.key));
        changes.extend_from_slice(&self.native_only);
        changes
    }
}
