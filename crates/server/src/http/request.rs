//! A request that has been read whole.

use std::sync::Arc;

use bytes::Bytes;
use hyper::header::{self, HeaderMap, HeaderName};
use hyper::{Method, Uri};
use percent_encoding::percent_decode;

use super::{Problem, Result};
use crate::gate::Job;

pub(crate) struct Request {
    pub method: Method,
    pub uri: Uri,
    pub headers: HeaderMap,
    pub body: Bytes,
    /// The URL that the client knows the server by, with no slash at its end.
    pub origin: String,
    /// The URL's path, without the one that the whole server is under.
    pub path: String,
    pub job: Arc<Job>,
}

impl Request {
    pub(crate) fn path(&self) -> &str {
        &self.path
    }

    /// A header's value, which is empty if it is missing or is not text.
    pub(crate) fn header(&self, name: HeaderName) -> &str {
        let value = self.headers.get(name).and_then(|it| it.to_str().ok());
        value.unwrap_or_default()
    }

    /// The body's media type, in lower case and without parameters.
    pub(crate) fn media_type(&self) -> String {
        let media_type = self.header(header::CONTENT_TYPE).split(';').next();
        media_type.unwrap_or_default().trim().to_ascii_lowercase()
    }

    pub(crate) fn has_form(&self) -> bool {
        self.method == Method::POST && self.media_type() == "application/x-www-form-urlencoded"
    }

    /// The parameters of the URL, and then those of a posted form.
    pub(crate) fn form(&self) -> Result<Form> {
        let posted = if self.has_form() { &self.body[..] } else { &[] };
        let mut pairs = Vec::new();
        for encoded in [self.uri.query().unwrap_or_default().as_bytes(), posted] {
            if percent_decode(encoded).decode_utf8().is_err() {
                return Err(Problem::bad_request("the parameters are not UTF-8"));
            }
            pairs.extend(form_urlencoded::parse(encoded).into_owned());
        }
        Ok(Form { pairs })
    }
}

/// Names and values, in order.
#[derive(Clone, Default)]
pub(crate) struct Form {
    pub pairs: Vec<(String, String)>,
}

impl Form {
    pub(crate) fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        let named = self.pairs.iter().filter(move |pair| pair.0 == name);
        named.map(|pair| &*pair.1)
    }

    /// The value of a parameter that may be given once.
    pub(crate) fn one(&self, name: &str) -> Result<Option<&str>> {
        let mut values = self.all(name);
        match (values.next(), values.next()) {
            (value, None) => Ok(value),
            _ => Err(Problem::bad_request(format!(
                "the parameter {name} is given more than once"
            ))),
        }
    }

    /// The values for a query's variables, which are given as `$name`.
    pub(crate) fn arguments(&self) -> impl Iterator<Item = (&str, &str)> {
        let pairs = self.pairs.iter();
        pairs.filter_map(|(name, value)| Some((name.strip_prefix('$')?, &**value)))
    }

    pub(crate) fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.pairs.push((name.to_owned(), value.to_string()));
        self
    }

    /// A path with these parameters.
    pub(crate) fn url(&self, path: &str) -> String {
        let mut query = form_urlencoded::Serializer::new(String::new());
        match query.extend_pairs(&self.pairs).finish() {
            query if query.is_empty() => path.to_owned(),
            query => format!("{path}?{query}"),
        }
    }
}
