//! Which of an asset's files get which changes.

use std::path::{Path, PathBuf};

use xmpgraph_files::is_sidecar_name;
use xmpgraph_files::write::{self, can_embed};
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Node, Packet, Value, ns};

use super::batch::{Job, Rewrite};
use super::layer::Layer;
use super::{WriteOptions, content};
use crate::change::{self, Change, Edit, Labels, MergeState};
use crate::layers::{Layers, Metadata};
use crate::notice::Notice;
use crate::source::{Entry, ReadOptions};

/// Where an asset's edit is to go.
pub struct WriteTarget {
    /// The asset's path when it was indexed.
    pub path: PathBuf,
    /// Whether all of its metadata could be read then.
    pub was_whole: bool,
    pub entry: Entry,
    pub read: ReadOptions,
    /// Whether `name.xmp` could be taken for the sidecar of another file.
    pub is_name_contested: bool,
    pub sharers: Vec<Sharer>,
}

/// Another asset that has one of an asset's files too, through a link.
pub struct Sharer {
    /// The shared file, by the name that the edited asset has for it.
    pub file: PathBuf,
    pub asset: PathBuf,
    /// Whether this write gives the other asset the very same edit.
    pub agrees: bool,
}

/// Works out the new content of an asset's files, from what they hold now.
pub fn plan(
    site: &WriteTarget,
    pending: &Edit,
    options: &WriteOptions,
    registry: &Registry,
) -> Result<Job, Notice> {
    let path = site.path.clone();
    let fail = |problem: String| Notice::failure(&path, problem);
    let prefixes = &pending.prefixes;
    let mut planner = Planner {
        site,
        options,
        names: Labels { registry, prefixes },
        layers: read(site, &path)?,
        job: Job::new(path.clone(), site.read.clone()),
    };
    let due = planner.due(&pending.changes).map_err(fail)?;
    if !due.is_empty() {
        planner.choose_embedding().map_err(fail)?;
        for change in due {
            planner.place(change).map_err(fail)?;
        }
    }
    planner.finish(pending)
}

/// Each layer, weakest first, with a copy of its packet to change.
fn read(site: &WriteTarget, path: &Path) -> Result<Vec<(Layer, Packet)>, Notice> {
    if site.entry.path != path {
        let partner = site.entry.path.display();
        let problem = format!("has become the sidecar of {partner}; revert, index, and edit that");
        return Err(Notice::failure(path, problem));
    }
    let layers = site.entry.files().map(|path| {
        let layer = Layer::read(path, &site.read).map_err(|error| Notice::failure(path, error))?;
        if !layer.exists() {
            return Err(Notice::failure(
                path,
                "the file is gone; put it back, or revert",
            ));
        }
        let packet = layer.packet.clone();
        Ok((layer, packet))
    });
    layers.collect()
}

struct Planner<'a> {
    site: &'a WriteTarget,
    options: &'a WriteOptions,
    names: Labels<'a>,
    layers: Vec<(Layer, Packet)>,
    job: Job,
}

