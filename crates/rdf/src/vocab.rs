//! The terms that the graph uses besides the names of XMP properties.

use oxrdf::NamedNodeRef;

/// The `xg:` vocabulary.
pub mod xg {
    use oxrdf::NamedNodeRef;

    /// The namespace of `xg:`.
    pub const NAMESPACE: &str = "urn:xmpgraph:vocab#";

    /// The name of each term, without the namespace.
    #[doc(hidden)]
    pub fn local_names<'a>() -> impl Iterator<Item = &'a str> {
        TERMS
            .iter()
            .map(|(term, ..)| &term.as_str()[NAMESPACE.len()..])
    }

    macro_rules! terms {
        ($($constant:ident $local:literal $kind:ident $comment:literal;)*) => {
            $(
                #[doc = $comment]
                pub const $constant: NamedNodeRef<'static> =
                    NamedNodeRef::new_unchecked(concat!("urn:xmpgraph:vocab#", $local));
            )*
            /// Every term of the vocabulary.
            #[doc(hidden)]
            pub fn terms() -> impl Iterator<Item = NamedNodeRef<'static>> {
                TERMS.iter().map(|it| it.0)
            }

            pub(crate) const TERMS: &[(NamedNodeRef<'static>, super::Kind, &str)] =
                &[$(($constant, super::Kind::$kind, $comment)),*];
        };
    }

    terms! {
        ASSET "Asset" Class "A file in a collection, with or without XMP.";
        PATH "path" ReadOnly "The path of the asset's file.";
        MEDIA_TYPE "mediaType" ReadOnly "The media type of the asset's file, told from its content.";
        SIZE "size" ReadOnly "The size of the asset's file, in bytes.";
        SIDECAR "sidecar" ReadOnly "The path of a sidecar that was read with the asset.";
        WARNING "warning" ReadOnly "A fault met in reading the asset: its kind, a colon and a message.";
        WARNING_KIND "warningKind" ReadOnly "The kind of one of the asset's warnings.";
        PACKET "packet" ReadOnly "The asset's whole packet, in a store that it was published to.";
        CREATED "created" ReadOnly "When the asset was made, as wall-clock time with no zone.";
        KEYWORD "keyword" ReadOnly "A keyword of the asset, or a level of a keyword path, from any property that holds them.";
        KEYWORD_PATH "keywordPath" ReadOnly "A keyword with those above it, with a bar between the levels.";
        PERSON "person" ReadOnly "The name of a person whom the asset shows.";
        PLACE "place" ReadOnly "A sublocation, city, state or country that the asset shows or was made in.";
        CONCEPT "concept" ReadOnly "A concept of a thesaurus that a keyword, place, person or creator of the asset stands for.";
        ABOUT "about" Property "The packet's own rdf:about, as written.";
        POSITION "position" Property "The place of a structure in an ordered array, from 1.";
        ITEM "item" Property "An item of an array that is itself an item of an array.";
        NAME "name" Property "An XMP name, written {namespace}local, whose predicate does not show where the namespace ends.";
        VERBATIM "verbatim" Property "A property that breaks its schema, and goes back to XMP as it stands.";
        LANGUAGE "language" Property "A note of an xml:lang that the literals do not show.";
        OF "of" Property "The predicate whose value a language note is about.";
        TAG "tag" Property "The xml:lang of a language note, as written.";
        XML_REPRESENTATION "xmlRepresentation" Property "An XML document that represents a Dublin Core value.";
        BINARY_REPRESENTATION "binaryRepresentation" Property "Binary data that represents a Dublin Core value.";
        VALUE_STRING "valueString" Property "A Dublin Core value string that has both a language and a syntax encoding scheme.";
        STRING_LANGUAGE "stringLanguage" Property "The language of an xg:valueString.";
        AS_WRITTEN "asWritten" Datatype "The encoding scheme of an XMP value that breaks its schema, in a description set.";
        URI "uri" Datatype "A URI value that cannot stand as an IRI, as written.";
        DATE_TIME "dateTime" Function "The SPARQL function that gives any date as wall-clock time with no zone.";
        MATCHES "matches" ReadOnly "In a query, words that all occur in the asset's descriptive text or file name. It is never stored.";
        DISTANCE "distance" Function "The SPARQL function that gives the kilometres between two positions, each a latitude and a longitude.";
        FOLD "fold" Function "The SPARQL function that gives a text in lower case, with no accents and no space around it.";
    }
}

/// The W3C vocabulary for positions on the WGS 84 datum.
pub mod wgs {
    use oxrdf::NamedNodeRef;

    /// The namespace of `wgs:`.
    pub const NAMESPACE: &str = "http://www.w3.org/2003/01/geo/wgs84_pos#";
    /// Latitude in decimal degrees, negative in the south.
    pub const LAT: NamedNodeRef<'static> =
        NamedNodeRef::new_unchecked("http://www.w3.org/2003/01/geo/wgs84_pos#lat");
    /// Longitude in decimal degrees, negative in the west.
    pub const LONG: NamedNodeRef<'static> =
        NamedNodeRef::new_unchecked("http://www.w3.org/2003/01/geo/wgs84_pos#long");
}

pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// What an `xg:` term is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Class,
    Property,
    ReadOnly,
    Datatype,
    Function,
}

/// Whether a predicate states a fact of the file or a derived value, which no edit can change.
///
/// `a xg:Asset` is a fact of the file too, but `rdf:type` as such can be edited.
pub fn is_read_only(predicate: NamedNodeRef<'_>) -> bool {
    predicate == wgs::LAT
        || predicate == wgs::LONG
        || predicate.as_str().starts_with(xg::NAMESPACE)
            && xg::TERMS
                .iter()
                .any(|(term, kind, _)| *kind == Kind::ReadOnly && *term == predicate)
}
