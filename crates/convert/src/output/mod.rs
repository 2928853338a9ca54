//! Turning assets, graphs and description sets into documents.

mod constructed;
mod graphs;
mod guard;
mod names;
mod render;
mod resources;
mod sink;
mod target;

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use xmpgraph_asset::location::Base;
use xmpgraph_asset::{Error, Refusal, RefusalKind};

use crate::crosswalk::Crosswalk;
use crate::format::Format;
use crate::thesaurus::Thesaurus;
use crate::view::View;
pub use guard::{Guard, Role};
pub use names::UniqueNames;
pub use render::{Rendered, Renderer};
pub(crate) use resources::Resources;
pub use sink::Sink;
pub use target::Stream;

/// What to write.
///
/// Make one from a [`Format`] and change the fields that differ. The job that uses it refuses settings
/// that do not go together, such as a crosswalk with the exact view.
///
/// ```
/// use xmpgraph_convert::{Format, Output};
///
/// let mut output = Output::from(Format::Xmp);
/// output.conform = true;
/// assert!(!output.strict);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// The format.
    pub format: Format,
    /// The view that RDF formats show. Without one, assets are flat and graphs stay as they are.
    pub view: Option<View>,
    /// A crosswalk to write the metadata through.
    pub crosswalk: Option<Crosswalk>,
    /// Leave out the `dc` crosswalk, which Dublin Core formats otherwise add to `dc:`.
    pub no_crosswalk: bool,
    /// Name assets under this base, and write no local path.
    pub base: Option<Base>,
    /// Fail a resource if the format cannot hold all of it.
    pub strict: bool,
    /// Mend the forms and spellings that have one right answer.
    pub conform: bool,
    /// Carry every property into a description set, not only those of Dublin Core.
    pub all_properties: bool,
    /// Write DC-XML with qualified names, not full URIs.
    pub qualified_names: bool,
    /// The URL of the GRDDL transform for DC-XML to point to.
    pub grddl: Option<String>,
    /// End an export with a VoID description.
    pub void: bool,
    /// Give a format that cannot hold the results as [`Error::Refusal`], with no advice for the
    /// command line.
    pub detailed_errors: bool,
    /// Write CSV just as SPARQL 1.1 has it, for programs: with no guard against formulas.
    pub standard_csv: bool,
    /// Link the assets' keywords, places, people and creators to these concepts.
    pub thesaurus: Option<Arc<Thesaurus>>,
}

impl Output {
    /// The error for results that do not fit this output.
    pub(crate) fn refusal(&self, kind: RefusalKind, problem: String) -> Error {
        Error::from(Refusal::new(kind, problem)).detailed_if(self.detailed_errors)
    }
}

impl From<Format> for Output {
    fn from(format: Format) -> Self {
        Self {
            format,
            view: None,
            crosswalk: None,
            no_crosswalk: false,
            base: None,
            strict: false,
            conform: false,
            all_properties: false,
            qualified_names: false,
            grddl: None,
            void: false,
            detailed_errors: false,
            standard_csv: false,
            thesaurus: None,
        }
    }
}

/// Where to write.
#[non_exhaustive]
pub enum Destination<'a> {
    /// One document, to a stream.
    Stream(&'a mut dyn Write),
    /// One document to a file, or one for each resource to a folder.
    ///
    /// It is a folder if it is one already, if it ends in a slash, or if it has no extension and
    /// the format is XMP or Dublin Core for what may be many resources.
    Path(&'a Path),
}
