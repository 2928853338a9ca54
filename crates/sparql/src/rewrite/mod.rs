//! The passes that change a syntax tree between parsing and evaluation.

mod walk;

pub use walk::{Rewriter, for_each_operand, pattern_of, walk};
