//! The date of the scene.

use xmpgraph_xmp::value::Date;
use xmpgraph_xmp::{Fields, ns};

use super::texts;

/// The properties that say when an asset was made, best first.
const CREATED: [(&str, &str); 4] = [
    (ns::EXIF, "DateTimeOriginal"),
    (ns::PHOTOSHOP, "DateCreated"),
    (ns::XMP, "CreateDate"),
    (ns::DC, "date"),
];

/// The properties that `xg:created` is taken from.
pub fn date_homes() -> impl Iterator<Item = xmpgraph_xmp::Name> {
    (CREATED.into_iter()).map(|(namespace, local)| xmpgraph_xmp::Name::new(namespace, local))
}

pub(crate) fn scene_date(properties: &Fields, prefers_date_created: bool) -> Option<Date> {
    let mut homes = CREATED;
    if prefers_date_created {
        homes.swap(0, 1);
    }
    let mut dates = homes
        .into_iter()
        .flat_map(|(namespace, local)| texts(properties, namespace, local))
        .filter_map(Date::lenient)
        // Programs write the year 0 for a date that they do not know.
        .filter(|date| date.year() != 0);
    let best = dates.next()?;
    if best.day().is_none() || best.time().is_some() {
        return Some(best);
    }
    let day = |date: &Date| (date.year(), date.month(), date.day());
    let timed = dates.find(|other| other.time().is_some() && day(other) == day(&best));
    timed.or(Some(best))
}
