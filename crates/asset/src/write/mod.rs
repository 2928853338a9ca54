//! Rewriting one asset's files, so that they hold an edit.
//!
//! The files are [read](layer) as they are now, a [plan](plan) says which get what, and a
//! [batch](batch) of new files is synced and then renamed.

pub mod batch;
pub mod content;
pub mod layer;
mod place;
pub mod plan;
mod planned;
pub mod rewrite;
mod sidecar;
pub mod target;
pub mod undo;

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Serialize;

use crate::location;

/// How to write. The default is sidecars, for every pending edit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The files, folders or IRIs whose edits to write. None means all.
    pub assets: Vec<PathBuf>,
    /// Write into JPEG, PNG, WebP, TIFF and PDF files. The rest still get sidecars.
    pub embed: bool,
    /// Only work out what would be done.
    pub dry_run: bool,
    /// Overwrite a packet that could not be read whole, or a sidecar that another asset shares.
    pub force: bool,
    /// Call a new sidecar `name.xmp`, where no other file could claim that, not `name.ext.xmp`.
    pub short_names: bool,
    /// Keep each file's modification time.
    pub keep_mtime: bool,
    /// Leave `xmp:MetadataDate` and `xmpMM:InstanceID` alone.
    pub no_bookkeeping: bool,
}

/// What a write or an undo did, or would do.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct WriteSummary {
    /// The files that changed.
    pub files: Vec<FileAction>,
    /// How many assets, or files of an undo, were as wanted already.
    pub unchanged: u64,
    /// How many failed, and are still to do.
    pub failed: u64,
    /// How many assets got a sidecar although embedding was asked for, by reason.
    pub declined: BTreeMap<&'static str, u64>,
}

/// What happens to one file.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FileAction {
    /// The file.
    #[serde(serialize_with = "location::serialize")]
    pub path: PathBuf,
    /// What happens to it.
    pub action: Action,
    /// The properties that change in it.
    pub properties: Vec<String>,
}

/// The ways in which a file changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Action {
    /// A sidecar is made.
    Create,
    /// A sidecar is replaced.
    Update,
    /// A media file gets another packet.
    Embed,
    /// A sidecar that the last write made is removed.
    Remove,
}
