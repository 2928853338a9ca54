//! A collection's own keyword hierarchy, as a SKOS concept scheme.

use std::collections::BTreeMap;

use foldhash::HashSet;
use oxigraph::model::vocab::rdf;
use oxigraph::model::{Literal, NamedNode, Term, Triple};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use xmpgraph_asset::location::Base;

use super::links::{Kind, Names};
use super::{SKOS, Thesaurus, key};

const LEVEL: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_');

/// The keywords of many assets.
#[derive(Default)]
pub struct KeywordScheme {
    /// Each path as it was first spelt, by the [keys](key) of its levels.
    paths: BTreeMap<Vec<String>, Vec<String>>,
    /// Every keyword, by its key.
    keywords: BTreeMap<String, String>,
}

impl KeywordScheme {
    /// Adds one asset's keywords.
    pub fn add(&mut self, names: Names) {
        for path in &names.keyword_paths {
            let levels: Vec<_> = path.split('|').map(str::to_owned).collect();
            for upper in (1..=levels.len()).map(|depth| &levels[..depth]) {
                let keys = upper.iter().map(|it| key(it)).collect();
                self.paths.entry(keys).or_insert_with(|| upper.to_vec());
            }
        }
        for (_, keyword) in names.names.into_iter().filter(|it| it.0 == Kind::Keyword) {
            self.keywords.entry(key(&keyword)).or_insert(keyword);
        }
    }

    /// The scheme, with a concept for each level of each path, and a top concept for each keyword
    /// that is in none. With a thesaurus, a concept has its match there as `skos:closeMatch`.
    pub fn triples(mut self, base: Option<&Base>, thesaurus: Option<&Thesaurus>) -> Vec<Triple> {
        let in_paths: HashSet<_> = self.paths.keys().flatten().cloned().collect();
        let loose = self
            .keywords
            .into_iter()
            .filter(|it| !in_paths.contains(&it.0));
        self.paths
            .extend(loose.map(|(key, keyword)| (vec![key], vec![keyword])));

        let start = base.map_or("urn:xmpgraph:keywords".into(), |it| {
            format!("{}keywords", it.as_str())
        });
        // An IRI follows from the keys, so it stays the same when a spelling changes its case.
        let iri = |keys: &[String]| {
            let levels = keys
                .iter()
                .map(|it| format!("/{}", utf8_percent_encode(it, LEVEL)));
            NamedNode::new_unchecked(start.clone() + &levels.collect::<String>())
        };
        let skos = |local: &str| NamedNode::new_unchecked([SKOS, local].concat());
        let scheme = iri(&[]);
        let mut triples = vec![Triple::new(
            scheme.clone(),
            rdf::TYPE,
            skos("ConceptScheme"),
        )];
        let tops = self.paths.keys().filter(|keys| keys.len() == 1);
        triples.extend(tops.map(|it| Triple::new(scheme.clone(), skos("hasTopConcept"), iri(it))));
        for (keys, levels) in &self.paths {
            let (Some((_, above)), Some(label)) = (keys.split_last(), levels.last()) else {
                continue;
            };
            let upward = if above.is_empty() {
                "topConceptOf"
            } else {
                "broader"
            };
            let mut facts: Vec<(NamedNode, Term)> = vec![
                (rdf::TYPE.into(), skos("Concept").into()),
                (skos("prefLabel"), Literal::from(&**label).into()),
                (skos("inScheme"), scheme.clone().into()),
                (skos(upward), iri(above).into()),
            ];
            let below = self
                .paths
                .range(keys.clone()..)
                .map(|it| it.0)
                .take_while(|it| it.starts_with(keys));
            let narrower = below.filter(|it| it.len() == keys.len() + 1);
            facts.extend(narrower.map(|it| (skos("narrower"), iri(it).into())));
            if let Some(thesaurus) = thesaurus {
                let links = thesaurus.link(Names {
                    names: vec![(Kind::Keyword, label.clone())],
                    keyword_paths: vec![levels.join("|")],
                });
                let matches = links
                    .matches()
                    .map(|(_, it)| thesaurus.concepts[it].iri.clone());
                facts.extend(matches.map(|it| (skos("closeMatch"), it.into())));
            }
            triples.extend(facts.into_iter().map(|(p, o)| Triple::new(iri(keys), p, o)));
        }
        triples
    }
}
