//! The queries that are built in.

use include_dir::{Dir, include_dir};
use xmpgraph_asset::error::{Error, Result};

use super::Query;

/// The saved queries, and the crosswalks among them.
pub static QUERIES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/queries");

/// The name and text of each `.rq` file in a folder of [`QUERIES`].
pub fn query_files(
    folder: &'static Dir<'static>,
) -> impl Iterator<Item = (&'static str, &'static str)> {
    folder.files().filter_map(|file| {
        let name = file.path().file_name()?.to_str()?.strip_suffix(".rq")?;
        Some((name, file.contents_utf8()?))
    })
}

/// A query that is built in.
///
/// Each is a file in `queries/`, whose comments give its description and its parameters.
///
/// ```
/// use xmpgraph_sparql::SavedQuery;
///
/// let saved = SavedQuery::find("by-keyword")?;
/// assert_eq!(saved.query().parameters()[0].name, "keyword");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SavedQuery {
    name: &'static str,
    text: &'static str,
}

impl SavedQuery {
    /// All of them, by name.
    pub fn all() -> impl Iterator<Item = Self> {
        let mut all: Vec<_> = query_files(&QUERIES)
            .map(|(name, text)| Self { name, text })
            .collect();
        all.sort_by_key(|saved| saved.name);
        all.into_iter()
    }

    /// The one with this name.
    pub fn find(name: &str) -> Result<Self> {
        Self::all().find(|saved| saved.name == name).ok_or_else(|| {
            let names: Vec<_> = Self::all().map(Self::name).collect();
            Error::refused(format!(
                "{name:?} is not a saved query; use one of {}",
                names.join(", ")
            ))
        })
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it finds: its first line.
    pub fn description(self) -> &'static str {
        self.text
            .lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches("# ")
    }

    /// The query, ready for its parameters.
    pub fn query(self) -> Query {
        Query::new(self.text).source(self.name)
    }
}
