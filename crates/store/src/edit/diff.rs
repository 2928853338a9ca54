//! Pending edits, old beside new.

use std::fmt;
use std::path::PathBuf;

use oxigraph::model::NamedNode;
use serde::ser::{Serialize, SerializeMap, Serializer};
use xmpgraph_asset::change::{Change, Edit, Labels, MergeState};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::notice::{Observer, printable};
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Node, Packet, Value};

use super::selection;
use crate::catalog::Catalog;

/// What is yet to be written of one asset.
///
/// It displays as the lines of `xmpgraph diff`, and serializes as an item of its JSON.
///
/// [`Catalog::update`] makes one, and it lasts until it is written or reverted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PendingEdit {
    /// The asset.
    pub iri: NamedNode,
    /// Its file.
    pub path: PathBuf,
    /// Its changed properties, by name.
    pub changes: Vec<PropertyChange>,
}

/// One top-level property of a [`PendingEdit`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PropertyChange {
    /// Its name: `dc:subject`, or `{namespace}local` if it has no prefix.
    pub property: String,
    /// The value that it had when it was edited, unless it is added.
    pub old: Option<Node>,
    /// The value that it gets, unless it is deleted.
    pub new: Option<Node>,
    /// Whether an index has since found a third value on disk, so that it will not be written.
    pub is_conflict: bool,
    /// The old, the new and the conflicting value, with their names spelled out.
    shown: [Shown; 3],
}

impl Catalog {
    /// The pending edits of some assets, given as files, folders or IRIs, or else of all.
    pub fn diff(&self, assets: &[PathBuf], observer: &dyn Observer) -> Result<Vec<PendingEdit>> {
        self.check_whole()?;
        let (snapshot, mapping) = (self.ledger.snapshot()?, self.mapping());
        let edited = selection::edited(&snapshot, assets, observer)?;
        let edits = xmpgraph_asset::parallel::collect(edited.into_iter(), |(iri, record)| {
            let (pending, on_disk) = (record.pending()?, record.packet_on_disk()?);
            let (path, registry) = (record.path(), &mapping.registry);
            Ok(PendingEdit::new(
                iri,
                path,
                pending,
                Some(&on_disk),
                registry,
            ))
        })?;
        edits.into_iter().collect()
    }
}

impl PendingEdit {
    /// Describes an edit. Conflicts show only if the packet on disk is given.
    pub(super) fn new(
        iri: NamedNode,
        path: PathBuf,
        edit: Edit,
        on_disk: Option<&Packet>,
        registry: &Registry,
    ) -> Self {
        let names = Labels::new(registry, &edit.prefixes);
        let describe = |change: Change| {
            let conflicting = on_disk.filter(|it| change.state_in(it) == MergeState::Conflict);
            let third = conflicting.and_then(|packet| change.key.get(packet));
            let values = [
                change.before.as_ref(),
                change.after.as_ref(),
                third.as_deref(),
            ];
            PropertyChange {
                property: change.key.label(&names),
                shown: values.map(|it| it.map_or(Shown::None, |it| Shown::of(it, &names))),
                is_conflict: conflicting.is_some(),
                old: change.before,
                new: change.after,
            }
        };
        let mut changes: Vec<_> = edit.changes.into_iter().map(describe).collect();
        changes.sort_by(|a, b| a.property.cmp(&b.property));
        Self { iri, path, changes }
    }
}

impl fmt::Display for PendingEdit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", printable(&self.path.to_string_lossy()))?;
        for change in &self.changes {
            let [old, new, third] = &change.shown;
            let mut line = format!("{}: {old} -> {new}", change.property);
            if let [Some(old), Some(new)] = [&change.old, &change.new].map(kind)
                && old != new
            {
                line += &format!(" ({old} -> {new})");
            }
            if change.is_conflict {
                line += &format!(" (conflict: now {third} on disk)");
            }
            writeln!(f, "  {}", printable(&line))?;
        }
        Ok(())
    }
}

fn kind(node: &Option<Node>) -> Option<&'static str> {
    match node.as_ref()?.value {
        Value::Array(kind, _) => Some(kind.as_str()),
        _ => None,
    }
}

impl Serialize for PendingEdit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("asset", self.iri.as_str())?;
        map.serialize_entry("path", &self.path.to_string_lossy())?;
        map.serialize_entry("changes", &self.changes)?;
        map.end()
    }
}

impl Serialize for PropertyChange {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let [old, new, third] = &self.shown;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("property", &self.property)?;
        map.serialize_entry("old", old)?;
        map.serialize_entry("new", new)?;
        map.serialize_entry("conflict", &self.is_conflict)?;
        if self.is_conflict {
            map.serialize_entry("on_disk", third)?;
        }
        map.end()
    }
}

/// A value in the shapes that JSON has.
#[derive(Clone, Debug)]
enum Shown {
    None,
    Text(String),
    List(Vec<Shown>),
    Map(Vec<(String, Shown)>),
}

const ID: &str = "@id";
const VALUE: &str = "@value";
const LANGUAGE: &str = "@language";

impl Shown {
    fn of(node: &Node, names: &Labels<'_>) -> Self {
        let field = |(name, node)| (names.of(name), Self::of(node, names));
        let value = match &node.value {
            Value::Simple(text) => Self::Text(text.clone()),
            Value::Uri(uri) => Self::Map(vec![(ID.to_owned(), Self::Text(uri.clone()))]),
            Value::Struct(fields) => Self::Map(fields.iter().map(field).collect()),
            Value::Array(_, items) => {
                Self::List(items.iter().map(|it| Self::of(it, names)).collect())
            }
        };
        if node.lang.is_none() && node.qualifiers.is_empty() {
            return value;
        }
        let mut entries = vec![(VALUE.to_owned(), value)];
        entries.extend((node.lang.clone()).map(|it| (LANGUAGE.to_owned(), Self::Text(it))));
        entries.extend(node.qualifiers.iter().map(field));
        Self::Map(entries)
    }
}

impl Serialize for Shown {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::None => serializer.serialize_none(),
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(items) => serializer.collect_seq(items),
            Self::Map(entries) => serializer.collect_map(entries.iter().map(|(key, it)| (key, it))),
        }
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.write_str("(none)"),
            Self::Text(text) => write!(f, "\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"")),
            Self::List(items) => {
                let items: Vec<_> = items.iter().map(Self::to_string).collect();
                write!(f, "[{}]", items.join(", "))
            }
            Self::Map(entries) => match &entries[..] {
                [(key, Self::Text(uri))] if key == ID => write!(f, "<{uri}>"),
                [(_, value), (key, Self::Text(tag))] if key == LANGUAGE => {
                    write!(f, "{value}@{tag}")
                }
                _ => {
                    let entries = entries.iter().map(|(key, it)| format!("{key}: {it}"));
                    write!(f, "{{{}}}", entries.collect::<Vec<_>>().join(", "))
                }
            },
        }
    }
}
