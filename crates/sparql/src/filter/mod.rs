//! The one filter type of the commands, the pages and the libraries.

pub mod compare;
mod condition;
pub mod predicate;
mod print;
mod range;

use xmpgraph_asset::error::Result;
use xmpgraph_property::Property;
use xmpgraph_xmp::schema::Registry;

pub use self::condition::{Condition, FilterKind, Test};
pub use self::range::{Period, Stars};

/// Conditions that an asset must all meet. With none, every asset passes.
///
/// Its meaning is that of the [query](Self::query) that it prints.
///
/// ```
/// use xmpgraph_sparql::{AssetFilter, FilterKind};
/// use xmpgraph_xmp::schema::Registry;
///
/// let mut filter = AssetFilter::default();
/// filter.add(FilterKind::Place, "São Paulo", Registry::standard())?;
/// filter.add(FilterKind::Rating, "4..", Registry::standard())?;
/// assert_eq!(filter.flags(), "--place 'São Paulo' --rating 4..");
/// assert!(filter.pattern().contains(r#"FILTER(xg:fold(?place) = "sao paulo")"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct AssetFilter {
    conditions: Vec<Condition>,
}

/// The order of a filter's assets. Those with no value come last, and ties are in the order of IRIs.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Order {
    /// By IRI, which follows the path.
    #[default]
    Name,
    /// By `xg:created`, the latest first.
    Newest,
    /// By `xg:created`, the earliest first.
    Oldest,
    /// By `xmp:Rating`, the highest first.
    BestRated,
    /// By `xg:size`, the largest first.
    Largest,
    /// By the least value of a property, as `ORDER BY` compares them.
    Ascending(Property),
    /// By the greatest value of a property.
    Descending(Property),
}

impl AssetFilter {
    /// Reads a value as `find` takes it after the flag of that kind, and adds its condition.
    /// The registry resolves the names of properties.
    pub fn add(&mut self, kind: FilterKind, value: &str, registry: &Registry) -> Result<()> {
        self.push(Condition::parse(kind, value, registry)?);
        Ok(())
    }

    /// Adds a condition, unless the filter has one that means the same.
    pub fn push(&mut self, condition: Condition) {
        if !self.contains(&condition) {
            self.conditions.push(condition);
        }
    }

    /// Whether the filter has a condition that means the same.
    pub fn contains(&self, condition: &Condition) -> bool {
        self.conditions.contains(condition)
    }

    /// Keeps only some conditions.
    pub fn retain(&mut self, keep: impl FnMut(&Condition) -> bool) {
        self.conditions.retain(keep);
    }

    /// The conditions, in the order in which they were added.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// Whether it has no condition.
    pub fn is_empty(&self) -> bool {
        self.conditions.is_empty()
    }
}

impl FromIterator<Condition> for AssetFilter {
    fn from_iter<I: IntoIterator<Item = Condition>>(conditions: I) -> Self {
        let mut filter = Self::default();
        conditions.into_iter().for_each(|it| filter.push(it));
        filter
    }
}
