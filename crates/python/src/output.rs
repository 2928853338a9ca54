//! What `convert` and `export` write, and where.

use std::path::PathBuf;

use pyo3::prelude::*;
use xmpgraph_store::{Base, Crosswalk, Destination, Error, Format, Output};

/// The arguments that the two calls share.
#[derive(FromPyObject)]
pub(crate) struct Target {
    pub to: String,
    output: Option<PathBuf>,
    base: Option<String>,
    crosswalk: Option<PathBuf>,
}

impl Target {
    pub(crate) fn output(&self) -> Result<Output, Error> {
        let mut output = Output::from(self.to.parse::<Format>().map_err(Error::refused)?);
        output.base = self.base.as_deref().map(Base::new).transpose()?;
        output.crosswalk = self.crosswalk.as_deref().map(Crosswalk::find).transpose()?;
        output.detailed_errors = true;
        Ok(output)
    }

    /// Runs a job that writes, and gives the text unless it went to a path.
    pub(crate) fn write(
        &self,
        job: impl FnOnce(Destination<'_>) -> Result<(), Error>,
    ) -> Result<Option<String>, Error> {
        if let Some(path) = &self.output {
            return job(Destination::Path(path)).map(|()| None);
        }
        let mut bytes = Vec::new();
        job(Destination::Stream(&mut bytes))?;
        let is_binary = |_| {
            Error::refused(format!(
                "{} is not text, so name a file as the output",
                self.to
            ))
        };
        String::from_utf8(bytes).map(Some).map_err(is_binary)
    }
}
