//! The name and the first content of a new sidecar.

use std::path::Path;

use xmpgraph_files::is_sidecar_name;
use xmpgraph_xmp::{Packet, ns};

use super::layer::Layer;
use super::plan::Planner;
use super::planned::Planned;
use crate::layers::Origin;
use crate::layers::scope::Scope;

impl Planner<'_> {
    /// The strongest file, or a new sidecar over it if that is a media file or may not change.
    pub(super) fn top(&mut self) -> Result<usize, String> {
        let last = self.files.len() - 1;
        let is_named_xmp = self.target.path.file_name().is_some_and(is_sidecar_name);
        if last == 0 && !is_named_xmp && !self.target.read.no_sidecars {
            return self.add_sidecar();
        }
        if last == 0 && self.embeds() {
            let problem = "a native block that cannot be changed would hide the edit";
            return Err(format!("{problem}, and no sidecar is read here"));
        }
        let Some(obstacle) = self.obstacle(last) else {
            return Ok(last);
        };
        if self.target.read.no_sidecars {
            return Err(format!(
                "it was indexed with --no-sidecars, so the file itself must change, and that {obstacle}"
            ));
        }
        // A sidecar has no sidecar, and nothing is stronger than `name.ext.xmp`.
        if is_named_xmp || self.files[last].old.path == self.target.long_name() {
            return Err(obstacle);
        }
        self.add_sidecar()
    }

    fn add_sidecar(&mut self) -> Result<usize, String> {
        let is_free = |path: &Path| path.symlink_metadata().is_err();
        let (short, long) = (
            self.target.path.with_extension("xmp"),
            self.target.long_name(),
        );
        let can_be_short = self.target.owns_short_name && self.files.len() == 1 && is_free(&short);
        let path = if self.options.short_names && can_be_short {
            short
        } else if is_free(&long) && (long != short || can_be_short) {
            if self.options.short_names {
                let (short, long) = (short.display(), long.display());
                let message = format!("{short} would not be its sidecar alone, so it gets {long}");
                self.job.warn("sidecar-name", message);
            }
            long
        } else {
            let long = long.display();
            return Err(format!(
                "the name {long} is taken, or another file could claim it; rename one"
            ));
        };
        let sidecar = Planned::new(Layer::absent(path), Some(self.seed()));
        self.files.push(sidecar);
        Ok(self.files.len() - 1)
    }

    /// What a new sidecar starts with. Some programs read a sidecar in place of the file's own
    /// metadata, so it has all that describes the picture.
    fn seed(&self) -> Packet {
        let mut seed = self.merged.packet.clone();
        seed.properties.retain(|name, _| match Scope::of(name) {
            Scope::Content => true,
            Scope::Container => false,
            Scope::Capture | Scope::Save => self.merged.origin(name) >= Origin::Embedded,
        });
        let mut origins = self.merged.origins.clone();
        for change in self.changes {
            change.key.set(&mut seed, change.after.clone());
            if let Some(name) = change.key.name() {
                origins.set(name.clone(), Origin::Pending);
            }
        }
        // In one packet, the camera's date would beat a date of the scene that now outranks it.
        let has_scene_date = seed.properties.get(ns::PHOTOSHOP, "DateCreated").is_some();
        if has_scene_date && origins.prefers_date_created() {
            seed.properties.remove(ns::EXIF, "DateTimeOriginal");
        }
        seed
    }
}
