//! From an asset's edited triples to its pending edit.

use std::collections::BTreeSet;
use std::fmt::Display;

use oxigraph::model::{NamedNode, Quad, Triple};
use xmpgraph_asset::change::{self, Change, Key, Labels};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::{Asset, Refusal};
use xmpgraph_convert::view::{Mapping, View};
use xmpgraph_rdf::Mapper;
use xmpgraph_storage::ledger::{Record, StoredEdit};
use xmpgraph_xmp::Packet;

use crate::edit::stage::{invalid, stage};

/// What operations have touched of one asset.
#[derive(Default)]
pub(super) struct Touch {
    pub views: Vec<View>,
    predicates: Vec<NamedNode>,
    has_blank_nodes: bool,
}

impl Touch {
    pub(super) fn add(&mut self, view: View, quad: &Quad) {
        if !self.views.contains(&view) {
            self.views.push(view);
        }
        self.has_blank_nodes |= quad.subject.is_blank_node() || quad.object.is_blank_node();
        if self.predicates.last() != Some(&quad.predicate) {
            self.predicates.push(quad.predicate.clone());
        }
    }
}

/// An asset that the update has touched.
pub(super) struct Draft {
    /// The pending edit that the edited views came from.
    base: Option<StoredEdit>,
    /// The views that operations have edited. They stand as they were left, for a later operation
    /// may mend what would be refused, and the other view follows them.
    pub edited: Vec<View>,
    /// The only predicates of the asset whose objects may differ from those of `base`, as long as
    /// no operation has touched a blank node. Reading just these from the graph saves most of the time.
    pub predicates: Option<BTreeSet<NamedNode>>,
    /// The pending edit that the edited views make, or why they make none.
    pub outcome: Result<Option<StoredEdit>, Box<Refusal>>,
}

impl Draft {
    pub(super) fn new(edit: Option<StoredEdit>) -> Self {
        Self {
            outcome: Ok(edit.clone()),
            base: edit,
            edited: Vec::new(),
            predicates: Some(BTreeSet::new()),
        }
    }

    /// Notes the views that an operation edits. One that has been following the other so far makes
    /// the edits up to now final.
    pub(super) fn edit(&mut self, touch: Touch) -> Result<()> {
        let views = touch.views;
        self.predicates.take_if(|_| touch.has_blank_nodes);
        if let Some(predicates) = &mut self.predicates {
            predicates.extend(touch.predicates);
        }
        if views.iter().any(|view| !self.edited.contains(view)) {
            self.base = self.outcome.clone().map_err(Error::Refusal)?;
            self.edited = views;
        }
        Ok(())
    }
}

/// Maps edited triples back to packets, and checks them.
pub(super) struct Reviser<'a> {
    mapping: &'a Mapping,
    mapper: Mapper<'a>,
}

impl<'a> Reviser<'a> {
    pub(super) fn new(mapping: &'a Mapping) -> Self {
        let mapper = Mapper::new(&mapping.registry);
        Self { mapping, mapper }
    }

    /// The pending edit that the views' triples make. The inner error is a refusal.
    pub(super) fn revise(
        &self,
        iri: &NamedNode,
        mut record: Record,
        draft: &Draft,
        views: Vec<(View, Vec<Triple>)>,
    ) -> Result<Result<Option<StoredEdit>, Box<Refusal>>> {
        let change = |asset: &mut Asset| {
            let changes = self.changes(iri, &asset.packet, views, draft.predicates.as_ref())?;
            for Change { key, after, .. } in changes {
                key.set(&mut asset.packet, after);
            }
            Ok(())
        };
        record.edit.clone_from(&draft.base);
        let staged = stage(iri, &record, &self.mapping.registry, change)?;
        Ok(staged.map(|(record, _)| record.edit))
    }

    fn changes(
        &self,
        iri: &NamedNode,
        packet: &Packet,
        views: Vec<(View, Vec<Triple>)>,
        predicates: Option<&BTreeSet<NamedNode>>,
    ) -> Result<Vec<Change>, Box<Refusal>> {
        let is_skipped = |namespace: &str| self.mapping.skipped.iter().any(|it| it == namespace);
        let shown = change::part(packet, |namespace| {
            !is_skipped(namespace) && !self.is_untouched(namespace, predicates)
        });
        let names = Labels {
            registry: &self.mapping.registry,
            prefixes: &shown.prefixes,
        };
        let refuse = |property: &dyn Display, problem: &dyn Display| {
            invalid(Some(&property.to_string()), format!("{property} {problem}"))
        };
        let mut edited = shown.clone();
        for (view, mut triples) in views {
            if let Some(predicates) = predicates {
                let mut rest = match view {
                    View::Exact => self.mapper.exact(&shown, iri),
                    _ => self.mapper.flat(&shown, iri),
                };
                rest.retain(|it| it.subject.is_blank_node() || !predicates.contains(&it.predicate));
                triples.extend(rest);
            }
            // The exact view says everything, so what it no longer says must not be filled in.
            let original = (view == View::Flat).then_some(&shown);
            let packet = self.mapper.to_packet(&triples, iri, original);
            let packet = packet.map_err(|it| refuse(&it.property(), &it.problem()))?;
            for Change { key, before, after } in change::between(&shown, &packet) {
                let so_far = key.get(&edited).map(|it| it.into_owned());
                let problem = match &key {
                    Key::Property(name) if is_skipped(name.namespace()) => {
                        "is in a namespace that --skip-namespace leaves out, so it cannot be edited"
                    }
                    _ if so_far != before && so_far != after => {
                        "is changed one way in the default graph and another in the asset's; edit one"
                    }
                    _ => {
                        key.set(&mut edited, after);
                        continue;
                    }
                };
                return Err(refuse(&key.label(&names), &problem));
            }
        }
        Ok(change::between(&shown, &edited))
    }

    /// Whether it is sure that edits of these predicates leave a namespace's properties alone, so
    /// that those need not be mapped. A predicate of our own may stand for any property.
    fn is_untouched(&self, namespace: &str, predicates: Option<&BTreeSet<NamedNode>>) -> bool {
        let is_elsewhere = |predicate: &NamedNode| {
            let iri = predicate.as_str();
            !iri.starts_with(namespace) && !iri.starts_with("urn:xmpgraph:")
        };
        self.mapping.registry.prefix(namespace).is_some()
            && predicates.is_some_and(|all| all.iter().all(is_elsewhere))
    }
}
