//! Folders as collections.
//!
//! Version 3 has no paging, so a collection with too many items is split into smaller ones.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ffi::OsStr;
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oxigraph::model::{NamedNode, Term};
use percent_encoding::{percent_decode_str, percent_encode};
use serde_json::{Value, json};

use super::{COLLECTION, Kind, manifest_path, text};
use crate::addresses::NAME;
use crate::http::{Request, Result};
use crate::site::Site;
use crate::{media, pages};

/// The most items in one document.
const MOST_ITEMS: usize = 200;

/// Something in a folder. Folders sort before assets, and each by name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Item {
    Folder(PathBuf),
    Asset(PathBuf, NamedNode),
}

impl Item {
    fn name(&self) -> String {
        let (Self::Folder(path) | Self::Asset(path, _)) = self;
        path.file_name().unwrap_or_default().display().to_string()
    }
}

/// The items of each folder that has a picture, a film or a sound in or below it.
pub(crate) struct Tree(BTreeMap<PathBuf, Vec<Item>>);

impl Tree {
    /// The tree of the catalog as it is now. It is kept until that changes.
    fn current(site: &Site, request: &Request) -> Result<Arc<Self>> {
        let key = site.version().to_string();
        if let Some(tree) = site.iiif_trees.get(&key) {
            return Ok(tree);
        }
        let _turn = site.queries.enter(&request.job)?;
        let rows = site.rows(
            "SELECT ?asset ?type { ?asset xg:mediaType ?type }",
            &request.job,
        )?;
        let wanted = rows.iter().filter_map(|row| match &row[..] {
            [Some(Term::NamedNode(iri)), Some(Term::Literal(it))] => {
                Kind::of(it.value()).map(|_| iri)
            }
            _ => None,
        });
        let wanted: HashSet<_> = wanted.collect();
        let (mut folders, mut bytes) = (BTreeMap::from([(PathBuf::new(), BTreeSet::new())]), 0);
        site.catalog.revisions("", |revision| {
            let (iri, name) = (site.shown(revision.iri), revision.name);
            if wanted.contains(&iri) {
                bytes += size_of::<Item>() + iri.as_str().len() + name.as_os_str().len();
                let mut item = Item::Asset(name.clone(), iri);
                for folder in name.ancestors().skip(1) {
                    if !folders.entry(folder.to_owned()).or_default().insert(item) {
                        break;
                    }
                    item = Item::Folder(folder.to_owned());
                }
            }
            true
        })?;
        let folders = folders
            .into_iter()
            .map(|(path, items)| (path, Vec::from_iter(items)));
        let tree = Arc::new(Self(folders.collect()));
        site.iiif_trees.put(key, tree.clone(), bytes);
        Ok(tree)
    }
}

/// What refers to a folder's collection: its id, its type and its label.
pub(super) fn reference(site: &Site, request: &Request, folder: &Path) -> Value {
    let (path, label) = match folder.file_name() {
        None => ("/iiif/".to_owned(), site.options.title.clone()),
        Some(name) => {
            let encoded = percent_encode(folder.as_os_str().as_bytes(), NAME);
            (format!("{COLLECTION}{encoded}"), name.display().to_string())
        }
    };
    json!({ "id": format!("{}{path}", request.origin), "type": "Collection", "label": text::plain(label) })
}

/// The collection of a folder, as its URL spells it. The parameter `items=FIRST-LAST` picks a part.
pub(super) fn collection(site: &Site, request: &Request, folder: &str) -> Result<Option<Value>> {
    let folder: Vec<u8> = percent_decode_str(folder).collect();
    let tree = Tree::current(site, request)?;
    let Some((folder, items)) = tree.0.get_key_value(Path::new(OsStr::from_bytes(&folder))) else {
        return Ok(None);
    };
    let whole = reference(site, request, folder);
    let part = |range: &Range<usize>| {
        let (id, [first, last]) = (
            whole["id"].as_str().unwrap_or_default(),
            [range.start, range.end - 1],
        );
        let label = format!("{} to {}", items[first].name(), items[last].name());
        json!({ "id": format!("{id}?items={}-{}", first + 1, last + 1), "type": "Collection", "label": text::plain(label) })
    };
    let (range, mut document, parent) = match request
        .form()?
        .one("items")?
        .map(|it| parse_range(it, items.len()))
    {
        None => (
            0..items.len(),
            whole.clone(),
            folder.parent().map(|it| reference(site, request, it)),
        ),
        Some(Some(range)) => (range.clone(), part(&range), Some(whole.clone())),
        Some(None) => return Ok(None),
    };
    let mut listed = Vec::new();
    if range.len() > MOST_ITEMS {
        listed.extend(split(range).map(|it| part(&it)));
    } else {
        for item in &items[range] {
            listed.extend(match item {
                Item::Folder(path) => Some(reference(site, request, path)),
                Item::Asset(_, iri) => manifest_reference(site, request, iri)?,
            });
        }
    }
    document["items"] = listed.into();
    if let Some(parent) = parent {
        document["partOf"] = json!([parent]);
    }
    Ok(Some(document))
}

fn manifest_reference(site: &Site, request: &Request, iri: &NamedNode) -> Result<Option<Value>> {
    Ok(site.asset(iri.as_str())?.and_then(|asset| {
        let (origin, label) = (&request.origin, text::plain(pages::title(&asset)));
        let id = format!("{origin}{}", manifest_path(site, &asset)?);
        let mut reference = json!({ "id": id, "type": "Manifest", "label": label });
        let is_image = Kind::of(&asset.media_type) == Some(Kind::Image);
        if is_image && media::may_have_picture(site, &asset) {
            let id = format!("{origin}{}?get=thumbnail", site.path(iri.as_str())?);
            reference["thumbnail"] = json!([{ "id": id, "type": "Image" }]);
        }
        Some(reference)
    }))
}

/// Reads `FIRST-LAST`, which counts from 1, as a part of this many items.
fn parse_range(text: &str, count: usize) -> Option<Range<usize>> {
    let (first, last) = text.split_once('-')?;
    let range = first.parse::<usize>().ok()?.checked_sub(1)?..count.min(last.parse().ok()?);
    (!range.is_empty()).then_some(range)
}

/// Splits a range into no more than [`MOST_ITEMS`] parts, whose size is a power of that.
fn split(range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut size = MOST_ITEMS;
    while range.len().div_ceil(size) > MOST_ITEMS {
        size *= MOST_ITEMS;
    }
    range
        .clone()
        .step_by(size)
        .map(move |start| start..range.end.min(start + size))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_of_items_splits_into_a_bounded_number_of_smaller_parts() {
        for count in [201, 400, 40_000, 40_001, 9_000_000] {
            let parts: Vec<_> = split(7..7 + count).collect();
            assert!((2..=MOST_ITEMS).contains(&parts.len()), "{count}");
            assert!(parts.into_iter().flatten().eq(7..7 + count));
        }
    }
}
