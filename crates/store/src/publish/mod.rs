//! Keeping a remote store in step with a catalog, through SPARQL Update.

mod check;
mod journal;
mod plan;
mod send;

use std::sync::Arc;

use foldhash::HashSet;
use oxigraph::model::{Literal, NamedNode, Triple};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_asset::parallel;
use xmpgraph_convert::thesaurus::Names;
use xmpgraph_convert::view::Mapping;
use xmpgraph_convert::{Omission, Thesaurus};
use xmpgraph_rdf::vocab::xg;
use xmpgraph_remote::fault::Kind;
use xmpgraph_remote::http::Client;
use xmpgraph_remote::{Endpoint, operations};
use xmpgraph_storage::ledger::{Published, Snapshot, write_packet};

use self::journal::{IN_DOUBT, Journal};
use self::plan::Plan;
use self::send::{Change, Sender};
use crate::catalog::Catalog;

/// How to publish.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PublishOptions {
    /// The most assets in one request. The default is 100.
    pub batch_size: usize,
    /// Add each asset's packet to its graph as `xg:packet`, so that XMP comes back whole.
    pub packets: bool,
    /// Send every asset, changed or not.
    pub force: bool,
    /// Count what would be sent and removed, and change nothing.
    pub dry_run: bool,
    /// Ask the store which assets it has, and send those that it lost. It is on by default.
    pub check: bool,
    /// Where to ask. By default `…/update` becomes `…/query`, `…/statements` its parent, and any
    /// other URL stays.
    pub query_endpoint: Option<Endpoint>,
    /// The values to leave out.
    pub omit: Omission,
    /// Give each asset its concepts in this thesaurus, as `xg:concept`.
    pub thesaurus: Option<Arc<Thesaurus>>,
}

impl Default for PublishOptions {
    fn default() -> Self {
        Self {
            batch_size: 100,
            packets: false,
            force: false,
            dry_run: false,
            check: true,
            query_endpoint: None,
            omit: Omission::default(),
            thesaurus: None,
        }
    }
}

/// How many assets met with what.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PublishSummary {
    /// They were new or changed, or the store had lost them.
    pub sent: u64,
    /// The store had them already.
    pub unchanged: u64,
    /// They are gone from the catalog, and now from the store.
    pub removed: u64,
    /// They are now another shard's, and were neither sent nor removed.
    pub handed_over: u64,
    /// The store refused them. The next run tries again.
    pub failed: u64,
}

