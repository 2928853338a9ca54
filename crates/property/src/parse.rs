//! From the name that a person typed to a [`Property`].

use xmpgraph_xmp::Name;
use xmpgraph_xmp::schema::{self, Form, Registry, ValueType};
use xmpgraph_xmp::value::Locale;
use xmpgraph_xmp::xml::is_ncname;

use crate::Property;
use crate::names::{Everyday, ROWS, is_same_name};
use crate::path::{Path, Step};
use crate::property::TERMS;
use crate::suggest::{hint, nearest, within};

/// The most fields in a path.
const DEEPEST: usize = 32;

/// ExifTool's groups for the blocks of a file. Each tag in them goes by its everyday name.
const BLOCKS: &str = "XMP IPTC EXIF IFD0 ExifIFD GPS PDF PNG File System Composite MWG QuickTime";

/// The XMP namespaces for which ExifTool has a prefix of its own.
const EXIFTOOL_PREFIXES: [(&str, &str); 3] = [
    ("iptcCore", "Iptc4xmpCore"),
    ("iptcExt", "Iptc4xmpExt"),
    ("microsoft", "MicrosoftPhoto"),
];

/// A name that is not that of one property.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PropertyError {
    /// No property has the name.
    #[error("{name:?} is not a known property{}", hint(.suggestion.as_ref()))]
    Unknown {
        /// The name as it was given.
        name: String,
        /// A known name that is close to it.
        suggestion: Option<String>,
    },
    /// Several properties have the name.
    #[error("{name:?} could be {}; write one of those", .candidates.join(" or "))]
    Ambiguous {
        /// The name as it was given.
        name: String,
        /// The properties that have it.
        candidates: Vec<String>,
    },
    /// The name has a part that is wrong.
    #[error("{name:?} {fault}")]
    Malformed {
        /// The name as it was given.
        name: String,
        /// What is wrong with it.
        fault: &'static str,
    },
}

type Result<T> = std::result::Result<T, PropertyError>;

fn unknown(name: &str, suggestion: Option<impl Into<String>>) -> PropertyError {
    PropertyError::Unknown {
        name: name.to_owned(),
        suggestion: suggestion.map(Into::into),
    }
}

fn malformed(name: &str, fault: &'static str) -> PropertyError {
    let name = name.to_owned();
    PropertyError::Malformed { name, fault }
}

impl Property {
    /// Reads a name in any of the [forms](Self) that people write.
    ///
    /// # Errors
    ///
    /// If no property has the name, or several have.
    pub fn parse(text: &str, registry: &Registry) -> Result<Self> {
        let (text, names) = (text.trim(), Names(registry));
        if let Some((name, lang)) = text.rsplit_once('@').filter(|it| !it.1.contains('}')) {
            return names.property(name.trim())?.in_language(text, lang.trim());
        }
        let plain = names.property(text);
        if (plain.as_ref()).is_ok_and(|it| it.homes.iter().all(|it| !it.end.is_doubtful)) {
            return plain;
        }
        // ExifTool puts the language after a hyphen, as in Title-fr or Title-pt-BR.
        let mut suffixed = text.rmatch_indices('-').take(3).filter_map(|(at, _)| {
            let (name, lang) = (&text[..at], &text[at + 1..]);
            let is_code = lang.split('-').next().is_some_and(|it| it.len() <= 3);
            let property = names.property(name).ok()?;
            let has_languages = property.homes.first()?.end.form() == Some(Form::LangAlt);
            (is_code && has_languages).then(|| property.in_language(text, lang).ok())?
        });
        suffixed.next().map_or(plain, Ok)
    }

    fn in_language(mut self, text: &str, lang: &str) -> Result<Self> {
        let lang = lang.replace('_', "-").to_ascii_lowercase();
        if lang.parse::<Locale>().is_err() {
            return Err(malformed(text, "does not end in a language, such as de"));
        }
        let form = self.homes.first().map(|home| home.end.form());
        if !matches!(form, Some(None | Some(Form::LangAlt))) {
            return Err(malformed(text, "names a language, but has no translations"));
        }
        self.lang = Some(lang).filter(|lang| lang != "x-default");
        Ok(self)
    }
}

#[derive(Clone, Copy)]
struct Names<'r>(&'r Registry);

