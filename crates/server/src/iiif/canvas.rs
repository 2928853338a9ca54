//! What a manifest's one canvas shows or plays, and its size.

use std::io::Cursor;

use image::ImageReader;
use serde_json::{Map, Value, json};
use xmpgraph_store::Asset;
use xmpgraph_xmp::value::Rational;
use xmpgraph_xmp::{Node, Packet};

use super::Kind;
use crate::http::{Request, Result};
use crate::media;
use crate::site::Site;

const DYNAMIC_MEDIA: &str = "http://ns.adobe.com/xmp/1.0/DynamicMedia/";
const DIMENSIONS: &str = "http://ns.adobe.com/xap/1.0/sType/Dimensions#";
/// A canvas must have an extent, even with nothing on it.
const EMPTY_CANVAS: [u32; 2] = [1000, 1000];

pub(super) struct Content {
    /// The resource that is painted on the canvas. There is none if the server has none to give.
    body: Option<Value>,
    /// `width` and `height`, or `duration`, or all three.
    extent: Map<String, Value>,
    pub thumbnail: Option<Value>,
}

/// A picture that the server has made of an asset.
struct Picture {
    /// Its content resource, without the extent.
    resource: Value,
    size: [u32; 2],
}

impl Content {
    /// A film or a sound is its own file. Anything else, and a film of unknown length, is its preview.
    pub(super) fn of(
        site: &Site,
        request: &Request,
        asset: &Asset,
        kind: Kind,
        url: &str,
    ) -> Result<Self> {
        let thumbnail = picture(site, request, asset, url, "thumbnail")?;
        let is_served = site.options.serves_files();
        let playing = (kind != Kind::Image)
            .then(|| measures(&asset.packet).or_else(|| measures_of_file(asset)));
        let (body, extent) = match playing.flatten() {
            Some((duration, size)) => {
                let body = json!({ "id": format!("{url}?get=file"), "type": kind.class(), "format": asset.media_type });
                let mut extent = size
                    .filter(|_| kind == Kind::Video)
                    .map(extent)
                    .unwrap_or_default();
                extent.insert("duration".to_owned(), duration.into());
                (is_served.then_some(body), extent)
            }
            None if thumbnail.is_none() => (None, extent(EMPTY_CANVAS)),
            None => match picture(site, request, asset, url, "preview")? {
                Some(preview) => (Some(preview.resource), extent(preview.size)),
                None => (None, extent(EMPTY_CANVAS)),
            },
        };
        let thumbnail = thumbnail.map(|it| json!([with(it.resource, &self::extent(it.size))]));
        Ok(Self {
            body,
            extent,
            thumbnail,
        })
    }

    pub(super) fn canvas(&self, manifest: &str, label: &Value) -> Value {
        // A canvas's id may have no fragment, since one would pick a part of it (Presentation 5.3).
        let id = format!("{manifest}/canvas");
        let painting = self.body.iter().map(|body| {
            json!({
                "id": format!("{id}/painting"),
                "type": "Annotation",
                "motivation": "painting",
                "body": with(body.clone(), &self.extent),
                "target": id,
            })
        });
        let page = json!({ "id": format!("{id}/page"), "type": "AnnotationPage", "items": Vec::from_iter(painting) });
        with(
            json!({ "id": id, "type": "Canvas", "label": label, "items": [page] }),
            &self.extent,
        )
    }
}

fn extent([width, height]: [u32; 2]) -> Map<String, Value> {
    Map::from_iter([
        ("width".to_owned(), width.into()),
        ("height".to_owned(), height.into()),
    ])
}

fn with(mut resource: Value, extent: &Map<String, Value>) -> Value {
    for (key, value) in extent {
        resource[key] = value.clone();
    }
    resource
}

/// Makes a `part` of the asset, since only that tells whether there is one, and its size and format.
/// It is then cached for the viewer.
fn picture(
    site: &Site,
    request: &Request,
    asset: &Asset,
    url: &str,
    part: &str,
) -> Result<Option<Picture>> {
    let reply = match media::answer(site, request, asset, part) {
        Ok(reply) => reply,
        Err(problem) if problem.status.is_server_error() => return Err(problem),
        Err(_) => return Ok(None),
    };
    let reader = ImageReader::new(Cursor::new(reply.bytes()))
        .with_guessed_format()
        .ok();
    Ok(reader.and_then(|reader| {
        let format = reader.format()?.to_mime_type();
        let resource =
            json!({ "id": format!("{url}?get={part}"), "type": "Image", "format": format });
        Some(Picture {
            resource,
            size: reader.into_dimensions().ok()?.into(),
        })
    }))
}

/// The length in seconds, and the size of a frame.
type Measures = (f64, Option<[u32; 2]>);

fn measures(packet: &Packet) -> Option<Measures> {
    let field = |property, namespace, local| {
        let fields = packet.properties.get(DYNAMIC_MEDIA, property)?.fields()?;
        fields.get(namespace, local).and_then(Node::text)
    };
    let number = |property, namespace, local| {
        Rational::lenient(field(property, namespace, local)?)?.to_f64()
    };
    let scale = number("duration", DYNAMIC_MEDIA, "scale").unwrap_or(1.0);
    let seconds = number("duration", DYNAMIC_MEDIA, "value")? * scale;
    let side = |local| number("videoFrameSize", DIMENSIONS, local).filter(|it| *it >= 1.0);
    let size = side("w")
        .zip(side("h"))
        .map(|(width, height)| [width as u32, height as u32]);
    (seconds > 0.0).then_some((seconds, size))
}

/// For a catalog that was indexed without native metadata.
fn measures_of_file(asset: &Asset) -> Option<Measures> {
    let path = Some(&asset.path).filter(|it| it.is_file())?;
    let found = xmpgraph_files::Reader::new()
        .native(true)
        .read_path(path)
        .ok()?;
    measures(
        &xmpgraph_native::read(&found)
            .reconcile(Packet::default())
            .packet,
    )
}
