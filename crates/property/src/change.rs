//! The changes that people ask for, as data.

use xmpgraph_rdf::facts;
use xmpgraph_rdf::text::fold;
use xmpgraph_xmp::{Packet, ns};

use crate::error::{ChangeError, quoted};
use crate::likeness::is_same_value;
use crate::property::Kind;
use crate::{DateOrder, Property, Shift, homes, keywords};

/// A change to a packet, with its values as a person typed them.
///
/// Several values are joined by `;`, as in [`Property::cell`]. What a change does not name stays
/// as it is written, with its qualifiers and translations.
///
/// ```
/// use xmpgraph_property::{Change, Property};
/// use xmpgraph_xmp::Packet;
/// use xmpgraph_xmp::schema::Registry;
///
/// let date = Property::parse("date", Registry::standard())?;
/// let mut packet = Packet::default();
/// Change::Set(date.clone(), "14 May 1931".into()).apply(&mut packet, None)?;
/// Change::ShiftDates("-2w".parse()?).apply(&mut packet, None)?;
/// assert_eq!(date.values(&packet), ["1931-04-30"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// Gives a property these values and no others.
    Set(Property, String),
    /// Adds to a list the values that it lacks.
    Add(Property, String),
    /// Takes out these values, whatever their case and accents, or else the whole property.
    Remove(Property, Option<String>),
    /// Renames the first keyword to the second, in lists and hierarchies. Where an asset has both,
    /// they become one. A new name that is a path, such as `Places|Peru`, moves the keyword there.
    RenameKeyword(String, String),
    /// Moves the capture dates. Each keeps its precision and zone.
    ShiftDates(Shift),
    /// Takes out positions and place names.
    RemoveLocation,
}

impl Change {
    /// Finds the faults that do not depend on any packet.
    ///
    /// # Errors
    ///
    /// If the property cannot be edited, or a value is ambiguous or not allowed.
    pub fn check(&self, order: Option<DateOrder>) -> Result<(), ChangeError> {
        let blank = Packet::default();
        match self {
            Self::Set(property, _) | Self::Add(property, _) | Self::Remove(property, _)
                if !property.is_editable() =>
            {
                Err(ChangeError::new(format!("{property} cannot be edited")))
            }
            Self::Set(property, text) | Self::Add(property, text) => {
                let values = property.split(text, &blank);
                if values.iter().all(String::is_empty) {
                    let problem = format!("{property} is given no value; to clear it, remove it");
                    return Err(ChangeError::new(problem));
                }
                // The values in a list of structures may be lists themselves.
                let is_nested = property.homes.iter().any(|it| !it.parents.is_empty());
                let mut values = values.iter().filter(|_| !is_nested);
                values.try_for_each(|it| property.typed(it, order).map(drop))
            }
            Self::RenameKeyword(old, new)
                if [old, new]
                    .iter()
                    .any(|it| keywords::levels(it, '|').is_empty()) =>
            {
                Err(ChangeError::new("a keyword cannot be empty"))
            }
            _ => Ok(()),
        }
    }

    /// Changes a packet, and returns remarks on what was left as it was. `order` says how to read
    /// a date such as `03/04/2020`.
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check), or if the change does not fit this packet, which may then be
    /// changed in part.
    pub fn apply(
        &self,
        packet: &mut Packet,
        order: Option<DateOrder>,
    ) -> Result<Vec<String>, ChangeError> {
        self.check(order)?;
        match self {
            Self::Set(property, text) => {
                property.store(packet, &property.split(text, packet), order)?;
            }
            Self::Add(property, text) => add(property, text, packet, order)?,
            Self::Remove(property, text) => remove(property, text.as_deref(), packet, order)?,
            Self::RenameKeyword(old, new) => keywords::replace(packet, old, new),
            Self::ShiftDates(shift) => return shift.apply(packet),
            Self::RemoveLocation => return Ok(remove_location(packet)),
        }
        Ok(Vec::new())
    }
}

fn is_keywords(property: &Property) -> bool {
    matches!(&property.homes[..], [home] if home.parents.is_empty()
        && home.end.item.is_none()
        && home.end.name.is(ns::DC, "subject"))
}

fn add(
    property: &Property,
    text: &str,
    packet: &mut Packet,
    order: Option<DateOrder>,
) -> Result<(), ChangeError> {
    let mut values = property.values(&*packet);
    let count = values.len();
    for mut new in property.split(text, packet) {
        // As in Lightroom, a path goes to the hierarchy, and its last level among the keywords.
        if is_keywords(property)
            && let levels @ [_, .., last] = &keywords::levels(&new, '|')[..]
        {
            keywords::add_path(&mut packet.properties, levels);
            new = (*last).to_owned();
        }
        let is_new = |old: &String| {
            homes::tidy(old).to_lowercase() != homes::tidy(&new).to_lowercase()
                && !is_same_value(property, old, &new, order)
        };
        if values.iter().all(is_new) {
            values.push(new);
        }
    }
    match &values[..] {
        _ if values.len() == count => Ok(()),
        [old, _, ..] if !property.is_list(packet) => Err(ChangeError::new(format!(
            "{property} holds one value, which is {}; to replace it, set it",
            quoted(old)
        ))),
        _ => property.store(packet, &values, order),
    }
}

fn remove(
    property: &Property,
    text: Option<&str>,
    packet: &mut Packet,
    order: Option<DateOrder>,
) -> Result<(), ChangeError> {
    let Some(text) = text else {
        if is_keywords(property) {
            for home in facts::Fact::Keyword.homes() {
                crate::write::set(&mut packet.properties, &home.property, None);
            }
        }
        return property.remove(packet);
    };
    let unwanted = property.split(text, packet);
    if is_keywords(property) {
        unwanted
            .iter()
            .for_each(|it| keywords::replace(packet, it, ""));
        return Ok(());
    }
    let is_unwanted = |old: &String| {
        (unwanted.iter())
            .any(|it| fold(it) == fold(old.trim()) || is_same_value(property, old, it, order))
    };
    let mut values = property.values(&*packet);
    if !values.iter().any(is_unwanted) {
        return Ok(());
    }
    let home = property
        .home(packet)
        .filter(|_| property.kind() == Kind::Stored);
    match home.is_some_and(|it| it.is_spread(&packet.properties)) {
        true => (values.iter_mut().filter(|it| is_unwanted(it))).for_each(String::clear),
        false => values.retain(|it| !is_unwanted(it)),
    }
    property.store(packet, &values, order)
}

fn remove_location(packet: &mut Packet) -> Vec<String> {
    let places: Vec<_> = facts::places(packet).iter().map(|it| fold(it)).collect();
    homes::remove_location(&mut packet.properties);
    let keywords = facts::keywords(packet).into_iter();
    let telling = keywords.filter(|it| places.contains(&fold(it)));
    (telling.map(|it| format!("the keyword {} still names the place", quoted(&it)))).collect()
}
