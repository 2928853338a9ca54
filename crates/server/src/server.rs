//! Listening, and ending cleanly.

use std::future::poll_fn;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use tokio::net::TcpListener;
use tokio::runtime::Runtime;
use tokio::signal::unix::{Signal, SignalKind, signal};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tokio::sync::{Semaphore, watch};
use tokio::time::{sleep, timeout};
use xmpgraph_store::{Catalog, Notice, Observer};

use crate::error::Error;
use crate::http::{connection, until};
use crate::options::Options;
use crate::site::Site;
use crate::watch::Watch;

/// How many connections are open at once. More wait in the listening queue.
const CONNECTIONS: u32 = 400;
/// How long requests get to finish when the server stops, and then again once they are cancelled.
const GRACE: Duration = Duration::from_secs(3);
/// How often running queries are held against their limits.
const TICK: Duration = Duration::from_millis(50);

/// A server that has its address. Clients wait until it [runs](Self::run).
pub struct Server {
    site: Arc<Site>,
    address: SocketAddr,
    listener: TcpListener,
    notices: UnboundedReceiver<Notice>,
    signals: Vec<Signal>,
    watch: Option<Watch>,
    stopper: Stopper,
    runtime: Runtime,
}

/// Stops a [`Server`] from another thread.
#[derive(Clone, Debug)]
pub struct Stopper(watch::Sender<bool>);

impl Stopper {
    /// Has the server take no more requests, and give the running ones a few seconds to finish.
    pub fn stop(&self) {
        self.0.send_replace(true);
    }
}

impl Server {
    /// Listens on an address such as `127.0.0.1:7878`. With port 0, the system picks a port.
    pub fn bind(catalog: Catalog, address: &str, options: Options) -> Result<Self, Error> {
        let options = options.checked()?;
        let listener = std::net::TcpListener::bind(address).map_err(|cause| Error::Bind {
            address: address.to_owned(),
            cause,
        })?;
        listener.set_nonblocking(true)?;
        let address = listener.local_addr()?;
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .max_blocking_threads(CONNECTIONS as usize)
            .thread_stack_size(8 << 20)
            .build()?;
        // This can take long, so it comes before the signals are caught.
        let (log, notices) = unbounded_channel();
        let site = Arc::new(Site::new(catalog, options, address, log)?);
        let context = runtime.enter();
        let listener = TcpListener::from_std(listener)?;
        let kinds = [SignalKind::terminate(), SignalKind::interrupt()].into_iter();
        let signals = kinds.filter(|_| site.options.stop_on_signals).map(signal);
        let signals = signals.collect::<Result<_, _>>()?;
        drop(context);

        let watch = Watch::new(&site)?;
        site.whole.announce_with_key(
            &format!("{}/sparql", origin(address)),
            site.owner_key.clone(),
        );
        Ok(Self {
            site,
            address,
            listener,
            notices,
            signals,
            watch,
            stopper: Stopper(watch::Sender::new(false)),
            runtime,
        })
    }

    /// The address that it listens on.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// The URL of its first page, for a client on this machine.
    pub fn url(&self) -> String {
        format!("{}/", origin(self.address))
    }

    /// The outside programs that are not installed, each with the files whose thumbnails need it.
    pub fn missing_programs(&self) -> &[(&'static str, &'static str)] {
        match self.site.options.metadata_only {
            true => &[],
            false => &crate::media::PROGRAMS.missing,
        }
    }

    /// A handle that stops it.
    pub fn stopper(&self) -> Stopper {
        self.stopper.clone()
    }

    /// Serves until it is stopped. The observer hears of what is indexed, and of faults.
    ///
    /// It blocks, so it must not be called from an asynchronous task.
    pub fn run(self, observer: &dyn Observer) {
        let Self {
            site,
            listener,
            mut notices,
            mut signals,
            watch,
            stopper,
            runtime,
            ..
        } = self;
        let watching = watch.map(|watch| watch.start(&runtime, site.clone()));
        let places = Arc::new(Semaphore::new(CONNECTIONS as usize));
        runtime.block_on(async {
            let accepting = accept(listener, site.clone(), places.clone(), stopper.clone());
            let accepting = tokio::spawn(accepting);
            tokio::spawn(supervise(site.clone()));
            let events = poll_fn(|context| {
                while let Poll::Ready(Some(notice)) = notices.poll_recv(context) {
                    observer.notice(notice);
                }
                match signals
                    .iter_mut()
                    .any(|it| it.poll_recv(context).is_ready())
                {
                    true => Poll::Ready(()),
                    false => Poll::Pending,
                }
            });
            until(events, stopper.0.subscribe().wait_for(|it| *it)).await;
            accepting.abort();
            stopper.stop();
            drop(watching);
            let _ = timeout(GRACE, places.acquire_many(CONNECTIONS)).await;
            site.queries.close();
            site.decoders.close();
            let _ = timeout(TICK * 10, places.acquire_many(CONNECTIONS)).await;
        });
        runtime.shutdown_timeout(GRACE);
        while let Ok(notice) = notices.try_recv() {
            observer.notice(notice);
        }
    }
}

/// The origin that reaches an address from this machine.
pub(crate) fn origin(mut address: SocketAddr) -> String {
    if address.ip().is_unspecified() {
        address.set_ip(match address {
            SocketAddr::V4(_) => Ipv4Addr::LOCALHOST.into(),
            SocketAddr::V6(_) => Ipv6Addr::LOCALHOST.into(),
        });
    }
    format!("http://{address}")
}

async fn accept(listener: TcpListener, site: Arc<Site>, places: Arc<Semaphore>, stopper: Stopper) {
    while let Ok(place) = places.clone().acquire_owned().await {
        let Ok((stream, _)) = listener.accept().await else {
            // The process is out of descriptors, or the client has left.
            sleep(TICK).await;
            continue;
        };
        let (site, stopping) = (site.clone(), stopper.0.subscribe());
        tokio::spawn(async move {
            connection::serve(stream, site, stopping).await;
            drop(place);
        });
    }
}

async fn supervise(site: Arc<Site>) {
    loop {
        site.queries.busy().await;
        sleep(TICK).await;
        site.queries.supervise(&site.options.limits);
    }
}
