//! The index as it was after one commit, and the manifest that records it.

use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use serde::{Deserialize, Serialize};
use xmpgraph_asset::error::{At, Error, Result};
use xmpgraph_sparql::filter::predicate;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::column::{Column, Rows};
use super::entry::Field;
use super::segment::{Outline, Segment, write_file};
use crate::ledger::Sequence;

/// Raise it with any change to how entries are made or stored. An index of another one is rebuilt.
const LAYOUT: u64 = 1;

pub(super) const MANIFEST: &str = "manifest";
const MANIFEST_DRAFT: &str = "manifest.new";

/// The index after one commit. Each asset is live in exactly one part. Later commits make new views,
/// which share segments with this one.
#[derive(Clone, Default)]
pub struct View {
    /// The commit.
    pub cursor: Sequence,
    pub parts: Vec<Part>,
}

/// A segment, with the rows that no later commit has replaced or removed.
#[derive(Clone)]
pub struct Part {
    pub(super) segment: Arc<Segment>,
    pub live: Rows,
}

impl Part {
    pub(super) fn new(segment: Segment) -> Self {
        let mut live = Rows::with_capacity(segment.outline.rows);
        live.insert_range(..);
        let segment = Arc::new(segment);
        Self { segment, live }
    }

    pub(super) fn column(&self, field: Field) -> Result<&Column> {
        self.segment.column(field)
    }

    pub(super) fn no_rows(&self) -> Rows {
        Rows::with_capacity(self.live.len())
    }

    /// The live rows of assets, without those of their structures.
    pub(super) fn assets(&self) -> Rows {
        let mut rows = self.live.clone();
        rows.remove_range(self.segment.outline.assets..);
        rows
    }
}

#[derive(Serialize, Deserialize)]
struct Manifest {
    cursor: Sequence,
    /// Each segment, with its dead rows.
    parts: Vec<(Outline, Vec<usize>)>,
}

/// The manifest's checksum. It also covers the layout and the list of predicates.
fn checksum(bytes: &[u8]) -> [u8; 8] {
    let seed = predicate::ALL.iter().fold(LAYOUT, |seed, it| {
        xxh3_64_with_seed(it.iri.as_bytes(), seed ^ u64::from(it.is_searched))
    });
    xxh3_64_with_seed(bytes, seed).to_le_bytes()
}

impl View {
    /// The view in a folder, unless it is missing, damaged or of another layout.
    pub(super) fn load(folder: &Path) -> Option<Self> {
        let bytes = fs::read(folder.join(MANIFEST)).ok()?;
        let (sum, bytes) = bytes.split_first_chunk()?;
        let manifest: Manifest =
            (*sum == checksum(bytes)).then(|| postcard::from_bytes(bytes).ok())??;
        let part = |(outline, dead): (Outline, Vec<usize>)| {
            let mut part = Part::new(Segment::listed(outline, folder));
            dead.into_iter().for_each(|row| part.live.remove(row));
            let size = part.segment.path()?.metadata().ok()?.len();
            (size == part.segment.outline.file_size()).then_some(part)
        };
        Some(Self {
            cursor: manifest.cursor,
            parts: manifest
                .parts
                .into_iter()
                .map(part)
                .collect::<Option<_>>()?,
        })
    }

    /// Puts the view on disk. After a kill or an error, the folder has the old view or this one.
    pub(super) fn save(&self, folder: &Path) -> Result<()> {
        self.parts.iter().try_for_each(|part| part.segment.save())?;
        let part = |it: &Part| (it.segment.outline.clone(), it.live.zeroes().collect());
        let bytes = postcard::to_stdvec(&Manifest {
            cursor: self.cursor,
            parts: self.parts.iter().map(part).collect(),
        })
        .map_err(Error::storage)?;
        let draft = folder.join(MANIFEST_DRAFT);
        write_file(&draft, &[&checksum(&bytes)[..], &bytes].concat())?;
        fs::rename(&draft, folder.join(MANIFEST)).at(&draft)
    }

    pub fn is_damaged(&self) -> bool {
        (self.parts.iter()).any(|part| part.segment.is_damaged.load(Ordering::SeqCst))
    }

    /// How many quads the assets have, and how many of those are warnings.
    pub fn totals(&self) -> Result<[u64; 2]> {
        let mut totals = [0; 2];
        for part in &self.parts {
            for (total, field) in totals.iter_mut().zip([Field::QUADS, Field::WARNINGS]) {
                let column = part.column(field)?;
                for (id, number) in column.values() {
                    let assets = column.rows_in(id, &part.live).count() as u64;
                    *total += assets * number.parse::<u64>().unwrap_or(0);
                }
            }
        }
        Ok(totals)
    }
}
