//! The passes that change a syntax tree between parsing and evaluation.

mod corrections;
mod walk;

pub use corrections::correct;
pub use walk::{Rewriter, for_each_operand, pattern_of, walk};
