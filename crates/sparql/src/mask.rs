//! Names for assets that tell nothing of where their files are.

use std::sync::Arc;

use oxigraph::model::NamedNode;
use xmpgraph_asset::Asset;
use xxhash_rust::xxh3::xxh3_128;

/// Hides where a catalog's files are.
///
/// It leaves out `xg:path` and `xg:sidecar`, and renames every `file:` IRI: by a table of prefixes,
/// or else to a digest under `urn:xmpgraph:local:`.
///
/// ```
/// use oxigraph::model::NamedNode;
/// use xmpgraph_sparql::Mask;
///
/// let mask = Mask::new([("file:///srv/scans/".into(), "https://example.org/".into())]);
/// let local = NamedNode::new("file:///srv/scans/weir.tif")?;
/// assert_eq!(mask.hide(local.clone()).as_str(), "https://example.org/weir.tif");
/// assert_eq!(mask.reveal("https://example.org/weir.tif"), Some(local));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mask {
    prefixes: Arc<[(String, String)]>,
}

pub fn is_local(iri: &str) -> bool {
    iri.get(..5)
        .is_some_and(|scheme| scheme.eq_ignore_ascii_case("file:"))
}

impl Mask {
    /// Takes each `file:` prefix with the one to show in its place. The first that fits is used.
    pub fn new(prefixes: impl IntoIterator<Item = (String, String)>) -> Self {
        Self {
            prefixes: prefixes.into_iter().collect(),
        }
    }

    /// The name that is shown for an IRI of the catalog.
    pub fn hide(&self, iri: NamedNode) -> NamedNode {
        if !is_local(iri.as_str()) {
            return iri;
        }
        let shown = self.prefixes.iter().find_map(|(local, shown)| {
            Some(format!("{shown}{}", iri.as_str().strip_prefix(local)?))
        });
        NamedNode::new_unchecked(shown.unwrap_or_else(|| {
            let digest = xxh3_128(iri.as_str().as_bytes());
            format!("urn:xmpgraph:local:{digest:032x}")
        }))
    }

    /// The catalog's IRI for a name that is shown. A `file:` IRI is never shown, so it has none.
    pub fn reveal(&self, iri: &str) -> Option<NamedNode> {
        let local = self
            .prefixes
            .iter()
            .find_map(|(local, shown)| Some(format!("{local}{}", iri.strip_prefix(shown)?)));
        (!is_local(iri)).then(|| NamedNode::new_unchecked(local.unwrap_or_else(|| iri.into())))
    }

    /// An asset under the name that is shown, without its paths.
    pub fn asset(&self, mut asset: Asset) -> Asset {
        asset.iri = self.hide(asset.iri);
        (asset.path, asset.sidecars) = Default::default();
        asset
    }
}
