//! An item's header and metadata (OAI-PMH 2.5).

use xmpgraph_dc::Format as Dc;
use xmpgraph_store::{Format, Output, Revision};

use super::{DCXML_SCHEMA, Repository, Result, datestamp, refuse, sets};
use crate::linked;
use crate::markup::{Markup, put};

#[derive(Clone, Copy)]
pub(super) struct MetadataFormat(pub Dc);

pub(super) const FORMATS: [MetadataFormat; 2] =
    [MetadataFormat(Dc::OaiDc), MetadataFormat(Dc::DcXml)];

impl MetadataFormat {
    pub(super) fn find(prefix: &str) -> Result<Self> {
        match FORMATS.into_iter().find(|it| it.0.name() == prefix) {
            Some(format) => Ok(format),
            None => refuse(
                "cannotDisseminateFormat",
                "the formats are oai_dc and dcxml",
            ),
        }
    }

    pub(super) fn schema(self, origin: &str) -> String {
        match self.0 {
            Dc::OaiDc => "http://www.openarchives.org/OAI/2.0/oai_dc.xsd".to_owned(),
            _ => format!("{origin}{DCXML_SCHEMA}"),
        }
    }
}

impl Repository<'_> {
    pub(super) fn header(&self, item: &Revision, out: &mut Markup) {
        out.trusted(match item.is_deleted {
            true => "<header status=\"deleted\">",
            false => "<header>",
        });
        put!(
            out,
            "<identifier>{}</identifier><datestamp>{}</datestamp>",
            self.site.shown(item.iri.clone()).as_str(),
            datestamp::text(item.time)
        );
        let set = sets::of(&item.name);
        if !set.is_empty() {
            put!(out, "<setSpec>{}</setSpec>", set);
        }
        put!(out, "</header>\n");
    }

    pub(super) fn record(
        &self,
        item: &Revision,
        format: MetadataFormat,
        out: &mut Markup,
    ) -> Result<()> {
        let (site, origin, mut item) = (self.site, &self.request.origin, item.clone());
        let asset = site
            .asset(site.shown(item.iri.clone()).as_str())?
            .filter(|_| !item.is_deleted);
        // The asset may have gone since the list was read.
        item.is_deleted = asset.is_none();
        put!(out, "<record>");
        self.header(&item, out);
        if let Some(asset) = asset {
            let asset = linked::under_url(site, self.request, asset);
            let mut output = Output::from(Format::Dc(format.0));
            output.thesaurus.clone_from(&site.options.thesaurus);
            let document = linked::write(site, asset, &output)?;
            let document = String::from_utf8_lossy(&document);
            let root = document.split_once("?>\n").map_or(&*document, |it| it.1);
            let (name, rest) = root.split_at(root.find(' ').unwrap_or(0));
            put!(out, "<metadata>");
            out.trusted(name);
            if format.0 != Dc::OaiDc {
                put!(
                    out,
                    r#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{} {}""#,
                    format.0.namespace(),
                    format.schema(origin)
                );
            }
            out.trusted(rest);
            put!(out, "</metadata>");
        }
        put!(out, "</record>\n");
        Ok(())
    }
}
