//! Who may ask, and what a browser may do with the answer.

use std::net::IpAddr;

use hyper::header::{self, HeaderMap, HeaderValue};
use hyper::http::uri::Authority;
use hyper::{StatusCode, Uri};

use crate::http::{Problem, Reply, Request, Result};
use crate::site::Site;

/// For all that is not one of the server's own pages: nothing runs, and nothing else is fetched.
const INERT: &str = "default-src 'none'; img-src 'self'; media-src 'self'; \
                     style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox";

/// Checks the Host header, and gives the origin that the client knows the server by.
///
/// Any site can point a name of its own at 127.0.0.1, and so read a local server through a browser.
pub(crate) fn origin(site: &Site, headers: &HeaderMap) -> Result<String> {
    let host = headers.get(header::HOST).and_then(|it| it.to_str().ok());
    let is_plain = |c: char| c.is_ascii_alphanumeric() || ".-_:[]".contains(c);
    let host = host.filter(|host| host.chars().all(is_plain));
    let Some(authority) = host.and_then(|host| host.parse::<Authority>().ok()) else {
        return Err(Problem::bad_request(
            "the request needs a valid Host header",
        ));
    };
    let (name, options) = (authority.host(), &site.options);
    let public: Option<Uri> = options.public_url.as_ref().and_then(|url| url.parse().ok());
    let mut names = options
        .hosts
        .iter()
        .map(String::as_str)
        .chain(["localhost"]);
    let address = name.trim_matches(['[', ']']).parse::<IpAddr>();
    let is_known = names.any(|it| it.eq_ignore_ascii_case(name))
        || public.is_some_and(|it| it.host().is_some_and(|it| it.eq_ignore_ascii_case(name)))
        || address.is_ok_and(|address| address.to_canonical().is_loopback());
    let is_checked = site.address.ip().to_canonical().is_loopback() || !options.hosts.is_empty();
    if is_checked && !is_known {
        let message =
            format!("this server does not go by the name {name}; add it with --allow-host");
        return Err(Problem::new(StatusCode::FORBIDDEN, message));
    }
    let own = || format!("http://{authority}");
    Ok(options.public_url.clone().unwrap_or_else(own))
}

/// Checks that updates are allowed, and that the request has the token.
pub(crate) fn authorize(site: &Site, request: &Request) -> Result<()> {
    let Some(token) = &site.options.update_token else {
        let message = "this server only reads; start it with --allow-update to stage edits";
        return Err(Problem::new(StatusCode::FORBIDDEN, message));
    };
    if has_token(request, token) {
        return Ok(());
    }
    let message = "an update needs the header `Authorization: Bearer TOKEN`, with the right token";
    Err(Problem::new(StatusCode::UNAUTHORIZED, message).header("www-authenticate", "Bearer"))
}

/// Whether the request is from a command that can read the store itself.
pub(crate) fn is_owner(site: &Site, request: &Request) -> bool {
    site.owner_key
        .as_ref()
        .is_some_and(|key| has_token(request, key))
}

fn has_token(request: &Request, token: &str) -> bool {
    let given = request.header(header::AUTHORIZATION).split_once(' ');
    let given = given.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
    given.is_some_and(|(_, given)| is_same(given.trim().as_bytes(), token.as_bytes()))
}

/// Compares in a time that does not tell where the first difference is.
fn is_same(a: &[u8], b: &[u8]) -> bool {
    let differences = a.iter().zip(b).map(|(a, b)| a ^ b);
    differences.fold(0, |all, it| std::hint::black_box(all | it)) == 0 && a.len() == b.len()
}

/// The answer to OPTIONS. It allows nothing until [`protect`] adds an origin.
pub(crate) fn preflight() -> Reply<'static> {
    const METHODS: &str = "GET, HEAD, POST, OPTIONS";
    const HEADERS: &str = "Accept, Authorization, Content-Type, If-None-Match, Range";
    Reply::empty(StatusCode::NO_CONTENT)
        .header("allow", METHODS)
        .header("access-control-allow-methods", METHODS)
        .header("access-control-allow-headers", HEADERS)
        .header("access-control-max-age", "600")
}

/// Adds the headers that every answer has. `caller` is the request's Origin header.
pub(crate) fn protect(site: &Site, caller: Option<HeaderValue>, headers: &mut HeaderMap) {
    let allowed = &site.options.cors_origins;
    let audience = match allowed.is_empty() {
        true => "same-origin",
        false => "cross-origin",
    };
    for (name, value) in [
        ("content-security-policy", INERT),
        ("x-content-type-options", "nosniff"),
        ("referrer-policy", "same-origin"),
        ("cross-origin-resource-policy", audience),
        ("cache-control", "no-cache"),
    ] {
        let value = HeaderValue::from_static(value);
        headers.entry(name).or_insert(value);
    }
    if allowed.is_empty() {
        return;
    }
    headers.append(header::VARY, HeaderValue::from_static("Origin"));
    if let Some(caller) = caller.filter(|own| allowed.iter().any(|it| it == "*" || own == it)) {
        headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, caller);
        let exposed = HeaderValue::from_static("ETag, Link, Xmpgraph-Warning");
        headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, exposed);
    }
}
