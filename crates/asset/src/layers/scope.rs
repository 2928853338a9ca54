//! What a property describes, by the table in `data/editing/scopes.tsv`.

use std::sync::LazyLock;

use xmpgraph_xmp::Name;

/// What a property describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The picture, film or text.
    Content,
    /// The camera's settings.
    Capture,
    /// The last save.
    Save,
    /// The bytes of one file.
    Container,
}

/// Each row's scope, namespace and pattern of names.
static ROWS: LazyLock<Vec<(Scope, &str, &str)>> = LazyLock::new(|| {
    let row = |line: &'static str| {
        let mut cells = line.split('\t');
        let scope = match cells.next()? {
            "content" => Scope::Content,
            "capture" => Scope::Capture,
            "save" => Scope::Save,
            "container" => Scope::Container,
            _ => return None,
        };
        Some((scope, cells.next()?, cells.next()?))
    };
    TABLE.lines().filter_map(row).collect()
});

const TABLE: &str = include_str!("../../editing/scopes.tsv");

impl Scope {
    pub(crate) fn of(name: &Name) -> Self {
        let matches = |pattern: &str| match pattern.strip_suffix('*') {
            Some(start) => name.local().starts_with(start),
            None => name.local() == pattern,
        };
        let mut rows = ROWS.iter();
        let row = rows.find(|row| row.1 == name.namespace() && matches(row.2));
        row.map_or(Self::Content, |row| row.0)
    }
}

#[cfg(test)]
mod tests {
    use xmpgraph_xmp::ns;

    use super::*;

    #[test]
    fn every_row_of_the_table_is_read() {
        let rows = TABLE.lines().filter(|line| !line.starts_with('#'));
        assert_eq!(ROWS.len(), rows.count());
    }

    #[test]
    fn the_first_row_for_a_name_counts() {
        let scope = |local: &str| Scope::of(&Name::new(ns::EXIF, local));
        assert_eq!(scope("GPSLatitude"), Scope::Content);
        assert_eq!(scope("FNumber"), Scope::Capture);
        assert_eq!(scope("NativeDigest"), Scope::Container);
    }
}
