//! Which part of the server answers a request.

use hyper::Method;

use crate::dataset::{sitemap, vocabulary, void};
use crate::http::{Problem, Reply, Request, Result, negotiate};
use crate::site::Site;
use crate::{guard, iiif, linked, oai, pages, sparql};

pub(crate) fn answer<'a>(site: &'a Site, request: &'a Request) -> Result<Reply<'a>> {
    let reads = matches!(request.method, Method::GET | Method::HEAD);
    let reads_or_posts = reads || request.method == Method::POST;
    match request.path() {
        _ if request.method == Method::OPTIONS => Ok(guard::preflight()),
        "/sparql" if reads_or_posts => sparql::answer(site, request),
        "/oai" if reads_or_posts => oai::answer(site, request),
        "/sparql" | "/oai" => Err(Problem::method("GET, HEAD, POST, OPTIONS")),
        _ if !reads => Err(Problem::method("GET, HEAD, OPTIONS")),
        path => document(site, request, path).or_else(|problem| {
            let offers = [("text/plain", false), ("text/html", true)];
            match negotiate(request, &offers) {
                Ok(true) if !problem.is_fault() => pages::problem(site, &problem),
                _ => Err(problem),
            }
        }),
    }
}

fn document<'a>(site: &'a Site, request: &'a Request, path: &str) -> Result<Reply<'a>> {
    let built_in =
        |media_type, text: &'static str| Ok(Reply::new(media_type, text).tagged(request));
    match path {
        "/" => pages::browse(site, request),
        "/query" => pages::query(site, request),
        "/asset" => linked::find(site, request),
        "/_/style.css" => built_in("text/css", include_str!("static/style.css")),
        "/_/script.js" => built_in("text/javascript", include_str!("static/script.js")),
        "/_/editor.js" => built_in("text/javascript", include_str!("static/editor.js")),
        "/_/terms.json" => pages::terms(site, request),
        "/_/world.svg" => built_in("image/svg+xml", include_str!("static/world.svg")),
        "/_/icon.svg" => built_in("image/svg+xml", include_str!("static/icon.svg")),
        oai::DCXML_SCHEMA => built_in("application/xml", include_str!("static/dcxml.xsd")),
        // Under a base at the root of a host, an asset may have any of the paths that follow.
        _ => match (site.asset_at(path)?, path) {
            (Some(asset), _) => linked::answer(site, request, asset),
            (_, void::PATH) => void::answer(site, request),
            (_, void::ASSETS_PATH) => void::assets(site, request),
            (_, "/vocab") => vocabulary::answer(site, request),
            (_, "/sitemap.xml") => sitemap::answer(site, request),
            (_, "/robots.txt") => Ok(sitemap::robots(site, request)),
            _ if path.starts_with("/iiif") => iiif::answer(site, request, path),
            _ => Err(Problem::not_found(
                "there is no asset or page at this address",
            )),
        },
    }
}
