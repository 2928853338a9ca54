//! The calls that need no store.

use std::path::PathBuf;
use std::sync::LazyLock;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use xmpgraph_convert::reader::FileReader;
use xmpgraph_store::{Error, Inputs, Notice, Observer, Severity};
use xmpgraph_validate::{Schema, Validator};
use xmpgraph_xmp::schema::Registry;

use crate::job::{self, exception, raised};
use crate::output::Target;
use crate::values::Values;

static READER: LazyLock<FileReader> = LazyLock::new(FileReader::default);

/// One file is read too quickly to be worth a thread.
#[pyfunction]
pub(crate) fn read(py: Python<'_>, path: PathBuf) -> PyResult<Bound<'_, PyDict>> {
    let asset = py.detach(|| job::guarded(|| READER.read(&path)));
    let asset = asset.map_err(|error| match error {
        Error::Refused(problem) => raised(py, "ReadError", problem),
        error => exception(py, error),
    })?;
    job::warn(py, asset.notices())?;
    Values::new(py, Registry::standard(), &asset.packet.prefixes).asset(&asset)
}

#[pyfunction]
pub(crate) fn convert(
    py: Python<'_>,
    paths: Vec<PathBuf>,
    target: Target,
) -> PyResult<Option<String>> {
    let is_one_file = matches!(&paths[..], [only] if only.is_file());
    let outcome = job::run(py, |job| {
        let (inputs, output) = (inputs(paths)?, target.output()?);
        let text = target
            .write(|to| xmpgraph_store::convert(&inputs, &output, Registry::standard(), to, job));
        // Among many files a failure is a warning, and for the only one it is the result.
        for notice in job.take_notices() {
            match notice.severity {
                Severity::Failure if is_one_file => return Ok(Err(notice)),
                _ => job.notice(notice),
            }
        }
        text.map(Ok)
    })?;
    outcome.map_err(|failure| raised(py, "ReadError", failure))
}

/// The report, as JSON.
#[pyfunction]
pub(crate) fn validate(
    py: Python<'_>,
    paths: Vec<PathBuf>,
    schemas: Vec<PathBuf>,
) -> PyResult<String> {
    job::run(py, |job| {
        let schemas = schemas
            .iter()
            .map(|path| Schema::load(path).map_err(Error::refused));
        let schemas = schemas.collect::<Result<Vec<_>, _>>()?;
        for warning in schemas.iter().flat_map(Schema::warnings) {
            job.notice(Notice::new(Severity::Warning, "", warning));
        }
        let validator =
            (schemas.iter()).fold(Validator::new(Registry::standard()), Validator::schema);
        Ok(xmpgraph_store::validate(&inputs(paths)?, &validator, job)?.json())
    })
}

/// A path that is not there is the caller's mistake, so it is an error and not a warning.
pub(crate) fn check_present(paths: &[PathBuf]) -> Result<(), Error> {
    use xmpgraph_asset::error::At;
    paths
        .iter()
        .try_for_each(|path| path.metadata().map(drop).at(path))
}

fn inputs(paths: Vec<PathBuf>) -> Result<Inputs, Error> {
    check_present(&paths)?;
    let mut inputs = Inputs::default();
    inputs.paths = paths;
    Ok(inputs)
}
