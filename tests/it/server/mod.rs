//! `xmpgraph serve`, through HTTP on a loopback port.

mod answers;
mod client;
mod dataset;
mod iiif;
mod limits;
mod linked;
mod oai;
#[cfg(feature = "rocksdb")]
mod omitting;
mod pages;
mod privacy;
mod protocol;
mod released;
mod safety;
mod thumbnails;
mod watch;

use std::io::Cursor;

use crate::support::{Sandbox, array, keywords, xmp};

/// A title that would be markup if it were not escaped, as XML spells it.
const TITLE: &str = "&lt;b&gt;Weir&lt;/b&gt; &amp; &quot;lock&quot;";

/// A picture of one colour.
fn png(width: u32, height: u32) -> Vec<u8> {
    let picture = image::RgbImage::from_pixel(width, height, image::Rgb([20, 120, 200]));
    let mut bytes = Cursor::new(Vec::new());
    picture
        .write_to(&mut bytes, image::ImageFormat::Png)
        .unwrap();
    bytes.into_inner()
}

/// Four assets under `photos`: a picture with a sidecar, a crop of it, and two lone sidecars.
fn collection() -> Sandbox {
    let weir = format!(
        "<dc:title><rdf:Alt><rdf:li xml:lang='x-default'>{TITLE}</rdf:li></rdf:Alt></dc:title>
         {}{}<xmp:Rating>4</xmp:Rating><xmp:CreateDate>2019-05-04T10:00:00</xmp:CreateDate>
         <tiff:Model>Heron 2</tiff:Model><xmpMM:DocumentID>doc-1</xmpMM:DocumentID>",
        array("dc:subject", "Bag", &["river", "stone"]),
        array("dc:creator", "Seq", &["Field unit"]),
    );
    let crop = array("dc:subject", "Bag", &["river"])
        + "<xmp:Rating>2</xmp:Rating><xmp:CreateDate>2021-02-01</xmp:CreateDate>
           <xmpMM:DerivedFrom rdf:parseType='Resource'>
           <stRef:documentID>doc-1</stRef:documentID></xmpMM:DerivedFrom>";
    let sandbox = Sandbox::new();
    sandbox
        .file("photos/weir.png", png(600, 300))
        .file("photos/weir.png.xmp", xmp(&weir))
        .file("photos/old mill/crop.xmp", xmp(&crop))
        .file("photos/old mill/loft/beam.xmp", keywords(&["oak"]))
        .file("photos/old/gate.xmp", keywords(&["say \"oak\" \\"]));
    sandbox
}
