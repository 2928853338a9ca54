//! Applying the ledger's commits to the search index.

use std::mem::take;
use std::sync::atomic::{AtomicU64, Ordering};

use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::parallel;

use super::SearchIndex;
use super::entry::{Entry, Field};
use super::segment::Segment;
use super::view::{Part, View};
use crate::ledger::{Sequence, Snapshot, StoredAsset};

/// The [weight](Entry::weight) of a full segment, which bounds the writer's memory. Tests lower
/// it, to get many segments from a few assets.
pub static SEGMENT_WEIGHT: AtomicU64 = AtomicU64::new(24 << 20);

/// Makes the next view. Readers see none of its changes before [`finish`](Self::finish).
pub struct SearchWriter<'a> {
    index: &'a SearchIndex,
    /// The view so far. There is none if the index was behind or has proved damaged. The changes are
    /// then passed over, and are read from the ledger at the end.
    view: Option<View>,
    pending: Vec<Entry>,
    weight: u64,
}

impl<'a> SearchWriter<'a> {
    /// A writer for the commits after `start`.
    pub fn new(index: &'a SearchIndex, start: Sequence) -> Self {
        let view = index.latest().filter(|view| view.cursor == start);
        Self::after(index, view.map(|view| View::clone(&view)))
    }

    fn after(index: &'a SearchIndex, view: Option<View>) -> Self {
        Self {
            index,
            view,
            pending: Vec::new(),
            weight: 0,
        }
    }

    /// The view of a snapshot, made from an older view or from nothing. It is `None` if the older
    /// one proves damaged.
    pub(super) fn catch_up(
        index: &'a SearchIndex,
        older: Option<&View>,
        snapshot: &Snapshot,
    ) -> Result<Option<View>> {
        let mut writer = Self::after(index, Some(older.cloned().unwrap_or_default()));
        let mapping = &index.mapping;
        let add = |entry: Result<Entry>| writer.add(entry?);
        if let Some(older) = older {
            let entry = |iri: &NamedNode| {
                let quads = snapshot.asset(iri)?.map(|asset| mapping.quads(&asset));
                Ok(Entry::new(iri, &quads.unwrap_or_default()))
            };
            parallel::map(
                snapshot.changes_since(older.cursor)?.assets.iter(),
                entry,
                add,
            )?;
        } else {
            let entry = |stored: Result<StoredAsset>| {
                let asset = stored?.asset()?;
                Ok(Entry::new(&asset.iri, &mapping.quads(&asset)))
            };
            parallel::map(snapshot.stored_assets()?, entry, add)?;
        }
        writer.into_view(snapshot.sequence()?)
    }

    /// Adds, replaces or removes an asset.
    pub fn add(&mut self, entry: Entry) -> Result<()> {
        self.weight += entry.weight();
        self.pending.push(entry);
        match self.weight >= SEGMENT_WEIGHT.load(Ordering::Relaxed) {
            true => self.unless_damaged(Self::flush),
            false => Ok(()),
        }
    }

    /// Ends the work. The writer has been given every commit that the snapshot holds.
    pub fn finish(self, snapshot: &Snapshot) -> Result<()> {
        let index = self.index;
        let Some(view) = self.into_view(snapshot.sequence()?)? else {
            return index.catch_up(snapshot);
        };
        let _publishing = index.publishing();
        index.publish(view);
        Ok(())
    }

    fn into_view(mut self, cursor: Sequence) -> Result<Option<View>> {
        self.unless_damaged(Self::flush)?;
        self.unless_damaged(Self::merge)?;
        Ok(self.view.map(|view| View { cursor, ..view }))
    }

    /// Runs a step. Damage that it meets drops the view, and does not fail the user's change.
    fn unless_damaged(
        &mut self,
        step: fn(&SearchIndex, &mut View, Vec<Entry>) -> Result<()>,
    ) -> Result<()> {
        let entries = take(&mut self.pending);
        self.weight = 0;
        let Some(view) = &mut self.view else {
            return Ok(());
        };
        match step(self.index, view, entries) {
            Err(_) if view.is_damaged() => self.view = None,
            result => result?,
        }
        Ok(())
    }

    /// Puts entries in a new segment, in place of what the view had of their assets.
    fn flush(index: &SearchIndex, view: &mut View, mut entries: Vec<Entry>) -> Result<()> {
        // Of several entries for one asset, the last counts.
        entries.reverse();
        entries.sort_by(|a, b| a.iri.cmp(&b.iri));
        entries.dedup_by(|a, b| a.iri == b.iri);
        for Part { segment, live } in &mut view.parts {
            let [first, last] = &segment.outline.iris;
            let from = entries.partition_point(|it| it.iri < *first);
            for entry in entries[from..].iter().take_while(|it| it.iri <= *last) {
                let iris = segment.column(Field::IRI)?;
                let rows = iris
                    .find(&entry.iri)
                    .into_iter()
                    .flat_map(|id| iris.rows(id));
                rows.for_each(|row| live.remove(row));
            }
        }
        view.parts.retain(|part| !part.live.is_clear());
        entries.retain(|entry| !entry.rows.is_empty());
        if !entries.is_empty() {
            let segment = Segment::build(&entries, index.next_number(), index.folder.as_deref())?;
            if index.is_writable {
                // This only frees memory. What cannot be saved now is tried again with the manifest.
                let _ = segment.save();
            }
            view.parts.push(Part::new(segment));
        }
        Ok(())
    }

    /// Rewrites segments that are small or mostly dead, so that there are never many of either.
    fn merge(index: &SearchIndex, view: &mut View, mut entries: Vec<Entry>) -> Result<()> {
        let weight = |part: &Part| {
            let outline = &part.segment.outline;
            outline.weight * part.live.count_ones(..) as u64 / outline.rows.max(1) as u64
        };
        loop {
            view.parts.sort_by_cached_key(weight);
            // Each small segment that stays outweighs all the smaller ones, so their number is logarithmic.
            let (mut merged, mut sum) = (0..0, 0);
            for (at, part) in view.parts.iter().enumerate() {
                let own = weight(part);
                if own >= SEGMENT_WEIGHT.load(Ordering::Relaxed) / 2
                    || sum >= SEGMENT_WEIGHT.load(Ordering::Relaxed)
                {
                    break;
                }
                if at > 0 && own <= sum {
                    merged = 0..at + 1;
                }
                sum += own;
            }
            if merged.is_empty() {
                let is_mostly_dead = |it: &Part| it.live.count_ones(..) * 2 < it.live.len();
                let Some(at) = view.parts.iter().position(is_mostly_dead) else {
                    return Ok(());
                };
                merged = at..at + 1;
            }
            for part in &view.parts[merged.clone()] {
                entries.extend(part.segment.entries(&part.live)?);
            }
            view.parts.drain(merged);
            Self::flush(index, view, take(&mut entries))?;
        }
    }
}
