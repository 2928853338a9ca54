//! Keywords, which one packet may hold as a flat list, as paths and as one string.

use foldhash::{HashMap, HashSet};
use xmpgraph_rdf::facts::{Shape, split_list};
use xmpgraph_rdf::text::{fold, nfc};
use xmpgraph_xmp::schema::{Form, Registry};
use xmpgraph_xmp::{ArrayKind, Fields, Name, Node, Value};

use super::Edit;
use super::table::TABLE;

/// A keyword with those above it. A flat keyword has one level.
type Path = Vec<String>;

pub(super) fn follow(edit: &mut Edit<'_>) {
    let lists = &TABLE.keywords;
    let changed: Vec<_> = lists.iter().map(|it| edit.has_changed(&it.0)).collect();
    let Some((subject, _)) = lists.first().filter(|_| changed.contains(&true)) else {
        return;
    };
    let known = [edit.before, &*edit.after].map(|it| it.named(subject));
    let known = known.into_iter().flatten().flat_map(Node::items);
    let known: HashSet<_> = known.filter_map(Node::text).map(key).collect();
    let first_with_levels = lists.iter().position(|it| matches!(it.1, Shape::Levels(_)));
    let read =
        |fields: &Fields, (name, shape): &(Name, Shape)| List::read(fields, name, *shape, &known);

    let mut differences = Vec::new();
    for (place, list) in lists
        .iter()
        .enumerate()
        .filter(|(place, _)| changed[*place])
    {
        // Deleting a whole copy tidies it away, and says nothing about its keywords.
        let is_proper_home = place == 0 || Some(place) == first_with_levels;
        if is_proper_home || !edit.has_deleted(&list.0) {
            let (old, new) = (read(edit.before, list), read(edit.after, list));
            differences.push(Difference::between(old, new));
        }
    }
    for (_, list) in lists
        .iter()
        .enumerate()
        .filter(|(place, _)| !changed[*place])
    {
        let mut twin = read(edit.after, list);
        let old = twin.clone();
        differences.iter().for_each(|it| it.apply(&mut twin));
        if twin.entries != old.entries {
            twin.write(edit, &list.0);
        }
    }
}

/// A keyword as it is compared.
fn key(keyword: &str) -> String {
    nfc(keyword.trim()).into_owned()
}

/// The keywords of one property.
#[derive(Clone)]
struct List {
    shape: Shape,
    entries: Vec<Entry>,
    /// What stands between the keywords of one string.
    separator: String,
}

#[derive(Clone, PartialEq)]
struct Entry {
    path: Path,
    /// The item as it is written, until its path changes.
    written: Option<Node>,
}

impl Entry {
    fn new(path: Path) -> Self {
        Self {
            path,
            written: None,
        }
    }
}

impl List {
    fn read(fields: &Fields, name: &Name, shape: Shape, known: &HashSet<String>) -> Self {
        let (mut entries, mut separator) = (Vec::new(), ", ");
        for item in fields.named(name).into_iter().flat_map(Node::items) {
            let text = item.text().unwrap_or_default();
            let mut path = match shape {
                Shape::Whole => vec![key(text)],
                Shape::Levels(between) => text.split(between).map(key).collect(),
                Shape::List => {
                    let spans = split_list(text, |piece| known.contains(&key(piece)));
                    if let [first, second, ..] = &spans[..] {
                        separator = text[first.end..second.start].trim_matches('"');
                    }
                    entries.extend(spans.into_iter().map(|it| Entry::new(vec![key(&text[it])])));
                    continue;
                }
            };
            path.retain(|level| !level.is_empty());
            entries.push(Entry {
                path,
                written: Some(item.clone()),
            });
        }
        Self {
            shape,
            entries,
            separator: separator.to_owned(),
        }
    }

    fn has_levels(&self) -> bool {
        matches!(self.shape, Shape::Levels(_))
    }

    fn paths(&self) -> impl Iterator<Item = &Path> {
        self.entries
            .iter()
            .map(|it| &it.path)
            .filter(|it| !it.is_empty())
    }

    fn keywords(&self) -> HashSet<&String> {
        self.paths().flatten().collect()
    }

    /// Gives each entry the path that `change` makes of its own, or drops it for none.
    fn map(&mut self, change: impl Fn(&Path) -> Option<Path>) {
        let mut taken: HashSet<_> = self
            .paths()
            .filter(|it| change(it).as_ref() == Some(it))
            .cloned()
            .collect();
        self.entries.retain_mut(|entry| match change(&entry.path) {
            Some(path) if path == entry.path => true,
            Some(path) if !path.is_empty() && taken.insert(path.clone()) => {
                *entry = Entry::new(path);
                true
            }
            _ => false,
        });
    }

    fn write(self, edit: &mut Edit<'_>, name: &Name) {
        let Some(node) = edit.after.get_mut(name.namespace(), name.local()) else {
            return;
        };
        let between = match self.shape {
            _ if self.entries.is_empty() => return edit.delete(name),
            Shape::List => return node.value = Value::Simple(self.joined()),
            Shape::Levels(between) => between.to_string(),
            Shape::Whole => String::new(),
        };
        let items = self.entries.into_iter();
        let items = items.map(|it| {
            it.written
                .unwrap_or_else(|| Node::simple(it.path.join(&between)))
        });
        let declared = Registry::standard().property(name);
        let kind = match (&node.value, declared) {
            (Value::Array(kind, _), _) => *kind,
            (_, Some(declared)) if declared.form == Form::Seq => ArrayKind::Seq,
            _ => ArrayKind::Bag,
        };
        node.value = Value::Array(kind, items.collect());
    }

