//! A filter as SPARQL, and as the flags of `find`.

use std::fmt::Display;

use oxigraph::model::{Literal, NamedNode};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_property::Property;
use xmpgraph_xmp::schema::Registry;

use super::predicate::{self, Predicate};
use super::{AssetFilter, FilterKind, Order, Test};

impl AssetFilter {
    /// The arguments that give this filter to `find`, quoted for a POSIX shell.
    pub fn flags(&self) -> String {
        let (mut arguments, mut last) = (Vec::new(), Vec::new());
        for condition in &self.conditions {
            let (name, value) = (condition.kind().name(), shell_word(condition.value()));
            match (condition.kind(), condition.value().starts_with('-')) {
                (FilterKind::Word, false) => arguments.push(value),
                (FilterKind::Word, true) => last.push(value),
                (_, false) => arguments.push(format!("--{name} {value}")),
                (_, true) => arguments.push(format!("--{name}={value}")),
            }
        }
        if !last.is_empty() {
            arguments.push(format!("-- {}", last.join(" ")));
        }
        arguments.join(" ")
    }

    /// The lines of a graph pattern that binds `?asset` to each asset that passes, at least once.
    pub fn pattern(&self) -> String {
        self.lines().text
    }

    /// The query that lists the assets that pass, each once, in the column `?asset`.
    pub fn query(&self, order: &Order) -> Result<String> {
        let mut lines = self.lines();
        let key = match order {
            Order::Name => None,
            Order::Newest => Some((predicate::CREATED.name.to_owned(), "", true)),
            Order::Oldest => Some((predicate::CREATED.name.to_owned(), "", false)),
            Order::BestRated => Some((predicate::RATING.name.to_owned(), "isNumeric(?key)", true)),
            Order::Largest => Some((predicate::SIZE.name.to_owned(), "", true)),
            Order::Ascending(property) => Some((sort_path(property)?, "", false)),
            Order::Descending(property) => Some((sort_path(property)?, "", true)),
        };
        let mut keys = "";
        if let Some((path, test, descends)) = key {
            let test = match order {
                Order::Ascending(it) | Order::Descending(it) => language_test(it, "?key"),
                _ => Some(test.to_owned()).filter(|it| !it.is_empty()),
            };
            let test = test.map(|it| format!(" FILTER({it})")).unwrap_or_default();
            lines.add(format!("OPTIONAL {{ ?asset {path} ?key{test} }}"));
            keys = match descends {
                true => "DESC(?key) ",
                false => "(!BOUND(?key)) ?key ",
            };
        }
        let pattern = lines.text;
        Ok(format!(
            "SELECT DISTINCT ?asset WHERE {{\n{pattern}}}\nORDER BY {keys}?asset\n"
        ))
    }

    fn lines(&self) -> Lines {
        let mut lines = Lines::default();
        let is_words = |test: &Test| matches!(test, Test::Words(_));
        // Structures have properties too, and a search finds only assets.
        if !self.conditions.iter().any(|it| is_words(it.test())) {
            lines.add("?asset a xg:Asset .");
        }
        let mut conditions: Vec<_> = self.conditions.iter().collect();
        // An OPTIONAL extends what stands before it, so the search goes first.
        conditions.sort_by_key(|it| !is_words(it.test()));
        for condition in conditions {
            match condition.test() {
                Test::Words(_) => {
                    lines.add(format!("?asset xg:matches {} .", text(condition.value())))
                }
                test => lines.test(condition.kind().name(), test),
            }
        }
        lines
    }
}

/// A graph pattern that is being written.
#[derive(Default)]
struct Lines {
    text: String,
    /// The stems of its variables, each as often as it was used.
    stems: Vec<&'static str>,
}

impl Lines {
    fn add(&mut self, line: impl Display) {
        self.text += &format!("  {line}\n");
    }

    /// A variable that the pattern does not have yet.
    fn variable(&mut self, stem: &'static str) -> String {
        self.stems.push(stem);
        match self.stems.iter().filter(|it| **it == stem).count() {
            1 => format!("?{stem}"),
            number => format!("?{stem}{number}"),
        }
    }

    /// Adds a triple pattern, and gives the variable of its object.
    fn value(&mut self, stem: &'static str, predicates: &[Predicate]) -> String {
        let names: Vec<_> = predicates.iter().map(|it| it.name).collect();
        let variable = self.variable(stem);
        self.add(format!("?asset {} {variable} .", names.join("|")));
        variable
    }

    fn optional(&mut self, stem: &'static str, predicate: Predicate) -> String {
        let variable = self.variable(stem);
        self.add(format!(
            "OPTIONAL {{ ?asset {} {variable} }}",
            predicate.name
        ));
        variable
    }

