//! The passes that change a syntax tree between parsing and evaluation.

mod corrections;
mod search;
mod standard;
mod walk;

pub use corrections::correct;
pub use search::{replace_searches, scan_for_searches};
pub use standard::make_standard;
pub use walk::{Rewriter, for_each_operand, pattern_of, walk};
