//! Which URL each asset has.

use std::path::Path;

use hyper::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use xmpgraph_store::{IndexedPath, Mask};
use xxhash_rust::xxh3::xxh3_64;

/// All but the unreserved characters of RFC 3986.
pub(crate) const COMPONENT: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// What the catalog escapes in an asset's name.
pub(crate) const NAME: &AsciiSet = &COMPONENT.remove(b'/');

/// The assets whose IRIs start with `iri` have URLs whose paths start with `path`.
struct Mount {
    iri: String,
    path: String,
}

pub(crate) struct Addresses {
    /// The longest IRI comes first.
    mounts: Vec<Mount>,
}

impl Addresses {
    /// Paths here leave out `public_path`, the path that the whole server is under.
    pub(crate) fn new(roots: &[IndexedPath], public_path: &str) -> Self {
        let mut prefixes: Vec<_> = roots.iter().map(prefix).collect();
        prefixes.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
        prefixes.dedup();
        let is_alone = prefixes.len() == 1;
        let mut mounts: Vec<Mount> = Vec::new();
        for iri in prefixes {
            let own =
                own_path(&iri).map(|path| without_prefix(&path, &normal(public_path)).to_owned());
            let own = own.filter(|path| mounts.iter().all(|it| it.path != *path));
            let path = own.unwrap_or_else(|| match is_alone {
                true => "/asset/".to_owned(),
                // The digest tells nothing of the folder, and stays the same from run to run.
                false => format!("/asset/{:08x}/", xxh3_64(iri.as_bytes()) >> 32),
            });
            mounts.push(Mount { iri, path });
        }
        Self { mounts }
    }

    /// The path of the URL that an asset with this IRI would have.
    pub(crate) fn path(&self, iri: &str) -> Option<String> {
        let join = |it: &Mount| Some(format!("{}{}", it.path, iri.strip_prefix(&it.iri)?));
        self.mounts.iter().find_map(join)
    }

    /// The IRIs that a URL's path may stand for.
    pub(crate) fn iris(&self, path: &str) -> impl Iterator<Item = String> {
        let path = normal(path);
        let join = move |it: &Mount| Some(format!("{}{}", it.iri, path.strip_prefix(&it.path)?));
        self.mounts.iter().filter_map(join)
    }

    /// A mask that names each asset by its URL, unless it has a base.
    pub(crate) fn mask(&self, origin: &str) -> Mask {
        let local = self.mounts.iter().filter(|it| it.iri.starts_with("file:"));
        Mask::new(local.map(|it| (it.iri.clone(), format!("{origin}{}", it.path))))
    }
}

/// What the IRIs of an indexed path's assets start with.
fn prefix(root: &IndexedPath) -> String {
    if let Some(base) = &root.base {
        return base.as_str().to_owned();
    }
    let folder = match root.path.is_file() {
        true => root.path.parent().unwrap_or(Path::new("/")),
        false => &root.path,
    };
    let path = percent_encode(folder.as_os_str().as_encoded_bytes(), NAME).to_string();
    format!("file://{}/", path.trim_end_matches('/'))
}

/// The path of a base that is an HTTP folder.
fn own_path(base: &str) -> Option<String> {
    if !base.ends_with('/') || base.contains(['?', '#']) {
        return None;
    }
    let ascii = percent_encode(base.as_bytes(), percent_encoding::CONTROLS).to_string();
    let uri: Uri = ascii.parse().ok()?;
    let is_web = matches!(uri.scheme_str(), Some("http" | "https"));
    (is_web && !uri.path().starts_with("//")).then(|| normal(uri.path()))
}

/// A path without the one that the server is under, if it starts with that.
pub(crate) fn without_prefix<'a>(path: &'a str, prefix: &str) -> &'a str {
    match path.strip_prefix(prefix) {
        Some("") => "/",
        Some(rest) if rest.starts_with('/') => rest,
        _ => path,
    }
}

/// One spelling of a path, whatever a client chose to escape.
fn normal(path: &str) -> String {
    percent_encode(&percent_decode_str(path).collect::<Vec<_>>(), NAME).to_string()
}
