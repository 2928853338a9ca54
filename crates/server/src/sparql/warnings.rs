//! A query's notices, as headers of its answer.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use hyper::StatusCode;
use xmpgraph_store::{Notice, Severity};

use crate::http::{Problem, Result, Stream};

/// How many of a query's notices go into headers.
const MOST_WARNINGS: usize = 10;
/// The most characters of each.
const LONGEST: usize = 400;

/// Writes results, and puts the notices in `Xmpgraph-Warning` headers until the head is sent.
pub(super) struct WithWarnings<'a> {
    stream: &'a mut Stream,
    notices: &'a Mutex<Vec<Notice>>,
    told: usize,
}

impl<'a> WithWarnings<'a> {
    pub(super) fn new(stream: &'a mut Stream, notices: &'a Mutex<Vec<Notice>>) -> Self {
        Self {
            stream,
            notices,
            told: 0,
        }
    }

    fn tell(&mut self) {
        let notices = self.notices.lock().unwrap_or_else(PoisonError::into_inner);
        for notice in notices.iter().take(MOST_WARNINGS).skip(self.told) {
            let text: String = notice.to_string().chars().take(LONGEST).collect();
            self.stream.header("xmpgraph-warning", &text);
            self.told += 1;
        }
    }

    /// Fails if the format left a resource out.
    pub(super) fn finish(mut self) -> Result<()> {
        self.tell();
        let notices = self.notices.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(failure) = notices.iter().find(|it| it.severity == Severity::Failure) {
            return Err(Problem::new(StatusCode::UNPROCESSABLE_ENTITY, failure));
        }
        if let more @ 1.. = notices.len() - self.told {
            self.stream
                .header("xmpgraph-warning", &format!("and {more} more"));
        }
        Ok(())
    }
}

impl Write for WithWarnings<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.stream.holds_head() {
            self.tell();
        }
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
