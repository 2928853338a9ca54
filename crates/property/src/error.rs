//! Why a value or a change is refused.

use std::fmt::Display;

/// A value or a change that is refused. The message names the property and the value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ChangeError {
    message: String,
    needs_date_order: bool,
}

impl ChangeError {
    pub(crate) fn new(message: impl Display) -> Self {
        Self {
            message: message.to_string(),
            needs_date_order: false,
        }
    }

    pub(crate) fn of_value(property: impl Display, text: &str, fault: Fault) -> Self {
        let cause = match &fault {
            Fault::DateOrder => "its day and month cannot be told apart",
            Fault::Other(cause) => cause,
        };
        Self {
            message: format!("{property} cannot be {}: {cause}", quoted(text)),
            needs_date_order: fault == Fault::DateOrder,
        }
    }

    /// Whether a [`DateOrder`](crate::DateOrder) would settle it.
    pub fn needs_date_order(&self) -> bool {
        self.needs_date_order
    }
}

/// What is wrong with a text that was typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    DateOrder,
    Other(String),
}

impl<T: Into<String>> From<T> for Fault {
    fn from(cause: T) -> Self {
        Self::Other(cause.into())
    }
}

/// A text in quotes for a message, cut if it is long.
#[doc(hidden)]
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
