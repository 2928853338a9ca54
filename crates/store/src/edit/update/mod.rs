//! SPARQL Update.
//!
//! The operations run in a transaction that is never committed. It serves to work out each
//! touched asset's new packet and the steps for the loaded graphs, which are then committed as any
//! other change is: to the ledger first.

mod draft;
mod failed;
mod operation;
mod pattern;
mod scratch;

use oxigraph::model::NamedNode;
use oxigraph::sparql::CancellationToken;
use spargebra::GraphUpdateOperation;
use spargebra::algebra::QueryDataset;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::Observer;
use xmpgraph_sparql::syntax::{parse_update, with_stack};

use self::operation::Run;
use crate::catalog::Catalog;

/// A SPARQL 1.1 update. It has the same prefixes as a [`Query`](crate::Query).
///
/// It is parsed and run by [`Catalog::update`]: all of its operations take effect, or none.
///
/// ```
/// use xmpgraph_store::{Catalog, Error, RefusalKind, Update};
///
/// let update = Update::new("INSERT DATA { <urn:example:none> xmp:Rating 3 }").detailed_errors(true);
/// let Err(Error::Refusal(refusal)) = Catalog::in_memory()?.update(&update, &()) else {
///     panic!("only assets can be edited");
/// };
/// assert_eq!(refusal.kind, RefusalKind::NotAnAsset);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Update {
    text: String,
    source: String,
    dataset: Option<QueryDataset>,
    cancellation: CancellationToken,
    detailed_errors: bool,
}

/// What an update changed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct UpdateSummary {
    /// The assets whose packets changed.
    pub assets: u64,
    /// The loaded graphs that changed.
    pub graphs: u64,
}

impl Update {
    /// Takes an update's text. It is parsed when it is run.
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            source: "update".to_owned(),
            dataset: None,
            cancellation: CancellationToken::new(),
            detailed_errors: false,
        }
    }

    /// Sets what syntax errors call the update, such as the name of its file.
    #[must_use]
    pub fn source(mut self, name: impl ToString) -> Self {
        self.source = name.to_string();
        self
    }

    /// Sets the default and named graphs of every WHERE. The update may then have no USING or WITH.
    #[must_use]
    pub fn using(mut self, default: Vec<NamedNode>, named: Vec<NamedNode>) -> Self {
        self.dataset = Some(QueryDataset {
            default,
            named: Some(named),
        });
        self
    }

    /// Lets another thread stop the update, which then changes nothing.
    #[must_use]
    pub fn cancellation(mut self, token: CancellationToken) -> Self {
        self.cancellation = token;
        self
    }

    /// Gives a refused edit as [`Error::Refusal`], with its kind, asset and property.
    #[must_use]
    pub fn detailed_errors(mut self, detailed: bool) -> Self {
        self.detailed_errors = detailed;
        self
    }

    /// Gives each WHERE the dataset from outside the text (SPARQL 1.1 Protocol 2.2.3).
    fn impose_dataset(&self, operations: &mut [GraphUpdateOperation]) -> Result<()> {
        for operation in operations {
            if let GraphUpdateOperation::DeleteInsert { using, .. } = operation
                && let Some(dataset) = &self.dataset
                && using.replace(dataset.clone()).is_some()
            {
                return Err(Error::refused(
                    "the update has USING or WITH, and the request names graphs too; drop one",
                ));
            }
        }
        Ok(())
    }
}

impl Catalog {
    /// Runs an update, wholly or not at all, and touches no file.
    ///
    /// Each asset that it changes gets a pending edit, for [`write`](Self::write). If any would not
    /// be conforming XMP, the update is [refused](Error::Refused).
    ///
    /// ```
    /// use xmpgraph_store::{Catalog, IndexOptions, Update, WriteOptions};
    ///
    /// let folder = tempfile::tempdir()?;
    /// std::fs::write(folder.path().join("weir.jpg"), b"\xFF\xD8\xFF\xD9")?;
    /// let catalog = Catalog::in_memory()?;
    /// catalog.index(&[folder.path().into()], &IndexOptions::default(), &())?;
    ///
    /// let update = Update::new("INSERT { ?a dc:subject 'river' } WHERE { ?a a xg:Asset }");
    /// assert_eq!(catalog.update(&update, &())?.assets, 1);
    /// catalog.write(&WriteOptions::default(), &())?;
    /// assert!(folder.path().join("weir.jpg.xmp").exists());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn update(&self, update: &Update, observer: &dyn Observer) -> Result<UpdateSummary> {
        self.noting_damage(self.run_update(update, observer))
            .map_err(|error| error.detailed_if(update.detailed_errors))
    }

    fn run_update(&self, update: &Update, observer: &dyn Observer) -> Result<UpdateSummary> {
        let _lock = self.write_lock()?;
        self.ledger.check_writable()?;
        let (mapping, store) = (self.mapping(), self.graph()?);
        let Update { text, source, .. } = update;
        let (edits, steps, summary) = with_stack(text, || {
            let mut parsed = parse_update(text, source, &mapping.registry)?;
            update.impose_dataset(&mut parsed.operations)?;
            let snapshot = self.ledger.snapshot()?;
            let mut run = Run::new(
                self,
                &store,
                snapshot,
                &mapping,
                &update.cancellation,
                observer,
            )?;
            run.all(parsed)?;
            run.finish()
        })?;
        self.amend(edits, &steps)?;
        Ok(summary)
    }
}