    fn joined(&self) -> String {
        let keywords = || self.paths().flatten();
        let needs_comma = self.separator.trim().is_empty() && keywords().any(|it| it.contains(' '));
        let quoted = keywords().map(|keyword| match keyword.contains([',', ';']) {
            true => format!("\"{keyword}\""),
            false => keyword.clone(),
        });
        let separator = if needs_comma { ", " } else { &self.separator };
        quoted.collect::<Vec<_>>().join(separator)
    }
}

/// What an edit did to one list.
struct Difference {
    old: List,
    new: List,
    /// The paths that went, each with the one that took its place, if any.
    gone: HashMap<Path, Option<Path>>,
    /// The paths that came and took no other's place.
    added: Vec<Path>,
}

impl Difference {
    fn between(old: List, new: List) -> Self {
        let only = |one: &List, other: &List| -> Vec<Path> {
            let mut seen: HashSet<_> = other.paths().collect();
            one.paths().filter(|it| seen.insert(it)).cloned().collect()
        };
        let (mut went, mut added) = (only(&old, &new), only(&new, &old));
        let mut gone = HashMap::default();
        // An edit does not say which became which. Letter case, a kept last level or there being
        // only one of each shows it; the rest count as removed and added.
        let likenesses: [fn(&Path) -> String; 3] = [
            |path| fold(&path.join("|")),
            |path| path.last().cloned().unwrap_or_default(),
            |_| String::new(),
        ];
        for likeness in likenesses {
            let mut alike = HashMap::<_, [Vec<Path>; 2]>::default();
            for (side, paths) in [&went, &added].into_iter().enumerate() {
                for path in paths {
                    alike.entry(likeness(path)).or_default()[side].push(path.clone());
                }
            }
            let mut paired = HashSet::default();
            for [olds, news] in alike.into_values() {
                if let ([old], [new]) = (&olds[..], &news[..]) {
                    paired.insert(new.clone());
                    gone.insert(old.clone(), Some(new.clone()));
                }
            }
            went.retain(|it| !gone.contains_key(it));
            added.retain(|it| !paired.contains(it));
        }
        gone.extend(went.into_iter().map(|path| (path, None)));
        Self {
            old,
            new,
            gone,
            added,
        }
    }

    fn apply(&self, twin: &mut List) {
        let held_old_list = match self.old.has_levels() && twin.has_levels() {
            true => HashSet::from_iter(self.old.paths()).is_subset(&twin.paths().collect()),
            false => {
                let own = twin.keywords();
                self.old
                    .paths()
                    .filter_map(|it| it.last())
                    .all(|it| own.contains(it))
            }
        } && self.old.paths().next().is_some();

        let added = match (self.old.has_levels(), twin.has_levels()) {
            (true, true) => {
                twin.map(|path| {
                    self.gone
                        .get(path)
                        .cloned()
                        .unwrap_or_else(|| Some(path.clone()))
                });
                self.added.clone()
            }
            (true, false) => {
                self.rename_levels_in(twin);
                let leaves = self.added.iter().filter_map(|path| path.last());
                leaves.map(|leaf| vec![leaf.clone()]).collect()
            }
            (false, _) => {
                let shape = twin.shape;
                twin.map(|path| self.with_keywords_changed(path, shape));
                self.added.clone()
            }
        };
        if held_old_list {
            let leaves: HashSet<_> = twin.keywords().into_iter().cloned().collect();
            let paths: HashSet<_> = twin.paths().cloned().collect();
            let is_new = |path: &Path| match &path[..] {
                [keyword] => !leaves.contains(keyword),
                _ => !paths.contains(path),
            };
            twin.entries
                .extend(added.into_iter().filter(is_new).map(Entry::new));
        }
    }

    /// A path after a change to flat keywords. It goes with its last level, and loses any other.
    fn with_keywords_changed(&self, path: &Path, shape: Shape) -> Option<Path> {
        let fate = |keyword: String| self.gone.get(&vec![keyword]);
        // Windows puts a whole path in dc:subject.
        if let Shape::Levels(between) = shape
            && let Some(fate) = fate(path.join(&between.to_string())).filter(|_| path.len() > 1)
        {
            return Some(fate.as_ref()?.concat().split(between).map(key).collect());
        }
        if let Some(None) = path.last().and_then(|leaf| fate(leaf.clone())) {
            return None;
        }
        let levels = path.iter().filter_map(|level| match fate(level.clone()) {
            Some(fate) => fate.as_ref().map(|new| new.concat()),
            None => Some(level.clone()),
        });
        Some(levels.collect())
    }

    /// Renames the flat keywords whose level was renamed in its last path. A keyword outlives a
    /// path that is only removed, since programs show flat keywords too.
    fn rename_levels_in(&self, twin: &mut List) {
        let remaining = self.new.keywords();
        let pairs = self
            .gone
            .iter()
            .filter_map(|(old, new)| Some((old, new.as_ref()?)));
        let mut renamed: Vec<_> = pairs
            .filter(|(old, new)| old.len() == new.len())
            .flat_map(|(old, new)| old.iter().zip(new))
            .filter(|(old, _)| !remaining.contains(old))
            .collect();
        renamed.sort_unstable();
        let renamed: HashMap<_, _> = renamed.into_iter().collect();
        twin.map(|path| {
            Some(
                path.iter()
                    .map(|it| renamed.get(it).copied().unwrap_or(it).clone())
                    .collect(),
            )
        });
    }
}
