//! Upgrading a store of an earlier format.
//!
//! A migration writes a new ledger and new derived indexes beside the old ones, and then renames
//! the ledger into place. Until then the old store is untouched, so after a kill or a full disk it
//! simply runs again. Each format has one arm in [`convert`], which gives the current format.

use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Observer, Severity};
use xmpgraph_storage::folder::Folder;
use xmpgraph_storage::graph::Graph;
use xmpgraph_storage::ledger::{Commit, Ledger, LedgerV1};

use super::derived::Indexes;

/// Makes a store of the current format in `target` from `old`, the ledger of the store in `source`.
/// The two folders may be one. The caller holds the lock of both.
pub(super) fn migrate(
    old: Ledger,
    source: &Folder,
    target: &Folder,
    observer: &dyn Observer,
) -> Result<()> {
    let draft = target.ledger_draft();
    let generation = convert(&old, source, &draft, observer).and_then(|new| {
        let mut settings = new.snapshot()?.settings()?;
        let old_generation = settings.generation;
        target.sweep(old_generation)?;
        settings.generation += 1;
        let built = Indexes::build(Some(target), &settings, &new.snapshot()?).map(drop);
        let built = built.and_then(|()| new.set_settings(&settings));
        built.inspect_err(|_| drop(target.sweep(old_generation)))?;
        Ok(settings.generation)
    });
    let generation = generation.inspect_err(|_| drop(std::fs::remove_file(&draft)))?;
    drop(old);
    // The number goes first, so that an earlier release never opens the new ledger.
    target.write_format()?;
    target.install_ledger()?;
    target.sweep(generation)
}

/// Writes all that the old store holds into a new ledger at `draft`.
fn convert(
    old: &Ledger,
    source: &Folder,
    draft: &std::path::Path,
    observer: &dyn Observer,
) -> Result<Ledger> {
    let new = Ledger::create(draft)?;
    match old.version()? {
        1 => from_format_1(&LedgerV1(old), source, &new, observer)?,
        version => return Err(source.unknown_format(version)),
    }
    Ok(new)
}

/// Format 1 kept the triples of loaded graphs only in Oxigraph's folder.
fn from_format_1(
    old: &LedgerV1<'_>,
    source: &Folder,
    new: &Ledger,
    observer: &dyn Observer,
) -> Result<()> {
    old.copy_to(new)?;
    let settings = new.snapshot()?.settings()?;
    let folder = source.graph(settings.generation);
    let graph = Graph::new(Some(folder.clone()), false, settings.mapping()?);
    for name in old.loaded_graphs()? {
        if !folder.exists() {
            let message = format!("missing, so the loaded graph {name} is lost; load it again");
            observer.notice(Notice::new(Severity::Loss, folder.display(), message));
            continue;
        }
        let unreadable = |cause| {
            Error::refused(format!(
                "{}: cannot read the loaded graph {name} ({cause}); restore this folder, \
                 or delete it and load the graph again",
                folder.display()
            ))
        };
        let quads = graph.quads_in(&name).map_err(unreadable)?;
        new.restate_graph(&name, quads.map(|quad| quad.map_err(unreadable)))?;
    }
    new.commit(&Commit {
        steps: &old.unfinished_steps()?,
        ..Commit::default()
    })?;
    Ok(())
}
