//! Reading requests from a connection, within limits.

use std::convert::Infallible;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::body::{Body as _, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Response, StatusCode, header};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpStream;
use tokio::sync::{oneshot, watch};
use tokio::time::timeout;
use xmpgraph_store::{Notice, Observer, Severity};

use super::body::{Body, Interest};
use super::{Problem, Request, Result, Stream, until};
use crate::addresses::without_prefix;
use crate::gate::Job;
use crate::site::Site;
use crate::{guard, routes};

/// How long a client gets to send a head, and then a body. An idle connection closes after it too.
const PATIENCE: Duration = Duration::from_secs(15);

pub(crate) async fn serve(stream: TcpStream, site: Arc<Site>, mut stopping: watch::Receiver<bool>) {
    let _ = stream.set_nodelay(true);
    let service = service_fn(move |request| respond(site.clone(), request));
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(PATIENCE)
        .title_case_headers(true)
        .serve_connection(TokioIo::new(stream), service);
    let mut connection = pin!(connection);
    if until(&mut connection, stopping.changed()).await.is_none() {
        connection.as_mut().graceful_shutdown();
        let _ = connection.await;
    }
}

async fn respond(
    site: Arc<Site>,
    request: hyper::Request<Incoming>,
) -> Result<Response<Body>, Infallible> {
    let caller = request.headers().get(header::ORIGIN).cloned();
    let mut response = answer(&site, request).await.unwrap_or_else(|problem| {
        let reply = problem.reply();
        reply.head.map(|()| Body::Whole(Some(reply.bytes)))
    });
    // Handlers redirect to paths of their own, which leave out the server's.
    if let Some(location) = response.headers_mut().get_mut(header::LOCATION)
        && let Ok(whole) = [site.options.path_prefix().as_bytes(), location.as_bytes()]
            .concat()
            .try_into()
    {
        *location = whole;
    }
    guard::protect(&site, caller, response.headers_mut());
    Ok(response)
}

async fn answer(site: &Arc<Site>, request: hyper::Request<Incoming>) -> Result<Response<Body>> {
    let (head, body) = request.into_parts();
    let job = Arc::new(Job::default());
    let request = Request {
        origin: guard::origin(site, &head.headers)?,
        body: read(body, site.options.limits.request_size).await?,
        path: without_prefix(head.uri.path(), site.options.path_prefix()).to_owned(),
        method: head.method,
        uri: head.uri,
        headers: head.headers,
        job: job.clone(),
    };
    let (client, response) = oneshot::channel();
    let (site, stream) = (site.clone(), Stream::new(job.clone(), client));
    tokio::task::spawn_blocking(move || work(&site, &request, stream));
    let interest = Interest(job.clone());
    let Some(Ok(mut response)) = until(response, job.overdue()).await else {
        job.check()?;
        return Err(Problem::fault("the request's thread panicked"));
    };
    if let Body::Chunks(_, owner) = response.body_mut() {
        *owner = Some(interest);
    }
    Ok(response)
}

fn work(site: &Site, request: &Request, mut stream: Stream) {
    let Err(problem) = routes::answer(site, request).and_then(|reply| stream.send(reply)) else {
        return;
    };
    let problem = request.job.check().err().unwrap_or(problem);
    if problem.is_fault() {
        site.notice(Notice::new(
            Severity::Loss,
            request.path(),
            &problem.message,
        ));
    }
    let _ = stream.send(problem.reply());
}

async fn read(body: Incoming, limit: usize) -> Result<Bytes> {
    let too_large = || {
        let message =
            format!("the request is over the limit of {limit} bytes (--max-request-size)");
        Problem::new(StatusCode::PAYLOAD_TOO_LARGE, message)
    };
    if body.size_hint().lower() > limit as u64 {
        return Err(too_large());
    }
    match timeout(PATIENCE, Limited::new(body, limit).collect()).await {
        Ok(Ok(body)) => Ok(body.to_bytes()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(_)) => Err(Problem::bad_request("the request's body is cut short")),
        Err(_) => Err(Problem::new(
            StatusCode::REQUEST_TIMEOUT,
            "the request's body came too slowly",
        )),
    }
}
