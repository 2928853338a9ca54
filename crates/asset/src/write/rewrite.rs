//! Making the new content of one file, beside the old.

use std::io::{self, Write};

use xmpgraph_files::write::{self, Replacement, Reversal, embed_reversibly, revert};
use xmpgraph_xmp::Packet;
use xmpgraph_xmp::schema::Registry;

use super::content::{self, Parts};
use super::layer::Layer;
use super::planned::Planned;
use super::{Action, FileAction};
use crate::change::{Change, Labels};
use crate::layers::deleted;
use crate::notice::Notice;
use crate::source::ReadOptions;

/// New metadata for one file. A sidecar that gets no parts is removed.
pub struct Rewrite {
    pub old: Layer,
    pub parts: Parts,
    pub changes: Vec<Change>,
    /// What takes a prepared media file back to the old one, byte for byte.
    pub reversal: Option<Vec<u8>>,
    /// What the new file's XMP must read as, where that is known.
    pub(super) packet: Option<Packet>,
    /// An earlier write's reversal. It is used in place of the parts if the file is as that left it.
    pub(super) undoes: Option<Vec<u8>>,
    native: Option<xmpgraph_native::Rewrite>,
    /// Whether the edit takes a value away, so that no earlier revision in the file may keep it.
    wipes: bool,
    /// What to say of old values that stay in parts of the prepared file that cannot be rewritten.
    pub(super) remnants: Vec<String>,
    pub(super) report: FileAction,
    pub(super) replacement: Option<Replacement>,
}

impl Rewrite {
    pub(super) fn new(file: Planned, edit: &[Change], parts: Parts, registry: &Registry) -> Self {
        let changes = file.changes();
        // What a new sidecar only takes over is no change to the asset.
        let is_news = |change: &&Change| match &file.seed {
            Some(seed) => change.key.get(seed).as_deref() != change.after.as_ref(),
            None => true,
        };
        let is_edited = |it: &&Change| edit.iter().any(|own| own.key == it.key);
        let told = changes.iter().filter(|it| is_edited(it) || is_news(it));
        let keys = told.flat_map(deleted::expand);
        let labels = Labels::new(registry, &file.packet.prefixes);
        let mut properties: Vec<_> = Vec::new();
        for label in keys.map(|key| key.label(&labels)) {
            if !properties.contains(&label) {
                properties.push(label);
            }
        }
        let report = FileAction {
            path: file.old.path.clone(),
            action: match (file.old.is_sidecar(), file.old.exists(), parts.0.is_empty()) {
                (false, ..) => Action::Embed,
                (true, false, _) => Action::Create,
                (true, true, false) => Action::Update,
                (true, true, true) => Action::Remove,
            },
            properties,
        };
        Self {
            old: file.old,
            parts,
            changes,
            reversal: None,
            packet: Some(file.packet),
            undoes: None,
            native: file.native,
            wipes: edit.iter().any(Change::takes_away),
            remnants: Vec::new(),
            report,
            replacement: None,
        }
    }

    /// Whether any of the file's native blocks change.
    pub fn changes_blocks(&self) -> bool {
        self.native.as_ref().is_some_and(|it| !it.blocks.is_empty())
    }

    /// Fills a temporary file, and reads it as an index would.
    pub(super) fn prepare(
        &mut self,
        read: &ReadOptions,
        keep_mtime: bool,
    ) -> Result<(), write::Error> {
        if self.report.action == Action::Remove {
            return Ok(());
        }
        let begin = || {
            let mut replacement = Replacement::begin(&self.old.path)?;
            if keep_mtime {
                replacement.keep_mtime();
            }
            Ok::<_, write::Error>(replacement)
        };
        let mut replacement = begin()?;
        if let Some(reversal) = self.undoes.take() {
            match revert(&mut replacement, &Reversal::from_bytes(reversal)) {
                Err(write::Error::Changed) => replacement = begin()?,
                outcome => return outcome.map(|()| self.replacement = Some(replacement)),
            }
        }
        if self.old.is_sidecar() {
            replacement.write_all(&self.parts.0.concat())?;
        } else {
            let blocks = self.native.as_ref().map_or(&[][..], |it| &it.blocks);
            let packets = self.parts.packets().blocks(blocks).wipe_earlier(self.wipes);
            let reversal = embed_reversibly(&mut replacement, &packets)?;
            (self.remnants).extend(replacement.remnants().iter().map(ToString::to_string));
            self.reversal = Some(reversal.as_bytes().to_vec());
        }
        if let Some(native) = &self.native
            && native.traces_in(replacement.temp_path())?
        {
            let remnant = "the deleted position is still in a preview or a maker note of the file";
            self.remnants.push(remnant.to_owned());
        }
        if let Some(packet) = self.packet.take() {
            let read = ReadOptions {
                native: None,
                ..read.clone()
            };
            let loaded = read.load(replacement.temp_path()).map_err(|cause| {
                io::Error::other(format!("the new XMP could not be indexed: {cause}"))
            })?;
            if !content::is_same(loaded.metadata.packet, packet) {
                return Err(write::Error::ReadBack);
            }
        }
        self.replacement = Some(replacement);
        Ok(())
    }

    pub(super) fn failure(&self, error: write::Error) -> Notice {
        match error {
            write::Error::Io(cause) => {
                Notice::failure(&self.old.path, format!("not written: {cause}"))
            }
            error => Notice::failure(&self.old.path, error),
        }
    }
}
