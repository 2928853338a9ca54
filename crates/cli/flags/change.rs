//! Flags that say what to change, and how the changes are staged.

use std::io::Write;

use anyhow::Context;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use xmpgraph_store::{Access, Change, DateOrder, PendingEdit, Property};
use xmpgraph_xmp::schema::Registry;

use crate::console::{Console, count};

/// Each flag, the names of its values, and its help.
const CHANGES: [(&str, &[&str], &str); 6] = [
    (
        "set",
        &["PROPERTY=VALUE"],
        "Give a property this value; join several with ;",
    ),
    ("add", &["PROPERTY=VALUE"], "Add a value to a list"),
    (
        "remove",
        &["PROPERTY[=VALUE]"],
        "Take out one value, or the whole property",
    ),
    (
        "rename-keyword",
        &["OLD", "NEW"],
        "Rename a keyword, in hierarchies too",
    ),
    (
        "shift-dates",
        &["SHIFT"],
        "Move the capture dates: +1h, -2d, +1h30m",
    ),
    ("remove-location", &[], "Take out positions and place names"),
];

/// The changes that were given, each as its flag and values, in the order of the command line.
pub(crate) struct ChangeFlags(Vec<(&'static str, Vec<String>)>);

impl Args for ChangeFlags {
    fn augment_args(command: Command) -> Command {
        command.args(CHANGES.map(|(name, values, help)| {
            let flag = Arg::new(name).long(name).help(help);
            let flag = flag.help_heading("Changes, which repeat and are made in order");
            match values {
                [] => flag.action(ArgAction::SetTrue),
                _ => (flag.action(ArgAction::Append).value_names(values))
                    .allow_hyphen_values(name == "shift-dates"),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ChangeFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Vec::new();
        for (name, values, _) in CHANGES {
            let places = matches.indices_of(name).into_iter().flatten();
            let values: Vec<Vec<String>> = match values {
                [] => Vec::from_iter(matches.get_flag(name).then(Vec::new)),
                _ => (matches.get_occurrences(name).into_iter().flatten())
                    .map(|values| values.cloned().collect())
                    .collect(),
            };
            let each = values.first().map_or(1, |it| it.len().max(1));
            given.extend(
                places
                    .step_by(each)
                    .zip(values.into_iter().map(|it| (name, it))),
            );
        }
        given.sort_by_key(|(place, _)| *place);
        Ok(Self(given.into_iter().map(|(_, it)| it).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

impl ChangeFlags {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn changes(&self, registry: &Registry) -> anyhow::Result<Vec<Change>> {
        let mut changes = Vec::new();
        for (flag, values) in &self.0 {
            let change = change(flag, values, registry).with_context(|| format!("--{flag}"))?;
            // As with ExifTool, a list that is set again and again gets all the values.
            if let Change::Set(property, more) = &change
                && property.is_list(&xmpgraph_xmp::Packet::default())
                && let Some(Change::Set(last, text)) = changes.last_mut()
                && last == property
            {
                *text = format!("{text} ; {more}");
            } else {
                changes.push(change);
            }
        }
        Ok(changes)
    }
}

fn change(flag: &str, values: &[String], registry: &Registry) -> anyhow::Result<Change> {
    let text = match (flag, values) {
        (_, [old, new]) => return Ok(Change::RenameKeyword(old.clone(), new.clone())),
        ("shift-dates", [shift]) => return Ok(Change::ShiftDates(shift.parse()?)),
        (_, [text]) => text,
        _ => return Ok(Change::RemoveLocation),
    };
    // A namespace in braces may have an equals sign of its own.
    let mut is_in_braces = false;
    let mut parts = text.splitn(2, |c| {
        is_in_braces = c == '{' || (is_in_braces && c != '}');
        c == '=' && !is_in_braces
    });
    let property = Property::parse(parts.next().unwrap_or_default(), registry)?;
    Ok(match (flag, parts.next().map(str::to_owned)) {
        ("remove", value) => Change::Remove(property, value),
        ("set", Some(value)) => Change::Set(property, value),
        (_, Some(value)) => Change::Add(property, value),
        (_, None) => anyhow::bail!("give a value, as in {text}=VALUE"),
    })
}

/// What `edit` and `import` share.
#[derive(Args)]
pub(crate) struct StageFlags {
    /// Show what would change, and stage nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Whether the day or the month is first in a date such as 03/04/2020
    #[arg(long, value_name = "ORDER", value_parser = PossibleValuesParser::new(["dmy", "mdy"]).map(order))]
    pub date_order: Option<DateOrder>,
}

fn order(name: String) -> DateOrder {
    match name.as_str() {
        "dmy" => DateOrder::DayFirst,
        _ => DateOrder::MonthFirst,
    }
}

impl StageFlags {
    pub(crate) fn access(&self) -> Access {
        if self.dry_run {
            Access::Read
        } else {
            Access::Write
        }
    }

    /// Runs a job that stages edits, and prints them once it is sure that they are kept.
    pub(crate) fn run(
        &self,
        console: &Console,
        job: impl FnOnce(&mut dyn FnMut(PendingEdit)) -> anyhow::Result<u64>,
    ) -> anyhow::Result<()> {
        let mut text = String::new();
        let changed = job(&mut |edit| text += &edit.to_string())?;
        std::io::stdout().write_all(text.as_bytes())?;
        let assets = count(changed, "asset");
        console.summary(match (changed, self.dry_run) {
            (0, _) => "nothing changed".to_owned(),
            (_, true) => format!("would change {assets}"),
            (_, false) => format!("changed {assets}; `xmpgraph write` saves the pending edits"),
        });
        Ok(())
    }
}
