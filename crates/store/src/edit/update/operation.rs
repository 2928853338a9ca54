//! Running an update's operations, and telling what each of them touches.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use foldhash::{HashMap, HashSet};
use oxigraph::model::vocab::rdf;
use oxigraph::model::{GraphName, GraphNameRef, NamedNode, NamedOrBlankNode, Quad, Triple};
use oxigraph::sparql::CancellationToken;
use oxigraph::store::{Store, Transaction};
use spargebra::GraphUpdateOperation as Operation;
use spargebra::algebra::GraphTarget;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Observer, Severity};
use xmpgraph_asset::{Refusal, RefusalKind, parallel};
use xmpgraph_convert::view::{Mapping, View};
use xmpgraph_rdf::vocab::{is_read_only, wgs, xg};
use xmpgraph_sparql::lint::Lint;
use xmpgraph_sparql::rewrite::{pattern_of, scan_for_searches};
use xmpgraph_storage::graph::take_step;
use xmpgraph_storage::ledger::{Record, Snapshot, Step};

use super::UpdateSummary;
use super::draft::{Draft, Reviser, Touch};
use super::failed::Failure;
use super::pattern::Mutation;
use super::scratch;
use crate::catalog::{Catalog, NewEdits};
use crate::edit::stage::with_others;

/// How many assets' triples are in memory at once.
const CHUNK: usize = 512;

/// The assets that one operation touches.
type Touched = BTreeMap<NamedNode, Touch>;

/// The new edits, the steps for the loaded graphs, and their numbers.
type Outcome = (NewEdits, Vec<Step>, UpdateSummary);

pub(super) struct Run<'a> {
    catalog: &'a Catalog,
    transaction: Transaction<'a>,
    snapshot: Snapshot,
    mapping: &'a Mapping,
    reviser: Reviser<'a>,
    cancellation: &'a CancellationToken,
    observer: &'a dyn Observer,
    drafts: BTreeMap<NamedNode, Box<Draft>>,
    steps: Vec<Step>,
    /// The order in which assets' triples were inserted, which new array items take.
    ranks: HashMap<Triple, usize>,
    /// Inserted quads of blank nodes that no asset led to at the time.
    strays: Vec<Quad>,
    /// What to tell of deletions that had no insertion, unless the update is refused.
    losses: Vec<Notice>,
}

