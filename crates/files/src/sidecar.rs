//! Which sidecar belongs to which file.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};

use unicode_normalization::UnicodeNormalization;

use crate::names::{is_sidecar_name, media_rank, split_extension};

/// The extensions of files that hold metadata themselves, often converted from the `.xmp` beside them.
const RESULTS: [&str; 10] = [
    "ttl", "nt", "nq", "trig", "rdf", "jsonld", "xml", "json", "csv", "tsv",
];

/// Extensions that name one format.
const SYNONYMS: [&[&str]; 3] = [
    &["jpg", "jpeg", "jpe"],
    &["tif", "tiff"],
    &["heic", "heif", "hif"],
];

/// Something that a sidecar may say about its file.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clue {
    /// The file's extension, in `photoshop:SidecarForExtension`.
    Extension,
    /// The file's name, which darktable puts in `xmpMM:DerivedFrom`.
    FileName,
}

/// A file and its sidecars, as indexes into the names given to [`pair`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// The file. It is a sidecar itself if that has no partner.
    pub file: usize,
    /// Its sidecars, weakest first: a later one wins, property by property.
    pub sidecars: Vec<usize>,
}

/// Pairs the files of one folder with their sidecars. Every name lands in exactly one group, and
/// the groups keep the order of their files.
///
/// Names are compared in any letter case and Unicode form, and an exact match beats the others.
///
/// 1. `name.ext.xmp` belongs to `name.ext`, and wins over `name.xmp`.
/// 2. `name.xmp` belongs to a file `name.*`. If `for_extension` gives an extension, which should be
///    the sidecar's `photoshop:SidecarForExtension`, the file must have it. It is never a file of
///    RDF, XML, JSON, CSV or TSV.
/// 3. Among several, a camera raw comes first, then DNG, other still images, video, sound,
///    documents and other files.
///
/// ```
/// use xmpgraph_files::{Group, pair};
///
/// let names = ["dune.jpg", "dune.NEF", "dune.xmp"].map(Into::into);
/// assert_eq!(
///     pair(&names, |_| None),
///     [Group { file: 0, sidecars: vec![] }, Group { file: 1, sidecars: vec![2] }],
/// );
/// ```
pub fn pair(
    names: &[OsString],
    mut for_extension: impl FnMut(&OsStr) -> Option<String>,
) -> Vec<Group> {
    pair_by_clues(names, |sidecar, clue| match clue {
        Clue::Extension => for_extension(sidecar),
        Clue::FileName => None,
    })
}

/// Pairs as [`pair`] does, and also gives darktable's `name_01.ext.xmp` to `name.ext`, if the
/// sidecar names that file and the file has no other.
#[doc(hidden)]
pub fn pair_by_clues(
    names: &[OsString],
    mut read: impl FnMut(&OsStr, Clue) -> Option<String>,
) -> Vec<Group> {
    let (mut sidecars, files): (Vec<_>, Vec<_>) =
        (0..names.len()).partition(|&index| is_sidecar_name(&names[index]));
    let mut groups: Vec<_> = (0..names.len())
        .map(|file| {
            Some(Group {
                file,
                sidecars: Vec::new(),
            })
        })
        .collect();
    if !sidecars.is_empty() {
        let partners = Partners::new(names, &files);
        // The longer `name.ext.xmp` comes after `name.xmp`. The listing's order must not matter.
        sidecars.sort_by_cached_key(|&index| {
            (fold(names[index].as_encoded_bytes()).len(), &names[index])
        });
        let mut unpaired = Vec::new();
        for sidecar in sidecars {
            let partner = partners.of(&names[sidecar], &mut read);
            match partner.and_then(|file| groups[file].as_mut()) {
                Some(group) => {
                    group.sidecars.push(sidecar);
                    groups[sidecar] = None;
                }
                None => unpaired.push(sidecar),
            }
        }
        for sidecar in unpaired {
            if let Some(file) = partners.of_numbered(&names[sidecar])
                && let Some(group) = groups[file].as_mut().filter(|it| it.sidecars.is_empty())
                && let Some(named) = read(&names[sidecar], Clue::FileName)
                && fold(named.trim().as_bytes()) == fold(names[file].as_encoded_bytes())
            {
                group.sidecars.push(sidecar);
                groups[sidecar] = None;
            }
        }
    }
    groups.into_iter().flatten().collect()
}