impl<'r> Names<'r> {
    fn property(self, text: &str) -> Result<Property> {
        if let Some(&term) = TERMS.iter().find(|it| it.eq_ignore_ascii_case(text)) {
            return Ok(Property {
                name: term.to_owned(),
                homes: Vec::new(),
                term: Some(term),
                lang: None,
            });
        }
        let path = self.path(text);
        let is_exact =
            text.contains(':') && (path.as_ref()).is_ok_and(|path| path.end.declared.is_some());
        let tag = text.split_once(':').and_then(|(group, tag)| {
            let group = strip_xmp(group).map_or(group, |_| "XMP");
            let mut blocks = BLOCKS.split(' ');
            // A prefix in lower case, as in exif:Artist, is that of a namespace.
            let is_block = blocks.any(|it| it.eq_ignore_ascii_case(group));
            (is_block && self.0.namespace(group).is_none()).then_some(tag)
        });
        if !is_exact || tag.is_some_and(|_| strip_xmp(text).is_none()) {
            if let Some(row) = Everyday::find(text).or_else(|| Everyday::find(tag?)) {
                return self.everyday(row);
            }
            if let Some(found) = tag.and_then(|tag| self.path(tag).ok()) {
                return Ok(self.at(path.ok().filter(|_| is_exact).unwrap_or(found)));
            }
        }
        Ok(self.at(path?))
    }

    fn everyday(self, row: &Everyday) -> Result<Property> {
        let homes = row.homes.iter().map(|home| self.path(home));
        Ok(Property {
            name: row.name.to_owned(),
            homes: homes.collect::<Result<_>>()?,
            term: row.term,
            lang: None,
        })
    }

    fn at(self, path: Path) -> Property {
        let steps = path.steps().map(|step| {
            let name = match step.declared.is_some() || step.is_doubtful {
                true => self.qualified(&step.name),
                false => self.undeclared(&step.name),
            };
            match step.item {
                Some(item) => format!("{name}[{}]", item + 1),
                None => name,
            }
        });
        Property {
            name: steps.collect::<Vec<_>>().join("/"),
            homes: vec![path],
            term: None,
            lang: None,
        }
    }

    fn qualified(self, name: &Name) -> String {
        match self.0.prefix(name.namespace()) {
            Some(prefix) => format!("{prefix}:{}", name.local()),
            None => format!("{name:?}"),
        }
    }

    /// A name that is not declared. With its prefix, it could be taken for a slip.
    fn undeclared(self, name: &Name) -> String {
        match (self.0.properties()).any(|it| it.name.namespace() == name.namespace()) {
            true => format!("{name:?}"),
            false => self.qualified(name),
        }
    }

    fn path(self, text: &str) -> Result<Path> {
        let mut is_in_braces = false;
        let pieces = text.split(|c| {
            is_in_braces = c == '{' || (is_in_braces && c != '}');
            c == '/' && !is_in_braces
        });
        let mut steps: Vec<Step> = Vec::new();
        for piece in pieces {
            let known: Vec<_> = match steps.last().map(Step::value_type) {
                _ if steps.len() == DEEPEST => return Err(malformed(text, "is too deep")),
                None => self.0.properties().collect(),
                Some(ValueType::Struct(name)) if name == Registry::NESTED_PACKET => {
                    self.0.properties().collect()
                }
                Some(ValueType::Struct(name)) => self.0.fields(name).collect(),
                Some(ValueType::Any) => Vec::new(),
                Some(_) => return Err(malformed(text, "names a field of what has no fields")),
            };
            steps.push(self.step(piece.trim(), &known, steps.is_empty())?);
        }
        let end = steps.pop().ok_or_else(|| unknown(text, None::<String>))?;
        let parents = steps;
        Ok(Path { parents, end })
    }

    fn step(self, text: &str, known: &[&'r schema::Property], is_top: bool) -> Result<Step> {
        let (name, item) = match text.strip_suffix(']').and_then(|it| it.rsplit_once('[')) {
            Some((name, number)) => match number.parse::<u16>() {
                Ok(number @ 1..) => (name, Some(usize::from(number) - 1)),
                _ => return Err(malformed(text, "needs a position from 1 in its brackets")),
            },
            None => (text, None),
        };
        let (name, is_doubtful) = match name.strip_prefix('{').and_then(|it| it.split_once('}')) {
            Some((namespace, local)) if is_ncname(local) => (Name::new(namespace, local), false),
            _ if name.contains(':') => self.prefixed(name, known)?,
            _ => (self.bare(name, known, is_top)?, false),
        };
        let declared = known.iter().find(|it| it.name == name);
        if item.is_some() && declared.is_some_and(|it| it.form == Form::Simple) {
            return Err(malformed(text, "names an item of what is not a list"));
        }
        Ok(Step {
            declared: declared.map(|&it| it.clone()),
            name,
            item,
            is_doubtful,
        })
    }

    /// The name that `prefix:local` stands for, and whether it is doubtful.
    fn prefixed(self, text: &str, known: &[&schema::Property]) -> Result<(Name, bool)> {
        let (prefix, local) = text.split_once(':').unwrap_or_default();
        let (prefix, local) = (prefix.trim(), local.trim());
        let Some(namespace) = self.namespace(prefix) else {
            let names = known.iter().map(|it| self.qualified(&it.name));
            let terms = TERMS.map(str::to_owned);
            return Err(unknown(text, nearest(text, names.chain(terms))));
        };
        let neighbours = known.iter().filter(|it| it.name.namespace() == namespace);
        let locals = || neighbours.clone().map(|it| it.name.local());
        let found = (locals().find(|it| *it == local))
            .or_else(|| locals().find(|it| is_same_name(it, local)));
        if let Some(local) = found {
            return Ok((Name::new(namespace, local), false));
        }
        // Files do hold properties that the registry lacks, so only a near miss is refused.
        let near = within(1 + usize::from(local.len() > 6), local, locals());
        if near.is_some() || !is_ncname(local) {
            let near = near.map(|local| self.qualified(&Name::new(namespace, local)));
            return Err(unknown(text, near));
        }
        Ok((Name::new(namespace, local), locals().next().is_some()))
    }

    fn namespace(self, prefix: &str) -> Option<&'r str> {
        self.0.namespace(prefix).or_else(|| {
            let prefix = strip_xmp(prefix).unwrap_or(prefix);
            let renamed = EXIFTOOL_PREFIXES.into_iter();
            let renamed =
                renamed.filter_map(|(theirs, ours)| Some((theirs, self.0.namespace(ours)?)));
            let mut all = renamed.chain(self.0.namespaces());
            Some(all.find(|(it, _)| it.eq_ignore_ascii_case(prefix))?.1)
        })
    }

