//! Flags that pick assets.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use xmpgraph_store::oxrdf::NamedNode;
use xmpgraph_store::{AssetFilter, Catalog, Error, FilterKind, Notice, Observer, Order, Selection};
use xmpgraph_xmp::schema::Registry;

use crate::console::Console;

/// Each filter, the name of its value, and its help.
const FILTERS: [(FilterKind, &str, &str); 17] = [
    (
        FilterKind::Word,
        "WORD",
        "Words in the title, caption, keywords, names or file name",
    ),
    (
        FilterKind::Keyword,
        "KEYWORD",
        "With this keyword, or one below it",
    ),
    (
        FilterKind::Concept,
        "IRI|LABEL",
        "With a label of this concept of a loaded thesaurus, or of a narrower one",
    ),
    (FilterKind::Creator, "NAME", "By this creator"),
    (FilterKind::Person, "NAME", "Showing this person"),
    (
        FilterKind::Place,
        "NAME",
        "In this sublocation, city, state or country",
    ),
    (
        FilterKind::Camera,
        "NAME",
        "From a camera of this model or make",
    ),
    (FilterKind::Lens, "NAME", "Taken with this lens"),
    (
        FilterKind::Type,
        "TYPE",
        "Of this media type: image, image/png, pdf",
    ),
    (
        FilterKind::Rating,
        "STARS",
        "With this rating: 5, 4.., 1..3",
    ),
    (
        FilterKind::Date,
        "DATES",
        "Made in this time: 2020, 2020..2021-09, ..1950",
    ),
    (
        FilterKind::Near,
        "LAT,LON,KM",
        "Within so many kilometres of a position",
    ),
    (
        FilterKind::Within,
        "S,W,N,E",
        "Between these latitudes and longitudes",
    ),
    (FilterKind::In, "PATH", "In this folder, or this file"),
    (
        FilterKind::Has,
        "PROPERTY",
        "With a value for this property",
    ),
    (
        FilterKind::Missing,
        "PROPERTY",
        "With no value for this property",
    ),
    (FilterKind::Where, "PROPERTY=VALUE", "With this value"),
];

/// The filters that were given. With `WORDS`, plain arguments are words; without, `--word` is.
pub(crate) struct FilterFlags<const WORDS: bool = true>(pub Vec<(FilterKind, String)>);

/// Reads a filter that is given as one argument, such as `rating=4..`.
pub(crate) fn named_filter(text: &str) -> Result<(FilterKind, String), String> {
    let filter = text.split_once('=').and_then(|(name, value)| {
        Some((
            FilterKind::from_name(name.trim_start_matches('-'))?,
            value.to_owned(),
        ))
    });
    filter.ok_or_else(|| {
        let names = FILTERS.map(|(kind, ..)| kind.name()).join(", ");
        format!("give FILTER=VALUE, where FILTER is one of {names}")
    })
}

impl<const WORDS: bool> Args for FilterFlags<WORDS> {
    fn augment_args(command: Command) -> Command {
        command.args(FILTERS.map(|(kind, value, help)| {
            let is_signed = matches!(
                kind,
                FilterKind::Rating | FilterKind::Near | FilterKind::Within
            );
            Arg::new(kind.name())
                .long((!WORDS || kind != FilterKind::Word).then(|| kind.name()))
                .value_name(value)
                .help(help)
                .help_heading("Filters, which repeat and must all hold")
                .action(ArgAction::Append)
                .allow_hyphen_values(is_signed)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const WORDS: bool> FromArgMatches for FilterFlags<WORDS> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = FILTERS.iter().flat_map(|(kind, ..)| {
            let values = matches
                .get_many::<String>(kind.name())
                .into_iter()
                .flatten();
            values.map(|value| (*kind, value.clone()))
        });
        Ok(Self(given.collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

impl<const WORDS: bool> FilterFlags<WORDS> {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn filter(&self, registry: &Registry) -> anyhow::Result<AssetFilter> {
        let mut filter = AssetFilter::default();
        for (kind, value) in &self.0 {
            // An unset shell variable must not stand for every asset.
            anyhow::ensure!(
                !value.trim().is_empty(),
                "a filter's {} is empty",
                kind.name()
            );
            filter.add(*kind, value, registry)?;
        }
        Ok(filter)
    }

    /// The assets that pass, unless no filter was given.
    pub(crate) fn only(
        &self,
        catalog: &Catalog,
        console: &Console,
    ) -> anyhow::Result<Option<Vec<NamedNode>>> {
        (!self.is_empty())
            .then(|| self.assets(catalog, console))
            .transpose()
    }

    /// The assets that pass, in the order of their names.
    pub(crate) fn assets(
        &self,
        catalog: &Catalog,
        console: &Console,
    ) -> anyhow::Result<Vec<NamedNode>> {
        Ok(self
            .select(catalog, console)?
            .assets(&Order::Name, 0, usize::MAX)?)
    }

    /// Applies the filters. If no asset passes, it says so, with any name that is close to one given.
    pub(crate) fn select<'c>(
        &self,
        catalog: &'c Catalog,
        console: &Console,
    ) -> anyhow::Result<Selection<'c>> {
        let filter = catalog.with_registry(|registry| self.filter(registry))?;
        let selection = catalog.select(&filter)?;
        if selection.is_empty() && !filter.is_empty() {
            console.notice(Notice::note(nothing_found(catalog, &filter)?));
        }
        Ok(selection)
    }
}

fn nothing_found(catalog: &Catalog, filter: &AssetFilter) -> Result<String, Error> {
    let mut near = Vec::new();
    for condition in filter.conditions() {
        near.extend(
            catalog
                .suggest(condition)?
                .map(|name| match condition.kind() {
                    FilterKind::Word => format!("{name:?}"),
                    kind => format!("--{} {name:?}", kind.name()),
                }),
        );
    }
    Ok(match near.is_empty() {
        true => "no asset matches".to_owned(),
        false => format!("no asset matches; did you mean {}?", near.join(" ")),
    })
}
