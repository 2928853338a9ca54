//! Printing files for a person, or as JSON for a script.

mod json;
mod listing;
mod summary;
mod text;

use std::io::Write;

use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::Observer;
use xmpgraph_asset::parallel;
use xmpgraph_xmp::schema::Registry;

pub use self::summary::{SummaryLine, summary};
use crate::convert::read_asset;
use crate::inputs::Inputs;

/// What [`show`] prints.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ShowOptions {
    /// After the summary, every property, with its origin and any copy that it hides.
    pub all: bool,
    /// A JSON array with an object for each file, in place of text.
    pub json: bool,
}

/// Prints the [`summary`] of each file, with its sidecars and native blocks. It needs no store.
pub fn show(
    inputs: &Inputs,
    options: &ShowOptions,
    registry: &Registry,
    out: &mut dyn Write,
    observer: &dyn Observer,
) -> Result<()> {
    let mut inputs = inputs.clone();
    inputs.read.native.get_or_insert(true);
    let files = inputs.gather(observer)?;
    let render = |file| match read_asset(&inputs, file, registry) {
        Ok(Some(asset)) => {
            let listed = options.all.then(|| listing::list(&asset, registry));
            let text = match options.json {
                true => json::render(&asset, listed.as_deref()),
                false => text::render(&asset, listed.as_deref()),
            };
            (Some(text), asset.notices().collect())
        }
        Ok(None) => (None, Vec::new()),
        Err(failure) => (None, vec![failure]),
    };
    let [start, between, end] = if options.json {
        ["[", ",\n", "]\n"]
    } else {
        ["", "\n", ""]
    };
    let mut lead = "";
    out.write_all(start.as_bytes()).map_err(Error::Output)?;
    parallel::map(files.iter(), render, |(text, notices)| {
        notices
            .into_iter()
            .for_each(|notice| observer.notice(notice));
        let Some(text) = text else { return Ok(()) };
        write!(out, "{}{text}", std::mem::replace(&mut lead, between)).map_err(Error::Output)
    })?;
    (out.write_all(end.as_bytes()).and_then(|()| out.flush())).map_err(Error::Output)
}
