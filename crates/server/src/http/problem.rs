//! Why a request was not met.

use hyper::StatusCode;
use xmpgraph_store::{Error, Refusal, RefusalKind};

use super::Reply;

pub(crate) type Result<T, E = Problem> = std::result::Result<T, E>;

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub status: StatusCode,
    pub message: String,
    header: Option<(&'static str, &'static str)>,
}

impl Problem {
    pub(crate) fn new(status: StatusCode, message: impl ToString) -> Self {
        Self {
            status,
            message: message.to_string(),
            header: None,
        }
    }

    pub(crate) fn bad_request(message: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub(crate) fn not_found(message: impl ToString) -> Self {
        Self::new(StatusCode::NOT_FOUND, message)
    }

    pub(crate) fn fault(message: impl ToString) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, message)
    }

    pub(crate) fn method(allowed: &'static str) -> Self {
        let message = format!("the methods here are {allowed}");
        Self::new(StatusCode::METHOD_NOT_ALLOWED, message).header("allow", allowed)
    }

    pub(crate) fn header(mut self, name: &'static str, value: &'static str) -> Self {
        self.header = Some((name, value));
        self
    }

    /// Whether the fault is the server's. Its message may name a path, so it is for the log alone.
    pub(crate) fn is_fault(&self) -> bool {
        self.status == StatusCode::INTERNAL_SERVER_ERROR
    }

    pub(crate) fn reply(&self) -> Reply<'static> {
        let message = match self.is_fault() {
            true => "the server failed; its log says why",
            false => &self.message,
        };
        let reply = Reply::new("text/plain", format!("{message}\n")).status(self.status);
        match self.header {
            Some((name, value)) => reply.header(name, value),
            None => reply,
        }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        match error {
            Error::Syntax(message) | Error::Refused(message) => Self::bad_request(message),
            Error::Refusal(refusal) => Self::bad_request(with_advice(&refusal)),
            Error::Cancelled | Error::Output(_) => {
                Self::new(StatusCode::SERVICE_UNAVAILABLE, error)
            }
            Error::Remote(_) => Self::new(StatusCode::BAD_GATEWAY, error),
            other => Self::fault(other),
        }
    }
}

/// A refusal's message, with what a client can do about it.
fn with_advice(refusal: &Refusal) -> String {
    let advice = match &refusal.kind {
        RefusalKind::MissingParameter { name, description } => {
            return format!("the query needs the parameter ${name}=VALUE: {description}");
        }
        RefusalKind::SeveralResources => "narrow the query to one, or ask for another format",
        RefusalKind::NeedsRowFormat => "ask for table",
        RefusalKind::NeedsGraphFormat => "ask for turtle or xmp",
        // Only the store's owner can do what the rest need, on the command line.
        _ => return refusal.command_line_message(),
    };
    format!("{refusal}; {advice}")
}
