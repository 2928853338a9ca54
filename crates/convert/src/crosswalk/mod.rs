//! CONSTRUCT queries that put one resource's metadata in another vocabulary.

mod plan;

use std::collections::btree_map::{BTreeMap, Entry};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use xmpgraph_asset::Observer;
use xmpgraph_asset::error::{At, Error, Result};
use xmpgraph_sparql::Query;
use xmpgraph_sparql::lint::Lint;
use xmpgraph_sparql::saved::{QUERIES, query_files};
use xmpgraph_xmp::schema::Registry;

pub(crate) use self::plan::Plan;

/// A CONSTRUCT query that is run on the flat view of one asset at a time.
///
/// Set it as an [`Output`](crate::Output)'s crosswalk. It sees no other asset, and its triples come in
/// the same order on every run.
///
/// ```
/// use xmpgraph_convert::{Crosswalk, Format, Output};
///
/// let mut output = Output::from("turtle".parse::<Format>()?);
/// output.crosswalk = Some(Crosswalk::find("schema".as_ref())?);
/// assert!(Crosswalk::built_in().any(|it| it.name() == "schema"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Crosswalk {
    name: String,
    text: String,
}

impl Crosswalk {
    /// The crosswalks that are built in.
    pub fn built_in() -> impl Iterator<Item = Self> {
        let files = QUERIES
            .get_dir("crosswalks")
            .into_iter()
            .flat_map(query_files);
        files.map(|(name, text)| Self {
            name: name.to_owned(),
            text: text.to_owned(),
        })
    }

    /// The built-in crosswalk with this name, or else the one in the file at this path.
    pub fn find(name: &Path) -> Result<Self> {
        if let Some(crosswalk) = Self::built_in().find(|it| name.as_os_str() == &*it.name) {
            return Ok(crosswalk);
        }
        if !name.exists() {
            let names: Vec<_> = Self::built_in().map(|it| it.name).collect();
            let (name, names) = (name.display(), names.join(", "));
            return Err(Error::refused(format!(
                "{name}: no such crosswalk; give a file, or one of {names}"
            )));
        }
        let (bytes, name) = (std::fs::read(name).at(name)?, name.display().to_string());
        let text = xmpgraph_sparql::syntax::decode_sparql(&bytes, &name)?;
        Ok(Self { name, text })
    }

    /// Its name, or the path of its file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its SPARQL.
    pub fn text(&self) -> &str {
        &self.text
    }

    fn parse(&self, registry: &Registry) -> Result<spargebra::Query> {
        Ok(Query::new(&self.text)
            .source(&self.name)
            .parse(registry)?
            .query)
    }

    /// Warns of likely mistakes in a user's crosswalk. One that cannot be parsed fails elsewhere.
    pub(crate) fn lint(&self, registry: &Registry, observer: &dyn Observer) {
        if self.built_in_name().is_none()
            && let Ok(mut query) = self.parse(registry)
        {
            Lint::of_query(&mut query, registry).report_without_data(observer);
        }
    }

    /// Its name, if it is a built-in one or an exact copy.
    pub(crate) fn built_in_name(&self) -> Option<String> {
        Self::built_in()
            .find(|it| it.text == self.text)
            .map(|it| it.name)
    }

    /// The plan of a built-in crosswalk is made once for the whole process.
    pub(crate) fn plan(&self, registry: &Registry) -> Result<Arc<Plan>> {
        static BUILT_IN: Mutex<BTreeMap<String, Arc<Plan>>> = Mutex::new(BTreeMap::new());
        let make = || {
            let problem = || format!("{}: a crosswalk must be a CONSTRUCT query", self.name);
            let plan = Plan::new(self.parse(registry)?).ok_or_else(|| Error::refused(problem()));
            plan.map(Arc::new)
        };
        let Some(name) = self.built_in_name() else {
            return make();
        };
        let mut plans = BUILT_IN.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(match plans.entry(name) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => place.insert(make()?).clone(),
        })
    }
}
