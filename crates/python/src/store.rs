//! An open catalog.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use xmpgraph_store::{
    Access, AssetFilter, Catalog, Change, ChangeOptions, Destination, Error, FilterKind, Format,
    IndexOptions, Omission, OpenOptions, Order, Output, Property, Query, RowFormat, SheetFormat,
    Update, WriteOptions,
};
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Packet, Prefixes};

use crate::job::{self, Job, raised};
use crate::output::Target;
use crate::rows::Rows;
use crate::values::Values;

/// A pending change: the file, the property, its old and new value, and whether it conflicts.
type Difference<'py> = (
    PathBuf,
    String,
    Option<Bound<'py, PyAny>>,
    Option<Bound<'py, PyAny>>,
    bool,
);

#[pyclass(frozen)]
pub(crate) struct Store {
    /// A running call has its own reference, so closing never pulls the catalog from under it.
    catalog: Mutex<Option<Arc<Catalog>>>,
}

impl Store {
    fn catalog(&self, py: Python<'_>) -> PyResult<Arc<Catalog>> {
        let catalog = self
            .catalog
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone();
        catalog.ok_or_else(|| raised(py, "StoreError", "the store is closed"))
    }

    fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Arc<Catalog>, &Job) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let catalog = self.catalog(py)?;
        job::run(py, |job| work(catalog, job))
    }
}

#[pymethods]
impl Store {
    /// It does not wait for a store that is held. Python does, where Ctrl+C can end the wait.
    #[new]
    fn new(py: Python<'_>, path: Option<PathBuf>, read_only: bool) -> PyResult<Self> {
        let mut options = OpenOptions::from(if read_only {
            Access::Read
        } else {
            Access::Create
        });
        (options.wait, options.command) = (Duration::ZERO, "a Python program".to_owned());
        let catalog = job::run(py, |job| match &path {
            Some(path) => Catalog::open(path, options, job),
            None => Catalog::in_memory(),
        })?;
        Ok(Self {
            catalog: Mutex::new(Some(Arc::new(catalog))),
        })
    }

    fn close(&self, py: Python<'_>) {
        let catalog = self
            .catalog
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
        py.detach(|| drop(catalog));
    }

    fn index(
        &self,
        py: Python<'_>,
        paths: Vec<PathBuf>,
        exclude: Vec<String>,
    ) -> PyResult<[u64; 6]> {
        let mut options = IndexOptions::default();
        options.filter.exclude = exclude;
        let it = self.run(py, |catalog, job| {
            crate::files::check_present(&paths)?;
            catalog.index(&paths, &options, job)
        })?;
        Ok([
            it.added,
            it.updated,
            it.unchanged,
            it.removed,
            it.skipped,
            it.failed,
        ])
    }

    /// Each parameter comes as plain text, for a query that declares its kind, and as Turtle.
    fn query(&self, py: Python<'_>, text: String, parameters: Vec<[String; 3]>) -> PyResult<Rows> {
        let mut query = Query::new(text).detailed_errors(true);
        let declared = query.parameters();
        for [name, plain, turtle] in parameters {
            let is_declared = declared.iter().any(|it| it.name == name);
            query = query.bind(&name, if is_declared { plain } else { turtle });
        }
        Rows::start(self.catalog(py)?, query)
    }

    fn find(&self, py: Python<'_>, conditions: Vec<(String, String)>) -> PyResult<Vec<PathBuf>> {
        self.run(py, |catalog, job| {
            let mut filter = AssetFilter::default();
            for (name, value) in &conditions {
                let kind = FilterKind::from_name(name).filter(|_| !value.trim().is_empty());
                let kind =
                    kind.ok_or_else(|| Error::refused(format!("the filter {name} is empty")))?;
                catalog.with_registry(|registry| filter.add(kind, value, registry))?;
            }
            let assets = catalog
                .select(&filter)?
                .assets(&Order::Name, 0, usize::MAX)?;
            let (output, mut list) = (Output::from(Format::Rows(RowFormat::Paths0)), Vec::new());
            catalog.list(&assets, &[], &output, Destination::Stream(&mut list), job)?;
            let paths = list
                .split(|byte| *byte == 0)
                .filter(|path| !path.is_empty());
            Ok(paths.map(|path| OsStr::from_bytes(path).into()).collect())
        })
    }

