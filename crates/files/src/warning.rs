//! What was odd about a file that could still be read.

use std::fmt;

/// The kind for a container whose structure is broken.
pub(crate) const DAMAGED: &str = "damaged-container";
/// The kind for a native block that could not be read whole.
pub(crate) const DAMAGED_BLOCK: &str = "damaged-native";
/// The kind for a packet whose end is missing.
pub(crate) const CUT: &str = "cut-packet";

/// Something odd about a file that could still be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: &'static str,
    message: String,
    lossy: bool,
}

impl Warning {
    pub(crate) fn new(kind: &'static str, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            lossy: false,
        }
    }

    /// A warning that some of the file's XMP was not read, or may not have been.
    pub(crate) fn lossy(kind: &'static str, message: impl Into<String>) -> Self {
        Self {
            lossy: true,
            ..Self::new(kind, message)
        }
    }

    /// A stable name in kebab case, such as `damaged-container`.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    /// What happened, without the file's path.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether the file may hold XMP that was not read, so that it must not be overwritten.
    pub fn is_lossy(&self) -> bool {
        self.lossy
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