    fn filter(&mut self, tests: impl IntoIterator<Item = Option<String>>) {
        let tests: Vec<_> = tests.into_iter().flatten().collect();
        if !tests.is_empty() {
            self.add(format!("FILTER({})", tests.join(" && ")));
        }
    }

    fn test(&mut self, stem: &'static str, test: &Test) {
        let expression = match test {
            Test::Words(_) => return,
            Test::Name(predicates, name) => {
                format!("xg:fold({}) = {}", self.value(stem, predicates), text(name))
            }
            Test::Levels(predicates, bar, levels) => {
                let (value, levels) = (self.value(stem, predicates), format!("{bar}{levels}{bar}"));
                format!(
                    r#"CONTAINS(CONCAT("{bar}", xg:fold({value}), "{bar}"), {})"#,
                    text(&levels)
                )
            }
            Test::Camera(name) => {
                let model = self.optional("model", predicate::MODEL);
                let make = self.optional("make", predicate::MAKE);
                let [model, make] = [model, make].map(|it| format!("xg:fold({it})"));
                format!(
                    r#"{} IN ({model}, {make}, CONCAT({make}, " ", {model}))"#,
                    text(name)
                )
            }
            Test::Rating(stars) => {
                let value = match stars.contains(0.0) {
                    true => format!("COALESCE({}, 0)", self.optional(stem, predicate::RATING)),
                    false => self.value(stem, &[predicate::RATING]),
                };
                let bound = |sign, stars: Option<f64>| Some(format!("{value} {sign} {}", stars?));
                return self.filter([bound(">=", stars.least), bound("<=", stars.most)]);
            }
            Test::Created(period) => {
                let value = self.value("created", &[predicate::CREATED]);
                let bound = |sign, time: &Option<String>| {
                    Some(format!(
                        r#"{value} {sign} "{}"^^xsd:dateTime"#,
                        time.as_ref()?
                    ))
                };
                return self.filter([bound(">=", &period.from), bound("<", &period.before)]);
            }
            Test::Near {
                position: [north, east],
                kilometres,
            } => {
                let lat = self.value("lat", &[predicate::LAT]);
                let long = self.value("long", &[predicate::LONG]);
                let [north, east, kilometres] = [north, east, kilometres].map(|it| number(*it));
                format!("xg:distance({lat}, {long}, {north}, {east}) <= {kilometres}")
            }
            Test::Within(edges) => {
                let lat = self.value("lat", &[predicate::LAT]);
                let long = self.value("long", &[predicate::LONG]);
                let [south, west, north, east] = edges.map(|it| format!("{it:e}"));
                let join = if edges[1] <= edges[3] { "&&" } else { "||" };
                format!(
                    "{lat} >= {south} && {lat} <= {north} && ({long} >= {west} {join} {long} <= {east})"
                )
            }
            Test::Concept(name) => return self.concept(name),
            Test::Under(path) => {
                let value = self.value("path", &[predicate::PATH]);
                format!(
                    r#"STRSTARTS(CONCAT({value}, "/"), {})"#,
                    text(&format!("{path}/"))
                )
            }
            Test::Has(property) => format!("EXISTS {}", self.stated(property, None)),
            Test::Missing(property) => format!("NOT EXISTS {}", self.stated(property, None)),
            Test::Equals(property, value) => {
                format!("EXISTS {}", self.stated(property, Some(value)))
            }
        };
        self.filter([Some(expression)]);
    }

    /// Joins the labels at and below a concept with the assets' names.
    fn concept(&mut self, name: &str) {
        let skos = |local| format!("<http://www.w3.org/2004/02/skos/core#{local}>");
        let labels = ["prefLabel", "altLabel", "hiddenLabel"].map(skos).join("|");
        let (upward, name) = (
            format!("{}|^{}", skos("broader"), skos("narrower")),
            text(name),
        );
        let (label, own) = (
            self.variable("label"),
            "xg:keyword|xg:place|xg:person|dc:creator",
        );
        self.add(format!(
            "# Unlike `find --concept`, this also takes a label that other concepts share.
  {{ SELECT DISTINCT {label} {{ GRAPH ?thesaurus {{
    {{ ?top {labels} ?topLabel
      FILTER(STR(?top) = {name} || LCASE(STR(?topLabel)) = LCASE({name})) }}
    ?concept ({upward})* ?top ;
      {labels} ?text
  }} BIND(LCASE(STR(?text)) AS {label}) }} }}
  {{ SELECT ?asset {label} {{ ?asset {own} ?name BIND(LCASE(STR(?name)) AS {label}) }} }}"
        ));
    }

