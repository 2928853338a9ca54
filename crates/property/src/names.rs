//! The table of everyday names, `data/names.tsv`.

use std::sync::LazyLock;

const TABLE: &str = include_str!("../names.tsv");

/// One row of the table.
#[derive(Debug)]
pub(crate) struct Everyday {
    pub(crate) name: &'static str,
    /// Paths, best first.
    pub(crate) homes: Vec<&'static str>,
    /// The derived term that filters read, such as `xg:keyword`.
    pub(crate) term: Option<&'static str>,
    other_names: &'static str,
}

pub(crate) static ROWS: LazyLock<Vec<Everyday>> = LazyLock::new(|| {
    let rows = rows(TABLE).map(|[name, homes, term, other_names]| Everyday {
        name,
        homes: homes.split_whitespace().collect(),
        term: Some(term).filter(|term| !term.is_empty()),
        other_names,
    });
    rows.collect()
});

/// The rows of a table with tabs between its cells. Missing cells are empty.
pub(crate) fn rows<const N: usize>(table: &str) -> impl Iterator<Item = [&str; N]> {
    let lines = table.lines();
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| {
        let mut cells = line.split('\t');
        std::array::from_fn(|_| cells.next().unwrap_or_default())
    })
}

impl Everyday {
    pub(crate) fn find(name: &str) -> Option<&'static Self> {
        (ROWS.iter()).find(|row| row.names().any(|known| is_same_name(known, name)))
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        let others = self.other_names.split('|').filter(|it| !it.is_empty());
        std::iter::once(self.name).chain(others)
    }
}

/// Whether two names have the same letters and digits, in any case.
pub(crate) fn is_same_name(one: &str, other: &str) -> bool {
    letters(one).eq(letters(other))
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    let letters = name.chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase)
}

#[cfg(test)]
mod tests {
    use xmpgraph_xmp::schema::Registry;

    use super::*;
    use crate::Property;

    #[test]
    fn each_name_leads_to_its_own_row_and_to_registered_homes() {
        for row in ROWS.iter() {
            for name in row.names() {
                let property = Property::parse(name, Registry::standard()).unwrap();
                assert_eq!(property.to_string(), row.name, "{name}");
                assert!(property.homes.iter().all(|it| it.end.declared.is_some()));
            }
        }
    }
}
