//! Renaming or removing a keyword in every list and hierarchy that has it.

use xmpgraph_rdf::facts::{self, Fact, Shape, split_list};
use xmpgraph_rdf::text::fold;
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{ArrayKind, Fields, Name, Node, Packet, Value};

use crate::homes::rewrite;

/// The levels of a keyword path, or the one level of a keyword.
pub(crate) fn levels(path: &str, separator: char) -> Vec<&str> {
    let levels = path.split(separator).map(str::trim);
    levels.filter(|level| !level.is_empty()).collect()
}

/// Gives the keyword `old` the name `new`, or takes it out if `new` is empty. Either may be a
/// path, such as `Places|Peru`: an old one picks that branch alone, and a new one moves it there.
pub(crate) fn replace(packet: &mut Packet, old: &str, new: &str) {
    let rename = Rename {
        old: levels(old, '|').into_iter().map(fold).collect(),
        new: levels(new, '|'),
    };
    let paths = facts::keyword_paths(packet);
    let is_in_path = (paths.iter()).any(|it| rename.find(&levels(it, '|')).is_some());
    let keywords = facts::keywords(packet);
    // Some programs put whole paths among the plain keywords.
    let is_plain = (keywords.iter()).any(|it| rename.find(&levels(it, '|')).is_some());
    if !is_in_path && !is_plain {
        return;
    }
    let (registry, properties) = (Registry::standard(), &mut packet.properties);
    let weighted = registry.expand("lr:weightedFlatSubject");
    let homes = Fact::Keyword.homes().map(|it| (&it.property, it.shape));
    for (name, shape) in homes.chain(weighted.iter().map(|it| (it, Shape::Whole))) {
        rename.home(properties, name, shape, &keywords);
    }
    if let Some(name) = registry.expand("mwg-kw:Keywords")
        && let Some(tree) = properties.get_mut(name.namespace(), name.local())
    {
        rename.tree(tree);
    }
    if !is_in_path && rename.new.len() > 1 {
        add_path(properties, &rename.new);
    }
}

/// Adds a path to Lightroom's hierarchy, which most programs read, unless it is there.
pub(crate) fn add_path(properties: &mut Fields, levels: &[&str]) {
    let Some(name) = Registry::standard().expand("lr:hierarchicalSubject") else {
        return;
    };
    let (old, new) = (
        properties.named(&name).map_or(&[][..], Node::items),
        levels.join("|"),
    );
    if !old
        .iter()
        .filter_map(Node::text)
        .any(|it| fold(it) == fold(&new))
    {
        let paths = Node::array(
            ArrayKind::Bag,
            old.iter().cloned().chain([Node::simple(new)]),
        );
        properties.insert(name, paths);
    }
}

struct Rename<'a> {
    /// The old levels, folded.
    old: Vec<String>,
    new: Vec<&'a str>,
}

impl Rename<'_> {
    /// Where the old levels start among those of a path.
    fn find(&self, levels: &[&str]) -> Option<usize> {
        let mut windows = levels.windows(self.old.len().max(1));
        windows.position(|it| it.iter().map(|it| fold(it)).eq(self.old.iter().cloned()))
    }

    /// The new form of a path, if it changes. It is empty if the path goes.
    fn path(&self, text: &str, separator: char) -> Option<String> {
        let mut levels = levels(text, separator);
        let start = self.find(&levels)?;
        let end = start + self.old.len();
        match self.new.len() {
            0 if end == levels.len() => levels.clear(),
            0 | 1 => _ = levels.splice(end - 1..end, self.new.clone()),
            _ => _ = levels.splice(..end, self.new.clone()),
        }
        // A parent and its child may have become one keyword.
        levels.dedup();
        Some(levels.join(separator.encode_utf8(&mut [0; 4])))
    }

    /// The new form of a plain keyword, if it changes. It is empty if the keyword goes.
    fn word(&self, text: &str) -> Option<String> {
        match self.old.last() == Some(&fold(text.trim())) {
            true => Some(self.new.last().copied().unwrap_or_default().to_owned()),
            false => text.contains('|').then(|| self.path(text, '|'))?,
        }
    }

    fn home(&self, properties: &mut Fields, name: &Name, shape: Shape, known: &[String]) {
        let mut renamed = Vec::new();
        rewrite(properties, &[name], &mut |text| {
            let new = match shape {
                Shape::Whole => self.word(text),
                Shape::Levels(separator) => self.path(text, separator),
                Shape::List => self.list(text, known),
            };
            let Some(new) = new else { return true };
            renamed.push(new.clone());
            *text = new;
            !text.is_empty()
        });
        // A keyword that the asset had already is there once, in its new spelling.
        for new in renamed {
            let (folded, mut is_first) = (fold(&new), true);
            rewrite(properties, &[name], &mut |text| {
                fold(text.trim()) != folded || {
                    text.clone_from(&new);
                    std::mem::take(&mut is_first)
                }
            });
        }
    }

    /// The new form of several keywords in one text, if it changes.
    fn list(&self, text: &str, known: &[String]) -> Option<String> {
        let ranges = split_list(text, |piece| known.iter().any(|it| it == piece));
        let words = ranges.into_iter().map(|range| &text[range]);
        words.clone().find_map(|it| self.word(it))?;
        let mut seen = foldhash::HashSet::default();
        let words = words.map(|it| self.word(it).unwrap_or_else(|| it.to_owned()));
        let words: Vec<_> = (words.filter(|it| !it.is_empty() && seen.insert(fold(it)))).collect();
        let is_alone = words.len() == 1;
        let quoted = words.into_iter().map(|word| {
            match word.contains([',', ';']) || (is_alone && word.contains(' ')) {
                true => format!("\"{word}\""),
                false => word,
            }
        });
        Some(Vec::from_iter(quoted).join(if text.contains(';') { "; " } else { ", " }))
    }

    /// Renames in the Metadata Working Group's tree of keywords. A node that goes leaves its
    /// children to its parent.
    fn tree(&self, node: &mut Node) {
        match &mut node.value {
            Value::Struct(fields) => {
                for (name, field) in fields.iter_mut() {
                    match field.text().and_then(|text| self.word(text)) {
                        Some(new) if name.local() == "Keyword" => field.value = Value::Simple(new),
                        _ => self.tree(field),
                    }
                }
            }
            Value::Array(_, items) => {
                items.iter_mut().for_each(|item| self.tree(item));
                let field = |item: &Node, local: &str| {
                    let found = item
                        .fields()?
                        .iter()
                        .find(|(name, _)| name.local() == local);
                    found.map(|(_, node)| node.clone())
                };
                let kept = items.drain(..).flat_map(|item| {
                    match field(&item, "Keyword").is_some_and(|it| it.text() == Some("")) {
                        true => field(&item, "Children").map_or(vec![], |it| it.items().to_vec()),
                        false => vec![item],
                    }
                });
                *items = kept.collect();
            }
            Value::Simple(_) | Value::Uri(_) => {}
        }
    }
}
