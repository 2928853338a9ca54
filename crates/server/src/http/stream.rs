//! Sending a reply from the thread that makes it.

use std::io::{self, Write};
use std::mem::take;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bytes::Bytes;
use hyper::Response;
use tokio::sync::{mpsc, oneshot};

use super::body::Body;
use super::{Problem, Reply, reply};
use crate::gate::Job;

/// The head is held back until this much is written, so that an early error gets its status.
const CHUNK: usize = 64 << 10;
/// How long a client may read nothing.
const STALL: Duration = Duration::from_secs(60);

/// The way to the client.
pub(crate) struct Stream {
    job: Arc<Job>,
    head: Response<()>,
    buffer: Vec<u8>,
    client: Option<oneshot::Sender<Response<Body>>>,
    chunks: Option<mpsc::Sender<Bytes>>,
}

impl Stream {
    pub(super) fn new(job: Arc<Job>, client: oneshot::Sender<Response<Body>>) -> Self {
        Self {
            job,
            head: Response::new(()),
            buffer: Vec::new(),
            client: Some(client),
            chunks: None,
        }
    }

    /// Whether the head is yet to be sent.
    pub(crate) fn holds_head(&self) -> bool {
        self.client.is_some()
    }

    /// Adds a header, unless the head has been sent.
    pub(crate) fn header(&mut self, name: &'static str, value: &str) {
        reply::append(self.head.headers_mut(), name, value);
    }

    /// Sends a reply. If it fails, another can take its place for as long as nothing has been sent.
    pub(super) fn send(&mut self, reply: Reply<'_>) -> Result<(), Problem> {
        let mut bytes = reply.bytes;
        self.head = reply.head;
        if let Some(producer) = reply.producer {
            producer(self)?;
            if self.chunks.is_some() {
                // A client that has left needs no end.
                let _ = self.push_buffer().and_then(|()| self.push(Bytes::new()));
                return Ok(());
            }
            bytes = take(&mut self.buffer).into();
        }
        self.start(Body::Whole(Some(bytes)));
        Ok(())
    }

    fn start(&mut self, body: Body) {
        if let Some(client) = self.client.take() {
            let _ = client.send(take(&mut self.head).map(|()| body));
        }
    }

    fn push_buffer(&mut self) -> io::Result<()> {
        match take(&mut self.buffer) {
            chunk if chunk.is_empty() => Ok(()),
            chunk => self.push(chunk.into()),
        }
    }

    /// Waits for room by polling, since a blocking send could not be cancelled.
    fn push(&mut self, mut chunk: Bytes) -> io::Result<()> {
        if self.chunks.is_none() {
            let (sender, chunks) = mpsc::channel(8);
            self.chunks = Some(sender);
            self.start(Body::Chunks(chunks, None));
        }
        let start = Instant::now();
        while let Some(chunks) = &self.chunks
            && self.job.check().is_ok()
            && start.elapsed() < STALL
        {
            chunk = match chunks.try_send(chunk) {
                Ok(()) => return Ok(()),
                Err(mpsc::error::TrySendError::Full(chunk)) => chunk,
                Err(mpsc::error::TrySendError::Closed(_)) => break,
            };
            let pause = Duration::from_millis(1).max(start.elapsed() / 4);
            std::thread::sleep(pause.min(Duration::from_millis(50)));
        }
        Err(io::ErrorKind::BrokenPipe.into())
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.buffer.len() >= CHUNK {
            self.push_buffer()?;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
