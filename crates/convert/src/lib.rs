//! Formats, crosswalks and the writers of results. [`convert`] and [`validate`] need no store.
//!
//! ```
//! use xmpgraph_convert::{Format, Output, View};
//!
//! let mut output = Output::from("turtle".parse::<Format>()?);
//! output.view = Some(View::Exact);
//! assert_eq!(output.format.to_string(), "turtle");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod convert;
mod crosswalk;
mod omission;
mod show;
mod stable_order;
mod validate;
// The hidden modules are shared with the other xmpgraph crates. They are not a stable interface.
#[doc(hidden)]
pub mod answer;
#[doc(hidden)]
pub mod column;
#[doc(hidden)]
pub mod document;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod inputs;
#[doc(hidden)]
pub mod output;
#[doc(hidden)]
pub mod reader;
#[doc(hidden)]
pub mod rebase;
#[doc(hidden)]
pub mod sheet;
#[doc(hidden)]
pub mod thesaurus;
#[doc(hidden)]
pub mod view;

pub use convert::convert;
pub use crosswalk::Crosswalk;
pub use format::{Format, RowFormat};
pub use inputs::Inputs;
pub use omission::Omission;
pub use output::{Destination, Output};
pub use sheet::{ImportOptions, SheetFormat};
pub use show::{ShowOptions, SummaryLine, show, summary};
pub use thesaurus::Thesaurus;
pub use validate::validate;
pub use view::View;
