//! `xmpgraph serve`

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Context;
use clap::Args;
use xmpgraph_server::{Options, Server};
use xmpgraph_store::{Access, Base, FilterKind};

use crate::console::Console;
use crate::flags::{FilterFlags, PublishFlags, SourceFlags, bytes, named_filter};

/// It is not a flag, since other users can read a process's arguments.
const TOKEN: &str = "XMPGRAPH_UPDATE_TOKEN";

/// Serve web pages, a SPARQL endpoint, Linked Data and OAI-PMH
///
/// It prints its address, and runs until Ctrl+C or SIGTERM. The endpoint is at /sparql and the
/// OAI-PMH repository at /oai. Unless flags allow more, it only reads, and only this machine can
/// reach it.
#[derive(Args)]
#[command(after_help = "Example:\n  xmpgraph serve --files ~/Pictures --watch")]
pub(crate) struct Serve {
    /// The address to listen on; with port 0 the system picks a port
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:7878")]
    bind: String,
    /// Index files as they change
    #[arg(long)]
    watch: bool,
    /// Index all files this often, for disks that do not tell of changes
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    rescan: Option<Duration>,
    /// With --files, name assets by this IRI plus their path under the folder
    #[arg(long, value_name = "IRI", value_parser = Base::new, requires = "files")]
    base: Option<Base>,
    /// Where thumbnails are kept between runs [default: ~/.cache/xmpgraph/thumbnails]
    #[arg(long, value_name = "FOLDER")]
    thumbnail_cache: Option<PathBuf>,
    /// Draw the map on tiles from this server, such as https://tiles.example.org/{z}/{x}/{y}.png
    #[arg(long, value_name = "URL")]
    tiles: Option<String>,
    /// The credit that the map gives for the tiles
    #[arg(long, value_name = "TEXT", requires = "tiles")]
    tile_credit: Option<String>,
    #[command(flatten)]
    source: SourceFlags,
    #[command(flatten)]
    publish: PublishFlags,
    #[command(flatten)]
    publishing: Publishing,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Args)]
#[command(next_help_heading = "Publishing and access")]
struct Publishing {
    /// The collection's name
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The address that OAI-PMH gives harvesters
    #[arg(long, value_name = "ADDRESS")]
    admin_email: Option<String>,
    /// Offer harvesters only the assets that pass a filter of `find`, such as has=rights; it repeats
    #[arg(long, value_name = "FILTER=VALUE", value_parser = named_filter)]
    oai_filter: Vec<(FilterKind, String)>,
    /// The URL that clients reach the server by, such as https://example.org/photos
    #[arg(long, value_name = "URL")]
    public_url: Option<String>,
    /// Serve no file's bytes and no local path
    #[arg(long)]
    metadata_only: bool,
    /// Also answer to this name in the Host header
    #[arg(long, value_name = "NAME")]
    allow_host: Vec<String>,
    /// Let scripts of this origin read answers; `*` lets all
    #[arg(long, value_name = "ORIGIN")]
    cors: Vec<String>,
    /// Stage the edits of updates that bear the token in XMPGRAPH_UPDATE_TOKEN
    #[arg(long, conflicts_with_all = ["files", "metadata_only", "omit"])]
    allow_update: bool,
    /// Let SERVICE send requests to other endpoints
    #[arg(long)]
    allow_service: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
struct Limits {
    /// How long a query may run [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// How many queries run at once [default: twice the cores, and at least 4]
    #[arg(long, value_name = "NUMBER")]
    max_queries: Option<usize>,
    /// How much the process may grow during a query [default: 2G]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_query_memory: Option<usize>,
    /// The largest body of a request [default: 1M]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_request_size: Option<usize>,
    /// The largest image that gets a thumbnail [default: 128000000]
    #[arg(long, value_name = "PIXELS")]
    max_image_pixels: Option<u64>,
    /// The most bytes of thumbnails on disk; with 0, none is written [default: 1G]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_thumbnail_cache: Option<usize>,
    /// How many items a page of an OAI-PMH list has [default: 200]
    #[arg(long, value_name = "NUMBER")]
    oai_page_size: Option<usize>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok();
    let duration = seconds.and_then(|it| Duration::try_from_secs_f64(it).ok());
    duration.ok_or("give a number of seconds")
}

fn default_thumbnail_cache() -> Option<PathBuf> {
    let chosen = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    let caches = (chosen.filter(|folder| folder.is_absolute()))
        .or_else(|| Some(std::env::home_dir()?.join(".cache")))?;
    Some(caches.join("xmpgraph/thumbnails"))
}

impl Publishing {
    fn options(self) -> anyhow::Result<Options> {
        let mut options = Options::default();
        options.title = self.title.unwrap_or(options.title);
        options.admin_email = self.admin_email.unwrap_or(options.admin_email);
        (options.public_url, options.metadata_only) = (self.public_url, self.metadata_only);
        (options.hosts, options.cors_origins) = (self.allow_host, self.cors);
        options.allow_service = self.allow_service;
        if self.allow_update {
            let token = std::env::var(TOKEN).ok();
            let token = token.with_context(|| format!("--allow-update needs a token in {TOKEN}"));
            options.update_token = Some(token?);
        }
        Ok(options)
    }
}

impl Limits {
    fn apply(&self, limits: &mut xmpgraph_server::Limits) {
        limits.query_time = self.timeout.unwrap_or(limits.query_time);
        limits.concurrent_queries = self.max_queries.unwrap_or(limits.concurrent_queries);
        limits.query_memory = self.max_query_memory.unwrap_or(limits.query_memory);
        limits.request_size = self.max_request_size.unwrap_or(limits.request_size);
        limits.image_pixels = self.max_image_pixels.unwrap_or(limits.image_pixels);
        if let Some(bytes) = self.max_thumbnail_cache {
            limits.thumbnail_cache_size = bytes as u64;
        }
        limits.oai_page_size = self.oai_page_size.unwrap_or(limits.oai_page_size);
    }
}

impl Serve {
    pub(crate) fn run(self, console: &Console) -> anyhow::Result<()> {
        let oai_filter = FilterFlags::<false>(self.publishing.oai_filter.clone());
        let mut options = self.publishing.options()?;
        (options.tile_url, options.tile_credit) = (self.tiles, self.tile_credit);
        self.limits.apply(&mut options.limits);
        (options.watch, options.rescan, options.stop_on_signals) = (self.watch, self.rescan, true);
        options.thumbnail_cache = self.thumbnail_cache.or_else(default_thumbnail_cache);
        let writes = options.watch || options.rescan.is_some() || options.update_token.is_some();
        let access = if writes { Access::Write } else { Access::Read };
        let catalog = self.source.open(access, console, |index| {
            index.base = self.base;
            Ok(())
        })?;
        options.omit = self.publish.omission(&catalog)?;
        options.thesaurus = self.publish.thesaurus(&catalog)?;
        options.oai_filter = catalog.with_registry(|it| oai_filter.filter(it))?;
        if !options.omit.is_empty() {
            console.summary("building a graph without the omitted values");
        }
        let server = Server::bind(catalog, &self.bind, options)?;
        // A server is of use even if nothing reads its output.
        let _ = writeln!(std::io::stdout(), "{}", server.url());
        console.summary(format_args!(
            "listening on {}; Ctrl+C stops it",
            server.address()
        ));
        for (program, files) in server.missing_programs() {
            console.summary(format_args!("install {program} for thumbnails of {files}"));
        }
        server.run(console);
        Ok(())
    }
}
