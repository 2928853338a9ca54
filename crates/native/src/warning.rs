//! What could not be read of a native block.

use crate::Origin;

/// Damage to a native block. The rest of the block was still read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The block that is damaged.
    pub origin: Origin,
    /// What happened, without the file's path.
    pub message: String,
}

impl Warning {
    /// A stable name in kebab case.
    pub fn kind(&self) -> &'static str {
        "damaged-native"
    }
}
