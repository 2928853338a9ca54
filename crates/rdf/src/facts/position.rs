//! Where the camera was.

use xmpgraph_xmp::value::{Axis, GpsCoordinate};
use xmpgraph_xmp::{Fields, ns};

use super::{Fact, texts};
use crate::vocab::wgs;

/// The latitude and the longitude. A damaged packet may have only one.
pub(crate) fn coordinates(properties: &Fields) -> [Option<GpsCoordinate>; 2] {
    let stated = [
        (Axis::Latitude, "GPSLatitude", "GPSLatitudeRef", "lat"),
        (Axis::Longitude, "GPSLongitude", "GPSLongitudeRef", "long"),
    ]
    .map(|(axis, coordinate, reference, own)| {
        let exif = texts(properties, ns::EXIF, coordinate).find_map(|text| {
            match text.parse::<GpsCoordinate>() {
                Ok(coordinate) => (coordinate.axis() == axis).then_some(coordinate),
                Err(_) => {
                    let reference = texts(properties, ns::EXIF, reference).next();
                    GpsCoordinate::with_reference(text, axis, reference)
                }
            }
        });
        exif.or_else(|| {
            texts(properties, wgs::NAMESPACE, own)
                .find_map(|text| GpsCoordinate::with_reference(text, axis, None))
        })
    });
    match stated {
        [Some(_), Some(_)] => stated,
        _ => of_drone(properties).map_or(stated, |pair| pair.map(Some)),
    }
}

fn of_drone(properties: &Fields) -> Option<[GpsCoordinate; 2]> {
    let first = |fact: Fact, axis| {
        let mut found = None;
        for home in fact.homes() {
            home.visit(properties, &mut |text| {
                found = found.or_else(|| GpsCoordinate::with_reference(text, axis, None));
            });
        }
        found
    };
    let pair = [
        first(Fact::Latitude, Axis::Latitude)?,
        first(Fact::Longitude, Axis::Longitude)?,
    ];
    // A drone with no satellite fix writes 0, 0.
    pair.iter().any(|it| it.degrees() != 0.0).then_some(pair)
}