/// The files that could have a sidecar, by folded name and by folded stem.
struct Partners<'a> {
    names: &'a [OsString],
    by_name: HashMap<Vec<u8>, Vec<usize>>,
    by_stem: HashMap<Vec<u8>, Vec<usize>>,
}

impl<'a> Partners<'a> {
    fn new(names: &'a [OsString], files: &[usize]) -> Self {
        let mut partners = Self {
            names,
            by_name: HashMap::new(),
            by_stem: HashMap::new(),
        };
        for &file in files {
            let name = names[file].as_encoded_bytes();
            let (stem, extension) = split_extension(name);
            if !extension.is_empty() {
                partners.by_name.entry(fold(name)).or_default().push(file);
            }
            if !RESULTS
                .iter()
                .any(|it| extension.eq_ignore_ascii_case(it.as_bytes()))
            {
                partners.by_stem.entry(fold(stem)).or_default().push(file);
            }
        }
        partners
    }

    fn name(&self, file: usize) -> &[u8] {
        self.names[file].as_encoded_bytes()
    }

    /// The file whose whole name is closest to this one.
    fn called(&self, wanted: &[u8]) -> Option<usize> {
        let files = self.by_name.get(&fold(wanted))?;
        files.iter().copied().min_by_key(|&file| {
            let name = self.name(file);
            let other_stem = differs(split_extension(name).0, split_extension(wanted).0);
            (name != wanted, differs(name, wanted), other_stem, name)
        })
    }

    fn of(
        &self,
        sidecar: &OsStr,
        read: &mut impl FnMut(&OsStr, Clue) -> Option<String>,
    ) -> Option<usize> {
        let (base, _) = split_extension(sidecar.as_encoded_bytes());
        if let Some(file) = self.called(base) {
            return Some(file);
        }
        let files = self.by_stem.get(&fold(base))?;
        let wanted = read(sidecar, Clue::Extension).unwrap_or_default();
        let wanted = wanted.trim().trim_start_matches('.').as_bytes();
        let fits = |&file: &usize| {
            wanted.is_empty() || is_same_format(split_extension(self.name(file)).1, wanted)
        };
        files.iter().copied().filter(fits).min_by_key(|&file| {
            let name = self.name(file);
            let (stem, extension) = split_extension(name);
            let named = !wanted.is_empty() && extension.eq_ignore_ascii_case(wanted);
            let rank = media_rank(&self.names[file]);
            (
                !named,
                rank.is_none(),
                differs(stem, base),
                rank,
                stem != base,
                name,
            )
        })
    }

    /// The file `name.ext` for a sidecar `name_01.ext.xmp`.
    fn of_numbered(&self, sidecar: &OsStr) -> Option<usize> {
        let (base, _) = split_extension(sidecar.as_encoded_bytes());
        let (stem, extension) = split_extension(base);
        let (stem, number) = stem.split_at(memchr::memrchr(b'_', stem)?);
        let is_number = number.len() > 2 && number[1..].iter().all(u8::is_ascii_digit);
        is_number.then(|| self.called(&[stem, b".", extension].concat()))?
    }
}

fn is_same_format(extension: &[u8], other: &[u8]) -> bool {
    let is_among = |names: &[&str], it: &[u8]| {
        (names.iter()).any(|name| it.eq_ignore_ascii_case(name.as_bytes()))
    };
    extension.eq_ignore_ascii_case(other)
        || (SYNONYMS.iter()).any(|names| is_among(names, extension) && is_among(names, other))
}

/// Whether two names differ in more than their Unicode form.
fn differs(name: &[u8], other: &[u8]) -> bool {
    name != other && compose(name, str::to_owned) != compose(other, str::to_owned)
}

/// A name in lower case and composed form.
fn fold(name: &[u8]) -> Vec<u8> {
    match name.is_ascii() {
        true => name.to_ascii_lowercase(),
        // A capital sigma has two small forms.
        false => compose(name, |text| text.to_lowercase().replace('ς', "σ")),
    }
}

/// A name, changed by `map` and then composed (NFC). Bytes that are not UTF-8 stay as they are.
fn compose(name: &[u8], map: impl Fn(&str) -> String) -> Vec<u8> {
    let mut composed = Vec::with_capacity(name.len());
    for chunk in name.utf8_chunks() {
        composed.extend(map(chunk.valid()).nfc().collect::<String>().bytes());
        composed.extend(chunk.invalid());
    }
    composed
}
