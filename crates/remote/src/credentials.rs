//! Who a client is to an endpoint.

use std::env::{self, VarError};
use std::fmt;

use xmpgraph_asset::error::{Error, Result};

pub(crate) const TOKEN: &str = "XMPGRAPH_ENDPOINT_TOKEN";
pub(crate) const USER: &str = "XMPGRAPH_ENDPOINT_USER";
pub(crate) const PASSWORD: &str = "XMPGRAPH_ENDPOINT_PASSWORD";

/// Who a client is to an endpoint. Messages and the store never hold it, nor does `Debug` show it.
///
/// ```
/// use xmpgraph_remote::{Credentials, Endpoint};
///
/// let token = Credentials::Token("an-invented-token".into());
/// assert_eq!(format!("{token:?}"), "Credentials(..)");
/// let endpoint = Endpoint::new("https://graph.example.org/sparql")?.credentials(Some(token));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub enum Credentials {
    /// A bearer token.
    Token(String),
    /// An account, for HTTP Basic or Digest authentication.
    Password {
        /// The account's name.
        user: String,
        /// Its password.
        password: String,
    },
}

impl Credentials {
    /// Reads `XMPGRAPH_ENDPOINT_TOKEN`, or `XMPGRAPH_ENDPOINT_USER` and `XMPGRAPH_ENDPOINT_PASSWORD`.
    pub fn from_env() -> Result<Option<Self>> {
        let read = |name| match env::var(name) {
            Ok(value) => Ok(Some(value).filter(|value| !value.is_empty())),
            Err(VarError::NotPresent) => Ok(None),
            Err(VarError::NotUnicode(_)) => Err(Error::refused(format!("{name} is not UTF-8"))),
        };
        match (read(TOKEN)?, read(USER)?, read(PASSWORD)?) {
            (None, None, None) => Ok(None),
            (Some(token), None, None) => Ok(Some(Self::Token(token.trim().to_owned()))),
            (None, Some(user), password) => Ok(Some(Self::Password {
                user,
                password: password.unwrap_or_default(),
            })),
            (None, None, Some(_)) => Err(Error::refused(format!("{PASSWORD} needs {USER} too"))),
            (Some(_), ..) => Err(Error::refused(format!(
                "set either {TOKEN}, or {USER} and {PASSWORD}, not both"
            ))),
        }
    }

    /// The Authorization header that needs no challenge.
    pub(crate) fn header(&self) -> String {
        match self {
            Self::Token(token) => format!("Bearer {token}"),
            Self::Password { user, password } => {
                http_auth::basic::encode_credentials(user, password)
            }
        }
    }

    /// The texts that no message may hold.
    pub(crate) fn secrets(&self) -> Vec<String> {
        match self {
            Self::Token(token) => vec![token.clone()],
            Self::Password { password, .. } => {
                let encoded = self.header().trim_start_matches("Basic ").to_owned();
                vec![encoded, password.clone()]
            }
        }
    }
}

impl fmt::Debug for Credentials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Credentials(..)")
    }
}
