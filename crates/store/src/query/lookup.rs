//! What a catalog tells the writer of results about its assets.

use std::path::PathBuf;

use oxigraph::model::{BlankNode, NamedNode, Triple};
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location;
use xmpgraph_convert::answer::Lookup;
use xmpgraph_storage::graph;

use crate::catalog::Catalog;

impl Lookup for Catalog {
    fn is_asset(&self, iri: &NamedNode) -> Result<bool> {
        self.ledger.snapshot()?.holds(iri.as_str())
    }

    fn asset(&self, iri: &NamedNode) -> Result<Option<Asset>> {
        self.asset(iri.as_str())
    }

    fn path(&self, iri: &NamedNode) -> Result<Option<PathBuf>> {
        let snapshot = self.ledger.snapshot()?;
        match location::file_path(iri.as_str()) {
            Some(path) if snapshot.knows_file(&path)? => Ok(Some(path)),
            _ => Ok(snapshot.record(iri.as_str())?.map(|record| record.path())),
        }
    }

    fn files(&self) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        self.ledger
            .snapshot()?
            .files_under("/".as_ref(), |path, known| {
                let path = location::path(path);
                let is_media = path
                    .file_name()
                    .is_some_and(xmpgraph_files::has_media_extension);
                if !is_media && known.is_asset() {
                    files.push(path);
                }
            })?;
        Ok(files)
    }

    fn structure(&self, node: &BlankNode) -> Result<Vec<Triple>> {
        let quads = graph::described(&self.graph()?, node.clone().into())?;
        Ok(quads.into_iter().map(Triple::from).collect())
    }
}
