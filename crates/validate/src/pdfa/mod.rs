//! PDF/A (ISO 19005): the properties that it predefines, and the extension schemas for all others.

mod declare;
mod keep;
mod predefined;
mod read;

pub use keep::{PdfaError, keep_pdfa};
pub(crate) use read::extend;

/// The namespace of PDF/A's extension schemas.
#[doc(hidden)]
pub const EXTENSION: &str = "http://www.aiim.org/pdfa/ns/extension/";

/// The usual prefix and the namespace of one kind of description's fields.
type Vocabulary = (&'static str, &'static str);

const SCHEMA: Vocabulary = ("pdfaSchema", "http://www.aiim.org/pdfa/ns/schema#");
const PROPERTY: Vocabulary = ("pdfaProperty", "http://www.aiim.org/pdfa/ns/property#");
const TYPE: Vocabulary = ("pdfaType", "http://www.aiim.org/pdfa/ns/type#");
const FIELD: Vocabulary = ("pdfaField", "http://www.aiim.org/pdfa/ns/field#");
