//! Getting changes across in batches, whatever the line and the store do.

use std::path::PathBuf;

use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::notice::{Notice, Observer, Severity};
use xmpgraph_remote::fault::{Fault, Kind, Retries};
use xmpgraph_remote::http::Client;
use xmpgraph_storage::ledger::Published;

use super::PublishSummary;
use super::journal::{IN_DOUBT, Journal};
use xmpgraph_remote::operations;

/// The size that requests start with. It shrinks when a store refuses one and takes its halves.
const REQUEST_BYTES: usize = 512 << 10;

/// What is to happen to one asset's graph.
pub(super) struct Change {
    pub iri: NamedNode,
    pub path: PathBuf,
    /// The digest of its new content, or none if it goes.
    pub digest: Option<u128>,
    pub operations: Vec<String>,
}

impl Change {
    fn size(&self) -> usize {
        self.operations.iter().map(String::len).sum()
    }

    fn row(&self, digest: Option<u128>) -> (&NamedNode, Option<Published>) {
        let path = self.path.clone();
        (&self.iri, digest.map(|digest| Published { digest, path }))
    }
}

pub(super) struct Sender<'a> {
    client: &'a Client,
    journal: &'a Journal<'a>,
    observer: &'a dyn Observer,
    most_assets: usize,
    most_bytes: usize,
    waiting: Vec<Change>,
    waiting_bytes: usize,
    /// How many changes there are in all.
    total: u64,
    pub summary: PublishSummary,
    /// An asset that the store said it took.
    pub witness: Option<NamedNode>,
}

impl<'a> Sender<'a> {
    pub(super) fn new(
        client: &'a Client,
        journal: &'a Journal<'a>,
        observer: &'a dyn Observer,
        most_assets: usize,
        total: u64,
    ) -> Self {
        Self {
            client,
            journal,
            observer,
            most_assets,
            most_bytes: REQUEST_BYTES,
            waiting: Vec::new(),
            waiting_bytes: 0,
            total,
            summary: PublishSummary::default(),
            witness: None,
        }
    }

    pub(super) fn push(&mut self, change: Change) -> Result<()> {
        if self.waiting.len() >= self.most_assets
            || self.waiting_bytes + change.size() > self.most_bytes
        {
            self.flush()?;
        }
        self.waiting_bytes += change.size();
        self.waiting.push(change);
        Ok(())
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        let batch = std::mem::take(&mut self.waiting);
        self.waiting_bytes = 0;
        if batch.is_empty() {
            return Ok(());
        }
        // A kill before the answer must leave a trace, or an asset deleted later would stay there.
        (self.journal).write(batch.iter().map(|change| change.row(Some(IN_DOUBT))))?;
        self.deliver(&batch)
    }

    /// Sends a batch. One that the store refuses is split, down to the asset that is at fault.
    fn deliver(&mut self, batch: &[Change]) -> Result<()> {
        let fault = match self.attempt(batch, self.most_bytes) {
            Ok(()) => return self.confirm(batch),
            Err(fault) if matches!(fault.kind, Kind::Rejected | Kind::Unclear) => fault,
            Err(fault) => return Err(fault.into()),
        };
        self.takes_updates()?;
        let [change] = batch else {
            let failed = self.summary.failed;
            for half in batch.chunks(batch.len().div_ceil(2)) {
                self.deliver(half)?;
            }
            if self.summary.failed == failed && fault.kind == Kind::Rejected {
                let size: usize = batch.iter().map(Change::size).sum();
                self.most_bytes = self.most_bytes.min(size / 2).max(8 << 10);
            }
            return Ok(());
        };
        match self.attempt(batch, 0) {
            Ok(()) => self.confirm(batch),
            Err(fault) if matches!(fault.kind, Kind::Rejected | Kind::Unclear) => {
                self.give_up(change, fault);
                Ok(())
            }
            Err(fault) => Err(fault.into()),
        }
    }

    /// Sends a batch in requests of about `bytes`. A retry starts from the first, which drops the
    /// graph, since blank nodes that were sent twice would be there twice.
    fn attempt(&self, batch: &[Change], bytes: usize) -> Result<(), Fault> {
        let mut requests: Vec<String> = Vec::new();
        for operation in batch.iter().flat_map(|change| &change.operations) {
            match requests.last_mut() {
                Some(last) if batch.len() > 1 || last.len() + operation.len() <= bytes => {
                    last.extend([" ;\n", operation]);
                }
                _ => requests.push(operation.clone()),
            }
        }
        let retries = self.client.endpoint.retries;
        let patience = Retries {
            temporary: retries,
            unclear: retries.min(2),
        };
        patience.retry(self.observer, || {
            requests
                .iter()
                .try_for_each(|text| self.client.update(text))
        })
    }

    /// Fails unless the store takes updates at all.
    fn takes_updates(&self) -> Result<(), Fault> {
        let retries = self.client.endpoint.retries;
        let patience = Retries {
            temporary: retries,
            unclear: retries,
        };
        patience.retry(self.observer, || self.client.update(operations::TRIAL))
    }

    fn confirm(&mut self, batch: &[Change]) -> Result<()> {
        (self.journal).write(batch.iter().map(|change| change.row(change.digest)))?;
        for change in batch {
            if change.digest.is_some() {
                self.summary.sent += 1;
                self.witness = Some(change.iri.clone());
            } else {
                self.summary.removed += 1;
            }
        }
        self.progress();
        Ok(())
    }

    fn give_up(&mut self, change: &Change, fault: Fault) {
        let notice = Notice::new(Severity::Failure, change.path.display(), fault.message);
        self.observer.notice(notice);
        self.summary.failed += 1;
        self.progress();
    }

    fn progress(&self) {
        let PublishSummary {
            sent,
            removed,
            failed,
            ..
        } = self.summary;
        self.observer.progress(sent + removed + failed, self.total);
    }
}
