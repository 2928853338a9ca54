//! Why a request was turned down, as data.

use std::fmt;
use std::path::PathBuf;

use oxrdf::NamedNode;

/// Why a request cannot be met as it stands.
///
/// It displays as the problem alone and names no flag, so that each front end can add advice of its
/// own for the [kind](RefusalKind). It arrives in [`Error::Refusal`](crate::Error::Refusal).
///
/// ```
/// use xmpgraph_asset::{Refusal, RefusalKind};
///
/// let refusal = Refusal::new(RefusalKind::ReadOnlyProperty, "xg:size cannot be edited")
///     .path("scans/weir.tif")
///     .property("xg:size");
/// assert_eq!(refusal.property.as_deref(), Some("xg:size"));
/// assert_eq!(refusal.to_string(), "scans/weir.tif: xg:size cannot be edited");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// What kind of request was refused.
    pub kind: RefusalKind,
    /// The asset that it is about, if it is about one.
    pub asset: Option<NamedNode>,
    /// That asset's file.
    pub path: Option<PathBuf>,
    /// The property that it is about, such as `dc:title`.
    pub property: Option<String>,
    /// What is wrong, in words. It names the property, but not the file.
    pub problem: String,
    /// How many more assets of the same request were refused.
    pub others: usize,
}

/// The kinds of [`Refusal`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefusalKind {
    /// The query declares a parameter that has no value.
    MissingParameter {
        /// The parameter's name.
        name: String,
        /// What it means.
        description: String,
    },
    /// The format holds one resource, and there are several.
    SeveralResources,
    /// The answer is yes or no, which only a format for rows can hold.
    NeedsRowFormat,
    /// The answer is triples, which a format for rows cannot hold.
    NeedsGraphFormat,
    /// The catalog was opened for reading.
    ReadOnlyStore,
    /// An edit names a subject that the catalog has no asset for.
    NotAnAsset,
    /// An edit changes a derived property, or a fact of the file.
    ReadOnlyProperty,
    /// An edit would not give conforming XMP, or has no single meaning.
    InvalidEdit,
    /// A date such as `03/04/2020` is given, and not whether its day or its month is first.
    NeedsDateOrder,
    /// A sheet changes a value that has also changed in the catalog since the sheet was exported.
    ChangedSinceExport,
    /// An update removes the triple that makes an asset one.
    RemovesAsset,
    /// An update clears, drops or replaces a graph that holds assets.
    ClearsAssets,
    /// An update edits an asset's named graph, and the catalog has no exact view.
    NoExactView,
    /// An update has LOAD, and updates send no requests.
    LoadInUpdate,
    /// An update has SERVICE, and updates send no requests.
    ServiceInUpdate,
    /// Any other request. Its problem says what to change.
    Other,
}

impl Refusal {
    /// Makes a refusal that is about no asset or property.
    pub fn new(kind: RefusalKind, problem: impl ToString) -> Self {
        Self {
            kind,
            asset: None,
            path: None,
            property: None,
            problem: problem.to_string(),
            others: 0,
        }
    }

    /// Sets the asset.
    #[must_use]
    pub fn asset(mut self, iri: NamedNode) -> Self {
        self.asset = Some(iri);
        self
    }

    /// Sets the asset's file.
    #[must_use]
    pub fn path(mut self, path: impl Into<PathBuf>) -> Self {
        self.path = Some(path.into());
        self
    }

    /// Sets the property.
    #[must_use]
    pub fn property(mut self, name: impl ToString) -> Self {
        self.property = Some(name.to_string());
        self
    }

    /// The message with advice for the command line, as [`Error::Refused`](crate::Error::Refused)
    /// has it.
    pub fn command_line_message(&self) -> String {
        use RefusalKind as Kind;
        let advice = match &self.kind {
            Kind::MissingParameter { name, description } => {
                return format!("the query needs --param {name}=VALUE: {description}");
            }
            Kind::SeveralResources => "name a folder for them with -o DIR",
            Kind::NeedsRowFormat => "try --to table",
            Kind::NeedsGraphFormat => "try --to turtle or xmp",
            Kind::NeedsDateOrder => "say which is first with --date-order dmy or --date-order mdy",
            Kind::ChangedSinceExport => "export again, or let the sheet win with --force",
            Kind::RemovesAsset => "`xmpgraph forget` drops an asset",
            Kind::ClearsAssets => "DELETE their properties, or use `xmpgraph forget`",
            Kind::NoExactView => "edit the default graph, or index with --exact",
            Kind::LoadInUpdate => "add a file with `xmpgraph load`",
            Kind::ServiceInUpdate => "fetch the data, and add it with `xmpgraph load`",
            _ => return self.to_string(),
        };
        format!("{self}; {advice}")
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        f.write_str(&self.problem)?;
        match self.others {
            0 => Ok(()),
            others => write!(f, " (and {others} more refused)"),
        }
    }
}
