//! Choosing among the assets that have a pending edit.

use std::path::{Path, PathBuf};

use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location;
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_storage::ledger::{Record, Snapshot};

/// The edited assets that any of `names` stands for, or all if there are none, in the order of
/// their IRIs. A name is an asset's file, sidecar or IRI, or a folder above it.
pub(super) fn edited(
    snapshot: &Snapshot,
    names: &[PathBuf],
    observer: &dyn Observer,
) -> Result<Vec<(NamedNode, Record)>> {
    // Each spelling, with the names that it is a spelling of. A linked folder gives two.
    let mut spellings = foldhash::HashMap::<PathBuf, Vec<usize>>::default();
    for (index, name) in names.iter().enumerate() {
        let plain = std::path::absolute(name).ok();
        for path in plain
            .into_iter()
            .chain([location::resolve(name), name.clone()])
        {
            spellings.entry(path).or_default().push(index);
        }
    }
    let (mut is_used, mut chosen) = (vec![false; names.len()], Vec::new());
    for iri in snapshot.pending()? {
        let Some(record) = snapshot.record(iri.as_str())? else {
            continue;
        };
        let (path, sidecars) = (record.path(), record.sidecars());
        let own = sidecars.iter().map(PathBuf::as_path);
        let own = own.chain(path.ancestors()).chain([Path::new(iri.as_str())]);
        let mut is_chosen = names.is_empty();
        for &index in own.filter_map(|it| spellings.get(it)).flatten() {
            (is_used[index], is_chosen) = (true, true);
        }
        if is_chosen {
            chosen.push((iri, record));
        }
    }
    for (name, _) in names.iter().zip(is_used).filter(|(_, is_used)| !is_used) {
        observer.notice(Notice::warning(name, "no pending edit here"));
    }
    Ok(chosen)
}
