//! What all requests share: the catalog, as this server shows it.

use std::net::SocketAddr;
use std::sync::Arc;

use oxigraph::model::{NamedNode, Term};
use oxigraph::sparql::QueryResults;
use tokio::sync::mpsc::UnboundedSender;
use xmpgraph_store::{
    Asset, AssetFilter, Catalog, Mask, Notice, Observer, Query, Selection, Severity, cores,
};

use crate::addresses::Addresses;
use crate::cache::Cache;
use crate::changes::Changes;
use crate::error::Error;
use crate::gate::{Gate, Job};
use crate::http::Result;
use crate::iiif::Tree;
use crate::media::Thumbnails;
use crate::oai::items::{self, Items};
use crate::options::Options;
use crate::pages::Results;

pub(crate) struct Site {
    /// The catalog without the omitted values. All that clients get comes from it.
    pub catalog: Arc<Catalog>,
    /// The catalog with every value.
    pub whole: Arc<Catalog>,
    pub options: Options,
    pub address: SocketAddr,
    pub queries: Gate,
    pub decoders: Gate,
    pub iiif_trees: Cache<Arc<Tree>>,
    pub thumbnails: Thumbnails,
    pub changes: Changes,
    /// The token that lifts the mask. It is left in the store, for commands that find it held.
    pub owner_key: Option<String>,
    pub results: Cache<Arc<Results>>,
    pub terms: Cache<Arc<str>>,
    pub oai_items: items::Latest,
    addresses: Addresses,
    mask: Option<Mask>,
    log: UnboundedSender<Notice>,
}

impl Site {
    pub(crate) fn new(
        catalog: Catalog,
        options: Options,
        address: SocketAddr,
        log: UnboundedSender<Notice>,
    ) -> Result<Self, Error> {
        let addresses = Addresses::new(&catalog.paths()?, options.path_prefix());
        let public = options.public_url.clone();
        let origin = public.unwrap_or_else(|| crate::server::origin(address));
        let limits = options.limits;
        let needs_key = !options.serves_files() && catalog.folder().is_some();
        let whole = Arc::new(catalog);
        let site = Self {
            queries: Gate::new(limits.concurrent_queries, limits.query_time),
            decoders: Gate::new(cores().min(4), limits.query_time),
            thumbnails: Thumbnails::new(&options),
            results: Cache::new(32 << 20),
            mask: options.metadata_only.then(|| addresses.mask(&origin)),
            // Only the latest is wanted, and a full cache keeps just the last two.
            iiif_trees: Cache::new(0),
            changes: Changes::default(),
            owner_key: needs_key.then(random_key).transpose()?,
            terms: Cache::new(0),
            oai_items: items::Latest::default(),
            catalog: whole.omitting(&options.omit)?,
            whole,
            options,
            address,
            addresses,
            log,
        };
        site.prepare()?;
        Ok(site)
    }

    /// Does the work that no request should wait for, and tells the owner what is published.
    fn prepare(&self) -> Result<(), Error> {
        if !self.options.omit.is_empty() {
            // The first query builds both indexes of a catalog that omits values.
            (self.catalog).evaluate(&Query::new("ASK { ?s ?p ?o }"), &(), |_| Ok(()))?;
        }
        Items::current(self)?;
        if self.is_public() {
            self.catalog
                .tell_of_positions(&AssetFilter::default(), self)?;
        }
        Ok(())
    }

    /// Whether other machines can reach the server, directly or through a proxy.
    pub(crate) fn is_public(&self) -> bool {
        let Options {
            public_url, hosts, ..
        } = &self.options;
        !self.address.ip().to_canonical().is_loopback() || public_url.is_some() || !hosts.is_empty()
    }

    /// A number that is new after each change to the catalog.
    pub(crate) fn version(&self) -> u64 {
        self.changes.version()
    }

    /// A client's or a page's query, under this server's rules.
    pub(crate) fn query(&self, text: impl Into<String>, job: &Job) -> Query {
        let query = self.unmasked_query(text, job);
        match &self.mask {
            Some(mask) => query.mask(mask.clone()),
            None => query,
        }
    }

    /// A query that sees local paths, even if this server hides them.
    pub(crate) fn unmasked_query(&self, text: impl Into<String>, job: &Job) -> Query {
        Query::new(text)
            .detailed_errors(true)
            .cancellation(job.token.clone())
            .allow_service(self.options.allow_service)
    }

    /// The assets that pass a filter, under this server's rules. The caller has its turn.
    pub(crate) fn select(&self, filter: &AssetFilter, job: &Job) -> Result<Selection<'_>> {
        Ok((self.catalog).select_with(filter, self.mask.clone(), Some(job.token.clone()))?)
    }

    /// The rows of a SELECT. The caller has its turn.
    pub(crate) fn rows(&self, text: &str, job: &Job) -> Result<Vec<Vec<Option<Term>>>> {
        let read = |results: QueryResults<'_>| match results {
            QueryResults::Solutions(rows) => rows.map(|row| Ok(row?.values().to_vec())).collect(),
            _ => Ok(Vec::new()),
        };
        Ok(self.catalog.evaluate(&self.query(text, job), &(), read)?)
    }

    /// The name that clients know an IRI of the catalog by.
    pub(crate) fn shown(&self, iri: NamedNode) -> NamedNode {
        match &self.mask {
            Some(mask) => mask.hide(iri),
            None => iri,
        }
    }

    /// The catalog's IRI for one that clients know.
    pub(crate) fn stored(&self, iri: &str) -> Option<String> {
        match &self.mask {
            Some(mask) => mask.reveal(iri).map(NamedNode::into_string),
            None => Some(iri.to_owned()),
        }
    }

    /// The asset that clients know by this IRI.
    pub(crate) fn asset(&self, iri: &str) -> Result<Option<Asset>> {
        self.stored(iri).map_or(Ok(None), |iri| self.read(&iri))
    }

    /// The asset whose URL has this path.
    pub(crate) fn asset_at(&self, path: &str) -> Result<Option<Asset>> {
        let mut iris = self.addresses.iris(path);
        iris.find_map(|iri| self.read(&iri).transpose()).transpose()
    }

    fn read(&self, stored: &str) -> Result<Option<Asset>> {
        let asset = self.catalog.asset(stored)?;
        Ok(match &self.mask {
            Some(mask) => asset.map(|asset| mask.asset(asset)),
            None => asset,
        })
    }

    /// The path of the URL that an asset would have, if clients knew it by this IRI.
    pub(crate) fn path(&self, iri: &str) -> Option<String> {
        self.addresses.path(&self.stored(iri)?)
    }
}

fn random_key() -> Result<String, Error> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|cause| std::io::Error::other(cause.to_string()))?;
    Ok(format!("{:032x}", u128::from_be_bytes(bytes)))
}

/// What the server has to say goes to the thread that runs it.
impl Observer for Site {
    fn notice(&self, mut notice: Notice) {
        // A file that fails does not fail the server.
        if notice.severity == Severity::Failure {
            notice.severity = Severity::Loss;
        }
        let _ = self.log.send(notice);
    }
}
