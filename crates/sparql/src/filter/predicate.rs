//! The predicates that filters test, and that the search index therefore holds.

/// A predicate of the flat view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Predicate {
    /// Its name as a query writes it.
    pub name: &'static str,
    pub iri: &'static str,
    /// Whether `xg:matches` looks for words in its values. Of a path, only the file's name counts.
    pub is_searched: bool,
}

macro_rules! predicates {
    ($($prefix:literal $namespace:literal { $($constant:ident $local:literal $is_searched:literal;)* })*) => {
        $($(pub const $constant: Predicate = Predicate {
            name: concat!($prefix, ":", $local),
            iri: concat!($namespace, $local),
            is_searched: $is_searched,
        };)*)*
        pub const ALL: &[Predicate] = &[$($($constant),*),*];
    };
}

// The last cell tells whether `xg:matches` searches it.
predicates! {
    "dc" "http://purl.org/dc/elements/1.1/" {
        TITLE "title" true;
        DESCRIPTION "description" true;
        SUBJECT "subject" false;
        CREATOR "creator" true;
        RIGHTS "rights" true;
    }
    "photoshop" "http://ns.adobe.com/photoshop/1.0/" { HEADLINE "Headline" true; }
    "xmp" "http://ns.adobe.com/xap/1.0/" { RATING "Rating" false; }
    "tiff" "http://ns.adobe.com/tiff/1.0/" { MAKE "Make" false; MODEL "Model" false; }
    "exifEX" "http://cipa.jp/exif/1.0/" { LENS_MODEL "LensModel" false; }
    "aux" "http://ns.adobe.com/exif/1.0/aux/" { LENS "Lens" false; }
    "wgs" "http://www.w3.org/2003/01/geo/wgs84_pos#" { LAT "lat" false; LONG "long" false; }
    "xg" "urn:xmpgraph:vocab#" {
        KEYWORD "keyword" true;
        KEYWORD_PATH "keywordPath" false;
        PERSON "person" true;
        PLACE "place" true;
        CREATED "created" false;
        PATH "path" true;
        MEDIA_TYPE "mediaType" false;
        SIZE "size" false;
        WARNING_KIND "warningKind" false;
    }
}

impl Predicate {
    pub fn from_iri(iri: &str) -> Option<Self> {
        ALL.iter().copied().find(|it| it.iri == iri)
    }

    /// Those that `xg:matches` searches.
    pub fn searched() -> impl Iterator<Item = Self> {
        ALL.iter().copied().filter(|it| it.is_searched)
    }
}

#[cfg(test)]
mod tests {
    use xmpgraph_xmp::schema::Registry;

    #[test]
    fn each_name_stands_for_its_iri_in_a_query() {
        for it in super::ALL {
            let query = crate::Query::new(format!("ASK {{ ?asset {} ?value }}", it.name));
            let parsed = query.parse(Registry::standard()).unwrap().query.to_string();
            assert!(parsed.contains(&format!("<{}>", it.iri)), "{parsed}");
        }
    }
}
