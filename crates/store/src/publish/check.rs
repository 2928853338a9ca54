//! Asking a store which assets it has, since it may have lost some or been emptied.

use foldhash::HashSet;
use oxigraph::model::{NamedNode, Term, Variable};
use xmpgraph_asset::notice::Observer;
use xmpgraph_rdf::vocab::xg;
use xmpgraph_remote::fault::{Fault, Kind, Retries};
use xmpgraph_remote::http::Client;
use xmpgraph_sparql::text::values;

/// How many IRIs one request asks about.
const AT_ONCE: usize = 200;

/// Those of these assets that the store does not have whole.
pub(super) fn missing(
    client: &Client,
    mut assets: HashSet<NamedNode>,
    observer: &dyn Observer,
) -> Result<HashSet<NamedNode>, Fault> {
    if assets.is_empty() {
        return Ok(assets);
    }
    let whole = format!("GRAPH ?asset {{ ?asset a {} }}", xg::ASSET);
    // One list is quickest, unless other shards have sent many times more than this one.
    let limit = assets.len().saturating_mul(16).max(10_000);
    let list = format!("SELECT ?asset WHERE {{ {whole} }} LIMIT {limit}");
    match strike(client, &list, &mut assets, observer) {
        Ok(0) => return Ok(assets),
        Err(fault) if fault.kind != Kind::Cut => return Err(fault),
        // A store may cut a list without a word, so the rest are asked for by name.
        _ => {}
    }
    let unseen: Vec<_> = assets.iter().cloned().collect();
    for iris in unseen.chunks(AT_ONCE) {
        let query = format!("SELECT ?asset WHERE {{ {} {whole} }}", values(iris));
        strike(client, &query, &mut assets, observer)?;
    }
    Ok(assets)
}

/// Takes the assets that a query finds out of a set, and counts its rows.
fn strike(
    client: &Client,
    query: &str,
    assets: &mut HashSet<NamedNode>,
    observer: &dyn Observer,
) -> Result<u64, Fault> {
    let patience = Retries {
        temporary: client.endpoint.retries,
        unclear: client.endpoint.retries.min(2),
    };
    patience.retry(observer, || {
        let mut count = 0;
        for row in client.select(query, "", &[Variable::new_unchecked("asset")])? {
            if let [Some(Term::NamedNode(iri))] = &row?[..] {
                assets.remove(iri);
            }
            count += 1;
        }
        Ok(count)
    })
}