    /// The group that finds a value of a property: the wanted one, or any that is not blank.
    fn stated(&mut self, property: &Property, wanted: Option<&str>) -> String {
        let value = self.variable("value");
        let test = match wanted {
            None => format!(r#"!isLiteral({value}) || xg:fold({value}) != """#),
            Some(wanted) if is_arithmetic(wanted) => {
                format!("xg:fold({value}) = {} || {value} = {wanted}", text(wanted))
            }
            Some(wanted) => format!("xg:fold(STR({value})) = {}", text(wanted)),
        };
        let test = match language_test(property, &value) {
            Some(language) => format!("{language} && ({test})"),
            None => test,
        };
        format!(
            "{{ ?asset {} {value} FILTER({test}) }}",
            path(property).unwrap_or_default()
        )
    }
}

fn text(text: &str) -> String {
    Literal::from(text).to_string()
}

/// A number that SPARQL reads as exactly this one. A decimal holds only 18 places.
fn number(number: f64) -> String {
    Some(number.to_string())
        .filter(|it| it.len() <= 18)
        .unwrap_or_else(|| format!("{number:e}"))
}

/// Whether a text is a number or a fraction as SPARQL writes them, such as `-2`, `5.6` or `1/250`.
fn is_arithmetic(text: &str) -> bool {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let is_digits = |it: &str| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit());
    unsigned.splitn(2, ['.', '/']).all(is_digits)
}

fn language_test(property: &Property, variable: &str) -> Option<String> {
    let language = property.lang()?;
    let tag = if language == "x-default" {
        ""
    } else {
        language
    };
    Some(format!("LANG({variable}) = {}", text(tag)))
}

fn sort_path(property: &Property) -> Result<String> {
    path(property).ok_or_else(|| {
        Error::refused(format!(
            "cannot sort by {property}; leave out the number in brackets"
        ))
    })
}

/// The property path from an asset to a property's values.
fn path(property: &Property) -> Option<String> {
    let way = |steps: &Vec<NamedNode>| steps.iter().map(short_name).collect::<Vec<_>>().join("/");
    Some(
        property
            .predicates()?
            .iter()
            .map(way)
            .collect::<Vec<_>>()
            .join("|"),
    )
}

/// An IRI under one of the prefixes that every query has, or else in full.
fn short_name(iri: &NamedNode) -> String {
    let is_plain =
        |local: &&str| !local.is_empty() && local.bytes().all(|it| it.is_ascii_alphanumeric());
    let short = xmpgraph_rdf::prefixes(Registry::standard())
        .into_iter()
        .find_map(|(prefix, namespace)| {
            let local = iri.as_str().strip_prefix(&*namespace).filter(is_plain)?;
            Some(format!("{prefix}:{local}"))
        });
    short.unwrap_or_else(|| iri.to_string())
}

fn shell_word(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_.,:/@+".contains(c);
    match !word.is_empty()
        && word.chars().all(|c| is_plain(c) || c == '=')
        && !word.starts_with('=')
    {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Query;

    fn filter(conditions: &[(&str, &str)]) -> AssetFilter {
        let mut filter = AssetFilter::default();
        for (kind, value) in conditions {
            let kind = FilterKind::from_name(kind).unwrap();
            filter.add(kind, value, Registry::standard()).unwrap();
        }
        filter
    }

    #[test]
    fn every_kind_prints_as_a_valid_query_whatever_its_text() {
        let odd = "a\" } |'\\\n#";
        let names = [
            "word", "keyword", "creator", "person", "place", "camera", "lens", "type", "in",
            "concept",
        ];
        let mut conditions = names.map(|kind| (kind, odd)).to_vec();
        let wanted = format!("title@de={odd}");
        conditions.extend([
            ("rating", "..2"),
            ("within", "-1.5,170,2,-170"),
            ("date", "2020.."),
            ("near", "33.9S, 0.00000000000000000001, 5 km"),
            ("has", "LocationShown/City"),
            ("missing", "rights"),
            ("where", "exif:ExposureTime=1/250"),
            ("where", &wanted),
        ]);
        let query = filter(&conditions).query(&Order::Oldest).unwrap();
        Query::new(&query).form(Registry::standard()).unwrap();
        assert!(query.contains("-33.9, 1e-20) <= 5"), "{query}");
    }

    #[test]
    fn flags_are_safe_to_paste_into_a_shell() {
        let conditions = [
            ("word", "-x"),
            ("creator", "O'Hara $HOME"),
            ("rating", "-1"),
            ("word", "fog"),
        ];
        let flags = r"--creator 'O'\''Hara $HOME' --rating=-1 fog -- -x";
        assert_eq!(filter(&conditions).flags(), flags);
    }
}
