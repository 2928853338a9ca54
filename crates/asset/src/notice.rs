//! What a job has to say while it runs.

use std::fmt;
use std::path::Path;

pub use xmpgraph_xmp::terminal::printable;

/// How much a [`Notice`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// A hint, or news of the job itself.
    Note,
    /// Something was odd or was mended, and the result is whole.
    Warning,
    /// Something could not be carried into the result.
    Loss,
    /// An input failed. The job goes on with the rest.
    Failure,
}

/// Something that the user should know, about one file or about the job.
///
/// It displays on one line, with control characters escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// How much it matters.
    pub severity: Severity,
    /// The file or resource that it is about. It is empty for the job as a whole.
    pub source: String,
    /// The kind of a reading warning, such as `duplicate-property`. It is empty for the rest.
    pub kind: String,
    /// What happened.
    pub message: String,
}

impl Notice {
    /// Makes a notice that has no kind.
    pub fn new(severity: Severity, source: impl ToString, message: impl ToString) -> Self {
        let (source, message) = (source.to_string(), message.to_string());
        Self {
            severity,
            source,
            kind: String::new(),
            message,
        }
    }

    #[doc(hidden)]
    pub fn note(message: impl ToString) -> Self {
        Self::new(Severity::Note, "", message)
    }

    #[doc(hidden)]
    pub fn warning(path: &Path, message: impl ToString) -> Self {
        Self::new(Severity::Warning, path.display(), message)
    }

    #[doc(hidden)]
    pub fn failure(path: &Path, message: impl ToString) -> Self {
        Self::new(Severity::Failure, path.display(), message)
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.source.is_empty() {
            // A position joins its file as editors expect: `a.xmp:12:7: cause`.
            let place = self.message.split_once(": ").map_or("", |(place, _)| place);
            let is_position = place.split_once(':').is_some_and(|(line, column)| {
                line.parse::<u64>().is_ok() && column.parse::<u64>().is_ok()
            });
            write!(
                f,
                "{}:{}",
                printable(&self.source),
                if is_position { "" } else { " " }
            )?;
        }
        f.write_str(&printable(&self.message))
    }
}

/// Hears from a job while it runs. `()` is an observer that hears nothing.
pub trait Observer: Sync {
    /// Takes a notice.
    fn notice(&self, notice: Notice);

    /// Learns that `done` of `total` files are dealt with.
    fn progress(&self, done: u64, total: u64) {
        let _ = (done, total);
    }

    /// Whether the job should stop. It is asked between files, and the job then ends with
    /// [`Error::Cancelled`](crate::Error::Cancelled). A query or an update has a token instead.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// The error that stops a job which its observer has cancelled.
pub fn check_cancelled(observer: &dyn Observer) -> crate::error::Result<()> {
    match observer.is_cancelled() {
        true => Err(crate::Error::Cancelled),
        false => Ok(()),
    }
}

impl Observer for () {
    fn notice(&self, _: Notice) {}
}

impl Observer for std::sync::Mutex<Vec<Notice>> {
    fn notice(&self, notice: Notice) {
        if let Ok(mut notices) = self.lock() {
            notices.push(notice);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_notice_keeps_terminal_commands_as_text() {
        let notice = Notice::failure(Path::new("a\u{1b}[2J.xmp"), "3:14: bad\nline\u{202E}");
        assert_eq!(
            notice.to_string(),
            r"a\u{1b}[2J.xmp:3:14: bad\nline\u{202e}"
        );
    }
}
