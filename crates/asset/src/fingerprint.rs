//! Telling one picture from another, whatever its name and however its metadata has changed.

use std::os::unix::fs::MetadataExt;
use std::path::Path;

use serde::{Deserialize, Serialize};
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Packet, ns};
use xxhash_rust::xxh3::xxh3_128;

use crate::asset::Asset;
use crate::change::Change;
use crate::layers::{Layers, Origin};
use crate::source::ReadOptions;

/// The properties that name a picture: its document, the one that it was saved from, and its moment.
const MARKS: [(&str, &str); 3] = [
    (ns::XMP_MM, "DocumentID"),
    (ns::XMP_MM, "OriginalDocumentID"),
    (ns::EXIF, "DateTimeOriginal"),
];

/// What is known of the picture, film or text that an edit was made for.
///
/// It tells whether [another picture](Self::is_other) has taken a file's name, and how
/// [like](Self::likeness) a new file is to one that has gone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fingerprint {
    file: Option<FileFacts>,
    /// A digest of some of the coded picture, in the formats where that can be found.
    content: Option<u128>,
    /// The values of [`MARKS`] in the file itself.
    marks: [Option<String>; 3],
    /// The moment in its XMP, if Exif has another. A catalog may have read either.
    other_moment: Option<String>,
}

/// What a rename keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct FileFacts {
    inode: u64,
    size: u64,
    modified: (i64, i64),
}

/// How sure it is that a new file is one that has gone. A later variant is surer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// The same picture, perhaps with other metadata.
    Picture,
    /// The same size and time too, as after a move to another disk.
    Copy,
    /// The same inode too, as after a rename.
    File,
}

impl Fingerprint {
    /// The fingerprint of an indexed asset, from its file too unless that has changed since.
    pub fn of_asset(asset: &Asset) -> Self {
        let known = Self::of_metadata(asset);
        if !asset.path.metadata().is_ok_and(|it| it.len() == asset.size) {
            return known;
        }
        let is_hidden =
            |(namespace, local)| matches!(asset.origins.get(namespace, local), Origin::Sidecar(_));
        match MARKS.into_iter().any(is_hidden) {
            true => Self::read(&asset.path),
            false => Self::with_marks(&asset.path, known.marks),
        }
    }

    /// What an asset's metadata alone tells, for a file that is no longer as it was read.
    pub fn of_metadata(asset: &Asset) -> Self {
        let is_own = |(namespace, local)| asset.origins.get(namespace, local) <= Origin::Embedded;
        Self {
            marks: MARKS.map(|name| mark(&asset.packet, name).filter(|_| is_own(name))),
            ..Self::default()
        }
    }

    /// The fingerprint of the file that is at `path` now.
    pub fn read(path: &Path) -> Self {
        let options = ReadOptions {
            native: Some(true),
            ..ReadOptions::default()
        };
        let own = options.load(path).map(|it| it.metadata);
        let other_moment = own.as_ref().ok().and_then(|it| mark(&it.packet, MARKS[2]));
        let packet = Layers::merge(own, Registry::standard()).packet;
        Self {
            other_moment,
            ..Self::with_marks(path, MARKS.map(|name| mark(&packet, name)))
        }
    }

    fn with_marks(path: &Path, marks: [Option<String>; 3]) -> Self {
        let file = path.metadata().ok().map(|it| FileFacts {
            inode: it.ino(),
            size: it.len(),
            modified: (it.mtime(), it.mtime_nsec()),
        });
        Self {
            file,
            content: xmpgraph_files::content_sample(path).map(|it| xxh3_128(&it)),
            marks,
            other_moment: None,
        }
    }

    /// Whether this very file is at `path`, unchanged.
    pub fn is_at(&self, path: &Path) -> bool {
        let facts = self.file.zip(path.metadata().ok());
        facts.is_some_and(|(was, now)| {
            (was.inode, was.size) == (now.ino(), now.len())
                && was.modified == (now.mtime(), now.mtime_nsec())
        })
    }