    /// The only declared name with this local name, or else with this label.
    fn bare(self, text: &str, known: &[&schema::Property], is_top: bool) -> Result<Name> {
        let called = |name: fn(&schema::Property) -> Option<&str>| -> Vec<&Name> {
            let is_called =
                |it: &&&schema::Property| name(it).is_some_and(|name| is_same_name(name, text));
            known.iter().filter(is_called).map(|it| &it.name).collect()
        };
        let mut found = called(|it| Some(it.name.local()));
        if found.is_empty() {
            found = called(|it| it.label("en"));
        }
        match found[..] {
            [only] => Ok(only.clone()),
            [] => {
                let everyday = ROWS.iter().filter(|_| is_top).flat_map(Everyday::names);
                let locals = known.iter().map(|it| it.name.local());
                let everyday = everyday.map(|name| -> &str { name });
                Err(unknown(text, nearest(text, everyday.chain(locals))))
            }
            _ => Err(PropertyError::Ambiguous {
                name: text.to_owned(),
                candidates: found.iter().map(|name| self.qualified(name)).collect(),
            }),
        }
    }
}

/// What follows the `XMP-` of an ExifTool group.
fn strip_xmp(group: &str) -> Option<&str> {
    let (lead, rest) = group.split_at_checked(4)?;
    lead.eq_ignore_ascii_case("XMP-").then_some(rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> String {
        match Property::parse(text, Registry::standard()) {
            Ok(property) => {
                let again = Property::parse(&property.to_string(), Registry::standard());
                assert_eq!(again.as_ref(), Ok(&property));
                property.to_string()
            }
            Err(error) => error.to_string(),
        }
    }

    #[test]
    fn names_are_read_as_people_and_other_programs_write_them() {
        for (text, name) in [
            ("dc:title", "dc:title"),
            (" TITLE ", "title"),
            ("dc:title@DE", "dc:title@de"),
            ("Title-pt-BR", "title@pt-br"),
            ("XMP-dc:Title-fr", "dc:title@fr"),
            ("XMP-dc:Subject", "dc:subject"),
            ("XMP-iptcCore:Location", "Iptc4xmpCore:Location"),
            ("XMP-iptcCore:CreatorCity", "creator city"),
            ("IPTC:By-line", "creator"),
            ("XMP:Title", "title"),
            ("EXIF:Artist", "creator"),
            ("ExifIFD:MeteringMode", "exif:MeteringMode"),
            ("State/Province", "state"),
            ("metering_mode", "exif:MeteringMode"),
            ("pdfx:Shelf", "pdfx:Shelf"),
            ("{http://example.org/a/}b", "{http://example.org/a/}b"),
            (
                "LocationShown[2]/City",
                "Iptc4xmpExt:LocationShown[2]/Iptc4xmpExt:City",
            ),
        ] {
            assert_eq!(parse(text), name);
        }
    }

    #[test]
    fn a_wrong_name_is_refused_with_its_cause() {
        for (text, end) in [
            ("keywrods", r#"did you mean "keywords"?"#),
            ("dc:titel", r#"did you mean "dc:title"?"#),
            ("photosop:City", r#"did you mean "photoshop:City"?"#),
            ("NativeDigest", "write one of those"),
            ("rating@de", "has no translations"),
            ("dc:title/dc:type", "has no fields"),
            ("", "is not a known property"),
        ] {
            assert!(parse(text).ends_with(end), "{}", parse(text));
        }
    }
}
