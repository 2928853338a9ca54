//! Which of an asset's files get which changes, and what to say of the copies that cannot change.

use xmpgraph_files::write::can_embed;
use xmpgraph_xmp::{Node, Value, ns};

use super::plan::Planner;
use crate::change::Change;
use crate::layers::{Layers, Metadata, deleted};

impl Planner<'_> {
    /// Gives the changes to every file that may take them, and hides the old values in the rest.
    pub(super) fn place(&mut self, due: &[&Change]) -> Result<(), String> {
        for change in due {
            self.check_pairing(change)?;
        }
        if self.embeds() {
            self.embed(due);
        }
        for change in due {
            self.place_in_sidecars(change)?;
        }
        Ok(())
    }

    fn check_pairing(&self, change: &Change) -> Result<(), String> {
        if change.key.is(ns::PHOTOSHOP, "SidecarForExtension")
            && self.target.is_name_contested
            && (self.target.entry.sidecars.iter()).any(|it| *it != self.target.long_name())
        {
            let problem =
                "a change to photoshop:SidecarForExtension could hand the sidecar to another file";
            return Err(format!("{problem}; rename it to name.ext.xmp first"));
        }
        Ok(())
    }

    /// Changes the file's own packet, and the copies in its native blocks.
    fn embed(&mut self, due: &[&Change]) {
        let (mut changes, mut unseen) = (Vec::new(), Vec::new());
        for &change in due {
            change
                .key
                .set(&mut self.files[0].packet, change.after.clone());
            match self.has_unseen_copy(change) {
                true => unseen.push(change),
                false => changes.push(change),
            }
        }
        for (change, block) in self.files[0].follow_natively(&changes) {
            self.leave(change, format!("its {block} data still holds the old"), "");
        }
        for change in unseen {
            self.tell_of_unseen_copy(change);
        }
    }

    /// Whether a native block has a value that the catalog did not show, so that the user cannot
    /// have meant to replace it.
    fn has_unseen_copy(&self, change: &Change) -> bool {
        let file = &self.files[0].old;
        if self.target.read.native == Some(true) || file.native_copy(&change.key).is_none() {
            return false;
        }
        let whole = Metadata {
            native: file.native.clone(),
            ..file.metadata(&self.target.read)
        };
        let shown = Layers::merge([whole], self.labels.registry).packet;
        change.key.get(&shown) != change.key.get(&file.packet)
    }

    fn tell_of_unseen_copy(&mut self, change: &Change) {
        if let Some((block, _)) = self.files[0].old.native_copy(&change.key) {
            let end = ", which the store does not show; `index --native` reads it";
            self.leave(change, format!("its {block} data keeps another"), end);
        }
    }

    fn place_in_sidecars(&mut self, change: &Change) -> Result<(), String> {
        let key = &change.key;
        // The strongest file that cannot change and gives the property another value.
        let mut stuck = None;
        let mut strongest_changed = self.embeds().then_some(0);
        if self.embeds() && self.is_outranked_natively(change) {
            (stuck, strongest_changed) = (Some(0), None);
        }
        for index in usize::from(self.embeds())..self.files.len() {
            let file = &self.files[index];
            let holds = key.get(&file.old.packet).is_some()
                || deleted::is_listed(&file.old.packet, key)
                || self.target.read.native == Some(true) && file.old.native_copy(key).is_some();
            if holds && !self.can_change(index) {
                (stuck, strongest_changed) = (Some(index), None);
            } else if holds {
                self.set(index, change, change.after.clone(), false);
                strongest_changed = Some(index);
            }
        }
        if change.after.is_some() {
            if strongest_changed.is_none() || !self.embeds() {
                let top = self.top()?;
                self.set(top, change, change.after.clone(), false);
            }
        } else if stuck.is_some() {
            // XMP has a way to say "no items", and none to say "no value".
            let (top, empty) = (self.top()?, empty_array(change));
            self.set(top, change, empty.clone(), empty.is_none());
        }
        if !self.embeds() && self.has_unseen_copy(change) {
            self.tell_of_unseen_copy(change);
        }
        if let Some(index) = stuck {
            self.tell_of_stuck_copy(change, index);
        }
        Ok(())
    }

    /// Whether a native copy that could not be changed would still decide what the file says.
    fn is_outranked_natively(&self, change: &Change) -> bool {
        let file = &self.files[0];
        if !file.keeps_old_copy(&change.key) {
            return false;
        }
        let after = Metadata {
            packet: file.packet.clone(),
            ..file.old.metadata(&self.target.read)
        };
        let shown = Layers::merge([after], self.labels.registry).packet;
        !change.is_met_by(change.key.get(&shown).as_deref())
    }

    fn set(&mut self, index: usize, change: &Change, value: Option<Node>, is_listed: bool) {
        let packet = &mut self.files[index].packet;
        change.key.set(packet, value);
        deleted::set_listed(packet, &change.key, is_listed);
    }

    /// Says that a file keeps what was deleted, or that a sidecar keeps an old value.
    fn tell_of_stuck_copy(&mut self, change: &Change, index: usize) {
        // What stays in a native block after embedding has been told.
        if self.can_change(index) {
            return;
        }
        let file = &self.files[index].old;
        let obstacle = || self.obstacle(index).unwrap_or_default();
        if index > 0 {
            let start = format!("{} still holds the old", file.path.display());
            return self.leave(change, start, &format!(", since {}", obstacle()));
        }
        let native = file.native_copy(&change.key);
        let own = change.key.get(&file.packet);
        let copies = own.as_deref().into_iter().chain(native.map(|it| it.1));
        let (start, how) = match &change.after {
            None if empty_array(change).is_some() => ("", "an empty array in the sidecar hides it"),
            None => ("", "the sidecar only hides it"),
            Some(_) if copies.into_iter().any(|it| holds_deleted_item(it, change)) => {
                (" deleted items of", "the sidecar only hides them")
            }
            Some(_) => return,
        };
        let place = native.map_or(String::new(), |(block, _)| format!(" (in {block})"));
        let start = format!("the file itself{place} still holds{start}");
        self.leave(
            change,
            start,
            &format!("; {how}, and to remove it {}", obstacle()),
        );
    }

    /// Notes something to say of a property. Properties of which the same is said share a warning.
    fn leave(&mut self, change: &Change, start: String, end: &str) {
        let (label, words) = (change.key.label(&self.labels), (start, end.to_owned()));
        match self.leftovers.iter_mut().find(|(it, _)| *it == words) {
            Some((_, labels)) => labels.push(label),
            None => self.leftovers.push((words, vec![label])),
        }
    }

    /// Whether a file may change. Unlike [`obstacle`](Self::obstacle), this reads nothing.
    fn can_change(&self, index: usize) -> bool {
        match index == 0 && !self.files[0].old.is_sidecar() {
            true => self.embeds(),
            false => self.obstacle(index).is_none(),
        }
    }

    /// Why a file must stay as it is, if it must.
    pub(super) fn obstacle(&self, index: usize) -> Option<String> {
        let layer = &self.files[index].old;
        let name = layer.path.display();
        if index == 0 && self.embeds() {
            return None;
        }
        if index == 0 && !layer.is_sidecar() {
            let cause = self
                .embed_obstacle
                .get_or_init(|| match can_embed(&layer.path) {
                    Err(cause) => format!("needs --embed, which cannot work here: {cause}"),
                    Ok(()) => "needs --embed".to_owned(),
                });
            return Some(cause.clone());
        }
        if !layer.is_sidecar() {
            let cause = layer.loss.as_deref().unwrap_or("it is not XMP text");
            return Some(format!("{name} cannot be replaced: {cause}"));
        }
        let mut sharers = self.target.sharers.iter();
        let other =
            sharers.find(|it| it.file == layer.path && !it.agrees && !self.options.force)?;
        let other = other.asset.display();
        Some(format!(
            "{name} is shared with {other}; give both the same edit, or use --force"
        ))
    }
}

/// An empty array like the one that a change deletes, if it deletes one.
fn empty_array(change: &Change) -> Option<Node> {
    match change.before.as_ref()?.value {
        Value::Array(kind, _) => Some(Node::array(kind, [])),
        _ => None,
    }
}

/// Whether a change only takes items out of an array, and a copy has one of those.
fn holds_deleted_item(copy: &Node, change: &Change) -> bool {
    let (Some(before), Some(after)) = (&change.before, &change.after) else {
        return false;
    };
    let (before, after) = (before.items(), after.items());
    let is_deleted = |item: &Node| before.contains(item) && !after.contains(item);
    after.len() < before.len() && copy.items().iter().any(is_deleted)
}