impl<'a> Run<'a> {
    pub(super) fn new(
        catalog: &'a Catalog,
        store: &'a Store,
        snapshot: Snapshot,
        mapping: &'a Mapping,
        cancellation: &'a CancellationToken,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        Ok(Self {
            catalog,
            transaction: store.start_transaction()?,
            snapshot,
            mapping,
            reviser: Reviser::new(mapping),
            cancellation,
            observer,
            drafts: BTreeMap::new(),
            steps: Vec::new(),
            ranks: HashMap::default(),
            strays: Vec::new(),
            losses: Vec::new(),
        })
    }

    pub(super) fn all(&mut self, update: spargebra::Update) -> Result<()> {
        let mut touched = Vec::new();
        for mut operation in update.operations {
            self.check_cancellation()?;
            for iri in touched.drain(..) {
                self.follow(&iri)?;
            }
            let is_used = |predicate: &NamedNode| {
                let mut quads =
                    self.transaction
                        .quads_for_pattern(None, Some(predicate.into()), None, None);
                Ok(quads.next().transpose()?.is_some())
            };
            Lint::of_operation(&mut operation, &self.mapping.registry)
                .report(is_used, self.observer)?;
            let mutation = match operation {
                Operation::InsertData { data } => Mutation::insert_data(data),
                Operation::DeleteData { data } => Mutation::delete_data(data),
                Operation::DeleteInsert {
                    delete,
                    insert,
                    using,
                    pattern,
                } => {
                    let mut select = spargebra::Query::Select {
                        dataset: using,
                        pattern: *pattern,
                        base_iri: update.base_iri.clone(),
                    };
                    // The search index has nothing of what the earlier operations changed.
                    if self.drafts.is_empty() && self.strays.is_empty() {
                        self.catalog.use_search_index(&mut select, None)?;
                    } else {
                        scan_for_searches(pattern_of(&mut select))?;
                    }
                    let (transaction, token) = (&self.transaction, self.cancellation);
                    Mutation::delete_insert(
                        delete,
                        &insert,
                        select,
                        self.catalog,
                        transaction,
                        token,
                    )?
                }
                operation => {
                    self.manage(operation)?;
                    continue;
                }
            };
            mutation
                .failures
                .iter()
                .try_for_each(|it| self.note_failure(it))?;
            touched = self.mutate(mutation)?;
            touched.chunks(CHUNK).try_for_each(|it| self.revise(it))?;
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Outcome> {
        for quad in &self.strays {
            if self.transaction.contains(quad)? && self.owners(quad)?.is_empty() {
                return Err(Error::refused(format!(
                    "{} is inserted on a blank node that no asset leads to; link it to one",
                    quad.predicate
                )));
            }
        }
        let refused = self.drafts.values().filter(|it| it.outcome.is_err());
        let others = refused.count().saturating_sub(1);
        self.check_cancellation()?;
        let mut edits = Vec::new();
        for (iri, draft) in self.drafts {
            let edit = draft.outcome.map_err(|it| with_others(it, others))?;
            if record(&self.snapshot, &iri)?.edit != edit {
                edits.push((iri, edit));
            }
        }
        self.losses
            .into_iter()
            .for_each(|it| self.observer.notice(it));
        let graphs: HashSet<_> = self.steps.iter().map(Step::name).collect();
        let summary = UpdateSummary {
            assets: edits.len() as u64,
            graphs: graphs.len() as u64,
        };
        Ok((edits, self.steps, summary))
    }

    fn check_cancellation(&self) -> Result<()> {
        match self.cancellation.is_cancelled() {
            true => Err(Error::Cancelled),
            false => Ok(()),
        }
    }

    /// Counts who is about to lose a value for want of a new one.
    fn note_failure(&mut self, failure: &Failure) -> Result<()> {
        let (mut assets, mut others) = (HashSet::default(), HashSet::default());
        for quad in &failure.deleted {
            match &quad.graph_name {
                _ if !self.transaction.contains(quad)? => {}
                GraphName::NamedNode(name) if self.is_loaded(Some(name))? => {
                    others.insert(&quad.subject);
                }
                _ => assets.extend(self.owners(quad)?),
            }
        }
        if !assets.is_empty() || !others.is_empty() {
            let message = failure.message(assets.len(), others.len());
            self.losses.push(Notice::new(Severity::Loss, "", message));
        }
        Ok(())
    }

    /// Applies an operation's quads, and gives the assets that they touch.
    fn mutate(&mut self, mutation: Mutation) -> Result<Vec<NamedNode>> {
        let Mutation {
            deleted, inserted, ..
        } = self.effective(mutation)?;
        let mut touched = Touched::new();
        // Who owned a blank node shows before the links change, and who owns it now after.
        let mut unowned = Vec::new();
        for quad in &deleted {
            self.route(quad, &mut touched)?;
        }
        for quad in &inserted {
            if !self.route(quad, &mut touched)? {
                unowned.push(quad.clone());
            }
        }
        for quad in deleted {
            self.apply(Step::Remove(quad))?;
        }
        for quad in inserted {
            self.apply(Step::Insert(quad))?;
        }
        for quad in unowned {
            if !self.route(&quad, &mut touched)? {
                self.strays.push(quad);
            }
        }
        let iris = touched.keys().cloned().collect();
        for (iri, touch) in touched {
            let draft = match self.drafts.entry(iri) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    let edit = record(&self.snapshot, entry.key())?.edit;
                    entry.insert(Box::new(Draft::new(edit)))
                }
            };
            draft.edit(touch)?;
        }
        Ok(iris)
    }

    /// Leaves out the quads that would change nothing.
    fn effective(&self, mutation: Mutation) -> Result<Mutation> {
        let (mut kept, mut seen) = (Mutation::default(), HashSet::default());
        let mut present = Vec::new();
        for quad in mutation.inserted {
            if seen.insert(quad.clone()) {
                match self.transaction.contains(&quad)? {
                    true => present.push(quad),
                    false => kept.inserted.push(quad),
                }
            }
        }
        for quad in mutation.deleted {
            if self.transaction.contains(&quad)? && seen.insert(quad.clone()) {
                kept.deleted.push(quad);
            }
        }
        // Oxigraph takes `4` and `04` for one literal, so deleting either deletes both.
        let typed = |quad: &Quad| quad.object.is_literal().then(|| place(quad));
        let places: HashSet<_> = kept.deleted.iter().filter_map(typed).collect();
        present.retain(|quad| places.contains(&place(quad)));
        kept.inserted.extend(present);
        Ok(kept)
    }

    fn apply(&mut self, step: Step) -> Result<()> {
        take_step(&mut self.transaction, &step)?;
        match step {
            step if self.is_loaded(step.name())? => self.steps.push(step),
            Step::Insert(quad) => {
                let rank = self.ranks.len() + 1;
                self.ranks.entry(quad.into()).or_insert(rank);
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether a graph is neither the default one nor an asset's.
    fn is_loaded(&self, name: Option<&NamedNode>) -> Result<bool> {
        name.map_or(Ok(false), |it| Ok(!self.snapshot.holds(it.as_str())?))
    }

    fn owners(&self, quad: &Quad) -> Result<Vec<NamedNode>> {
        match &quad.subject {
            NamedOrBlankNode::NamedNode(subject) => Ok(vec![subject.clone()]),
            NamedOrBlankNode::BlankNode(node) => {
                scratch::owners(&self.transaction, node, quad.graph_name.as_ref())
            }
        }
    }

    /// Notes the assets that a quad belongs to, and tells whether it belongs anywhere.
    fn route(&self, quad: &Quad, touched: &mut Touched) -> Result<bool> {
        if let GraphName::NamedNode(name) = &quad.graph_name
            && self.is_loaded(Some(name))?
        {
            return Ok(true);
        }
        let owners = self.owners(quad)?;
        for owner in &owners {
            let view = match &quad.graph_name {
                GraphName::NamedNode(name) if !self.mapping.exact => {
                    let problem =
                        format!("{name} is an asset, and assets have no named graphs here");
                    return Err(Refusal::new(RefusalKind::NoExactView, problem)
                        .asset(name.clone())
                        .into());
                }
                GraphName::NamedNode(name) if name != owner => {
                    return Err(Error::refused(format!(
                        "the graph of the asset {name} describes that asset alone, not {owner}"
                    )));
                }
                GraphName::NamedNode(_) => View::Exact,
                _ => View::Flat,
            };
            if let Some(refusal) = read_only(quad) {
                let record = self.snapshot.record(owner.as_str())?;
                let path = record.ok_or_else(|| no_asset(owner))?.path();
                return Err(refusal.asset(owner.clone()).path(path).into());
            }
            touched.entry(owner.clone()).or_default().add(view, quad);
        }
        Ok(!owners.is_empty())
    }

    /// Works out what the edited views of some assets make.
    fn revise(&mut self, iris: &[NamedNode]) -> Result<()> {
        self.check_cancellation()?;
        let mut jobs = Vec::new();
        for (iri, draft) in iris.iter().filter_map(|it| self.drafts.get_key_value(it)) {
            let mut views = Vec::new();
            for &view in &draft.edited {
                let graph = graph_of(iri, view);
                let triples = match &draft.predicates {
                    Some(predicates) => scratch::stated(&self.transaction, iri, predicates, graph)?,
                    None => scratch::described(&self.transaction, iri, graph)?,
                };
                views.push((view, triples));
            }
            jobs.push((iri, draft, views));
        }
        let (reviser, ranks, snapshot) = (&self.reviser, &self.ranks, &self.snapshot);
        let outcomes = parallel::collect(jobs.into_iter(), |(iri, draft, mut views)| {
            for (_, triples) in &mut views {
                triples.sort_by_cached_key(|triple| ranks.get(triple).copied());
            }
            reviser.revise(iri, record(snapshot, iri)?, draft, views)
        })?;
        for (iri, outcome) in iris.iter().zip(outcomes) {
            if let Some(draft) = self.drafts.get_mut(iri) {
                draft.outcome = outcome?;
            }
        }
        Ok(())
    }

    /// Brings an asset's derived triples, and the view that was not edited, up to date for the
    /// next operation.
    fn follow(&mut self, iri: &NamedNode) -> Result<()> {
        let Some(Draft {
            edited,
            outcome: Ok(edit),
            ..
        }) = self.drafts.get(iri).map(Box::as_ref)
        else {
            return Ok(());
        };
        let follows = |quad: &Quad| match quad.graph_name {
            GraphName::DefaultGraph => !edited.contains(&View::Flat) || read_only(quad).is_some(),
            _ => !edited.contains(&View::Exact),
        };
        let mut old = Vec::new();
        for view in [View::Flat, View::Exact] {
            let graph = graph_of(iri, view);
            let triples = scratch::described(&self.transaction, iri, graph)?;
            old.extend(triples.into_iter().map(|triple| triple.in_graph(graph)));
        }
        let mut record = record(&self.snapshot, iri)?;
        record.edit.clone_from(edit);
        let new = self.mapping.quads(&record.asset(iri.clone())?);
        let (old, new) = (old.into_iter(), new.into_iter());
        scratch::replace(
            &mut self.transaction,
            old.filter(follows),
            new.filter(follows),
        );
        Ok(())
    }

    /// Runs an operation on whole graphs.
    fn manage(&mut self, operation: Operation) -> Result<()> {
        let (result, silent) = match operation {
            Operation::Load { silent, source, .. } => {
                let problem = format!("an update never fetches {source}");
                let refusal = Refusal::new(RefusalKind::LoadInUpdate, problem);
                if !silent {
                    return Err(refusal.into());
                }
                self.observer
                    .notice(Notice::note(refusal.command_line_message()));
                return Ok(());
            }
            Operation::Create { silent, graph } => {
                if self.transaction.contains_named_graph(&graph)?
                    || self.snapshot.holds(graph.as_str())?
                {
                    (Err(format!("{graph} exists already")), silent)
                } else {
                    return self.apply(Step::Create(graph));
                }
            }
            Operation::Clear { silent, graph } => (self.empty(graph, Step::Clear)?, silent),
            Operation::Drop { silent, graph } => (self.empty(graph, Step::Drop)?, silent),
            _ => return Ok(()),
        };
        match result {
            Err(problem) if !silent => Err(Error::Refused(problem)),
            _ => Ok(()),
        }
    }

    /// Clears or drops graphs. The inner error is one that SILENT passes over.
    fn empty(
        &mut self,
        target: GraphTarget,
        step: fn(NamedNode) -> Step,
    ) -> Result<Result<(), String>> {
        let has_assets = self.snapshot.asset_count()? > 0;
        let holds_assets = match &target {
            GraphTarget::NamedNode(name) => self.snapshot.holds(name.as_str())?,
            GraphTarget::NamedGraphs => has_assets && self.mapping.exact,
            GraphTarget::DefaultGraph | GraphTarget::AllGraphs => has_assets,
        };
        if holds_assets {
            let problem =
                format!("{target} holds assets, and cannot be cleared, dropped or replaced");
            return Err(Refusal::new(RefusalKind::ClearsAssets, problem).into());
        }
        let mut names = match &target {
            GraphTarget::NamedNode(name) if !self.transaction.contains_named_graph(name)? => {
                return Ok(Err(format!("no graph {name} is loaded")));
            }
            GraphTarget::NamedNode(name) => vec![name.clone()],
            GraphTarget::DefaultGraph => Vec::new(),
            GraphTarget::NamedGraphs | GraphTarget::AllGraphs => {
                let mut names = self.snapshot.loaded_graphs()?;
                names.extend(self.steps.iter().filter_map(Step::name).cloned());
                names
            }
        };
        names.sort();
        names.dedup();
        for name in names {
            self.apply(step(name))?;
        }
        Ok(Ok(()))
    }
}

fn graph_of(asset: &NamedNode, view: View) -> GraphNameRef<'_> {
    match view {
        View::Exact => asset.into(),
        _ => GraphNameRef::DefaultGraph,
    }
}

/// A quad without its object.
fn place(quad: &Quad) -> (NamedOrBlankNode, NamedNode, GraphName) {
    let (subject, predicate) = (quad.subject.clone(), quad.predicate.clone());
    (subject, predicate, quad.graph_name.clone())
}

/// Why no update may change this quad of an asset, if that is so.
fn read_only(quad: &Quad) -> Option<Refusal> {
    let (predicate, name) = (quad.predicate.as_ref(), quad.predicate.as_str());
    if quad.subject.is_blank_node() {
        return None;
    }
    if predicate == rdf::TYPE && quad.object.as_ref() == xg::ASSET.into() {
        let problem = "`a xg:Asset` cannot be edited";
        return Some(Refusal::new(RefusalKind::RemovesAsset, problem).property("rdf:type"));
    }
    if !is_read_only(predicate) {
        return None;
    }
    let (prefix, local, why) = match name.strip_prefix(xg::NAMESPACE) {
        Some(local @ "created") => ("xg", local, "is derived; edit the date that it comes from"),
        Some(local) => ("xg", local, "is a fact of the file, and cannot be edited"),
        None => (
            "wgs",
            name.trim_start_matches(wgs::NAMESPACE),
            "is derived; edit exif:GPSLatitude and exif:GPSLongitude",
        ),
    };
    let property = format!("{prefix}:{local}");
    let refusal = Refusal::new(RefusalKind::ReadOnlyProperty, format!("{property} {why}"));
    Some(refusal.property(property))
}

fn record(snapshot: &Snapshot, iri: &NamedNode) -> Result<Record> {
    snapshot.record(iri.as_str())?.ok_or_else(|| no_asset(iri))
}

fn no_asset(subject: &NamedNode) -> Error {
    let problem = format!(
        "{subject} is not an asset, and the default graph holds only assets; index its file, or put the triples in a GRAPH"
    );
    let refusal = Refusal::new(RefusalKind::NotAnAsset, problem);
    refusal.asset(subject.clone()).into()
}
