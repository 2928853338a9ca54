//! What was meant, if a filter finds nothing.

use xmpgraph_asset::error::Result;
use xmpgraph_property::suggest::nearest;
use xmpgraph_rdf::text::fold;
use xmpgraph_sparql::{AssetFilter, Condition, FilterKind};
use xmpgraph_storage::search::Facet;

use crate::catalog::Catalog;

impl Catalog {
    /// A keyword or a name in the catalog that is close to that of a condition, if no asset has
    /// the condition's own. Of two that are as close, it is the commoner.
    pub fn suggest(&self, condition: &Condition) -> Result<Option<String>> {
        let facets = match condition.kind() {
            FilterKind::Word => vec![Facet::Keyword, Facet::Person, Facet::Place, Facet::Creator],
            FilterKind::Keyword => vec![Facet::Keyword],
            FilterKind::Creator => vec![Facet::Creator],
            FilterKind::Person => vec![Facet::Person],
            FilterKind::Place => vec![Facet::Place],
            FilterKind::Camera => vec![Facet::Camera],
            FilterKind::Lens => vec![Facet::Lens],
            FilterKind::Type => vec![Facet::Type],
            _ => return Ok(None),
        };
        if !(self.select(&AssetFilter::from_iter([condition.clone()]))?).is_empty() {
            return Ok(None);
        }
        let (all, mut names) = (self.select(&AssetFilter::default())?, Vec::new());
        for facet in facets {
            let counts = all.counts(&facet)?.into_iter();
            names.extend(counts.map(|it| (fold(&it.value), it.value)));
        }
        let wanted = fold(condition.value());
        // A first name alone, or a name with its parts in another order.
        let has_words = |name: &str| {
            words(&wanted).next().is_some()
                && words(&wanted).all(|word| nearest(word, words(name)).is_some())
        };
        let found = match nearest(&wanted, names.iter().map(|(folded, _)| folded)) {
            Some(near) => names.iter().find(|(folded, _)| folded == near),
            None => names.iter().find(|(folded, _)| has_words(folded)),
        };
        Ok(found.map(|(_, name)| name.clone()))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.filter(|it| !it.is_empty())
}
