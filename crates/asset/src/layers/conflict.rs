//! Telling when a sidecar hides a value that was saved after it.

use std::cmp::Ordering;

use oxsdatatypes::DateTime;
use xmpgraph_xmp::value::Date;
use xmpgraph_xmp::{Packet, ns};

/// The kind of warning for two copies of a property that disagree.
pub const CONFLICT: &str = "conflict";

/// When a packet says that it was last saved.
pub(super) fn saved(packet: &Packet) -> Option<DateTime> {
    let text = packet.properties.get(ns::XMP, "MetadataDate")?.text()?;
    let date = Date::lenient(text)?;
    let (month, day, time) = (date.month()?, date.day()?, date.time()?);
    let zone = time.zone().map(|it| it.to_string()).unwrap_or_default();
    let (year, second) = (date.year(), time.second().unwrap_or(0));
    let (hour, minute) = (time.hour(), time.minute());
    let text = format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{zone}");
    text.parse().ok()
}

/// Whether one save is provably after another. A time with no zone may be 14 hours off.
pub(super) fn is_later(one: Option<DateTime>, other: Option<DateTime>) -> bool {
    let order = one.zip(other).and_then(|(a, b)| a.partial_cmp(&b));
    order == Some(Ordering::Greater)
}
