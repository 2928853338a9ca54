//! Single requests of the SPARQL 1.1 Protocol.

use std::io::{ErrorKind, Read};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use http_auth::{PasswordClient, PasswordParams};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Body};

use super::Endpoint;
use super::credentials::{Credentials, PASSWORD, TOKEN, USER};
use super::fault::{Fault, Kind};

pub(crate) type Response = ureq::http::Response<Body>;

const FORM: &str = "application/x-www-form-urlencoded";
const UPDATE: &str = "application/sparql-update";
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');
/// A server that wants a password may hang up on a larger request before it has read it.
const SMALL: usize = 16 << 10;
/// How many characters of a server's own message are passed on.
const QUOTED: usize = 300;

/// Connections to one endpoint.
pub struct Client {
    pub endpoint: Endpoint,
    agent: Agent,
    scheme: Mutex<Scheme>,
}

/// How credentials are presented.
enum Scheme {
    /// A password does not cross an open line before the server has said how it wants it.
    Unknown,
    Unasked,
    Challenged(PasswordClient),
}

impl Client {
    pub fn new(endpoint: Endpoint) -> Self {
        let timeout = Some(endpoint.timeout);
        let mut config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .user_agent(concat!("xmpgraph/", env!("CARGO_PKG_VERSION")))
            .tls_config(tls(endpoint.is_tls()))
            .timeout_connect(timeout.min(Some(Duration::from_secs(30))))
            .timeout_per_read(timeout)
            .timeout_per_write(timeout);
        if endpoint.is_local() {
            config = config.proxy(None);
        }
        let scheme = match endpoint.credentials {
            Some(Credentials::Password { .. }) if !endpoint.is_tls() => Scheme::Unknown,
            _ => Scheme::Unasked,
        };
        Self {
            endpoint,
            agent: config.build().into(),
            scheme: Mutex::new(scheme),
        }
    }

    /// Sends a query. `options` are more fields of the form, each after an `&`.
    pub fn query(&self, text: &str, options: &str, accept: &str) -> Result<Response, Fault> {
        let form = format!("query={}{options}", utf8_percent_encode(text, ESCAPED));
        self.post(FORM, accept, &form)
    }

    pub fn update(&self, text: &str) -> Result<(), Fault> {
        let accept = "application/sparql-results+json, text/plain;q=0.9, */*;q=0.1";
        let mut response = self.post(UPDATE, accept, text)?;
        // A connection is used again only once its answer is read.
        let mut rest = response.body_mut().as_reader().take(16 << 20);
        match std::io::copy(&mut rest, &mut std::io::sink()) {
            Ok(_) => Ok(()),
            Err(cause) => {
                Err(self.fault(Kind::Temporary, &format!("the answer broke off: {cause}")))
            }
        }
    }

    fn post(&self, media_type: &str, accept: &str, body: &str) -> Result<Response, Fault> {
        if body.len() > SMALL && matches!(*self.scheme(), Scheme::Unknown) {
            self.learn(&self.send(media_type, accept, "")?);
        }
        let mut response = self.send(media_type, accept, body)?;
        // A digest's nonce grows stale, so a challenge may come at any time.
        if self.learn(&response) {
            response = self.send(media_type, accept, body)?;
        }
        if response.status().is_success() {
            Ok(response)
        } else {
            Err(self.refusal(response))
        }
    }

    fn scheme(&self) -> std::sync::MutexGuard<'_, Scheme> {
        self.scheme.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn send(&self, media_type: &str, accept: &str, body: &str) -> Result<Response, Fault> {
        let mut request = (self.agent.post(&self.endpoint.url))
            .header("Content-Type", media_type)
            .header("Accept", accept);
        if let Some(authorization) = self.authorization(body)? {
            request = request.header("Authorization", authorization);
        }
        request.send(body).map_err(|error| {
            use ureq::Error as E;
            let (kind, problem) = match error {
                // This is how a certificate that is not trusted arrives.
                E::Io(cause) if cause.kind() == ErrorKind::InvalidData => {
                    (Kind::Permanent, format!("no secure connection: {cause}"))
                }
                E::Io(cause) => (Kind::Temporary, cause.to_string()),
                E::Timeout(_) => {
                    let seconds = self.endpoint.timeout.as_secs();
                    (Kind::Temporary, format!("no answer in {seconds} s"))
                }
                E::HostNotFound | E::ConnectionFailed | E::ConnectProxyFailed(_) => {
                    (Kind::Temporary, error.to_string())
                }
                E::Http(_) => (
                    Kind::Permanent,
                    "the credentials do not fit in a header".into(),
                ),
                error => (Kind::Permanent, error.to_string()),
            };
            self.fault(kind, &problem)
        })
    }

