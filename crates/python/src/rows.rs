//! A query that runs on a thread of its own, a little ahead of the Python code that reads it.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyList, PyString};
use xmpgraph_store::oxigraph::sparql::QueryResults;
use xmpgraph_store::oxrdf::Term;
use xmpgraph_store::{Catalog, Error, Query};

use crate::job::{self, Job, exception};
use crate::values::term;

/// A batch is sent when it has so many rows, or at the first row after so long.
const BATCH: (usize, Duration) = (512, Duration::from_millis(100));

type Row = Vec<Option<Term>>;

enum Batch {
    /// The names of the columns, and some rows.
    Rows(Vec<String>, Vec<Row>),
    Answer(bool),
}

#[pyclass(frozen, weakref)]
pub(crate) struct Rows {
    job: Arc<Job>,
    batches: Mutex<Receiver<Result<Batch, Error>>>,
    worker: Mutex<Option<JoinHandle<()>>>,
}

impl Rows {
    pub(crate) fn start(catalog: Arc<Catalog>, query: Query) -> PyResult<Self> {
        let (job, (sender, receiver)) = (Arc::new(Job::default()), sync_channel(2));
        let (shared, query) = (job.clone(), query.cancellation(job.token.clone()));
        let worker = job::thread().spawn(move || {
            let outcome =
                job::guarded(|| catalog.evaluate(&query, &*shared, |it| send(it, &sender)));
            let _ = outcome.map_err(|error| sender.send(Err(error)));
        })?;
        Ok(Self {
            job,
            batches: Mutex::new(receiver),
            worker: Mutex::new(Some(worker)),
        })
    }
}

#[pymethods]
impl Rows {
    /// The next rows as a list of dicts, the answer to an ASK, or `None` at the end.
    fn next_batch<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        if self.job.token.is_cancelled() {
            return Err(job::raised(py, "StoreError", "the store is closed"));
        }
        let batch = self.job.wait(py, &self.batches)?;
        job::warn(py, self.job.take_notices())?;
        let (names, rows) = match batch.transpose().map_err(|error| exception(py, error))? {
            None => return Ok(None),
            Some(Batch::Answer(answer)) => {
                return Ok(Some(PyBool::new(py, answer).to_owned().into_any()));
            }
            Some(Batch::Rows(names, rows)) => (names, rows),
        };
        let names = Vec::from_iter(names.iter().map(|it| PyString::intern(py, it)));
        let (list, iri_class) = (PyList::empty(py), py.import("xmpgraph")?.getattr("IRI")?);
        for row in rows {
            let dict = PyDict::new(py);
            for (name, cell) in names.iter().zip(row) {
                dict.set_item(name, cell.map(|it| term(&it, &iri_class)).transpose()?)?;
            }
            list.append(dict)?;
        }
        Ok(Some(list.into_any()))
    }

    /// Stops the query, and waits until it has let go of the store.
    fn close(&self, py: Python<'_>) {
        self.job.token.cancel();
        py.detach(|| {
            // Taking what is left frees a worker that waits to send.
            let batches = self.batches.lock().unwrap_or_else(PoisonError::into_inner);
            batches.iter().for_each(drop);
            let worker = self
                .worker
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .take();
            let _ = worker.map(JoinHandle::join);
        });
    }
}

impl Drop for Rows {
    fn drop(&mut self) {
        self.job.token.cancel();
    }
}

fn send(results: QueryResults<'_>, to: &SyncSender<Result<Batch, Error>>) -> Result<(), Error> {
    let send = |batch| to.send(Ok(batch)).map_err(|_| Error::Cancelled);
    let (names, rows): (Vec<String>, Box<dyn Iterator<Item = Result<Row, _>>>) = match results {
        QueryResults::Boolean(answer) => return send(Batch::Answer(answer)),
        QueryResults::Solutions(rows) => {
            let variables = rows.variables().to_vec();
            let names = variables.iter().map(|it| it.as_str().to_owned()).collect();
            let cells = move |row: xmpgraph_store::oxigraph::sparql::QuerySolution| {
                variables.iter().map(|it| row.get(it).cloned()).collect()
            };
            (names, Box::new(rows.map(move |row| row.map(&cells))))
        }
        QueryResults::Graph(triples) => {
            let rows = triples.map(|triple| {
                triple.map(|it| {
                    vec![
                        Some(it.subject.into()),
                        Some(it.predicate.into()),
                        Some(it.object),
                    ]
                })
            });
            (
                ["subject", "predicate", "object"].map(str::to_owned).into(),
                Box::new(rows),
            )
        }
    };
    let (mut batch, mut since) = (Vec::new(), Instant::now());
    for row in rows {
        batch.push(row?);
        if batch.len() == BATCH.0 || since.elapsed() > BATCH.1 {
            send(Batch::Rows(names.clone(), std::mem::take(&mut batch)))?;
            since = Instant::now();
        }
    }
    send(Batch::Rows(names, batch))
}
