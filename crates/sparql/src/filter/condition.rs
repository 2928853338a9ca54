//! One condition of a filter, and how its value is read.

use std::path::Path;

use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;
use xmpgraph_property::Property;
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::value::{Axis, GpsCoordinate};

use super::compare::{fold, words};
use super::predicate::{self, Predicate};
use super::range::{Period, Stars};

/// What a [`Condition`] tests. Names match whole values, whatever their case and accents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FilterKind {
    /// Words that all occur in the descriptive text or the file's name, whole or inside a word.
    Word,
    /// A keyword, or levels such as `Peru|Lima`. It also finds all below it.
    Keyword,
    /// The name of a creator.
    Creator,
    /// The name of a person who is shown.
    Person,
    /// The name of a sublocation, city, state or country.
    Place,
    /// A camera's model, its make, or both.
    Camera,
    /// The name of a lens.
    Lens,
    /// A media type or a half of one: `image/png`, `image`, `pdf`.
    Type,
    /// Stars, or a range of them: `4`, `4..`, `1..3`. An asset with no rating has 0.
    Rating,
    /// When the asset was made: `1990s`, `2020-05`, `2020..2021-09`.
    Date,
    /// `LAT,LON,KM`: a position in degrees, and the greatest distance from it.
    Near,
    /// A file, or a folder at any height above it.
    In,
    /// A property that has a value that is not blank.
    Has,
    /// A property that has no value, or only blank ones.
    Missing,
    /// `PROPERTY=VALUE`: a property with that value among its own.
    Where,
    /// The IRI or a label of a concept in a loaded SKOS graph. It finds the assets that are linked
    /// to it or to a narrower one.
    Concept,
    /// `SOUTH,WEST,NORTH,EAST`: the edges of a box on the map, in degrees.
    Within,
}

impl FilterKind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Word,
        Self::Keyword,
        Self::Creator,
        Self::Person,
        Self::Place,
        Self::Camera,
        Self::Lens,
        Self::Type,
        Self::Rating,
        Self::Date,
        Self::Near,
        Self::In,
        Self::Has,
        Self::Missing,
        Self::Where,
        Self::Concept,
        Self::Within,
    ];

    /// The name of its flag, without the dashes. A word is given without one.
    pub fn name(self) -> &'static str {
        match self {
            Self::Word => "word",
            Self::Keyword => "keyword",
            Self::Creator => "creator",
            Self::Person => "person",
            Self::Place => "place",
            Self::Camera => "camera",
            Self::Lens => "lens",
            Self::Type => "type",
            Self::Rating => "rating",
            Self::Date => "date",
            Self::Near => "near",
            Self::In => "in",
            Self::Has => "has",
            Self::Missing => "missing",
            Self::Where => "where",
            Self::Concept => "concept",
            Self::Within => "within",
        }
    }

    /// The kind with this [name](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }
}

/// One condition of an [`AssetFilter`](super::AssetFilter).
///
/// Two are equal if they test the same, however they were spelt.
#[derive(Clone, Debug)]
pub struct Condition {
    kind: FilterKind,
    value: String,
    test: Test,
}