impl Catalog {
    /// Gives a remote store a named graph for each asset, with its flat view.
    ///
    /// The catalog records each batch that an endpoint took, so a later run sends only what
    /// changed or was not finished. It removes only graphs that it sent itself.
    pub fn publish(
        &self,
        endpoint: &Endpoint,
        options: &PublishOptions,
        observer: &dyn Observer,
    ) -> Result<PublishSummary> {
        // Two runs at once could each confirm what the other had overwritten.
        let _lock = (!options.dry_run).then(|| self.write_lock()).transpose()?;
        let (mapping, snapshot) = (
            self.mapping(),
            self.ledger.omitting(&options.omit).snapshot()?,
        );
        let journal = Journal::new(&self.ledger, endpoint);
        let mut plan = Plan::new(&snapshot, &journal, options)?;
        let asked = options.query_endpoint.clone();
        let asked = Client::new(asked.unwrap_or_else(|| endpoint.for_queries()));
        let mut checker = options.check.then_some(&asked);
        let again = if options.force {
            plan.unchanged.clone()
        } else {
            lost(&mut checker, plan.unchanged.clone(), observer)?
        };
        if !options.force && !again.is_empty() {
            let count = again.len();
            observer.notice(Notice::note(format!(
                "{endpoint} has lost {count} of the assets it was sent"
            )));
        }
        let counts = PublishSummary {
            sent: (plan.changed.len() + again.len()) as u64,
            unchanged: (plan.unchanged.len() - again.len()) as u64,
            removed: plan.gone.len() as u64,
            handed_over: plan.handed_over.len() as u64 + plan.stale,
            failed: 0,
        };
        if options.dry_run {
            return Ok(counts);
        }
        plan.changed.extend(again);
        plan.changed.sort();
        journal.write(plan.handed_over.iter().map(|iri| (iri, None)))?;

        let (client, total) = (Client::new(endpoint.clone()), counts.sent + counts.removed);
        let mut sender = Sender::new(&client, &journal, observer, options.batch_size, total);
        let render = |iri| change(iri, &snapshot, &plan, &mapping, options);
        let outcome = parallel::map(plan.changed.iter(), render, |it| sender.push(it?))
            .and_then(|()| plan.gone.iter().try_for_each(|it| sender.push(removal(it))))
            .and_then(|()| sender.flush());
        let done = sender.summary;
        if let Err(Error::Remote(message)) = &outcome
            && done.sent + done.removed > 0
        {
            let done = done.sent + done.removed;
            return Err(Error::Remote(format!(
                "{message}; {done} of {total} changes were made, and the next run makes the rest"
            )));
        }
        outcome?;
        // A web page or a proxy may answer 200 to anything.
        if !lost(&mut checker, sender.witness.into_iter().collect(), observer)?.is_empty() {
            let doubt = |(iri, entry)| {
                (
                    iri,
                    Published {
                        digest: IN_DOUBT,
                        ..entry
                    },
                )
            };
            let entries: Vec<_> = journal.entries()?.into_iter().map(doubt).collect();
            journal.write(
                entries
                    .iter()
                    .map(|(iri, entry)| (iri, Some(entry.clone()))),
            )?;
            return Err(Error::Remote(format!(
                "{endpoint} took the updates, but {} does not show them; check both URLs, \
                 or use --no-check if the second is a replica that lags",
                asked.endpoint
            )));
        }
        Ok(PublishSummary {
            unchanged: counts.unchanged,
            handed_over: counts.handed_over,
            ..done
        })
    }
}

/// Those of these assets that the store lacks. If it takes no queries, it is not asked again.
fn lost(
    checker: &mut Option<&Client>,
    assets: HashSet<NamedNode>,
    observer: &dyn Observer,
) -> Result<HashSet<NamedNode>> {
    match checker.map(|client| check::missing(client, assets, observer)) {
        Some(Err(fault)) if fault.kind == Kind::Temporary => Err(fault.into()),
        Some(Err(fault)) => {
            *checker = None;
            observer.notice(Notice::warning(
                "".as_ref(),
                format!(
                    "cannot check what the store has; give --query-endpoint or --no-check ({})",
                    fault.message
                ),
            ));
            Ok(HashSet::default())
        }
        Some(Ok(lost)) => Ok(lost),
        None => Ok(HashSet::default()),
    }
}

fn change(
    iri: &NamedNode,
    snapshot: &Snapshot,
    plan: &Plan,
    mapping: &Mapping,
    options: &PublishOptions,
) -> Result<Change> {
    let stored = snapshot.stored_asset(iri)?;
    let stored = stored.ok_or_else(|| Error::storage(format!("{iri} has no record")))?;
    let mut asset = stored.asset()?;
    let quads = mapping.quads(&asset).into_iter();
    let flat = quads.filter(|quad| quad.graph_name.is_default_graph());
    let mut triples: Vec<_> = flat.map(Triple::from).collect();
    if let Some(thesaurus) = &options.thesaurus {
        triples.extend(thesaurus.link(Names::of_flat(&triples)).triples(iri));
    }
    if options.packets {
        let properties = &mut asset.packet.properties;
        properties.retain(|name, _| !mapping.skipped.iter().any(|it| it == name.namespace()));
        let packet = Literal::from(write_packet(&asset.packet)?);
        triples.push(Triple::new(iri.clone(), xg::PACKET, packet));
    }
    Ok(Change {
        iri: iri.clone(),
        path: asset.path,
        digest: Some(plan.digest(&stored)),
        operations: operations::replace(iri, &triples),
    })
}

fn removal((iri, path): &(NamedNode, std::path::PathBuf)) -> Change {
    Change {
        iri: iri.clone(),
        path: path.clone(),
        digest: None,
        operations: vec![operations::remove(iri)],
    }
}
