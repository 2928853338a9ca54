//! Naming assets under a public base, with no local path.

use std::path::Path;

use oxigraph::model::NamedNode;
use xmpgraph_asset::Asset;
use xmpgraph_asset::location::Base;
use xmpgraph_rdf::vocab::xg;

use crate::output::Output;

/// The asset under the output's base, if that has one.
pub fn rebase(mut asset: Asset, output: &Output) -> Asset {
    if let Some(base) = &output.base {
        asset.iri = base.join(&asset.name);
    }
    asset
}

/// Moves a `file:` IRI under the base. Any other stays as it is.
pub fn hide_folder(base: &Base, iri: &mut NamedNode) {
    if let Some(local) = iri.as_str().strip_prefix("file:") {
        // The digest keeps files of one name apart, and tells nothing of their folders.
        let (path, fragment) = local.split_at(local.find(['?', '#']).unwrap_or(local.len()));
        let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
        let digest = format!(
            "{:08x}",
            xxhash_rust::xxh3::xxh3_64(folder.as_bytes()) >> 32
        );
        let folder = base.join(Path::new(&digest));
        *iri = NamedNode::new(format!("{}/{name}{fragment}", folder.as_str())).unwrap_or(folder);
    }
}

/// Whether a predicate's values are local paths.
pub fn states_path(predicate: &NamedNode) -> bool {
    [xg::PATH, xg::SIDECAR].contains(&predicate.as_ref())
}