    /// Whether another picture is at `path` now.
    pub fn is_replaced(&self, path: &Path, changes: &[Change]) -> bool {
        !self.is_at(path) && self.is_other(&Self::read(path), changes)
    }

    /// Whether `now` shows another picture. What the `changes` themselves alter is no evidence.
    pub fn is_other(&self, now: &Self, changes: &[Change]) -> bool {
        let mut marks = now.marks.each_ref().map(Option::as_deref);
        for (mark, (namespace, local)) in marks.iter_mut().zip(MARKS) {
            mark.take_if(|_| changes.iter().any(|it| it.key.is(namespace, local)));
        }
        let ([document, original, taken], [document_now, original_now, taken_now]) =
            (self.marks.each_ref().map(Option::as_deref), marks);
        if let Some(is_same) = are_equal(document, document_now) {
            // Saving under a new ID keeps the first one as the original.
            let is_saved_anew = original_now.is_some() && original_now == original.or(document);
            return !is_same && !is_saved_anew;
        }
        // A corrected clock keeps the pixels, and a retouched picture keeps its moment.
        let evidence = [
            are_equal(self.content, now.content),
            are_equal(taken, taken_now).map(|it| it || taken == now.other_moment.as_deref()),
        ];
        evidence.contains(&Some(false)) && !evidence.contains(&Some(true))
    }

    /// How sure it is that `new` is this file under another name, if there is any sign of that.
    pub fn likeness(&self, new: &Self) -> Option<Likeness> {
        if self.is_other(new, &[]) || are_equal(self.content, new.content) == Some(false) {
            return None;
        }
        match self.file.zip(new.file) {
            Some((was, now)) if was == now => Some(Likeness::File),
            Some((was, now)) if (was.size, was.modified) == (now.size, now.modified) => {
                Some(Likeness::Copy)
            }
            _ if self.content.is_some() && self.content == new.content => {
                (self.marks[2] == new.marks[2] || self.marks[2] == new.other_moment)
                    .then_some(Likeness::Picture)
            }
            _ => (self.marks[0].is_some() && self.marks == new.marks).then_some(Likeness::Picture),
        }
    }

    /// Values of which a file shares at least one with any that it is [like](Self::likeness).
    pub fn keys(&self) -> impl Iterator<Item = u128> {
        let file = self.file.map(|it| format!("{} {:?}", it.size, it.modified));
        let texts = file.into_iter().chain(self.marks[0].clone());
        texts.map(|it| xxh3_128(it.as_bytes())).chain(self.content)
    }
}

fn mark(packet: &Packet, (namespace, local): (&str, &str)) -> Option<String> {
    let text = packet.properties.get(namespace, local)?.text()?.trim();
    (!text.is_empty()).then(|| text.to_owned())
}

/// Whether two values are equal, if both are known.
fn are_equal<T: PartialEq>(one: Option<T>, other: Option<T>) -> Option<bool> {
    Some(one? == other?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn picture(content: u128, document: &str, taken: &str) -> Fingerprint {
        let mark = |text: &str| (!text.is_empty()).then(|| text.to_owned());
        Fingerprint {
            file: None,
            content: (content > 0).then_some(content),
            marks: [mark(document), None, mark(taken)],
            other_moment: None,
        }
    }

    #[test]
    fn a_retouched_or_redated_picture_is_the_same_and_a_new_one_is_not() {
        for (was, now, is_other) in [
            (picture(1, "", "2020"), picture(1, "", "2021"), false),
            (picture(1, "", "2020"), picture(2, "", "2020"), false),
            (picture(1, "a", "2020"), picture(2, "a", "2021"), false),
            (picture(0, "", ""), picture(0, "a", "2021"), false),
            (picture(1, "", ""), picture(2, "", ""), true),
            (picture(0, "", "2020"), picture(0, "", "2021"), true),
            (picture(1, "a", ""), picture(1, "b", ""), true),
        ] {
            assert_eq!(was.is_other(&now, &[]), is_other, "{was:?} {now:?}");
        }
    }
}