/// What a condition asks of an asset. Its texts are [folded](fold), but for a path.
#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    Words(Vec<String>),
    /// A value of one of the predicates is this name.
    Name(&'static [Predicate], String),
    /// A value of one of the predicates has these levels side by side, at any depth.
    Levels(&'static [Predicate], char, String),
    Camera(String),
    Rating(Stars),
    Created(Period),
    Near {
        position: [f64; 2],
        kilometres: f64,
    },
    /// `xg:path` is this, or starts with it and a slash.
    Under(String),
    Has(Property),
    Missing(Property),
    Equals(Property, String),
    /// The IRI or the label, as it was given.
    Concept(String),
    /// The south, west, north and east edge. A box over the date line has its west above its east.
    Within([f64; 4]),
}

impl PartialEq for Condition {
    fn eq(&self, other: &Self) -> bool {
        self.test == other.test
    }
}

impl Condition {
    /// Reads a value as `find` takes it. The error names the kind and the value, and says what to give.
    pub fn parse(kind: FilterKind, value: &str, registry: &Registry) -> Result<Self> {
        let test = Test::parse(kind, value, registry)
            .map_err(|problem| Error::refused(format!("{} {value:?}: {problem}", kind.name())))?;
        Ok(match test {
            // An absolute path means the same in any working folder.
            Test::Under(path) => Self::under(&path),
            test => Self {
                kind,
                value: value.to_owned(),
                test,
            },
        })
    }

    /// [`FilterKind::In`] for a path as `xg:path` spells it. Unlike `parse`, it looks at no file.
    #[doc(hidden)]
    pub fn under(path: &str) -> Self {
        let path = path.trim_end_matches('/');
        Self {
            kind: FilterKind::In,
            value: if path.is_empty() { "/" } else { path }.to_owned(),
            test: Test::Under(path.to_owned()),
        }
    }

    /// What it tests.
    pub fn kind(&self) -> FilterKind {
        self.kind
    }

    /// Its value, which [`parse`](Self::parse) reads back.
    pub fn value(&self) -> &str {
        &self.value
    }

    #[doc(hidden)]
    pub fn test(&self) -> &Test {
        &self.test
    }
}

impl Test {
    fn parse(kind: FilterKind, value: &str, registry: &Registry) -> Result<Self, String> {
        use predicate as p;
        let name = fold(value);
        if value.trim().is_empty() && kind != FilterKind::Word {
            return Err("the value is empty".to_owned());
        }
        Ok(match kind {
            FilterKind::Word => Self::Words(words(value)),
            FilterKind::Keyword if name.contains('|') => {
                Self::Levels(&[p::KEYWORD_PATH, p::KEYWORD], '|', name)
            }
            // Each level of a path is a keyword too, so a keyword finds all below it.
            FilterKind::Keyword => Self::Name(&[p::KEYWORD], name),
            FilterKind::Creator => Self::Name(&[p::CREATOR], name),
            FilterKind::Person => Self::Name(&[p::PERSON], name),
            FilterKind::Place => Self::Name(&[p::PLACE], name),
            FilterKind::Camera => Self::Camera(name),
            FilterKind::Lens => Self::Name(&[p::LENS_MODEL, p::LENS], name),
            FilterKind::Type => {
                let name = name.trim_end_matches(['*', '/']);
                Self::Levels(&[p::MEDIA_TYPE], '/', name.to_owned())
            }
            FilterKind::Rating => Self::Rating(Stars::parse(value)?),
            FilterKind::Date => Self::Created(Period::parse(value)?),
            FilterKind::Near => near(value).ok_or(
                "give a latitude, a longitude and a distance in kilometres, as in 54.32,10.13,5",
            )?,
            FilterKind::Concept => Self::Concept(value.trim().to_owned()),
            FilterKind::Within => within(value)
                .ok_or("give the south, west, north and east edge, as in 54.2,9.9,54.5,10.3")?,
            FilterKind::In => {
                let path = location::resolve(Path::new(value));
                Self::Under(path.to_string_lossy().into_owned())
            }
            FilterKind::Has => Self::Has(property(value, registry)?),
            FilterKind::Missing => Self::Missing(property(value, registry)?),
            FilterKind::Where => {
                // A namespace in braces may have an equals sign of its own.
                let skipped = value
                    .find('}')
                    .filter(|_| value.starts_with('{'))
                    .unwrap_or(0);
                let sign = value[skipped..].find('=');
                let sign = skipped + sign.ok_or("give PROPERTY=VALUE, as in label=Red")?;
                let (property, value) = (property(&value[..sign], registry)?, &value[sign + 1..]);
                // A value that the property does not allow may still be in a file.
                let typed = property.typed(value, None);
                match property.term() {
                    Some("xg:created") => Self::Created(Period::parse(value)?),
                    _ => Self::Equals(property, fold(typed.as_deref().unwrap_or(value))),
                }
            }
        })
    }
}

fn property(name: &str, registry: &Registry) -> Result<Property, String> {
    let property = Property::parse(name, registry).map_err(|error| error.to_string())?;
    match property.predicates() {
        Some(_) => Ok(property),
        None => Err("a filter looks at every item, so leave out the number in brackets".to_owned()),
    }
}

fn within(text: &str) -> Option<Test> {
    let edges = text.split(',').map(|it| it.trim().parse().ok());
    let edges: [f64; 4] = edges.collect::<Option<Vec<_>>>()?.try_into().ok()?;
    let [south, west, north, east] = edges;
    let is_on_earth = south >= -90.0 && north <= 90.0 && west.abs() <= 180.0 && east.abs() <= 180.0;
    (is_on_earth && south <= north).then_some(Test::Within(edges))
}

fn near(text: &str) -> Option<Test> {
    let parts: Vec<_> = text.split(',').map(str::trim).collect();
    let [latitude, longitude, distance] = parts[..] else {
        return None;
    };
    let degrees = |text: &str, axis, limit: f64| {
        let with_letter = || Some(GpsCoordinate::with_reference(text, axis, None)?.degrees());
        (text.parse().ok().or_else(with_letter)).filter(|it: &f64| it.abs() <= limit)
    };
    let kilometres: f64 = distance.trim_end_matches("km").trim().parse().ok()?;
    Some(Test::Near {
        position: [
            degrees(latitude, Axis::Latitude, 90.0)?,
            degrees(longitude, Axis::Longitude, 180.0)?,
        ],
        kilometres: Some(kilometres).filter(|it| (0.0..1e9).contains(it))?,
    })
}
