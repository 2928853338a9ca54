//! Why a whole job could not be done. A fault in one file is a [`Notice`](crate::Notice) instead.

use std::io;
use std::path::{Path, PathBuf};

#[cfg(feature = "oxigraph")]
use oxigraph::sparql::QueryEvaluationError;

use crate::refusal::Refusal;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a whole job could not be done.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or folder could not be read or written.
    #[error("{}: {cause}", path.display())]
    File {
        /// The file or folder.
        path: PathBuf,
        /// What the operating system said.
        cause: io::Error,
    },
    /// The results could not be written to their stream.
    #[error("cannot write the results: {0}")]
    Output(io::Error),
    /// There is no store in the folder.
    #[error("{}: no store here; make one with `xmpgraph index`, or name one with --store", .0.display())]
    NoStore(PathBuf),
    /// Another process has the store open.
    #[error("{}: the store is held by {holder}", path.display())]
    Held {
        /// The store.
        path: PathBuf,
        /// Who holds it, in words.
        holder: String,
        /// The holder's SPARQL endpoint, if it is a server.
        endpoint: Option<String>,
    },
    /// The store's own files failed.
    #[error("the store failed: {0}")]
    Storage(Box<dyn std::error::Error + Send + Sync>),
    /// A query or update is not SPARQL. The message shows the place.
    #[error("{0}")]
    Syntax(String),
    /// Another store failed, refused or was out of reach. The message names it.
    #[error("{0}")]
    Remote(String),
    /// A query or another job was cancelled.
    #[error("the query was cancelled")]
    Cancelled,
    /// The request cannot be met as it stands. The message says what to change.
    #[error("{0}")]
    Refused(String),
    /// The same as [`Refused`](Self::Refused), as data and with no advice.
    ///
    /// A call whose request has a `detailed_errors` setting gives it only when that is on.
    #[error("{0}")]
    Refusal(Box<Refusal>),
    /// A bug in xmpgraph or a library that it uses. The request is not at fault.
    #[error("internal error: {0}; this is a bug in xmpgraph")]
    Internal(String),
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::Refusal(Box::new(refusal))
    }
}

impl Error {
    /// Turns a [`Refusal`] into [`Error::Refused`], unless the caller asked for detailed errors.
    /// Programs match on `Refused`, so a call that has ever given it must end with this.
    #[doc(hidden)]
    #[must_use]
    pub fn detailed_if(self, wants_details: bool) -> Self {
        match self {
            Self::Refusal(refusal) if !wants_details => {
                Self::Refused(refusal.command_line_message())
            }
            other => other,
        }
    }

    /// The error for a panic that was caught.
    #[doc(hidden)]
    pub fn from_panic(panic: &(dyn std::any::Any + Send)) -> Self {
        let message = (panic.downcast_ref::<String>().map(String::as_str))
            .or_else(|| panic.downcast_ref::<&str>().copied());
        Self::Internal(message.unwrap_or("a panic").to_owned())
    }

    #[doc(hidden)]
    pub fn refused(message: impl ToString) -> Self {
        Self::Refused(message.to_string())
    }

    #[doc(hidden)]
    pub fn storage(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Storage(cause.into())
    }
}

/// Names the file in an I/O error.
pub trait At<T> {
    fn at(self, path: &Path) -> Result<T>;
}

impl<T> At<T> for io::Result<T> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::File {
            path: path.to_owned(),
            cause,
        })
    }
}

/// An error of a library that the store is built on. It keeps their types out of the public API.
pub(crate) trait Backend: std::error::Error + Send + Sync + 'static {}

#[cfg(feature = "oxigraph")]
impl Backend for oxigraph::store::StorageError {}
#[cfg(feature = "oxigraph")]
impl Backend for oxigraph::store::LoaderError {}
impl Backend for serde_json::Error {}

#[doc(hidden)]
impl<E: Backend> From<E> for Error {
    fn from(cause: E) -> Self {
        Self::storage(cause)
    }
}

#[cfg(feature = "oxigraph")]
#[doc(hidden)]
impl From<QueryEvaluationError> for Error {
    fn from(cause: QueryEvaluationError) -> Self {
        match cause {
            QueryEvaluationError::Cancelled => Self::Cancelled,
            QueryEvaluationError::Dataset(cause) => Self::Storage(cause),
            QueryEvaluationError::Service(cause) => {
                cause.downcast().map_or_else(Self::refused, |own| *own)
            }
            QueryEvaluationError::UnsupportedService(name) => {
                Self::refused(format!("SERVICE {name} is not allowed here"))
            }
            cause => Self::refused(cause),
        }
    }
}
