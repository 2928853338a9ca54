//! Running a job without the GIL, and turning its notices and errors into Python's.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use xmpgraph_store::oxigraph::sparql::CancellationToken;
use xmpgraph_store::{Error, Notice, Observer, RefusalKind, Severity};

const ERRORS: &str = "xmpgraph._errors";

/// How often a waiting call looks for Ctrl+C.
const TICK: Duration = Duration::from_millis(50);

/// As much as the command's main thread has.
const STACK_SIZE: usize = 8 << 20;

/// What a running job and the Python thread that waits for it share.
#[derive(Default)]
pub(crate) struct Job {
    pub token: CancellationToken,
    notices: Mutex<Vec<Notice>>,
}

impl Observer for Job {
    fn notice(&self, notice: Notice) {
        self.notices.notice(notice);
    }

    fn is_cancelled(&self) -> bool {
        self.token.is_cancelled()
    }
}

impl Job {
    /// Takes the notices so far.
    pub(crate) fn take_notices(&self) -> Vec<Notice> {
        std::mem::take(&mut self.notices.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Waits without the GIL for a message, or for the last sender to go. Ctrl+C cancels the job.
    pub(crate) fn wait<T: Send>(
        &self,
        py: Python<'_>,
        from: &Mutex<Receiver<T>>,
    ) -> PyResult<Option<T>> {
        loop {
            py.check_signals().inspect_err(|_| self.token.cancel())?;
            let receive = || {
                from.lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .recv_timeout(TICK)
            };
            match py.detach(receive) {
                Err(RecvTimeoutError::Timeout) => {}
                message => return Ok(message.ok()),
            }
        }
    }
}

/// A thread for a job.
pub(crate) fn thread() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(STACK_SIZE)
}

/// Does some work, and makes an error of a panic.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(Error::from_panic(&*panic)))
}

/// Does a job on a thread of its own, so that this one can take Ctrl+C. An interrupted job is
/// waited for, since it must leave the store and the files whole.
pub(crate) fn run<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Job) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let job = &Job::default();
    let outcome = std::thread::scope(|scope| {
        let (sender, receiver) = sync_channel(1);
        let worker =
            thread().spawn_scoped(scope, move || _ = sender.send(guarded(|| work(job))))?;
        let outcome = job.wait(py, &Mutex::new(receiver));
        let _ = py.detach(|| worker.join());
        outcome
    })?;
    warn(py, job.take_notices())?;
    outcome
        .unwrap_or(Err(Error::Cancelled))
        .map_err(|error| exception(py, error))
}

/// Gives notices to Python's `warnings`, whose filters may make an exception of one.
pub(crate) fn warn(py: Python<'_>, notices: impl IntoIterator<Item = Notice>) -> PyResult<()> {
    for notice in notices {
        let class = match notice.severity {
            Severity::Loss => "LossWarning",
            Severity::Failure => "FailureWarning",
            _ => "MetadataWarning",
        };
        let errors = py.import(ERRORS)?;
        let warning =
            errors.call_method1(class, (notice.to_string(), notice.source, notice.kind))?;
        errors.call_method1("warn", (warning,))?;
    }
    Ok(())
}

/// An exception of a class in `xmpgraph._errors`.
pub(crate) fn raised(py: Python<'_>, class: &str, message: impl ToString) -> PyErr {
    let made = (py.import(ERRORS)).and_then(|it| it.call_method1(class, (message.to_string(),)));
    made.map_or_else(|error| error, PyErr::from_value)
}

pub(crate) fn exception(py: Python<'_>, error: Error) -> PyErr {
    let (class, advice) = match &error {
        Error::File { path, cause } => {
            // With a number, Python picks the subclass, such as FileNotFoundError.
            return match cause.raw_os_error() {
                Some(number) => PyOSError::new_err((
                    number,
                    cause.kind().to_string(),
                    path.as_os_str().to_owned(),
                )),
                None => PyOSError::new_err(error.to_string()),
            };
        }
        Error::Output(_) => return PyOSError::new_err(error.to_string()),
        Error::NoStore(path) => {
            return raised(
                py,
                "StoreError",
                format!("{}: no store here", path.display()),
            );
        }
        Error::Held { .. } => ("StoreHeldError", ""),
        Error::Storage(_) => ("StoreError", ""),
        Error::Syntax(_) => ("QueryError", ""),
        Error::Refused(_) => ("RefusedError", ""),
        Error::Refusal(refusal) => match refusal.kind {
            RefusalKind::SeveralResources => {
                ("RefusedError", "; name a folder for them as the output")
            }
            RefusalKind::NeedsDateOrder => ("RefusedError", "; give it as a datetime.date"),
            _ => ("RefusedError", ""),
        },
        _ => ("Error", ""),
    };
    raised(py, class, format!("{error}{advice}"))
}
