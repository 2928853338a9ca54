//! The flags that several commands share, and the settings that they stand for.

mod change;
mod endpoint;
mod filter;
mod publish;
mod read;
mod store;
mod write;

pub(crate) use change::{ChangeFlags, StageFlags};
pub(crate) use endpoint::EndpointFlags;
pub(crate) use filter::{FilterFlags, named_filter};
pub(crate) use publish::PublishFlags;
pub(crate) use read::{ReadFlags, SchemaFlags, bytes};
pub(crate) use store::{SourceFlags, StoreFlags};
pub(crate) use write::{ColumnFlags, OutputPath, ReportFormat, WriteFlags, format_parser};
