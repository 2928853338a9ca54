//! Choosing among the copies of each property.

use std::fmt;
use std::sync::LazyLock;

use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{ArrayKind, Name, Node, Packet, Value, ns};

use crate::compare::{Likeness, default_item, is_blank, is_cut, likeness, texts, with_zone_of};
use crate::precedence::Precedence;
use crate::table::{self, Target};
use crate::{Native, Origin, iim};

/// All that one file says: its embedded packet merged with its native blocks.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reconciled {
    /// The strongest copy of each property.
    pub packet: Packet,
    /// The properties of `packet` that came from a native block. All others are the XMP's.
    pub origins: Vec<(Name, Origin)>,
    /// The copies that lost, whether they agree or not, and for each property the stronger first.
    /// Where a native block won, the XMP's value is among them.
    pub hidden: Vec<HiddenCopy>,
    /// The disagreements that deserve a warning, at most one for each property.
    pub conflicts: Vec<Conflict>,
}

impl Reconciled {
    /// Where the value of one of the packet's properties came from.
    pub fn origin(&self, name: &Name) -> Origin {
        let native = self.origins.iter().find(|(its_name, _)| its_name == name);
        native.map_or(Origin::Xmp, |(_, origin)| *origin)
    }
}

/// A value that a stronger copy hides.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HiddenCopy {
    /// The property.
    pub name: Name,
    /// Where the value is kept.
    pub origin: Origin,
    /// The value.
    pub value: Node,
}

/// Two copies of a property that say different things. `Display` gives the warning's text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The property.
    pub name: Name,
    /// Where the value that is used is kept.
    pub used: Origin,
    /// Where the other value is kept.
    pub hidden: Origin,
    message: String,
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl Native {
    /// Merges the native values with the file's embedded packet, which is empty if it has none.
    ///
    /// Where copies agree, the XMP's is kept as it is written.
    pub fn reconcile(mut self, embedded: Packet) -> Reconciled {
        let precedence = Precedence::of(&self, &embedded);
        let mut merged = Reconciled {
            packet: embedded,
            ..Reconciled::default()
        };
        merged.origins.reserve(self.copies.len());
        self.copies.sort_by_key(|copy| copy.0);
        for (origin, name, value) in self.copies {
            merged.add(
                &precedence,
                HiddenCopy {
                    name,
                    origin,
                    value,
                },
            );
        }
        merged
    }
}

impl Reconciled {
    /// Weighs a copy against the strongest so far.
    fn add(&mut self, precedence: &Precedence, mut copy: HiddenCopy) {
        let properties = &self.packet.properties;
        let Some(held) = properties.get(copy.name.namespace(), copy.name.local()) else {
            self.origins.push((copy.name.clone(), copy.origin));
            self.packet.properties.insert(copy.name, copy.value);
            return;
        };
        let holder = self.origins.iter().position(|(name, _)| *name == copy.name);
        let wins = match holder {
            // A weaker block may have the whole of what a stronger one has cut short.
            Some(index) => {
                let held_origin = self.origins[index].1;
                copy.origin == Origin::Exif
                    && likeness(&copy.name, held, held_origin, &copy.value, properties)
                        == Likeness::Covered
                    && likeness(&copy.name, &copy.value, copy.origin, held, properties)
                        != Likeness::Covered
            }
            None if is_blank(&copy.name, held) => !precedence.trusts_xmp,
            // Phones leave the zone out of the XMP, and give it in Exif.
            None if copy.origin == Origin::Exif
                && !precedence.trusts_xmp
                && copy.name.namespace() == ns::XMP =>
            {
                with_zone_of(held, &copy.value)
                    .map(|zoned| copy.value = zoned)
                    .is_some()
            }
            None => {
                let (outranks, is_watched) = (precedence.outranks_xmp(&copy), is_watched(&copy));
                let likeness = if outranks || is_watched {
                    likeness(&copy.name, &copy.value, copy.origin, held, properties)
                } else {
                    Likeness::Covered
                };
                let wins = outranks && likeness != Likeness::Covered;
                if is_watched
                    && likeness == Likeness::Different
                    && self.conflicts.iter().all(|it| it.name != copy.name)
                {
                    self.conflicts.push(Conflict::new(&copy, held, wins));
                }
                wins
            }
        };
        if !wins {
            self.hidden.push(copy);
            return;
        }
        let value = with_details_of(held, copy.value, &copy.name);
        if let Some(loser) = self.packet.properties.insert(copy.name.clone(), value) {
            copy.value = loser;
            copy.origin = match holder {
                Some(index) => std::mem::replace(&mut self.origins[index].1, copy.origin),
                None => {
                    self.origins.push((copy.name.clone(), copy.origin));
                    Origin::Xmp
                }
            };
            self.hidden.insert(0, copy);
        }
    }
}

/// The winner, with what its block had no room for: translations, and the ends of long items.
fn with_details_of(loser: &Node, mut winner: Node, name: &Name) -> Node {
    if let (Some(index), Value::Array(ArrayKind::Alt, own)) =
        (default_item(loser), &mut winner.value)
    {
        let old = loser.items()[index].text();
        // An item with the default's text is the default's own language.
        let translations = loser
            .items()
            .iter()
            .filter(|item| item.text() != old && item.lang.is_some());
        own.extend(translations.cloned());
    } else if let (Value::Array(_, own), Some(limit)) = (&mut winner.value, iim::limit(name)) {
        let long: Vec<_> = loser
            .items()
            .iter()
            .filter(|it| it.text().is_some_and(|it| it.len() > limit))
            .take(64)
            .collect();
        for item in own {
            let is_whole = |whole: &&&Node| {
                item.text()
                    .zip(whole.text())
                    .is_some_and(|(cut, whole)| is_cut(cut, whole, Some(limit)))
            };
            if let Some(whole) = long.iter().find(is_whole) {
                *item = (*whole).clone();
            }
        }
    }
    winner
}

/// Whether a disagreement of this copy with the XMP deserves a warning.
fn is_watched(copy: &HiddenCopy) -> bool {
    static WATCHED: LazyLock<Vec<Name>> = LazyLock::new(|| {
        table::parse(include_str!("../tables/conflicts.tsv"), |cells| {
            Some(Target::named(cells.first()?)?.name)
        })
    });
    let covers = |it: &Name| {
        *it == copy.name || (it.local().is_empty() && it.namespace() == copy.name.namespace())
    };
    copy.origin < Origin::Windows && WATCHED.iter().any(covers)
}

impl Conflict {
    fn new(copy: &HiddenCopy, xmp: &Node, copy_wins: bool) -> Self {
        let mut sides = [(Origin::Xmp, xmp), (copy.origin, &copy.value)];
        if copy_wins {
            sides.reverse();
        }
        let [(used, used_text), (hidden, hidden_text)] = sides.map(|(origin, node)| {
            let text = texts(node).join("; ");
            let end = text.floor_char_boundary(60);
            (
                origin,
                format!(
                    "{:?}{}",
                    &text[..end],
                    if end < text.len() { "…" } else { "" }
                ),
            )
        });
        let prefix = Registry::standard()
            .prefix(copy.name.namespace())
            .unwrap_or_default();
        let local = copy.name.local();
        Self {
            name: copy.name.clone(),
            used,
            hidden,
            message: format!(
                "{prefix}:{local} is {used_text} in {used}, which is used, and {hidden_text} in {hidden}"
            ),
        }
    }
}
