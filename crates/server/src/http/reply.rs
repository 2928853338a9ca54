//! What a handler answers.

use bytes::Bytes;
use hyper::header::{self, HeaderMap, HeaderValue};
use hyper::{Response, StatusCode};
use percent_encoding::{CONTROLS, utf8_percent_encode};
use xxhash_rust::xxh3::Xxh3;

use super::{Request, Result, Stream};
use crate::addresses::COMPONENT;

pub(super) type Producer<'a> = Box<dyn FnOnce(&mut Stream) -> Result<()> + 'a>;

pub(crate) struct Reply<'a> {
    pub(super) head: Response<()>,
    pub(super) bytes: Bytes,
    /// What writes the body, if it is not at hand.
    pub(super) producer: Option<Producer<'a>>,
}

impl<'a> Reply<'a> {
    pub(crate) fn empty(status: StatusCode) -> Self {
        let reply = Self {
            head: Response::new(()),
            bytes: Bytes::new(),
            producer: None,
        };
        reply.status(status)
    }

    pub(crate) fn new(media_type: &str, bytes: impl Into<Bytes>) -> Self {
        let charset = match media_type.starts_with("text/") {
            true => "; charset=utf-8",
            false => "",
        };
        let mut reply = Self::empty(StatusCode::OK);
        reply.bytes = bytes.into();
        reply.header("content-type", format!("{media_type}{charset}"))
    }

    /// A reply whose body is sent as it is written.
    pub(crate) fn streamed(
        media_type: &str,
        producer: impl FnOnce(&mut Stream) -> Result<()> + 'a,
    ) -> Self {
        let mut reply = Self::new(media_type, "");
        reply.producer = Some(Box::new(producer));
        reply
    }

    pub(crate) fn redirect(location: &str) -> Self {
        Self::empty(StatusCode::SEE_OTHER).header("location", location)
    }

    /// The body, unless it is streamed.
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn status(mut self, status: StatusCode) -> Self {
        *self.head.status_mut() = status;
        self
    }

    pub(crate) fn header(mut self, name: &'static str, value: impl AsRef<str>) -> Self {
        append(self.head.headers_mut(), name, value.as_ref());
        self
    }

    /// Names the body as a file. `kind` is `inline` or `attachment` (RFC 6266).
    pub(crate) fn file_name(self, kind: &str, name: &str) -> Self {
        let name = utf8_percent_encode(name, COMPONENT);
        let value = format!("{kind}; filename*=UTF-8''{name}");
        self.header("content-disposition", value)
    }

    /// Adds an ETag made from the body, and drops the body if the client has it.
    pub(crate) fn tagged(self, request: &Request) -> Self {
        let mut digest = Xxh3::new();
        let media_type = self.head.headers().get(header::CONTENT_TYPE);
        digest.update(media_type.map_or(b"", HeaderValue::as_bytes));
        digest.update(&self.bytes);
        let tag = format!("\"{:032x}\"", digest.digest128());
        let mut reply = self.header("etag", &tag);
        if is_cached(request, &tag) {
            reply.bytes.clear();
            reply = reply.status(StatusCode::NOT_MODIFIED);
        }
        reply
    }
}

/// Whether If-None-Match has this tag.
pub(crate) fn is_cached(request: &Request, tag: &str) -> bool {
    let mut known = request.header(header::IF_NONE_MATCH).split(',');
    known.any(|it| [tag, "*"].contains(&it.trim().trim_start_matches("W/")))
}

/// Adds a header. Whatever is not printable ASCII is percent-encoded, so text stays in its line.
pub(super) fn append(headers: &mut HeaderMap, name: &'static str, value: &str) {
    if let Ok(value) = HeaderValue::try_from(utf8_percent_encode(value, CONTROLS).to_string()) {
        headers.append(name, value);
    }
}
