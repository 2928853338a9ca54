//! Leaving private values out of what is published.

use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::{Asset, twins};
use xmpgraph_property::Property;
use xmpgraph_rdf::facts::{self, Fact, Shape};
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Fields, Name, Node, Value};

const TABLE: &str = include_str!("../private.tsv");

/// What geotagging programs put before a coordinate that they keep as a keyword.
const GEOTAGS: [&str; 4] = ["geo:lat=", "geo:lon=", "geo:long=", "geo:alt="];

/// The values to leave out of what is published. The default leaves out nothing.
///
/// A property goes with every copy that programs keep of it, and with all that is derived from it.
///
/// ```
/// use xmpgraph_convert::Omission;
/// use xmpgraph_xmp::schema::Registry;
///
/// let omission = Omission::parse(["location", "device", "xmp:Label"], Registry::standard())?;
/// assert!(omission.has_position());
/// assert!(Omission::parse(["locaton"], Registry::standard()).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Omission {
    /// Each is a property, or the way from one down to a field. It may start at any depth.
    paths: Vec<Vec<Pattern>>,
    has_position: bool,
    has_warnings: bool,
}

/// Some names, as a cell of `data/private.tsv` gives them.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Pattern {
    namespace: Option<String>,
    local: String,
}

impl Pattern {
    fn of(name: &Name) -> Self {
        Self {
            namespace: Some(name.namespace().to_owned()),
            local: name.local().to_owned(),
        }
    }

    fn parse(cell: &str) -> Self {
        let any_namespace = || Self {
            namespace: None,
            local: cell.to_owned(),
        };
        (Registry::standard().expand(cell)).map_or_else(any_namespace, |it| Self::of(&it))
    }

    fn fits_local(&self, local: &str) -> bool {
        let wanted = self.local.trim_matches('*');
        let part = match (self.local.starts_with('*'), self.local.ends_with('*')) {
            (true, _) => local.get(local.len().saturating_sub(wanted.len())..),
            (_, true) => local.get(..wanted.len()),
            _ => Some(local),
        };
        part.is_some_and(|part| part.eq_ignore_ascii_case(wanted))
    }

    fn fits(&self, name: &Name) -> bool {
        let is_standard = |namespace| {
            let standard = Registry::standard().standard_name(name);
            standard.is_some_and(|it| it.namespace() == namespace)
        };
        self.fits_local(name.local())
            && (self.namespace.as_deref())
                .is_none_or(|it| it == name.namespace() || is_standard(it))
    }
}

impl Omission {
    /// Reads `location`, `device` and the names of properties, as `--omit` takes them.
    pub fn parse(
        names: impl IntoIterator<Item = impl AsRef<str>>,
        registry: &Registry,
    ) -> Result<Self> {
        let mut omission = Self::default();
        for name in names {
            let name = name.as_ref().trim();
            match &*name.to_lowercase() {
                "location" => omission.add_groups(&["position", "place", "opaque"]),
                "device" => omission.add_groups(&["device", "opaque"]),
                _ => Property::parse(name, registry)
                    .map_err(|error| format!("{error} (or give location or device)"))
                    .and_then(|property| omission.add_property(&property))
                    .map_err(|problem| {
                        Error::refused(format!("cannot omit {name:?}: {problem}"))
                    })?,
            }
        }
        Ok(omission)
    }

    /// Whether it leaves out nothing.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Whether it leaves out every position.
    pub fn has_position(&self) -> bool {
        self.has_position
    }

    fn add_groups(&mut self, groups: &[&str]) {
        for row in TABLE.lines() {
            let mut cells = row.split('\t');
            if cells.next().is_some_and(|group| groups.contains(&group)) {
                self.paths.extend(cells.map(|it| vec![Pattern::parse(it)]));
            }
        }
        self.has_position |= groups.contains(&"position");
        if groups.contains(&"place") {
            // The whole of a location goes, and not only the fields that name it.
            (Fact::Place.homes()).for_each(|home| self.add_path([&home.property]));
        }
    }

