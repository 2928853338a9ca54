//! Flags for finding and reading files.

use std::borrow::Cow;
use std::path::PathBuf;

use clap::Args;
use xmpgraph_store::{Filter, IndexOptions, Inputs, Notice, Observer, ReadOptions, Severity};
use xmpgraph_validate::Schema;
use xmpgraph_xmp::schema::Registry;

use crate::console::Console;

#[derive(Args)]
#[command(next_help_heading = "Reading files")]
pub(crate) struct ReadFlags {
    /// Read Exif, IPTC and the other metadata beside XMP, where that is not the default
    #[arg(long)]
    native: bool,
    /// Read XMP alone
    #[arg(long, conflicts_with = "native")]
    no_native: bool,
    /// Do not lay sidecars over their files
    #[arg(long)]
    no_sidecars: bool,
    /// Search files of unknown types for a packet
    #[arg(long)]
    scan: bool,
    /// In folders, read only the files that match a glob
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// In folders, leave out the files and folders that match a glob
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// The most XMP in one file, such as 512M
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_packet_size: Option<usize>,
    /// The most that compressed data may grow to
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_inflated_size: Option<usize>,
    /// The deepest nesting in a packet
    #[arg(long, value_name = "LEVELS")]
    max_depth: Option<usize>,
    /// The most that a packet's entities may expand to
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_entity_expansion: Option<usize>,
}

pub(crate) fn bytes(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let (digits, unit) = text.split_at(
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len()),
    );
    let power = ["", "K", "M", "G"]
        .iter()
        .position(|it| *it == unit.trim_end_matches('B').trim_end_matches('I'));
    let size = digits
        .parse::<usize>()
        .ok()
        .zip(power)
        .and_then(|(n, power)| n.checked_mul(1 << (10 * power)));
    size.ok_or("give a number of bytes, with K, M or G after it if you like")
}

impl ReadFlags {
    fn filter(&self) -> Filter {
        let mut filter = Filter::default();
        filter.include.clone_from(&self.include);
        filter.exclude.clone_from(&self.exclude);
        filter
    }

    fn options(&self) -> ReadOptions {
        let mut read = ReadOptions::default();
        read.no_sidecars = self.no_sidecars;
        read.native = (self.native || self.no_native).then_some(self.native);
        read.scan = self.scan;
        read.max_packet_size = self.max_packet_size;
        read.max_inflated_size = self.max_inflated_size;
        read.max_depth = self.max_depth;
        read.max_entity_expansion = self.max_entity_expansion;
        read
    }

    pub(crate) fn inputs(&self, paths: Vec<PathBuf>) -> Inputs {
        let mut inputs = Inputs::default();
        (inputs.paths, inputs.filter, inputs.read) = (paths, self.filter(), self.options());
        inputs
    }

    pub(crate) fn index_options(&self) -> IndexOptions {
        let mut options = IndexOptions::default();
        (options.filter, options.read) = (self.filter(), self.options());
        options
    }
}

#[derive(Args)]
pub(crate) struct SchemaFlags {
    /// A RELAX NG schema (ISO 16684-2) of your own properties
    #[arg(long = "schema", id = "schema", value_name = "FILE.rng")]
    pub paths: Vec<PathBuf>,
}

impl SchemaFlags {
    pub(crate) fn load(&self, console: &Console) -> anyhow::Result<Vec<Schema>> {
        let load = |path: &PathBuf| {
            let schema = Schema::load(path)?;
            for warning in schema.warnings() {
                console.notice(Notice::new(Severity::Warning, "", warning));
            }
            Ok(schema)
        };
        self.paths.iter().map(load).collect()
    }

    /// The standard registry, with what the schemas add.
    pub(crate) fn registry(&self, console: &Console) -> anyhow::Result<Cow<'static, Registry>> {
        let mut registry = Cow::Borrowed(Registry::standard());
        for schema in self.load(console)? {
            schema.add_to(registry.to_mut());
        }
        Ok(registry)
    }
}
