//! Where the faces are in the picture as it is shown.

use xmpgraph_store::Asset;
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Fields, Node};

use crate::media::stated_orientation;
use crate::pages::shortened;

const MOST_FACES: usize = 100;

/// A face's box, in percent of the picture.
#[derive(Debug, PartialEq)]
pub(super) struct Face {
    pub name: String,
    pub left: f32,
    pub top: f32,
    pub width: f32,
    pub height: f32,
}

impl Face {
    /// An area refers to the stored image, so it is turned as Exif's orientation turns that.
    fn new(name: Option<&str>, [x, y, width, height]: [f32; 4], orientation: u8) -> Option<Self> {
        let [x, y] = match orientation {
            2 => [1.0 - x, y],
            3 => [1.0 - x, 1.0 - y],
            4 => [x, 1.0 - y],
            5 => [y, x],
            6 => [1.0 - y, x],
            7 => [1.0 - y, 1.0 - x],
            8 => [y, 1.0 - x],
            _ => [x, y],
        };
        let [width, height] = if (5..=8).contains(&orientation) {
            [height, width]
        } else {
            [width, height]
        };
        let percent = |share: f32| (share * 1000.0).round() / 10.0;
        [x, y, width, height]
            .iter()
            .all(|it| (0.0..=1.0).contains(it))
            .then(|| Self {
                name: shortened(name.unwrap_or_default(), 40),
                left: percent(x - width / 2.0),
                top: percent(y - height / 2.0),
                width: percent(width),
                height: percent(height),
            })
    }
}

fn field<'f>(fields: &'f Fields, name: &str) -> Option<&'f Node> {
    fields.named(&Registry::standard().expand(name)?)
}

fn text<'f>(fields: &'f Fields, name: &str) -> Option<&'f str> {
    field(fields, name)?.text()
}

fn regions<'f>(
    properties: &'f Fields,
    property: &str,
    list: &str,
) -> impl Iterator<Item = &'f Fields> + use<'f> {
    let list = field(properties, property).and_then(|it| field(it.fields()?, list));
    list.into_iter()
        .flat_map(Node::items)
        .filter_map(Node::fields)
        .take(MOST_FACES)
}

/// The faces of the Metadata Working Group's regions, or else of Microsoft's, which copy them.
pub(super) fn faces(asset: &Asset) -> Vec<Face> {
    let packet = Registry::standard().respelled(&asset.packet);
    let (properties, orientation) = (&packet.properties, stated_orientation(asset).unwrap_or(1));
    let of_mwg = |region: &Fields| {
        text(region, "mwg-rs:Type")
            .is_none_or(|it| it.eq_ignore_ascii_case("Face"))
            .then_some(())?;
        let area = field(region, "mwg-rs:Area")?.fields()?;
        let [x, y, w, h] = ["stArea:x", "stArea:y", "stArea:w", "stArea:h"]
            .map(|it| text(area, it)?.trim().parse().ok());
        Face::new(text(region, "mwg-rs:Name"), [x?, y?, w?, h?], orientation)
    };
    let of_microsoft = |region: &Fields| {
        let mut numbers = text(region, "MPReg:Rectangle")?.split(',');
        let [left, top, w, h] = [(); 4].map(|()| numbers.next()?.trim().parse::<f32>().ok());
        let area = [left? + w? / 2.0, top? + h? / 2.0, w?, h?];
        Face::new(text(region, "MPReg:PersonDisplayName"), area, orientation)
    };
    let mut faces: Vec<_> = regions(properties, "mwg-rs:Regions", "mwg-rs:RegionList")
        .filter_map(of_mwg)
        .collect();
    if faces.is_empty() {
        faces.extend(regions(properties, "MP:RegionInfo", "MPRI:Regions").filter_map(of_microsoft));
    }
    faces
}

#[cfg(test)]
mod tests {
    use image::metadata::Orientation;
    use image::{DynamicImage, GenericImageView, GrayImage, Luma};

    use super::*;

    #[test]
    fn a_box_turns_as_the_pixels_under_it_do() {
        for orientation in 1..=8 {
            let stored = GrayImage::from_fn(10, 20, |x, y| Luma([u8::from((x, y) == (1, 6))]));
            let mut shown = DynamicImage::from(stored);
            shown.apply_orientation(Orientation::from_exif(orientation).unwrap());
            let (x, y, _) = shown.pixels().find(|it| it.2[0] == 1).unwrap();
            let (width, height) = (100.0 / shown.width() as f32, 100.0 / shown.height() as f32);
            let expected = Face {
                name: String::new(),
                left: x as f32 * width,
                top: y as f32 * height,
                width,
                height,
            };
            assert_eq!(
                Face::new(None, [0.15, 0.325, 0.1, 0.05], orientation),
                Some(expected)
            );
        }
    }
}
