//! The assets that one derives from, and those that derive from it.

use oxigraph::model::Term;
use xmpgraph_store::Asset;
use xmpgraph_xmp::ns;

use crate::http::{Request, Result};
use crate::pages::card::Card;
use crate::pages::editor_url;
use crate::site::Site;

/// Each heading, with the steps from an asset to those that are listed under it.
const RELATIONS: &[(&str, [&str; 3])] = &[
    (
        "Derives from",
        [
            "?this xmpMM:DerivedFrom ?reference",
            "?reference stRef:documentID ?id",
            "?asset xmpMM:DocumentID ?id",
        ],
    ),
    (
        "Derived from this",
        [
            "?this xmpMM:DocumentID ?id",
            "?reference stRef:documentID ?id",
            "?asset xmpMM:DerivedFrom ?reference",
        ],
    ),
];
const MOST_RELATED: usize = 12;

pub(super) struct Related {
    pub heading: &'static str,
    pub cards: Vec<Card>,
    /// The query that lists them all, if these are only some.
    pub all: Option<String>,
}

/// The caller has its turn.
pub(super) fn related(site: &Site, request: &Request, asset: &Asset) -> Result<Vec<Related>> {
    let has = |local| asset.packet.properties.get(ns::XMP_MM, local).is_some();
    let (mut groups, iri) = (Vec::new(), asset.iri.to_string());
    for (heading, steps) in RELATIONS
        .iter()
        .filter(|_| has("DocumentID") || has("DerivedFrom"))
    {
        let query = format!(
            "SELECT DISTINCT ?asset WHERE {{\n  {} .\n  FILTER(?asset != {iri} && ?id != \"\")\n}}\n",
            steps.join(" .\n  ").replace("?this", &iri)
        );
        let rows = site.rows(&format!("{query}LIMIT {}", MOST_RELATED + 1), &request.job)?;
        let mut related = Vec::new();
        for term in rows.iter().flatten().take(MOST_RELATED) {
            if let Some(Term::NamedNode(iri)) = term {
                related.extend(site.asset(iri.as_str())?);
            }
        }
        if related.is_empty() {
            continue;
        }
        related.sort_by(|a, b| a.iri.cmp(&b.iri));
        groups.push(Related {
            heading,
            cards: related.iter().map(|it| Card::of(site, it)).collect(),
            all: (rows.len() > MOST_RELATED).then(|| editor_url(&query)),
        });
    }
    Ok(groups)
}
