//! The table of homes: the properties and fields where programs keep each fact.

use std::sync::LazyLock;

use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Fields, Name, Node};

const TABLE: &str = include_str!("../../homes.tsv");

/// A fact that has several homes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    /// A keyword, or a path of them.
    Keyword,
    /// The name of a person who is shown.
    Person,
    /// The name of a place, of any size.
    Place,
    /// A drone's own latitude.
    Latitude,
    /// A drone's own longitude.
    Longitude,
}

/// How the text in a home is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// One value.
    Whole,
    /// Several values, with [separators](super::split_list) between them.
    List,
    /// A keyword path, with this character between its levels.
    Levels(char),
}

/// One row of `data/homes.tsv`.
#[derive(Debug)]
pub struct Home {
    /// What is kept here.
    pub fact: Fact,
    /// The top-level property.
    pub property: Name,
    /// How its texts are read.
    pub shape: Shape,
    /// The fields that lead from the property to the texts.
    pub fields: Vec<Name>,
    /// A field beside the last one, and the only value that it may have.
    condition: Option<(Name, &'static str)>,
}

static HOMES: LazyLock<Vec<Home>> = LazyLock::new(|| rows().filter_map(Home::parse).collect());

fn rows() -> impl Iterator<Item = &'static str> {
    (TABLE.lines()).filter(|row| !row.is_empty() && !row.starts_with('#'))
}

impl Fact {
    /// Its homes, best first.
    pub fn homes(self) -> impl Iterator<Item = &'static Home> {
        HOMES.iter().filter(move |home| home.fact == self)
    }
}

impl Home {
    fn parse(row: &'static str) -> Option<Self> {
        let name = |text| Registry::standard().expand(text);
        let mut cells = row.split('\t');
        let fact = match cells.next()? {
            "keyword" => Fact::Keyword,
            "person" => Fact::Person,
            "place" => Fact::Place,
            "latitude" => Fact::Latitude,
            "longitude" => Fact::Longitude,
            _ => return None,
        };
        let mut path = cells.next()?.split('/').map(name);
        let reading = cells.next().unwrap_or_default();
        let (shape, condition) = match reading.split_once(' ').unwrap_or((reading, "")) {
            ("", _) => (Shape::Whole, None),
            ("list", _) => (Shape::List, None),
            ("levels", separator) => (Shape::Levels(separator.parse().ok()?), None),
            ("if", condition) => {
                let (field, value) = condition.split_once('=')?;
                (Shape::Whole, Some((name(field)?, value)))
            }
            _ => return None,
        };
        Some(Self {
            fact,
            property: path.next()??,
            shape,
            fields: path.collect::<Option<_>>()?,
            condition,
        })
    }

    /// Visits each text that a packet's properties have in this home, as it is written.
    pub(super) fn visit<'p>(&self, properties: &'p Fields, visit: &mut impl FnMut(&'p str)) {
        self.descend(properties, &self.property, &self.fields, visit);
    }

    fn descend<'p>(
        &self,
        fields: &'p Fields,
        name: &Name,
        rest: &[Name],
        visit: &mut impl FnMut(&'p str),
    ) {
        let Some(node) = fields.named(name) else {
            return;
        };
        let items = node.items().iter();
        match rest.split_first() {
            Some((next, rest)) => items
                .filter_map(Node::fields)
                .for_each(|fields| self.descend(fields, next, rest, visit)),
            None if self.counts_among(fields) => items.filter_map(Node::text).for_each(visit),
            None => {}
        }
    }

    fn counts_among(&self, siblings: &Fields) -> bool {
        self.condition.as_ref().is_none_or(|(field, wanted)| {
            let value = siblings.named(field).and_then(Node::text).map(str::trim);
            value.is_none_or(|value| value.is_empty() || value.eq_ignore_ascii_case(wanted))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_of_the_table_is_understood() {
        let faulty: Vec<_> = rows().filter(|row| Home::parse(row).is_none()).collect();
        assert_eq!(faulty, [""; 0]);
    }
}
