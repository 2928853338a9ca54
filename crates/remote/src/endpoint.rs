//! Where a remote store is, and how to treat it.

use std::borrow::Cow;
use std::fmt;
use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use ureq::http::Uri;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_xmp::schema::Registry;

use super::credentials::{Credentials, PASSWORD, USER};
use crate::holders;

/// A SPARQL 1.1 Protocol endpoint, to [query](Self::query) or to publish to.
///
/// It displays as its URL without the query string, which may hold a key.
///
/// ```
/// use xmpgraph_remote::Endpoint;
///
/// let endpoint = Endpoint::new("https://graph.example.org/sparql?key=k3y")?.retries(3);
/// assert_eq!(endpoint.to_string(), "https://graph.example.org/sparql");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Endpoint {
    #[doc(hidden)]
    pub url: Uri,
    pub(crate) credentials: Option<Credentials>,
    #[doc(hidden)]
    pub retries: u32,
    pub(crate) timeout: Duration,
    #[doc(hidden)]
    pub registry: Cow<'static, Registry>,
    /// The indexed paths, if this is the server that holds a local store.
    pub(crate) held_paths: Option<Vec<PathBuf>>,
}

impl Endpoint {
    /// Checks an `http` or `https` URL. Nothing is sent yet.
    pub fn new(url: &str) -> Result<Self> {
        // A faulty URL is not repeated, since it may hold a password.
        let url = url.parse::<Uri>().ok().filter(|url| {
            matches!(url.scheme_str(), Some("http" | "https"))
                && url.host().is_some_and(|host| !host.is_empty())
        });
        let url = url.ok_or_else(|| Error::refused("an endpoint is an http:// or https:// URL"))?;
        let authority = url.authority().map_or("", |it| it.as_str());
        if authority.contains('@') {
            return Err(Error::refused(format!(
                "an endpoint's URL cannot hold an account; set {USER} and {PASSWORD}"
            )));
        }
        // The client would take a port that it cannot read for the default one.
        if url.port_u16().is_none() && Some(authority.trim_end_matches(':')) != url.host() {
            return Err(Error::refused("an endpoint's port is a number up to 65535"));
        }
        Ok(Self {
            url,
            credentials: None,
            retries: 2,
            timeout: Duration::from_secs(300),
            registry: Cow::Borrowed(Registry::standard()),
            held_paths: None,
        })
    }

    /// The server that holds a store, from the `path` and `endpoint` of [`Error::Held`].
    ///
    /// Queries get the store's own prefixes, its assets' whole packets, and their local paths
    /// even where the server hides them from other clients.
    pub fn holding(store: &Path, url: &str) -> Result<Self> {
        let (mut endpoint, outline) = (Self::new(url)?, holders::outline(store));
        if !outline.schema.is_empty() {
            let registry = endpoint.registry.to_mut();
            (registry.extend_from_table(&outline.schema)).map_err(Error::storage)?;
        }
        endpoint.credentials = outline.key.map(Credentials::Token);
        endpoint.held_paths = Some(outline.paths.into_iter().map(PathBuf::from).collect());
        Ok(endpoint)
    }

    /// Sets who the client is.
    #[must_use]
    pub fn credentials(mut self, credentials: Option<Credentials>) -> Self {
        self.credentials = credentials;
        self
    }

    /// Sets how often a request is repeated after a temporary fault. The default is 2.
    #[must_use]
    pub fn retries(mut self, count: u32) -> Self {
        self.retries = count;
        self
    }

    /// Sets how long the endpoint may stay silent. The default is five minutes.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout.min(Duration::from_secs(u32::MAX.into()));
        self
    }

    /// Sets the registry that gives queries their prefixes, and results their XMP forms.
    #[must_use]
    pub fn registry(mut self, registry: Registry) -> Self {
        self.registry = Cow::Owned(registry);
        self
    }

    /// Lends the registry.
    pub fn with_registry<T>(&self, work: impl FnOnce(&Registry) -> T) -> T {
        work(&self.registry)
    }

    /// Where a store that takes updates here is likely to take queries.
    #[doc(hidden)]
    pub fn for_queries(&self) -> Self {
        let shown = self.to_string();
        let place = match shown.trim_end_matches('/').rsplit_once('/') {
            Some((parent, "update")) => format!("{parent}/query"),
            Some((parent, "statements")) => parent.to_owned(),
            _ => return self.clone(),
        };
        let query = self.url.query().map(|query| format!("?{query}"));
        let url = (place + &query.unwrap_or_default()).parse();
        Self {
            url: url.unwrap_or_else(|_| self.url.clone()),
            ..self.clone()
        }
    }

    pub(crate) fn is_tls(&self) -> bool {
        self.url.scheme_str() == Some("https")
    }

    /// Whether it is on this machine, where no proxy leads.
    #[doc(hidden)]
    pub fn is_local(&self) -> bool {
        let host = self.url.host().unwrap_or_default().trim_matches(['[', ']']);
        let is_local = |address: IpAddr| address.is_loopback() || address.is_unspecified();
        host.eq_ignore_ascii_case("localhost") || host.parse().is_ok_and(is_local)
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scheme = self.url.scheme_str().unwrap_or_default();
        let authority = self.url.authority().map_or("", |it| it.as_str());
        write!(f, "{scheme}://{authority}{}", self.url.path())
    }
}

impl fmt::Debug for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Endpoint({self})")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_query_url_follows_from_the_update_url() {
        let derived = |url| Endpoint::new(url).unwrap().for_queries().url.to_string();
        assert_eq!(
            derived("http://h.test/a/update?k=1"),
            "http://h.test/a/query?k=1"
        );
        assert_eq!(derived("http://h.test/r/statements"), "http://h.test/r");
        assert_eq!(derived("http://h.test/sparql"), "http://h.test/sparql");
    }

    #[test]
    fn only_web_urls_with_no_account_are_endpoints() {
        for url in [
            "ftp://h.test/",
            "h.test/sparql",
            "http://me:s3cret@h.test/",
            "http://h.test:99999/",
        ] {
            assert!(
                !Endpoint::new(url)
                    .unwrap_err()
                    .to_string()
                    .contains("s3cret")
            );
        }
        assert!(Endpoint::new("http://[::1]/sparql").unwrap().is_local());
    }
}
