//! What a visitor has narrowed the collection to, as a URL, as SPARQL and as a command.

use oxigraph::model::{Literal, Term};
use xmpgraph_store::{AssetFilter, Condition, FilterKind, Order};
use xmpgraph_xmp::schema::Registry;

use crate::http::{Form, Problem, Result};

/// The most conditions and words in one view.
const MOST_CONDITIONS: usize = 16;

/// An order that a visitor can choose.
pub(in crate::pages) struct Sort {
    /// Its value of the parameter `sort`.
    pub name: &'static str,
    pub label: &'static str,
    pub order: Order,
    /// What its query needs besides each asset's date, and the keys of its `ORDER BY`.
    sparql: [&'static str; 2],
}

/// The first is the default.
#[rustfmt::skip]
pub(super) static SORTS: [Sort; 5] = [
    Sort { name: "newest", label: "Newest", order: Order::Newest, sparql: ["", "DESC(?created) "] },
    Sort { name: "oldest", label: "Oldest", order: Order::Oldest, sparql: ["", "(!BOUND(?created)) ?created "] },
    Sort { name: "rating", label: "Best rated", order: Order::BestRated,
           sparql: ["  OPTIONAL { ?asset xmp:Rating ?stars FILTER(isNumeric(?stars)) }\n", "DESC(?stars) "] },
    Sort { name: "size", label: "Largest", order: Order::Largest, sparql: ["  ?asset xg:size ?size .\n", "DESC(?size) "] },
    Sort { name: "name", label: "Name", order: Order::Name, sparql: ["", ""] },
];

/// A filter and an order.
#[derive(Clone)]
pub(in crate::pages) struct Choice {
    pub filter: AssetFilter,
    pub sort: &'static Sort,
}

impl Default for Choice {
    fn default() -> Self {
        Self {
            filter: AssetFilter::default(),
            sort: &SORTS[0],
        }
    }
}

pub(super) fn parameter_name(kind: FilterKind) -> &'static str {
    match kind {
        FilterKind::Word => "q",
        kind => kind.name(),
    }
}

/// A parameter's value. Links may give a facet's value as Turtle writes a literal: `"Fluss"@de`.
fn unquoted(kind: FilterKind, text: &str) -> String {
    match text.parse() {
        Ok(Term::Literal(literal)) if text.starts_with('"') && kind != FilterKind::Word => {
            literal.value().to_owned()
        }
        _ => text.to_owned(),
    }
}

fn parse(kind: FilterKind, value: &str, registry: &Registry) -> Result<Condition> {
    Ok(match kind {
        // Resolving a visitor's path would tell them about the server's own folders.
        FilterKind::In => Condition::under(value),
        _ => Condition::parse(kind, value, registry)?,
    })
}

/// The condition that an asset has a facet's value, unless no filter can say that.
pub(super) fn condition(kind: FilterKind, value: &str) -> Option<Condition> {
    match parse(kind, value, Registry::standard()) {
        Err(_) if kind == FilterKind::Rating => {
            condition(FilterKind::Where, &format!("xmp:Rating={value}"))
        }
        parsed => parsed.ok(),
    }
}

impl Choice {
    pub(in crate::pages) fn read(form: &Form, registry: &Registry) -> Result<Self> {
        let mut choice = Self::default();
        let words = form
            .one("q")?
            .unwrap_or_default()
            .split_whitespace()
            .count();
        let named = |(name, value): &(String, String)| {
            let kind = FilterKind::ALL
                .iter()
                .find(|it| parameter_name(**it) == name)?;
            (!value.trim().is_empty()).then(|| (*kind, unquoted(*kind, value.trim())))
        };
        let given: Vec<_> = form.pairs.iter().filter_map(named).collect();
        if given.len() + words.saturating_sub(1) > MOST_CONDITIONS {
            let message = format!("a view has at most {MOST_CONDITIONS} words and facet values");
            return Err(Problem::bad_request(message));
        }
        for (kind, value) in given {
            choice.filter.push(parse(kind, &value, registry)?);
        }
        if let Some(name) = form.one("sort")? {
            choice.sort = SORTS.iter().find(|it| it.name == name).ok_or_else(|| {
                let names: Vec<_> = SORTS.iter().map(|it| it.name).collect();
                Problem::bad_request(format!("sort must be one of {}", names.join(", ")))
            })?;
        }
        Ok(choice)
    }

    /// The conditions of one kind.
    pub(super) fn of(&self, kind: FilterKind) -> impl Iterator<Item = &Condition> {
        (self.filter.conditions().iter()).filter(move |it| it.kind() == kind)
    }

    pub(super) fn without(&self, is_unwanted: impl Fn(&Condition) -> bool) -> Self {
        let mut other = self.clone();
        other.filter.retain(|it| !is_unwanted(it));
        other
    }

    /// The choice with a condition added, or taken away if it is there. An asset has only one rating,
    /// date, folder and position, so such a condition replaces the others of its kind.
    pub(super) fn toggle(&self, condition: &Condition) -> Self {
        use FilterKind::{Date, In, Rating, Within};
        if self.filter.contains(condition) {
            return self.without(|it| it == condition);
        }
        let mut other = self.without(|it| {
            it.kind() == condition.kind() && matches!(it.kind(), Rating | Date | In | Within)
        });
        other.filter.push(condition.clone());
        other
    }

    pub(super) fn sorted(&self, sort: &'static Sort) -> Self {
        Self {
            sort,
            ..self.clone()
        }
    }

    pub(in crate::pages) fn form(&self) -> Form {
        let mut form = Form::default();
        for condition in self.filter.conditions() {
            let (kind, value) = (condition.kind(), condition.value());
            form = match unquoted(kind, value) == value {
                true => form.with(parameter_name(kind), value),
                false => form.with(parameter_name(kind), Literal::from(value)),
            };
        }
        match self.sort.name == SORTS[0].name {
            true => form,
            false => form.with("sort", self.sort.name),
        }
    }

    pub(in crate::pages) fn url(&self) -> String {
        self.form().url("/")
    }

    /// The query behind the view.
    pub(super) fn query(&self) -> String {
        let (pattern, [key, keys]) = (self.filter.pattern(), self.sort.sparql);
        format!(
            "# Each line in the braces is a condition: subject, property, value.\n\
             # A name that starts with ? stands for whatever fits.\n\
             SELECT DISTINCT ?asset ?title ?created WHERE {{\n{pattern}{key}  \
             OPTIONAL {{ ?asset xg:created ?created }}\n  \
             OPTIONAL {{ ?asset dc:title ?title FILTER(LANG(?title) = \"\") }}\n\
             }}\nORDER BY {keys}?asset\n"
        )
    }

    /// The command that finds the same assets.
    pub(super) fn command(&self) -> String {
        format!("xmpgraph find {}", self.filter.flags())
            .trim_end()
            .to_owned()
    }
}
