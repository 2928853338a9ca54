//! The indexed paths, and what the last index saw under them.

use std::ops::Bound;
use std::path::{Path, PathBuf};

use oxigraph::model::NamedNode;
use redb::{ReadableTable, TableDefinition, Value};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location;
use xmpgraph_asset::source::Identity;

use super::tables::{FILES, ROOTS, VOLUMES};
use super::{Ledger, Root, Snapshot};

/// A file as the last index left it.
pub struct KnownFile {
    /// A digest that changes when the file or a sidecar does.
    pub stamp: u128,
    /// The IRI of its asset. It is empty if the file is no asset.
    pub iri: String,
}

impl KnownFile {
    pub fn iri(&self) -> Option<NamedNode> {
        self.is_asset().then(|| NamedNode::new_unchecked(&self.iri))
    }

    pub fn is_asset(&self) -> bool {
        !self.iri.is_empty()
    }
}

/// Changes to the indexed paths, and to the folders where a disk may come and go.
#[derive(Default)]
pub struct RootChanges {
    pub removed: Vec<PathBuf>,
    pub added: Vec<(PathBuf, Root)>,
    pub volumes: Vec<(PathBuf, Identity)>,
}

/// An indexed path that is now somewhere else.
pub struct Move {
    pub from: PathBuf,
    pub to: PathBuf,
}

impl Move {
    /// Whether a path is one that moves. The new place may lie inside the old one.
    pub fn covers(&self, path: &Path) -> bool {
        path.starts_with(&self.from)
            && !(self.to.starts_with(&self.from) && path.starts_with(&self.to))
    }

    /// The new path of a file. The sidecar of a single indexed file lies beside that.
    pub fn apply(&self, path: &Path) -> PathBuf {
        match path.strip_prefix(&self.from) {
            Ok(rest) => self.to.components().chain(rest.components()).collect(),
            Err(_) => self.to.with_file_name(path.file_name().unwrap_or_default()),
        }
    }
}

impl Snapshot {
    /// The indexed paths, with their settings.
    pub fn roots(&self) -> Result<Vec<(PathBuf, Root)>> {
        self.read(|transaction| {
            let table = transaction.open_table(ROOTS)?;
            let rows = table.iter()?.map(|row| {
                let (path, json) = row?;
                let root = serde_json::from_str(json.value())?;
                Ok((location::path(path.value()), root))
            });
            rows.collect()
        })
    }

    /// Whether an index has read the file at this path.
    pub fn knows_file(&self, path: &Path) -> Result<bool> {
        self.read(|it| Ok(it.open_table(FILES)?.get(location::bytes(path))?.is_some()))
    }

    /// Visits the known files at or under `top`, each with the bytes of its path.
    pub fn files_under(&self, top: &Path, mut visit: impl FnMut(&[u8], KnownFile)) -> Result<()> {
        self.under(FILES, top, |path, (stamp, iri)| {
            let iri = iri.to_owned();
            visit(path, KnownFile { stamp, iri });
        })
    }

    /// What the folder at this path was when it was last seen, if a disk may come and go there.
    pub fn volume(&self, path: &Path) -> Result<Option<Identity>> {
        self.read(|transaction| {
            let table = transaction.open_table(VOLUMES)?;
            Ok(table.get(location::bytes(path))?.map(|row| row.value()))
        })
    }

    /// Each [volume](Self::volume) at or under `top`.
    pub fn volumes_under(&self, top: &Path) -> Result<Vec<(PathBuf, Identity)>> {
        let mut volumes = Vec::new();
        self.under(VOLUMES, top, |path, identity| {
            volumes.push((location::path(path), identity));
        })?;
        Ok(volumes)
    }

    fn under<V: Value + 'static>(
        &self,
        table: TableDefinition<&'static [u8], V>,
        top: &Path,
        mut visit: impl FnMut(&[u8], V::SelfType<'_>),
    ) -> Result<()> {
        self.read(|transaction| {
            let (table, top) = (transaction.open_table(table)?, location::bytes(top));
            let folder = [top.strip_suffix(b"/").unwrap_or(top), b"/"].concat();
            if let Some(value) = table.get(top)?.filter(|_| top != folder) {
                visit(top, value.value());
            }
            for row in table.range((Bound::Included(&folder[..]), Bound::Unbounded))? {
                let (path, value) = row?;
                if !path.value().starts_with(&folder) {
                    break;
                }
                visit(path.value(), value.value());
            }
            Ok(())
        })
    }
}

impl Ledger {
    /// Stores the changes. With none, it writes nothing.
    pub fn change_roots(&self, changes: &RootChanges) -> Result<()> {
        if changes.removed.is_empty() && changes.added.is_empty() && changes.volumes.is_empty() {
            return Ok(());
        }
        self.write(|transaction| {
            let mut roots = transaction.open_table(ROOTS)?;
            for path in &changes.removed {
                roots.remove(location::bytes(path))?;
            }
            for (path, root) in &changes.added {
                roots.insert(location::bytes(path), &*serde_json::to_string(root)?)?;
            }
            let mut volumes = transaction.open_table(VOLUMES)?;
            for (path, identity) in &changes.volumes {
                volumes.insert(location::bytes(path), identity)?;
            }
            Ok(())
        })
    }

    /// Ends a move whose assets have their new paths: the settings and the undo journal follow.
    pub fn finish_move(&self, moved: &Move) -> Result<()> {
        self.write(|transaction| {
            let mut roots = transaction.open_table(ROOTS)?;
            let json = roots.remove(location::bytes(&moved.from))?;
            if let Some(json) = json.map(|it| it.value().to_owned()) {
                roots.insert(location::bytes(&moved.to), &*json)?;
            }
            let mut volumes = transaction.open_table(VOLUMES)?;
            volumes.retain(|path, _| !moved.covers(&location::path(path)))?;
            super::journal::relocate(transaction, moved)
        })
    }

    /// Forgets the indexed paths and the volumes at or under `top`.
    pub fn forget_roots(&self, top: &Path) -> Result<()> {
        let is_outside = |path: &[u8]| !location::path(path).starts_with(top);
        self.write(|transaction| {
            let mut roots = transaction.open_table(ROOTS)?;
            roots.retain(|path, _| is_outside(path))?;
            let mut volumes = transaction.open_table(VOLUMES)?;
            Ok(volumes.retain(|path, _| is_outside(path))?)
        })
    }
}
