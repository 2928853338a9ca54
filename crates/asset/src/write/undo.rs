//! Working out what one file was before a write.

use std::path::{Path, PathBuf};

use xmpgraph_xmp::schema::Registry;

use super::content::{self, Parts};
use super::layer::Layer;
use super::planned::Planned;
use super::rewrite::Rewrite;
use crate::change::{Change, Labels, MergeState};
use crate::source::ReadOptions;

/// One replacement of a file by a write.
pub struct Replaced {
    /// The asset that the file belongs to.
    pub asset: PathBuf,
    /// The XMP that the file had.
    pub old: Parts,
    /// The digest of the XMP that it got.
    pub new: u128,
    /// The same by property, for a file that something else has changed since.
    pub changes: Vec<Change>,
    /// Whether native blocks changed too.
    pub changed_blocks: bool,
    /// What takes a media file back byte for byte, if nothing else has changed it since.
    pub reversal: Option<Vec<u8>>,
}

/// Plans to take back a file's replacements, which are oldest first, unless that is done already.
pub fn restore(
    path: &Path,
    history: &[Replaced],
    read: &ReadOptions,
    force: bool,
    registry: &Registry,
) -> Result<Option<Rewrite>, String> {
    let layer = Layer::read(path, read).map_err(|error| error.to_string())?;
    let Some(current) = layer.parts.clone() else {
        return Err(layer.loss.unwrap_or_default());
    };
    if !layer.exists() {
        // A disk that is not mounted must not pass for one whose sidecars are removed already.
        return match history.first() {
            Some(first) if first.old.0.is_empty() && first.asset.exists() => Ok(None),
            _ => Err("the file is gone; put it back, and undo again".to_owned()),
        };
    }
    let mut file = Planned::new(layer, None);
    // The very bytes come back for as long as the file has the very bytes that it was given.
    let (mut exact, mut native) = (Some(current.clone()), Vec::new());
    for step in history.iter().rev() {
        let is_untouched = exact.as_ref().is_some_and(|it| it.digest() == step.new);
        if !is_untouched && exact.as_ref() == Some(&step.old) {
            continue;
        }
        exact = is_untouched.then(|| step.old.clone());
        for change in &step.changes {
            match change.state_in(&file.packet) {
                MergeState::Done => {
                    change.key.set(&mut file.packet, change.before.clone());
                    native.extend(step.changed_blocks.then(|| change.reversed()));
                }
                MergeState::Conflict if !is_untouched && !content::is_bookkeeping(&change.key) => {
                    let label = change
                        .key
                        .label(&Labels::new(registry, &file.packet.prefixes));
                    return Err(format!(
                        "conflict: {label} has changed again since it was written, so the file is left alone"
                    ));
                }
                _ => {}
            }
        }
    }
    let undoes = match history {
        [only] if exact.is_some() => only.reversal.clone(),
        _ => None,
    };
    if !native.is_empty() {
        // Without the reversal, a value that only a native block had comes back as XMP.
        file.follow_natively(&Vec::from_iter(&native));
        exact = None;
    }
    let mut rewrite = match (exact, &file.old.loss) {
        (Some(parts), _) if parts == current => return Ok(None),
        (Some(parts), _) => {
            let mut rewrite = Rewrite::new(file, &[], parts, registry);
            // A packet that was overwritten by force comes back with its faults.
            rewrite.packet = None;
            rewrite
        }
        (None, Some(loss)) if !force => return Err(Layer::refusal(loss)),
        (None, _) if file.packet == file.old.packet && file.blocks().is_empty() => return Ok(None),
        (None, _) => {
            let parts = content::serialize(&file.packet, &file.old).map_err(|it| it.to_string())?;
            Rewrite::new(file, &[], parts, registry)
        }
    };
    rewrite.undoes = undoes;
    Ok(Some(rewrite))
}
