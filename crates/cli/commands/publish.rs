//! `xmpgraph publish`

use std::num::NonZeroUsize;
use std::time::Instant;

use clap::Args;
use xmpgraph_store::{Access, AssetFilter, PublishOptions, PublishSummary};

use crate::console::{Console, count};
use crate::flags::{EndpointFlags, PublishFlags, StoreFlags};

/// With pauses that double, these span about a minute: enough for a store to restart.
const RETRIES: u32 = 8;

/// Send the assets to another triple store, as a named graph each
///
/// Only what changed since the last run is sent, and deleted assets are removed. After a failure,
/// run it again. Credentials come from XMPGRAPH_ENDPOINT_TOKEN, or from XMPGRAPH_ENDPOINT_USER and
/// XMPGRAPH_ENDPOINT_PASSWORD.
#[derive(Args)]
#[command(after_help = "Example:\n  xmpgraph publish --endpoint https://graph.example.org/update")]
pub(crate) struct Publish {
    /// The URL that takes SPARQL updates
    #[arg(long, value_name = "URL")]
    endpoint: String,
    #[command(flatten)]
    store: StoreFlags,
    /// Also send each asset's packet, so that `query --endpoint` gives XMP back whole
    #[arg(long)]
    packets: bool,
    /// Send every asset, changed or not
    #[arg(long)]
    force: bool,
    /// Count what would be sent and removed, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// The most assets in one request
    #[arg(long, value_name = "COUNT", default_value = "100")]
    batch_size: NonZeroUsize,
    /// The URL that takes queries, to check what the store has [default: from --endpoint]
    #[arg(long, value_name = "URL")]
    query_endpoint: Option<String>,
    /// Do not ask the store whether it still has what it was sent
    #[arg(long, conflicts_with = "query_endpoint")]
    no_check: bool,
    #[command(flatten)]
    publish: PublishFlags,
    #[command(flatten)]
    remote: EndpointFlags,
}

impl Publish {
    pub(crate) fn run(self, console: &Console) -> anyhow::Result<()> {
        let start = Instant::now();
        let endpoint = |url: &str| self.remote.endpoint(url, RETRIES);
        let mut options = PublishOptions::default();
        (options.packets, options.force) = (self.packets, self.force);
        (options.dry_run, options.check) = (self.dry_run, !self.no_check);
        options.batch_size = self.batch_size.get();
        options.query_endpoint = self.query_endpoint.as_deref().map(endpoint).transpose()?;
        let endpoint = endpoint(&self.endpoint)?;
        let access = if self.dry_run {
            Access::Read
        } else {
            Access::Write
        };
        let catalog = self.store.open(access, console)?;
        options.omit = self.publish.omission(&catalog)?;
        options.thesaurus = self.publish.thesaurus(&catalog)?;
        if !options.omit.has_position() {
            catalog.tell_of_positions(&AssetFilter::default(), console)?;
        }
        let summary = catalog.publish(&endpoint, &options, console)?;
        let PublishSummary {
            sent,
            unchanged,
            removed,
            handed_over,
            failed,
            ..
        } = summary;
        let mut text = if self.dry_run {
            format!("{sent} to send, {unchanged} unchanged, {removed} to remove")
        } else {
            format!("{sent} sent, {unchanged} unchanged, {removed} removed")
        };
        if handed_over > 0 {
            text += &format!("; {handed_over} left to other shards");
        }
        if failed > 0 {
            text += &format!("; {} refused", count(failed, "asset"));
        }
        let seconds = start.elapsed().as_secs_f64();
        console.summary(format_args!("{endpoint}: {text} in {seconds:.1} s"));
        Ok(())
    }
}
