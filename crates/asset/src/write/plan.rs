//! Working out the new content of an asset's files, from what they hold now.

use std::cell::OnceCell;

use xmpgraph_files::Container;
use xmpgraph_files::write::{self, Decline, can_embed};
use xmpgraph_validate::keep_pdfa;
use xmpgraph_xmp::schema::Registry;

use super::batch::Job;
use super::layer::Layer;
use super::planned::Planned;
use super::rewrite::Rewrite;
use super::target::WriteTarget;
use super::{WriteOptions, content};
use crate::change::{self, Change, Edit, Labels, MergeState};
use crate::layers::Layers;
use crate::notice::Notice;

/// What is said of a file that is no longer the one that was edited.
pub const OTHER_PICTURE: &str = "another picture has taken this name since it was edited";

/// Plans the writing of one asset's edit.
///
/// Afterwards every stored copy of a changed value agrees, or the job warns of those that do not.
pub fn plan(
    target: &WriteTarget,
    edit: &Edit,
    options: &WriteOptions,
    registry: &Registry,
) -> Result<Job, Notice> {
    let fail = |problem: String| Notice::failure(&target.path, problem);
    let files = read(target)?;
    let metadata = files.iter().map(|it| it.old.metadata(&target.read));
    let mut planner = Planner {
        target,
        options,
        labels: Labels::new(registry, &edit.prefixes),
        changes: &edit.changes,
        merged: Layers::merge(metadata, registry),
        files,
        leftovers: Vec::new(),
        embed_obstacle: OnceCell::new(),
        job: Job::new(target.path.clone(), target.read.clone()),
    };
    let due = planner.due().map_err(fail)?;
    if !due.is_empty() {
        planner.choose_embedding(&due).map_err(fail)?;
        planner.place(&due).map_err(fail)?;
    }
    planner.finish(edit)
}

/// Reads the asset's files, weakest first.
fn read(target: &WriteTarget) -> Result<Vec<Planned>, Notice> {
    if target.entry.path != target.path {
        let partner = target.entry.path.display();
        let problem = format!("has become the sidecar of {partner}; revert, index, and edit that");
        return Err(Notice::failure(&target.path, problem));
    }
    let files = target.entry.files().map(|path| {
        let layer =
            Layer::read(path, &target.read).map_err(|error| Notice::failure(path, error))?;
        if !layer.exists() {
            let problem = "the file is gone; index its new place, put it back, or revert";
            return Err(Notice::failure(path, problem));
        }
        Ok(Planned::new(layer, None))
    });
    files.collect()
}

pub(super) struct Planner<'a> {
    pub target: &'a WriteTarget,
    pub options: &'a WriteOptions,
    pub labels: Labels<'a>,
    /// The whole edit, with any changes that the files have already.
    pub changes: &'a [Change],
    /// What the files say now.
    pub merged: Layers,
    /// The file and then its sidecars.
    pub files: Vec<Planned>,
    /// Each thing to say of old values that stay, in two halves, with the properties between them.
    pub leftovers: Vec<((String, String), Vec<String>)>,
    /// Why the file itself is not changed. Finding that out reads it again.
    pub embed_obstacle: OnceCell<String>,
    pub job: Job,
}

impl<'a> Planner<'a> {
    /// The changes that the files lack. They merge with whatever else has changed on disk.
    fn due(&self) -> Result<Vec<&'a Change>, String> {
        let (mut due, mut conflicts) = (Vec::new(), Vec::new());
        for change in self.changes {
            match change.state_in(&self.merged.packet) {
                MergeState::Due => due.push(change),
                MergeState::Done => {}
                MergeState::Conflict => conflicts.push(change.key.label(&self.labels)),
            }
        }
        // A file that has become unreadable only seems to have lost its properties.
        let mut layers = self.files.iter().map(|it| &it.old);
        if let Some(layer) = layers.find(|it| it.parts.is_none() && self.target.was_whole) {
            let cause = layer.loss.as_deref().unwrap_or_default();
            return Err(format!("cannot read {}: {cause}", layer.path.display()));
        }
        if !conflicts.is_empty() {
            return Err(format!(
                "conflict: {} also changed on disk, so the file is left alone; see `xmpgraph diff`, then revert and edit again",
                conflicts.join(", ")
            ));
        }
        let WriteTarget { picture, path, .. } = self.target;
        if !due.is_empty() && picture.is_replaced(path, self.changes) {
            return Err(format!(
                "conflict: {OTHER_PICTURE}, so it is left alone; index the first one's new place, or revert"
            ));
        }
        Ok(due)
    }

    fn choose_embedding(&mut self, due: &[&Change]) -> Result<(), String> {
        let file = &self.files[0].old;
        if self.options.embed && !file.is_sidecar() {
            self.job.decline = match can_embed(&file.path) {
                Ok(()) if file.container == Container::Pdf => {
                    let mut edited = file.packet.clone();
                    (due.iter()).for_each(|it| it.key.set(&mut edited, it.after.clone()));
                    let kept = keep_pdfa(&file.packet, edited);
                    kept.err().map(|cause| Decline::PdfA(cause.to_string()))
                }
                Ok(()) => None,
                Err(write::Error::Declined(decline)) => Some(decline),
                Err(error) => return Err(error.to_string()),
            };
        }
        Ok(())
    }

    pub(super) fn embeds(&self) -> bool {
        self.options.embed && self.job.decline.is_none() && !self.files[0].old.is_sidecar()
    }

    fn finish(mut self, edit: &Edit) -> Result<Job, Notice> {
        for ((start, end), labels) in self.leftovers {
            let message = format!("{start} {}{end}", labels.join(", "));
            self.job.warn("hidden-property", message);
        }
        let mut marks = Vec::new();
        if !self.options.no_bookkeeping {
            let fresh =
                content::bookkeeping().map_err(|it| Notice::failure(&self.job.asset, it))?;
            marks.extend(fresh);
            marks.retain(|(key, _)| edit.changes.iter().all(|it| it.key != *key));
        }
        for mut file in self.files {
            let layer = &file.old;
            if file.packet == layer.packet && file.blocks().is_empty() {
                self.job.others.push(file.old);
                continue;
            }
            let fail = |problem: String| Notice::failure(&layer.path, problem);
            match (&layer.loss, &layer.parts) {
                (loss, None) => return Err(fail(loss.clone().unwrap_or_default())),
                (Some(loss), _) if !self.options.force => return Err(fail(Layer::refusal(loss))),
                _ => {}
            }
            let sharers = self.target.sharers.iter();
            for other in sharers.filter(|it| it.file == layer.path && !it.agrees) {
                let (file, other) = (layer.path.display(), other.asset.display());
                let message = format!("{other} changes too, since they share {file}");
                self.job.warn("shared-file", message);
            }
            for (key, node) in &marks {
                key.set(&mut file.packet, Some(node.clone()));
            }
            change::add_prefixes(&mut file.packet.prefixes, &edit.prefixes);
            if layer.container == Container::Pdf {
                let kept = keep_pdfa(&layer.packet, file.packet);
                file.packet = kept.map_err(|error| fail(error.to_string()))?;
            }
            let parts = content::serialize(&file.packet, layer);
            let parts = parts.map_err(|error| fail(error.to_string()))?;
            let rewrite = Rewrite::new(file, &edit.changes, parts, self.labels.registry);
            self.job.rewrites.push(rewrite);
        }
        Ok(self.job)
    }
}
