//! A property as a person names it.

use std::fmt;

use oxrdf::NamedNode;
use xmpgraph_xmp::schema::ValueType;
use xmpgraph_xmp::{Name, Node};

use crate::path::Path;

/// A property as a person names it, in a filter, a change or a sheet's header.
///
/// | Written as | Means |
/// |---|---|
/// | `dc:title`, `{http://example.org/ns/}shelf` | That property |
/// | `dc:title@de`, `Title-de` | Its text in one language |
/// | `Iptc4xmpExt:LocationShown/Iptc4xmpExt:City`, `LocationShown[2]/City` | A field, in every item or in one |
/// | `title`, `Date Created`, `XMP-dc:Subject` | An everyday name, or ExifTool's or Adobe Bridge's |
/// | `xg:person`, `xg:mediaType` | A derived term or a fact of the file, which cannot be edited |
///
/// It displays as a name that [`parse`](Self::parse) reads back.
///
/// ```
/// use xmpgraph_property::Property;
/// use xmpgraph_xmp::schema::Registry;
///
/// let parse = |text| Property::parse(text, Registry::standard());
/// assert_eq!(parse("XMP-dc:Title-de")?.to_string(), "dc:title@de");
/// assert!(parse("titel").unwrap_err().to_string().ends_with(r#"did you mean "title"?"#));
/// # Ok::<(), xmpgraph_property::PropertyError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Property {
    /// Its name, without the language.
    pub(crate) name: String,
    /// Where it is kept, best first. A derived term has no home.
    pub(crate) homes: Vec<Path>,
    /// The derived term that stands for it in the graph.
    pub(crate) term: Option<&'static str>,
    pub(crate) lang: Option<String>,
}

/// How a property is read and written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Its values are those of a home.
    Stored,
    /// The date of the scene, whichever home has it.
    Date,
    /// The names in face regions, beside those of the people shown.
    People,
    /// A latitude and a longitude as one value.
    Position,
    /// It is worked out, or is a fact of the file.
    Derived,
}

/// The derived terms and the facts of a file.
pub(crate) const TERMS: [&str; 13] = [
    "xg:created",
    "xg:keyword",
    "xg:keywordPath",
    "xg:mediaType",
    "xg:path",
    "xg:person",
    "xg:place",
    "xg:sidecar",
    "xg:size",
    "xg:warning",
    "xg:warningKind",
    "wgs:lat",
    "wgs:long",
];

impl Property {
    /// The language that was asked for, in lower case.
    pub fn lang(&self) -> Option<&str> {
        self.lang.as_deref()
    }

    /// The derived term or file fact that stands for it in the graph, such as `xg:keyword`.
    #[doc(hidden)]
    pub fn term(&self) -> Option<&'static str> {
        self.term
    }

    /// The type of its values in the graph.
    #[doc(hidden)]
    pub fn value_type(&self) -> &ValueType {
        match (self.term, self.homes.first()) {
            (Some("xg:created"), _) => &ValueType::Date,
            (Some("xg:size"), _) => &ValueType::Integer,
            (Some("wgs:lat" | "wgs:long"), _) => &ValueType::Real,
            (None, Some(home)) => home.end.value_type(),
            _ => &ValueType::Text,
        }
    }

    /// The ways from an asset to its values in the flat view, each a sequence of predicates.
    /// A path that picks an item by its position has none, since the view does not number items.
    #[doc(hidden)]
    pub fn predicates(&self) -> Option<Vec<Vec<NamedNode>>> {
        if let Some((prefix, local)) = self.term.and_then(|term| term.split_once(':')) {
            let namespace = match prefix {
                "xg" => xmpgraph_rdf::vocab::xg::NAMESPACE,
                _ => xmpgraph_rdf::vocab::wgs::NAMESPACE,
            };
            let predicate = NamedNode::new_unchecked([namespace, local].concat());
            return Some(vec![vec![predicate]]);
        }
        let way = |home: &Path| {
            (home.steps())
                .map(|step| (step.item.is_none()).then(|| xmpgraph_rdf::predicate(&step.name)))
                .collect()
        };
        self.homes.iter().map(way).collect()
    }

    /// The names on the way to each of its homes.
    #[doc(hidden)]
    pub fn paths(&self) -> impl Iterator<Item = Vec<&Name>> {
        (self.homes.iter()).map(|home| home.steps().map(|step| &step.name).collect())
    }

    pub(crate) fn kind(&self) -> Kind {
        match self.term {
            _ if self.homes.is_empty() => Kind::Derived,
            Some("xg:created") => Kind::Date,
            Some("xg:person") => Kind::People,
            Some("wgs:lat") => Kind::Position,
            _ => Kind::Stored,
        }
    }

    /// The top-level property that holds it, if one does.
    #[doc(hidden)]
    pub fn top_name(&self) -> Option<&Name> {
        Some(&self.homes.first()?.steps().next()?.name)
    }
}

pub(crate) fn is_in(item: &Node, lang: &str) -> bool {
    (item.lang.as_ref()).is_some_and(|own| own.replace('_', "-").eq_ignore_ascii_case(lang))
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.lang.iter().try_for_each(|lang| write!(f, "@{lang}"))
    }
}