impl Planner<'_> {
    /// The changes that the files lack. They merge with whatever else has changed on disk.
    fn due<'c>(&self, changes: &'c [Change]) -> Result<Vec<&'c Change>, String> {
        let files = self.layers.iter().map(|(_, packet)| Metadata {
            packet: packet.clone(),
            ..Metadata::default()
        });
        let merged = Layers::merge(files, self.names.registry).packet;
        let (mut due, mut conflicts) = (Vec::new(), Vec::new());
        for change in changes {
            match change.state_in(&merged) {
                MergeState::Due => due.push(change),
                MergeState::Done => {}
                MergeState::Conflict => conflicts.push(change.key.label(&self.names)),
            }
        }
        // A file that has become unreadable only seems to have lost its properties.
        let unreadable = self.layers.iter().find(|(it, _)| it.parts.is_none());
        if let Some((layer, _)) = unreadable.filter(|_| self.site.was_whole) {
            let cause = layer.loss.as_deref().unwrap_or_default();
            return Err(format!("cannot read {}: {cause}", layer.path.display()));
        }
        if conflicts.is_empty() {
            return Ok(due);
        }
        Err(format!(
            "conflict: {} also changed on disk, so the file is left alone; see `xmpgraph diff`, then revert and edit again",
            conflicts.join(", ")
        ))
    }

    fn choose_embedding(&mut self) -> Result<(), String> {
        let file = &self.layers[0].0;
        if self.options.embed && !file.is_sidecar() {
            self.job.decline = match can_embed(&file.path) {
                Ok(()) => None,
                Err(write::Error::Declined(decline)) => Some(decline),
                Err(error) => return Err(error.to_string()),
            };
        }
        Ok(())
    }

    fn embeds(&self) -> bool {
        self.options.embed && self.job.decline.is_none() && !self.layers[0].0.is_sidecar()
    }

    /// Why a layer must stay as it is, if it must.
    fn obstacle(&self, index: usize) -> Option<String> {
        let layer = &self.layers[index].0;
        let name = layer.path.display();
        if index == 0 && !layer.is_sidecar() {
            return (!self.embeds()).then(|| match can_embed(&layer.path) {
                Err(cause) => format!("that needs --embed, which cannot work here: {cause}"),
                Ok(()) => "that needs --embed".to_owned(),
            });
        }
        if !layer.is_sidecar() {
            let cause = layer.loss.as_deref().unwrap_or("it is not XMP text");
            return Some(format!("{name} cannot be replaced: {cause}"));
        }
        let mut sharers = self.site.sharers.iter();
        let other =
            sharers.find(|it| it.file == layer.path && !it.agrees && !self.options.force)?;
        let other = other.asset.display();
        Some(format!(
            "{name} is shared with {other}; give both the same edit, or use --force"
        ))
    }

    /// The strongest layer, or a new sidecar over it if that may not change.
    fn top(&mut self) -> Result<usize, String> {
        let last = self.layers.len() - 1;
        let is_named_xmp = self.job.asset.file_name().is_some_and(is_sidecar_name);
        if last == 0 && !is_named_xmp && !self.site.read.no_sidecars {
            return self.add_sidecar();
        }
        let Some(obstacle) = self.obstacle(last) else {
            return Ok(last);
        };
        if self.site.read.no_sidecars {
            return Err(format!(
                "it was indexed with --no-sidecars, so the file itself must change; {obstacle}"
            ));
        }
        // A sidecar has no sidecar, and nothing is stronger than `name.ext.xmp`.
        if is_named_xmp || self.layers[last].0.path == long_name(&self.job.asset) {
            return Err(obstacle);
        }
        self.add_sidecar()
    }

    fn add_sidecar(&mut self) -> Result<usize, String> {
        let asset = &self.job.asset;
        let is_free = |path: &Path| path.symlink_metadata().is_err();
        let (short, long) = (asset.with_extension("xmp"), long_name(asset));
        let can_be_short =
            !self.site.is_name_contested && self.layers.len() == 1 && is_free(&short);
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
        self.layers.push((Layer::absent(path), Packet::default()));
        Ok(self.layers.len() - 1)
    }

    fn place(&mut self, change: &Change) -> Result<(), String> {
        let key = &change.key;
        if key.is(ns::PHOTOSHOP, "SidecarForExtension")
            && self.site.is_name_contested
            && (self.site.entry.sidecars.iter()).any(|it| *it != long_name(&self.job.asset))
        {
            let problem =
                "a change to photoshop:SidecarForExtension could hand the sidecar to another file";
            return Err(format!("{problem}; rename it to name.ext.xmp first"));
        }
        let holds = |index: &usize| key.get(&self.layers[*index].0.packet).is_some();
        let holders: Vec<_> = (0..self.layers.len()).filter(holds).collect();
        let mut value = change.after.clone();
        let targets = match (&change.after, holders.last()) {
            (Some(_), Some(&holder @ 1..)) if self.embeds() => match self.obstacle(holder) {
                None => vec![0, holder],
                Some(_) => vec![0, self.top()?],
            },
            (Some(_), _) if self.embeds() => vec![0],
            (Some(_), _) => vec![self.top()?],
            (None, _) => match holders
                .iter()
                .find_map(|it| Some((*it, self.obstacle(*it)?)))
            {
                None => holders,
                Some((holder, obstacle)) => {
                    value = Some(self.mask(change, holder, &obstacle)?);
                    vec![self.top()?]
                }
            },
        };
        for target in targets {
            key.set(&mut self.layers[target].1, value.clone());
        }
        Ok(())
    }

    /// What a sidecar can say to hide a property that stays in a weaker layer. XMP has a way to say
    /// "no items", and none to say "no value".
    fn mask(&mut self, change: &Change, holder: usize, obstacle: &str) -> Result<Node, String> {
        let label = change.key.label(&self.names);
        let place = if holder == 0 {
            "the file itself"
        } else {
            "a sidecar"
        };
        let problem = format!("{label} is not deleted from {place}: {obstacle}");
        let Some(Value::Array(kind, _)) = change.before.as_ref().map(|node| &node.value) else {
            return Err(problem);
        };
        let message = format!("{problem}; an empty array in the sidecar hides it");
        self.job.warn("hidden-property", message);
        Ok(Node::array(*kind, []))
    }

    fn finish(mut self, pending: &Edit) -> Result<Job, Notice> {
        let mut marks = Vec::new();
        if !self.options.no_bookkeeping {
            let fresh =
                content::bookkeeping().map_err(|it| Notice::failure(&self.job.asset, it))?;
            marks.extend(fresh);
            marks.retain(|(key, _)| pending.changes.iter().all(|it| it.key != *key));
        }
        for (layer, mut packet) in self.layers {
            if packet == layer.packet {
                self.job.others.push(layer);
                continue;
            }
            let fail = |problem: String| Notice::failure(&layer.path, problem);
            match (&layer.loss, &layer.parts) {
                (loss, None) => return Err(fail(loss.clone().unwrap_or_default())),
                (Some(loss), _) if !self.options.force => return Err(fail(Layer::refusal(loss))),
                _ => {}
            }
            let sharers = self.site.sharers.iter();
            for other in sharers.filter(|it| it.file == layer.path && !it.agrees) {
                let (file, other) = (layer.path.display(), other.asset.display());
                let message = format!("{other} changes too, since they share {file}");
                self.job.warn("shared-file", message);
            }
            for (key, node) in &marks {
                key.set(&mut packet, Some(node.clone()));
            }
            change::add_prefixes(&mut packet.prefixes, &pending.prefixes);
            let parts = content::serialize(&packet, &layer);
            let parts = parts.map_err(|error| fail(error.to_string()))?;
            let rewrite = Rewrite::new(layer, parts, packet, self.names.registry);
            self.job.rewrites.push(rewrite);
        }
        Ok(self.job)
    }
}

/// `name.ext.xmp`
fn long_name(asset: &Path) -> PathBuf {
    let mut name = asset.as_os_str().to_owned();
    name.push(".xmp");
    name.into()
}
