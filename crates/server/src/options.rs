//! What a server allows, and its limits.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use hyper::Uri;
use xmpgraph_store::{AssetFilter, Omission, Thesaurus, cores};

use crate::error::Error;

/// What a server allows. The default only reads, and reaches no other host.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The collection's name, on its pages and for harvesters.
    pub title: String,
    /// Whom harvesters may write to. OAI-PMH requires an address.
    pub admin_email: String,
    /// The URL that clients reach the server by, if a proxy stands between. It may have a path, which
    /// the proxy may pass on or strip.
    pub public_url: Option<String>,
    /// More names that the Host header may have on a loopback address.
    pub hosts: Vec<String>,
    /// The origins whose scripts may read answers, or `*` for all.
    pub cors_origins: Vec<String>,
    /// Serve no file's bytes and no local path.
    pub metadata_only: bool,
    /// The values to leave out of every answer. With any, no original file is served, and the
    /// server first builds [a graph without them](xmpgraph_store::Catalog::omitting).
    pub omit: Omission,
    /// Link the assets' documents to these concepts.
    pub thesaurus: Option<Arc<Thesaurus>>,
    /// Offer harvesters only the assets that pass. The pages and the queries still have all.
    pub oai_filter: AssetFilter,
    /// Where browsers get the map's tiles, with `{z}`, `{x}` and `{y}` in it. With none, the map
    /// has coarse outlines, and the pages load nothing from another host.
    pub tile_url: Option<String>,
    /// The credit that the tiles' provider asks for.
    pub tile_credit: Option<String>,
    /// The bearer token that allows updates. They stage edits, and never write a file.
    pub update_token: Option<String>,
    /// Let `SERVICE` send requests to other endpoints.
    pub allow_service: bool,
    /// Index files as they change. The catalog must be writable.
    pub watch: bool,
    /// Index all files this often. The catalog must be writable.
    pub rescan: Option<Duration>,
    /// End on SIGTERM and SIGINT.
    pub stop_on_signals: bool,
    /// The folder in which thumbnails are kept between runs. With none, they are kept in memory only.
    pub thumbnail_cache: Option<PathBuf>,
    /// How much one request may take.
    pub limits: Limits,
}

/// How much one request may take.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// How long a query may run, with the sending of its results. It may wait as long for its turn.
    pub query_time: Duration,
    /// How many bytes the process may grow by while a query runs. It holds only on Linux.
    pub query_memory: usize,
    /// How many queries run at once.
    pub concurrent_queries: usize,
    /// The most bytes in a request's body.
    pub request_size: usize,
    /// The most pixels in an image that is decoded.
    pub image_pixels: u64,
    /// The most bytes of thumbnails on disk.
    pub thumbnail_cache_size: u64,
    /// How many items an OAI-PMH list has before its resumption token.
    pub oai_page_size: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            title: "xmpgraph".to_owned(),
            admin_email: "nobody@localhost.invalid".to_owned(),
            public_url: None,
            hosts: Vec::new(),
            cors_origins: Vec::new(),
            metadata_only: false,
            omit: Omission::default(),
            thesaurus: None,
            oai_filter: AssetFilter::default(),
            tile_url: None,
            tile_credit: None,
            update_token: None,
            allow_service: false,
            watch: false,
            rescan: None,
            stop_on_signals: false,
            thumbnail_cache: None,
            limits: Limits::default(),
        }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            query_time: Duration::from_secs(30),
            query_memory: 2 << 30,
            concurrent_queries: (2 * cores()).max(4),
            request_size: 1 << 20,
            image_pixels: 128_000_000,
            thumbnail_cache_size: 1 << 30,
            oai_page_size: 200,
        }
    }
}

impl Options {
    /// The path of the public URL, with no slash at its end. It is empty if there is none.
    pub(crate) fn path_prefix(&self) -> &str {
        split_origin(self.public_url.as_deref().unwrap_or_default()).1
    }

