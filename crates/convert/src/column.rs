//! An asset's values by [`Property`], with the facts of its file, which no packet has.

use std::borrow::Cow;

use xmpgraph_asset::Asset;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_property::{Property, Source};
use xmpgraph_xmp::Packet;
use xmpgraph_xmp::schema::Registry;

/// An asset whose properties all have their standard names.
pub struct Values<'a> {
    pub asset: &'a Asset,
    pub packet: Cow<'a, Packet>,
}

impl<'a> Values<'a> {
    pub fn of(asset: &'a Asset) -> Self {
        let packet = Registry::standard().respelled(&asset.packet);
        Self { asset, packet }
    }

    pub fn source(&self) -> Source<'_> {
        Source::new(&self.packet, self.asset.origins.prefers_date_created())
    }

    fn facts(&self, property: &Property) -> Option<Vec<String>> {
        let asset = self.asset;
        let warnings = asset.warnings.iter();
        Some(match property.term()? {
            "xg:path" => vec![asset.label().display().to_string()],
            "xg:mediaType" => vec![asset.media_type.clone()],
            "xg:size" => vec![asset.size.to_string()],
            "xg:sidecar" => (asset.sidecars.iter().map(|it| it.display().to_string())).collect(),
            "xg:warning" => (warnings.map(|it| format!("{}: {}", it.kind, it.message))).collect(),
            "xg:warningKind" => warnings.map(|it| it.kind.clone()).collect(),
            _ => return None,
        })
    }

    /// See [`Property::values`].
    pub fn plain(&self, property: &Property) -> Vec<String> {
        (self.facts(property)).unwrap_or_else(|| property.values(self.source()))
    }

    /// See [`Property::said`].
    pub fn said(&self, property: &Property) -> Vec<String> {
        (self.facts(property)).unwrap_or_else(|| property.said(self.source()))
    }

    /// See [`Property::cell`].
    pub fn cell(&self, property: &Property) -> String {
        (self.facts(property)).map_or_else(|| property.cell(self.source()), |it| it.join("; "))
    }
}

/// The properties with these names.
pub fn properties<T: AsRef<str>>(
    names: impl IntoIterator<Item = T>,
    registry: &Registry,
) -> Result<Vec<Property>> {
    let parse = |name: T| Property::parse(name.as_ref(), registry).map_err(Error::refused);
    names.into_iter().map(parse).collect()
}
