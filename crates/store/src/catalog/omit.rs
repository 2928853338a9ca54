//! A catalog that shows another without its private values.

use std::sync::Arc;

use oxigraph::model::{NamedNode, Triple};
use xmpgraph_asset::error::{At, Error, Result};
use xmpgraph_convert::Omission;

use super::Catalog;
use super::derived::Indexes;

/// The catalog that another one shows.
pub(super) struct Source {
    pub catalog: Arc<Catalog>,
    /// Holds the graph of the other, if this one is on disk.
    _temporary: Option<tempfile::TempDir>,
}

impl Catalog {
    /// This catalog without some values, for reading only. It follows this one's changes.
    ///
    /// No asset, triple, search or count of it has the values, since it has a graph and a search
    /// index of its own that never held them. It builds each on first use, which for the graph
    /// takes about as long as a first [`index`](Self::index), and as much room in the temporary folder.
    ///
    /// ```
    /// use std::sync::Arc;
    /// use xmpgraph_store::{Catalog, Omission};
    ///
    /// let catalog = Arc::new(Catalog::in_memory()?);
    /// let omission = catalog.with_registry(|it| Omission::parse(["location"], it))?;
    /// assert!(catalog.omitting(&omission)?.revert(&[], &[], &()).is_err());
    /// # Ok::<(), xmpgraph_store::Error>(())
    /// ```
    pub fn omitting(self: &Arc<Self>, omission: &Omission) -> Result<Arc<Self>> {
        if omission.is_empty() {
            return Ok(self.clone());
        }
        let temporary = self.disk.as_ref().map(|_| tempfile::tempdir()).transpose();
        let temporary = temporary.at(&std::env::temp_dir())?;
        let graph = temporary.as_ref().map(|it| it.path().join("graph"));
        let indexes = Indexes::empty(graph, &self.ledger.snapshot()?.settings()?)?;
        let mut shown = Self::new(self.ledger.omitting(omission), indexes, None);
        shown.source = Some(Source {
            catalog: self.clone(),
            _temporary: temporary,
        });
        Ok(Arc::new(shown))
    }

    /// The catalog with nothing omitted.
    pub(crate) fn whole(&self) -> &Self {
        self.source.as_ref().map_or(self, |it| it.catalog.whole())
    }

    /// Refuses work that needs whole records, if values are omitted.
    pub(crate) fn check_whole(&self) -> Result<()> {
        match self.source {
            Some(_) => Err(Error::refused(
                "a catalog that omits values is only for queries and exports",
            )),
            None => Ok(()),
        }
    }

    /// In a catalog that shows another, runs `catch_up` if an index at `cursor` is behind.
    pub(super) fn follow_source(
        &self,
        cursor: impl Fn(&Indexes) -> Option<u64>,
        catch_up: impl FnOnce(&Indexes, &xmpgraph_storage::ledger::Snapshot) -> Result<()>,
    ) -> Result<()> {
        if self.source.is_none()
            || cursor(&self.indexes()) == Some(self.ledger.snapshot()?.sequence()?)
        {
            return Ok(());
        }
        let _lock = self.writing.lock();
        catch_up(&self.indexes(), &self.ledger.snapshot()?)
    }

    /// The triples of a loaded graph. It needs no graph of a catalog that shows another.
    pub(crate) fn loaded_triples(
        &self,
        name: &NamedNode,
    ) -> Result<impl Iterator<Item = Result<Triple>>> {
        let quads = self.whole().indexes().graph.quads_in(name);
        let is_omitted = |it: &Triple| self.ledger.omits_predicate(it.predicate.as_str());
        let triples = self
            .whole()
            .noting_damage(quads)?
            .map(|quad| quad.map(Triple::from));
        Ok(triples.filter(move |it| !it.as_ref().is_ok_and(is_omitted)))
    }
}
