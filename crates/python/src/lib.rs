//! The native part of the `xmpgraph` Python module.
//!
//! It takes and gives plain values. The package in `python/xmpgraph` adds the signatures, the
//! documentation and the classes of results and errors, and only that package is public.

mod files;
mod job;
mod output;
mod rows;
mod store;
mod values;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `xmpgraph` command, and gives its exit status.
#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| xmpgraph::run(arguments))
}

#[pymodule(name = "_native")]
fn native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_function(wrap_pyfunction!(files::read, module)?)?;
    module.add_function(wrap_pyfunction!(files::convert, module)?)?;
    module.add_function(wrap_pyfunction!(files::validate, module)?)?;
    module.add_class::<store::Store>()?;
    module.add_class::<rows::Rows>()
}
