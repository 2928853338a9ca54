//! The sitemap (sitemaps.org 0.9), and the `robots.txt` that names it.

use super::Page;
use crate::http::{Reply, Request, Result};
use crate::markup::{Markup, put};
use crate::oai::datestamp;
use crate::site::Site;

/// The protocol allows 50,000 URLs in 50 MB. This many stay under that size with any paths.
const PAGE_SIZE: usize = 10_000;

/// Answers with every asset's URL, or with an index of pages if one cannot hold them.
pub(crate) fn answer(site: &Site, request: &Request) -> Result<Reply<'static>> {
    let (form, origin) = (request.form()?, &request.origin);
    let page = Page::read(site, request, &form, PAGE_SIZE)?;
    let is_index = page.total > PAGE_SIZE && form.one("page")?.is_none();
    let (mut out, root) = (
        Markup::default(),
        if is_index { "sitemapindex" } else { "urlset" },
    );
    put!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{} xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n",
        root
    );
    if is_index {
        for number in 1..=page.total.div_ceil(PAGE_SIZE) {
            put!(
                out,
                "<sitemap><loc>{}/sitemap.xml?page={}</loc></sitemap>\n",
                origin,
                number
            );
        }
    } else {
        if page.number == 1 {
            put!(out, "<url><loc>{}/</loc></url>\n", origin);
        }
        for (path, time) in &page.assets {
            put!(
                out,
                "<url><loc>{}{}</loc><lastmod>{}</lastmod></url>\n",
                origin,
                path,
                datestamp::text(*time)
            );
        }
    }
    put!(out, "</{}>\n", root);
    Ok(Reply::new("application/xml", out.into_string()).tagged(request))
}

/// Keeps crawlers off the queries, and off the endless combinations of the browse page's filters.
pub(crate) fn robots(site: &Site, request: &Request) -> Reply<'static> {
    let (prefix, origin) = (site.options.path_prefix(), &request.origin);
    let text = format!(
        "User-agent: *\nDisallow: {prefix}/?\nDisallow: {prefix}/query?\nDisallow: {prefix}/sparql?\n\nSitemap: {origin}/sitemap.xml\n"
    );
    Reply::new("text/plain", text).tagged(request)
}
