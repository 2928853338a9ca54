//! The rows of `data/twins.tsv`.

use std::sync::LazyLock;

use xmpgraph_rdf::facts::{Fact, Shape};
use xmpgraph_xmp::Name;
use xmpgraph_xmp::schema::Registry;

pub(super) static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let homes = Fact::Keyword.homes();
    let mut table = Table {
        keywords: homes.map(|it| (it.property.clone(), it.shape)).collect(),
        ..Table::default()
    };
    let rows = include_str!("../../twins.tsv").lines();
    for row in rows.filter(|row| !row.is_empty() && !row.starts_with('#')) {
        let added = table.add(row);
        debug_assert!(added.is_some(), "a faulty row: {row}");
    }
    table
});

#[derive(Default)]
pub(super) struct Table {
    pub(super) groups: Vec<Group>,
    /// Every list of keywords, with `dc:subject` first.
    pub(super) keywords: Vec<(Name, Shape)>,
    /// The properties of a position. A local name may end in `*`.
    pub(super) position: Vec<Name>,
}

/// Properties that hold one value. The first is its proper home.
pub(super) struct Group {
    pub(super) kind: Kind,
    pub(super) names: Vec<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Same,
    Alias,
    Percent,
    Fraction,
}

impl Table {
    fn add(&mut self, row: &str) -> Option<()> {
        let name = |text| Registry::standard().expand(text);
        let mut cells = row.split('\t');
        let kind = match cells.next()? {
            "same" => Kind::Same,
            "alias" => Kind::Alias,
            "percent" => Kind::Percent,
            "fraction" => Kind::Fraction,
            "keywords" => {
                let (name, separator) = (name(cells.next()?)?, cells.next());
                let shape = separator.map_or(Ok(Shape::Whole), |it| it.parse().map(Shape::Levels));
                self.keywords.push((name, shape.ok()?));
                return Some(());
            }
            "position" => {
                self.position
                    .extend(cells.map(name).collect::<Option<Vec<_>>>()?);
                return Some(());
            }
            _ => return None,
        };
        let names = cells.map(name).collect::<Option<_>>()?;
        self.groups.push(Group { kind, names });
        Some(())
    }
}
