//! Making a constructed graph the same on every run.

use std::hash::{Hash, Hasher};

use foldhash::{HashMap, HashSet};
use oxigraph::model::{BlankNode, NamedOrBlankNode, Term, Triple};
use xxhash_rust::xxh3::Xxh3;

/// How far a blank node's label looks along the graph.
const ROUNDS: usize = 3;

/// Orders what a query made of `source`, and labels the blank nodes that it made up.
///
/// A property's values keep the order that they have in `source`, which is that of their array.
pub(crate) fn stable_order(mut made: Vec<Triple>, source: &[Triple]) -> Vec<Triple> {
    relabel(&mut made, source);
    let mut places = HashMap::default();
    for (place, triple) in source.iter().enumerate() {
        places
            .entry((Some(&triple.predicate), &triple.object))
            .or_insert(place);
        places.entry((None, &triple.object)).or_insert(place);
    }
    made.sort_by_cached_key(|triple| {
        let place = places.get(&(Some(&triple.predicate), &triple.object));
        let place = place
            .or_else(|| places.get(&(None, &triple.object)))
            .copied();
        let subject = (triple.subject.is_blank_node(), triple.subject.to_string());
        (
            subject,
            triple.predicate.clone(),
            place,
            triple.object.to_string(),
        )
    });
    made.dedup();
    made
}

fn blank_nodes(triple: &Triple) -> [Option<&BlankNode>; 2] {
    let subject = match &triple.subject {
        NamedOrBlankNode::BlankNode(node) => Some(node),
        NamedOrBlankNode::NamedNode(_) => None,
    };
    let object = match &triple.object {
        Term::BlankNode(node) => Some(node),
        _ => None,
    };
    [subject, object]
}

/// Gives each fresh blank node a label that follows from its surroundings and from the source.
fn relabel(made: &mut [Triple], source: &[Triple]) {
    let old: HashSet<_> = source.iter().flat_map(blank_nodes).flatten().collect();
    let fresh = made
        .iter()
        .flat_map(blank_nodes)
        .flatten()
        .filter(|node| !old.contains(node));
    let seed = digest(source.first().map(|triple| triple.subject.to_string()));
    let mut labels: HashMap<BlankNode, u128> = fresh.map(|node| (node.clone(), seed)).collect();
    if labels.is_empty() {
        return;
    }
    for _ in 0..ROUNDS {
        let mut next = labels.clone();
        for triple in made.iter() {
            let nodes = blank_nodes(triple);
            let [subject, object] = nodes.map(|node| labels.get(node?));
            let subject = subject.ok_or_else(|| triple.subject.to_string());
            let object = object.ok_or_else(|| triple.object.to_string());
            for (role, node) in nodes.into_iter().enumerate() {
                if let Some(label) = node.and_then(|node| next.get_mut(node)) {
                    let facts = (role, &subject, triple.predicate.as_str(), &object);
                    *label = label.wrapping_add(digest(facts));
                }
            }
        }
        labels = next;
    }
    // Nodes that nothing tells apart are interchangeable, but they stay separate nodes.
    let mut twins: HashMap<u128, u64> = HashMap::default();
    for label in labels.values_mut() {
        let earlier = twins.entry(*label).or_default();
        *earlier += 1;
        *label = digest((*label, *earlier)) | 0xA << 124;
    }
    let rename = |node: &mut BlankNode| {
        if let Some(label) = labels.get(node) {
            *node = BlankNode::new_from_unique_id(*label);
        }
    };
    for triple in made {
        if let NamedOrBlankNode::BlankNode(node) = &mut triple.subject {
            rename(node);
        }
        if let Term::BlankNode(node) = &mut triple.object {
            rename(node);
        }
    }
}

fn digest(value: impl Hash) -> u128 {
    let mut hasher = Xxh3::new();
    value.hash(&mut hasher);
    hasher.write_u8(0);
    hasher.digest128()
}
