//! The calls that Oxigraph has only with a store on disk.

pub(super) use calls::{backup, flush, open, optimize};

#[cfg(feature = "rocksdb")]
mod calls {
    use std::path::Path;

    use oxigraph::store::Store;
    use xmpgraph_asset::error::Result;

    pub(crate) fn open(path: &Path, is_writable: bool) -> Result<Store> {
        Ok(match is_writable {
            true => Store::open(path)?,
            false => Store::open_read_only(path)?,
        })
    }

    /// Makes what was committed survive a power cut.
    pub(crate) fn flush(store: &Store) -> Result<()> {
        Ok(store.flush()?)
    }

    /// Merges the table files, so that each look-up reads one.
    pub(crate) fn optimize(store: &Store) -> Result<()> {
        Ok(store.optimize()?)
    }

    pub(crate) fn backup(store: &Store, target: &Path) -> Result<()> {
        Ok(store.backup(target)?)
    }
}

#[cfg(not(feature = "rocksdb"))]
mod calls {
    use std::path::Path;

    use oxigraph::store::Store;
    use xmpgraph_asset::error::Result;

    use crate::folder::no_rocksdb;

    pub(crate) fn open(_: &Path, _: bool) -> Result<Store> {
        Err(no_rocksdb())
    }

    pub(crate) fn flush(_: &Store) -> Result<()> {
        Err(no_rocksdb())
    }

    pub(crate) fn optimize(_: &Store) -> Result<()> {
        Ok(())
    }

    pub(crate) fn backup(_: &Store, _: &Path) -> Result<()> {
        Err(no_rocksdb())
    }
}
