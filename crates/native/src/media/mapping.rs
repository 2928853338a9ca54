//! The tables that map named texts to properties.

use xmpgraph_xmp::schema::{Form, Property, Registry, ValueType};
use xmpgraph_xmp::{ArrayKind, Node};

use super::{position, values};
use crate::table::{self, Target};
use crate::{Native, Origin, text};

/// One named text of a block, such as the ID3 frame `TIT2` with a title.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) key: String,
    pub(crate) text: String,
    /// The text's language, if the block tells it.
    pub(crate) language: Option<String>,
}

impl Entry {
    /// An entry whose key is in Latin-1, as QuickTime's `©nam` is.
    pub(crate) fn new(key: &[u8], text: impl Into<String>) -> Self {
        Self {
            key: key.iter().copied().map(char::from).collect(),
            text: text.into(),
            language: None,
        }
    }
}

/// A table whose rows are a property, the keys that give it, and perhaps a rule for reading them.
///
/// The first key that has a usable value wins, and a value that the property's type does not allow
/// is left out. `data/native/README.md` lists the rules.
pub(crate) struct Mapping {
    pub(crate) rows: Vec<Row>,
}

pub(crate) struct Row {
    pub(crate) target: Target,
    /// The keys, strongest first. Their letter case does not count.
    pub(crate) keys: Vec<&'static str>,
    rule: &'static str,
    declaration: Option<&'static Property>,
}

impl Mapping {
    pub(crate) fn new(table: &'static str) -> Self {
        let rows = table::rows(table).filter_map(|cells| {
            let target = Target::named(cells.first()?)?;
            Some(Row {
                keys: cells.get(1)?.split('|').collect(),
                rule: cells.get(2).copied().unwrap_or_default(),
                declaration: Registry::standard().property(&target.name),
                target,
            })
        });
        Self {
            rows: rows.collect(),
        }
    }

    /// Adds the properties that the entries give.
    pub(crate) fn apply(&self, entries: &[Entry], origin: Origin, native: &mut Native) {
        for row in &self.rows {
            for key in &row.keys {
                let mut found = entries.iter().filter(|it| it.key.eq_ignore_ascii_case(key));
                if row.rule == "position" {
                    found.for_each(|entry| position::add(&entry.text, origin, native));
                } else if let Some(node) = row.node(&mut found) {
                    native.add(origin, &row.target.name, node);
                    break;
                }
            }
        }
    }
}

impl Row {
    pub(crate) fn is_date(&self) -> bool {
        self.declaration
            .is_some_and(|it| it.value_type == ValueType::Date)
    }

    /// The value that the entries of one key make.
    fn node<'a>(&self, entries: impl Iterator<Item = &'a Entry>) -> Option<Node> {
        if self.target.form == Form::LangAlt {
            return alternatives(entries);
        }
        let separators: &[char] = match self.rule {
            "names" => &[';'],
            "keywords" => &[';', ','],
            _ => &[],
        };
        let mut seen = std::collections::HashSet::new();
        let texts = entries
            .flat_map(|entry| {
                // Where semicolons part the keywords, a comma belongs to its keyword.
                let separator = separators.iter().find(|it| entry.text.contains(**it));
                entry.text.split(move |c| Some(&c) == separator)
            })
            .filter_map(|text| self.read(&text::clean(text)?))
            .filter(|text| seen.insert(text.clone()));
        self.target.node(texts)
    }

    /// A text in the standard spelling of the property's type, if it has one.
    fn read(&self, text: &str) -> Option<String> {
        let text = match (self.rule, self.declaration.map(|it| &it.value_type)) {
            ("genre", _) => values::genre(text)?,
            ("moment", _) => values::date(text)
                .filter(|date| date.time().is_some())?
                .to_string(),
            (_, Some(ValueType::Date)) => values::date(text)?.to_string(),
            // A track's number may be followed by the count of tracks.
            (_, Some(ValueType::Integer)) => {
                let number: u32 = text.split('/').next()?.trim().parse().ok()?;
                (number > 0).then(|| number.to_string())?
            }
            _ => text.to_owned(),
        };
        let Some(declaration) = self.declaration else {
            return Some(text);
        };
        let reading = declaration.read(&text);
        let clean = reading.clean(&text)?;
        declaration.allows(clean).then(|| clean.to_owned())
    }
}

/// A default text, and where there are several languages, one text for each.
fn alternatives<'a>(entries: impl Iterator<Item = &'a Entry>) -> Option<Node> {
    const MOST_LANGUAGES: usize = 256;
    let mut texts: Vec<(Option<&str>, String)> = Vec::new();
    for entry in entries.take(MOST_LANGUAGES) {
        let language = entry.language.as_deref();
        if texts.iter().all(|(other, _)| *other != language) {
            texts.extend(text::clean(&entry.text).map(|text| (language, text)));
        }
    }
    let rank = |language: Option<&str>| (language.is_some(), language != Some("en"));
    let (_, default) = texts.iter().min_by_key(|(language, _)| rank(*language))?;
    let mut items = vec![Node::simple(default).with_lang("x-default")];
    if texts.iter().any(|(_, text)| text != default) {
        let translations = texts.iter();
        items.extend(
            translations.filter_map(|(it, text)| Some(Node::simple(text).with_lang((*it)?))),
        );
    }
    Some(Node::array(ArrayKind::Alt, items))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_names_a_declared_property_and_a_known_rule() {
        for table in [
            include_str!("../../tables/bext.tsv"),
            include_str!("../../tables/id3.tsv"),
            include_str!("../../tables/pdf-info.tsv"),
            include_str!("../../tables/png-text.tsv"),
            include_str!("../../tables/quicktime.tsv"),
            include_str!("../../tables/riff-info.tsv"),
        ] {
            let mapping = Mapping::new(table);
            assert_eq!(mapping.rows.len(), table::rows(table).count());
            for row in mapping.rows {
                assert!(row.declaration.is_some(), "{:?}", row.target.name);
                let rules = ["", "names", "keywords", "genre", "moment", "position"];
                assert!(rules.contains(&row.rule), "{}", row.rule);
            }
        }
    }
}