    /// Whether clients may have the original files.
    pub(crate) fn serves_files(&self) -> bool {
        !self.metadata_only && self.omit.is_empty()
    }

    pub(crate) fn tile_origin(&self) -> Option<&str> {
        Some(split_origin(self.tile_url.as_deref()?).0)
    }

    /// Checks the values, and spells origins as browsers do.
    pub(crate) fn checked(mut self) -> Result<Self, Error> {
        self.public_url = self.public_url.as_deref().map(public_url).transpose()?;
        for allowed in self.cors_origins.iter_mut().filter(|it| *it != "*") {
            *allowed = origin(allowed)?;
        }
        self.tile_origin().map(origin).transpose()?;
        let has_places = |url: &str| ["{z}", "{x}", "{y}"].iter().all(|it| url.contains(it));
        let is_token = |it: &str| it.len() >= 16 && it.bytes().all(|it| it.is_ascii_graphic());
        let limits = &self.limits;
        let problem = if !is_email(&self.admin_email) {
            format!("{:?} is not an email address", self.admin_email)
        } else if !self.update_token.as_deref().is_none_or(is_token) {
            "the update token must have 16 or more ASCII characters, and no spaces".into()
        } else if self.metadata_only && self.update_token.is_some() {
            "an update can see local paths, so it does not go with --metadata-only".into()
        } else if !self.omit.is_empty() && self.update_token.is_some() {
            "an update can see every value, so it does not go with --omit".into()
        } else if self.metadata_only
            && self
                .thesaurus
                .as_ref()
                .is_some_and(|it| it.has_local_iris())
        {
            Thesaurus::LOCAL_IRIS.into()
        } else if !self.tile_url.as_deref().is_none_or(has_places) {
            "the tiles' URL must have {z}, {x} and {y} in it".into()
        } else if limits.concurrent_queries == 0
            || limits.oai_page_size == 0
            || limits.query_time.is_zero()
            || self.rescan.is_some_and(|period| period.is_zero())
        {
            "the query time, the number of queries, the page size and --rescan must be above 0"
                .into()
        } else {
            return Ok(self);
        };
        Err(Error::Option(problem))
    }
}

fn split_origin(url: &str) -> (&str, &str) {
    let path = url.match_indices('/').nth(2);
    url.split_at(path.map_or(url.len(), |(start, _)| start))
}

fn public_url(url: &str) -> Result<String, Error> {
    let (start, path) = split_origin(url.trim_end_matches('/'));
    // Such a path has one spelling, so a request's can be compared with it as it is.
    let is_plain = |part: &str| {
        !matches!(part, "" | "." | "..")
            && part
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "-._~".contains(c))
    };
    match path.split('/').skip(1).all(is_plain) {
        true => Ok(origin(start)? + path),
        false => Err(Error::Option(format!(
            "{url:?} is not an origin with a plain path; a path may have letters, digits and - . _ ~ between its slashes"
        ))),
    }
}

fn origin(url: &str) -> Result<String, Error> {
    let parsed = url.parse::<Uri>().ok().filter(|uri| {
        matches!(uri.scheme_str(), Some("http" | "https"))
            && uri.path() == "/"
            && !url.contains(['?', '#', '@'])
            && oxigraph::model::NamedNode::new(url).is_ok()
    });
    match parsed {
        Some(_) => Ok(url.trim_end_matches('/').to_ascii_lowercase()),
        None => Err(Error::Option(format!(
            "{url:?} is not an origin; give a scheme, a host and perhaps a port, as in https://photos.example.org"
        ))),
    }
}

/// The pattern of `adminEmail` in the OAI-PMH schema.
fn is_email(text: &str) -> bool {
    !text.contains(char::is_whitespace)
        && text.split_once('@').is_some_and(|(user, host)| {
            !user.is_empty() && host.contains('.') && host.split('.').all(|it| !it.is_empty())
        })
}