    fn add_path<'n>(&mut self, names: impl IntoIterator<Item = &'n Name>) {
        self.paths
            .push(names.into_iter().map(Pattern::of).collect());
    }

    fn add_with_copies(&mut self, name: &Name) {
        twins::copies(name).for_each(|copy| self.add_path([copy]));
        self.add_path([name]);
    }

    fn add_property(&mut self, property: &Property) -> Result<(), String> {
        if property.lang().is_some() || property.predicates().is_none() {
            return Err("a property goes whole, so leave out the language or the number".into());
        }
        match property.term() {
            Some("wgs:lat" | "wgs:long") => self.add_groups(&["position", "opaque"]),
            Some("xg:place") => self.add_groups(&["place"]),
            Some("xg:created") => facts::date_homes().for_each(|it| self.add_with_copies(&it)),
            Some("xg:keyword") => {
                (Fact::Keyword.homes()).for_each(|home| self.add_with_copies(&home.property));
            }
            Some("xg:keywordPath") => (Fact::Keyword.homes())
                .filter(|home| matches!(home.shape, Shape::Levels(_)))
                .for_each(|home| self.add_path([&home.property])),
            Some("xg:person") => (Fact::Person.homes())
                .for_each(|home| self.add_path([&home.property].into_iter().chain(&home.fields))),
            Some("xg:warning" | "xg:warningKind") => self.has_warnings = true,
            Some(_) => {
                let advice = "`export --base` and `serve --metadata-only` hide local paths";
                return Err(format!("it is a fact of the file; {advice}"));
            }
            None => {
                for path in property.paths() {
                    match path[..] {
                        [name] => self.add_with_copies(name),
                        _ => self.add_path(path),
                    }
                }
            }
        }
        Ok(())
    }

    /// Takes the values out of an asset.
    pub fn apply(&self, asset: &mut Asset) {
        if self.is_empty() {
            return;
        }
        self.prune(&mut asset.packet.properties, &mut Vec::new());
        asset.hidden.clear();
        if self.has_warnings {
            asset.warnings.clear();
        }
        for warning in &mut asset.warnings {
            // A message may quote any value.
            "the details are not published".clone_into(&mut warning.message);
        }
    }

    /// Whether a predicate of a graph from outside the collection stands for an omitted property.
    #[doc(hidden)]
    pub fn has_predicate(&self, iri: &str) -> bool {
        let fits = |pattern: &Pattern| {
            match &pattern.namespace {
                Some(namespace) => iri.strip_prefix(&**namespace),
                None => iri.rsplit(['/', '#', ':']).next(),
            }
            .is_some_and(|local| pattern.fits_local(local))
        };
        (self.paths.iter()).any(|path| path.last().is_some_and(fits))
    }

    /// `above` has the names of the structures that the fields are in.
    fn prune(&self, fields: &mut Fields, above: &mut Vec<Name>) {
        fields.retain(|name, node| {
            let is_omitted = self.paths.iter().any(|path| {
                let mut names = [name].into_iter().chain(above.iter().rev());
                (path.iter().rev()).all(|pattern| names.next().is_some_and(|it| pattern.fits(it)))
            });
            !is_omitted && self.prune_node(name, node, above)
        });
    }

    /// Prunes what is inside a value, and tells whether the value stays.
    fn prune_node(&self, name: &Name, node: &mut Node, above: &mut Vec<Name>) -> bool {
        self.prune(&mut node.qualifiers, above);
        match &mut node.value {
            Value::Simple(text) | Value::Uri(text) => {
                !(self.has_position && GEOTAGS.iter().any(|tag| text.contains(tag)))
            }
            Value::Array(_, items) if !items.is_empty() => {
                items.retain_mut(|item| self.prune_node(name, item, above));
                !items.is_empty()
            }
            Value::Struct(fields) if !fields.is_empty() => {
                above.push(name.clone());
                self.prune(fields, above);
                above.pop();
                !fields.is_empty()
            }
            _ => true,
        }
    }
}