    fn authorization(&self, body: &str) -> Result<Option<String>, Fault> {
        match (&self.endpoint.credentials, &mut *self.scheme()) {
            (None, _) | (_, Scheme::Unknown) => Ok(None),
            (Some(Credentials::Password { user, password }), Scheme::Challenged(client)) => {
                let target = self.endpoint.url.path_and_query();
                let answer = client.respond(&PasswordParams {
                    username: user,
                    password,
                    uri: target.map_or("/", |target| target.as_str()),
                    method: "POST",
                    body: Some(body.as_bytes()),
                });
                answer
                    .map(Some)
                    .map_err(|cause| self.fault(Kind::Permanent, &cause))
            }
            (Some(credentials), _) => Ok(Some(credentials.header())),
        }
    }

    /// Takes note of how the server wants the password, and tells whether to try again.
    fn learn(&self, response: &Response) -> bool {
        let has_password = matches!(
            self.endpoint.credentials,
            Some(Credentials::Password { .. })
        );
        if !has_password || !matches!(response.status().as_u16(), 401 | 403) {
            return false;
        }
        let challenges = response.headers().get_all("WWW-Authenticate").into_iter();
        let client = challenges
            .filter_map(|value| value.to_str().ok())
            .fold(PasswordClient::builder(), |all, one| all.challenges(one));
        let mut scheme = self.scheme();
        *scheme = match (client.build(), &*scheme) {
            (Ok(client), _) => Scheme::Challenged(client),
            (Err(_), Scheme::Unknown) => Scheme::Unasked,
            (Err(_), _) => return false,
        };
        true
    }

    fn refusal(&self, mut response: Response) -> Fault {
        let status = response.status();
        let kind = match status.as_u16() {
            408 | 409 | 423 | 425 | 429 | 502..=504 => Kind::Temporary,
            500 => Kind::Unclear,
            400 | 413 | 422 => Kind::Rejected,
            _ => Kind::Permanent,
        };
        let advice = match status.as_u16() {
            301..=308 => {
                let place = header(&response, "Location").split('?').next();
                format!("; it points to {}", place.unwrap_or_default())
            }
            401 | 403 if self.endpoint.credentials.is_some() => "; check the credentials".into(),
            401 | 403 => format!("; `--endpoint` takes {TOKEN}, or {USER} and {PASSWORD}"),
            404 | 405 | 415 => "; a store may have one URL for queries and one for updates".into(),
            _ => String::new(),
        };
        let mut body = Vec::new();
        if !header(&response, "Content-Type").contains("html") {
            let _ = (response.body_mut().as_reader().take(64 << 10)).read_to_end(&mut body);
        }
        let body = self.redact(&String::from_utf8_lossy(&body));
        // Virtuoso goes on to repeat the request.
        let said = body.split("SPARQL query:").next().unwrap_or_default();
        let said = said.split_whitespace().collect::<Vec<_>>().join(" ");
        let said: String = said.chars().take(QUOTED).collect();
        let colon = if said.is_empty() { "" } else { ": " };
        let pause = header(&response, "Retry-After").parse().ok();
        Fault {
            pause: pause.map(Duration::from_secs),
            ..Fault::new(
                kind,
                &self.endpoint,
                format!("{status}{colon}{said}{}", self.redact(&advice)),
            )
        }
    }

    pub fn fault(&self, kind: Kind, problem: &str) -> Fault {
        Fault::new(kind, &self.endpoint, self.redact(problem))
    }

    /// Takes out what a server may have repeated of the credentials or of the URL's query string.
    fn redact(&self, text: &str) -> String {
        let credentials = self.endpoint.credentials.iter();
        let mut secrets: Vec<_> = credentials.flat_map(Credentials::secrets).collect();
        let fields = self.endpoint.url.query().unwrap_or_default().split('&');
        let values = fields.filter_map(|field| field.rsplit('=').find(|part| !part.is_empty()));
        for value in values.filter(|value| value.len() >= 6) {
            secrets.push(value.to_owned());
            secrets.push(percent_decode_str(value).decode_utf8_lossy().into_owned());
        }
        secrets.retain(|secret| !secret.is_empty());
        (secrets.iter()).fold(text.to_owned(), |text, secret| text.replace(secret, "***"))
    }
}

/// A header's value, or nothing.
pub(crate) fn header<'a>(response: &'a Response, name: &str) -> &'a str {
    let value = response.headers().get(name);
    value
        .and_then(|value| value.to_str().ok())
        .unwrap_or_default()
}

/// Trusts what the system trusts, or what `SSL_CERT_FILE` and `SSL_CERT_DIR` name.
#[allow(deprecated, reason = "the other provider is a long C build")]
fn tls(needs_roots: bool) -> TlsConfig {
    let found = needs_roots.then(|| rustls_native_certs::load_native_certs().certs);
    let roots = found.iter().flatten();
    let roots: Vec<_> = roots
        .map(|der| Certificate::from_der(der).to_owned())
        .collect();
    TlsConfig::builder()
        .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()))
        .root_certs(RootCerts::new_with_certs(&roots))
        .build()
}
