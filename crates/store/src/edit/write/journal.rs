//! Entering files in the ledger's journal before they are replaced, so that a write can be undone.

use xmpgraph_asset::change::Edit;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location;
use xmpgraph_asset::write::batch::Job;
use xmpgraph_asset::write::rewrite::Rewrite;
use xmpgraph_storage::ledger::{JournalEntry, Ledger, StoredEdit};

/// Enters the files of these jobs.
pub(super) fn enter(ledger: &Ledger, jobs: Vec<&Job>) -> Result<()> {
    let mut entries = Vec::new();
    for job in jobs {
        for rewrite in &job.rewrites {
            entries.push((&*rewrite.old.path, entry(job, rewrite)?));
        }
    }
    ledger.add_to_journal(entries)
}

fn entry(job: &Job, rewrite: &Rewrite) -> Result<JournalEntry> {
    let pending = Edit {
        changes: rewrite.changes.clone(),
        prefixes: rewrite.old.packet.prefixes.clone(),
        picture: None,
    };
    Ok(JournalEntry {
        asset: location::bytes(&job.asset).to_vec(),
        old: rewrite.old.parts.clone().unwrap_or_default(),
        new: rewrite.parts.digest(),
        edit: StoredEdit::of(pending)?,
        changed_blocks: rewrite.changes_blocks(),
        reversal: rewrite.reversal.clone(),
    })
}