    /// Each request is `set`, `add` or `remove`, a property, and its values.
    fn edit(
        &self,
        py: Python<'_>,
        assets: Vec<PathBuf>,
        requests: Vec<(String, String, Vec<String>)>,
    ) -> PyResult<u64> {
        self.run(py, |catalog, job| {
            let mut all = Vec::new();
            for (verb, name, values) in &requests {
                all.extend(
                    catalog.with_registry(|registry| changes(verb, name, values, registry))?,
                );
            }
            catalog.change(
                &catalog.assets_named(&assets)?,
                &all,
                &ChangeOptions::default(),
                drop,
                job,
            )
        })
    }

    fn update(&self, py: Python<'_>, text: String) -> PyResult<u64> {
        self.run(py, |catalog, job| {
            let update = Update::new(text)
                .detailed_errors(true)
                .cancellation(job.token.clone());
            Ok(catalog.update(&update, job)?.assets)
        })
    }

    fn diff<'py>(&self, py: Python<'py>, assets: Vec<PathBuf>) -> PyResult<Vec<Difference<'py>>> {
        let (edits, registry) = self.run(py, |catalog, _| {
            Ok((
                catalog.diff(&assets, &())?,
                catalog.with_registry(Registry::clone),
            ))
        })?;
        let (prefixes, mut differences) = (Prefixes::default(), Vec::new());
        let values = Values::new(py, &registry, &prefixes);
        for edit in edits {
            for change in edit.changes {
                let [old, new] = [change.old, change.new]
                    .map(|it| it.map(|it| values.property(&change.property, &it)));
                let (old, new) = (old.transpose()?, new.transpose()?);
                differences.push((
                    edit.path.clone(),
                    change.property,
                    old,
                    new,
                    change.is_conflict,
                ));
            }
        }
        Ok(differences)
    }

    fn revert(&self, py: Python<'_>, assets: Vec<PathBuf>) -> PyResult<u64> {
        self.run(py, |catalog, job| catalog.revert(&assets, &[], job))
    }

    /// The files that changed, and how many assets failed.
    fn write(
        &self,
        py: Python<'_>,
        assets: Vec<PathBuf>,
        embed: bool,
        dry_run: bool,
        undo: bool,
    ) -> PyResult<(Vec<PathBuf>, u64)> {
        let mut options = WriteOptions::default();
        (options.assets, options.embed, options.dry_run) = (assets, embed, dry_run);
        let summary = self.run(py, |catalog, job| match undo {
            true => catalog.undo(&options, job),
            false => catalog.write(&options, job),
        })?;
        Ok((
            summary.files.into_iter().map(|it| it.path).collect(),
            summary.failed,
        ))
    }

    fn export(
        &self,
        py: Python<'_>,
        target: Target,
        assets: Option<Vec<PathBuf>>,
        omit: Vec<String>,
    ) -> PyResult<Option<String>> {
        self.run(py, |whole, job| {
            let only = assets.map(|it| whole.assets_named(&it)).transpose()?;
            let catalog = whole.omitting(&whole.with_registry(|it| Omission::parse(&omit, it))?)?;
            let format = match &*target.to {
                "sheet" => SheetFormat::Csv,
                "xlsx" => SheetFormat::Xlsx,
                _ => {
                    let output = target.output()?;
                    let text = target
                        .write(|to| catalog.export_only(only.as_deref(), &output, to, job))?;
                    if output.base.is_some() && only.is_none() {
                        catalog.tell_of_positions(&AssetFilter::default(), job)?;
                    }
                    return Ok(text);
                }
            };
            let all = || {
                whole
                    .select(&AssetFilter::default())?
                    .assets(&Order::Name, 0, usize::MAX)
            };
            let assets = only.map_or_else(all, Ok)?;
            target.write(|to| catalog.export_sheet(&assets, &[], format, to, job))
        })
    }
}

fn changes(
    verb: &str,
    name: &str,
    values: &[String],
    registry: &Registry,
) -> Result<Vec<Change>, Error> {
    let property = Property::parse(name, registry).map_err(Error::refused)?;
    // Where only an asset can tell whether the property is a list, it gets the values one by one.
    let together = if property.is_list(&Packet::default()) {
        values.len().max(1)
    } else {
        1
    };
    let change = |(index, values)| match (verb, index, property.joined(values)) {
        ("set", 0, text) => Change::Set(property.clone(), text),
        ("remove", _, text) => Change::Remove(property.clone(), Some(text)),
        (_, _, text) => Change::Add(property.clone(), text),
    };
    Ok(match (verb, values) {
        ("set", []) => vec![Change::Remove(property, None)],
        _ => values.chunks(together).enumerate().map(change).collect(),
    })
}
