//! A view of the graph that has no local paths in it.
//!
//! Terms are changed as they leave the store, before the evaluator sees them, so no filter or
//! function can tell what they were.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use foldhash::HashMap;
use oxigraph::model::{BlankNode, GraphName, NamedNode, NamedOrBlankNode, Quad, Term, Triple};
use oxigraph::store::{QuadIter, StorageError, Store};
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::Result;
use xmpgraph_convert::answer::Lookup;
use xmpgraph_rdf::vocab::xg;
use xmpgraph_sparql::mask::{Mask, is_local};

use crate::catalog::Catalog;

impl MaskedGraph {
    /// `known` are IRIs of the catalog that the query already has under their digests.
    pub(super) fn new(
        mask: &Mask,
        catalog: &Catalog,
        known: Vec<NamedNode>,
    ) -> Result<MaskedGraph> {
        let graph = MaskedGraph {
            store: catalog.graph()?,
            renamer: Rc::new(Renamer {
                mask: mask.clone(),
                digests: RefCell::default(),
            }),
        };
        // A query may name a loaded graph before it has met it.
        for name in catalog.graphs()?.into_iter().chain(known) {
            graph.renamer.hide(name.into());
        }
        Ok(graph)
    }
}

pub(super) struct MaskedCatalog<'a> {
    pub mask: &'a Mask,
    pub catalog: &'a Catalog,
}

impl Lookup for MaskedCatalog<'_> {
    fn is_asset(&self, iri: &NamedNode) -> Result<bool> {
        let local = self.mask.reveal(iri.as_str());
        local.map_or(Ok(false), |iri| self.catalog.is_asset(&iri))
    }

    fn asset(&self, iri: &NamedNode) -> Result<Option<Asset>> {
        let Some(local) = self.mask.reveal(iri.as_str()) else {
            return Ok(None);
        };
        let asset = self.catalog.asset(local.as_str())?;
        Ok(asset.map(|asset| self.mask.asset(asset)))
    }

    fn path(&self, _: &NamedNode) -> Result<Option<PathBuf>> {
        Ok(None)
    }

    fn files(&self) -> Result<Vec<PathBuf>> {
        self.catalog.files()
    }

    fn structure(&self, node: &BlankNode) -> Result<Vec<Triple>> {
        let mut triples = self.catalog.structure(node)?;
        for triple in &mut triples {
            if let Term::NamedNode(iri) = &mut triple.object {
                *iri = self.mask.hide(iri.clone());
            }
        }
        Ok(triples)
    }
}

/// The mask, with a way back from the digests that one query has met.
struct Renamer {
    mask: Mask,
    digests: RefCell<HashMap<NamedNode, NamedNode>>,
}

impl Renamer {
    fn hide(&self, term: Term) -> Term {
        match term {
            Term::NamedNode(iri) if is_local(iri.as_str()) => {
                let shown = self.mask.hide(iri.clone());
                if shown.as_str().starts_with("urn:") {
                    self.digests.borrow_mut().insert(shown.clone(), iri);
                }
                shown.into()
            }
            other => other,
        }
    }

    /// A place in a pattern as the store knows it, unless nothing there can match.
    fn reveal<T: TryFrom<Term>>(&self, place: Option<&Term>) -> Option<Option<T>> {
        let term = match place {
            None => return Some(None),
            Some(Term::NamedNode(iri)) => {
                let known = self.digests.borrow().get(iri).cloned();
                known.or_else(|| self.mask.reveal(iri.as_str()))?.into()
            }
            Some(other) => other.clone(),
        };
        T::try_from(term).ok().map(Some)
    }

    fn quad(&self, quad: Quad) -> InternalQuad<Term> {
        InternalQuad {
            subject: self.hide(quad.subject.into()),
            predicate: self.hide(quad.predicate.into()),
            object: self.hide(quad.object),
            graph_name: match quad.graph_name {
                GraphName::NamedNode(iri) => Some(self.hide(iri.into())),
                GraphName::BlankNode(node) => Some(node.into()),
                GraphName::DefaultGraph => None,
            },
        }
    }
}

pub(super) struct MaskedGraph {
    store: Store,
    renamer: Rc<Renamer>,
}

impl MaskedGraph {
    fn quads(
        &self,
        [subject, predicate, object]: [Option<&Term>; 3],
        graph: Option<Option<&Term>>,
    ) -> Option<QuadIter<'static>> {
        let subject: Option<NamedOrBlankNode> = self.renamer.reveal(subject)?;
        let predicate: Option<NamedNode> = self.renamer.reveal(predicate)?;
        let object: Option<Term> = self.renamer.reveal(object)?;
        let name: Option<NamedOrBlankNode> = self.renamer.reveal(graph.flatten())?;
        let graph = graph.map(|_| name.map_or(GraphName::DefaultGraph, GraphName::from));
        Some(self.store.quads_for_pattern(
            subject.as_ref().map(Into::into),
            predicate.as_ref().map(Into::into),
            object.as_ref().map(Into::into),
            graph.as_ref().map(Into::into),
        ))
    }
}

impl QueryableDataset<'static> for MaskedGraph {
    type InternalTerm = Term;
    type Error = StorageError;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Term>,
        predicate: Option<&Term>,
        object: Option<&Term>,
        graph: Option<Option<&Term>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Term>, StorageError>> + use<> {
        let (renamer, named_only) = (self.renamer.clone(), graph.is_none());
        let is_hidden = move |quad: &Quad| {
            [xg::PATH, xg::SIDECAR].contains(&quad.predicate.as_ref())
                || named_only && quad.graph_name.is_default_graph()
        };
        self.quads([subject, predicate, object], graph)
            .into_iter()
            .flatten()
            .filter(move |quad| !quad.as_ref().is_ok_and(is_hidden))
            .map(move |quad| Ok(renamer.quad(quad?)))
    }

    fn internal_named_graphs(&self) -> impl Iterator<Item = Result<Term, StorageError>> + use<> {
        let renamer = self.renamer.clone();
        let graphs = self.store.named_graphs();
        graphs.map(move |name| Ok(renamer.hide(name?.into())))
    }

    /// The store keeps numbers and dates by value, and gives them back in one spelling. Terms are
    /// compared as text here, so a query's own must get that spelling too.
    fn internalize_term(&self, term: Term) -> Result<Term, StorageError> {
        Ok(ExpressionTerm::from(term).into())
    }

    fn externalize_term(&self, term: Term) -> Result<Term, StorageError> {
        Ok(term)
    }
}
