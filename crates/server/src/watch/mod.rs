//! Keeping the catalog current as files change.

mod folders;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use notify::{Event, EventKind};
use tokio::runtime::Runtime;
use xmpgraph_store::{IndexOptions, Notice, Observer, Severity};

use self::folders::Folders;
use crate::error::Error;
use crate::site::Site;

/// Changes are gathered until there has been none for this long,
const QUIET: Duration = Duration::from_millis(200);
/// but for no longer than this.
const LONGEST: Duration = Duration::from_secs(2);
/// How often the indexed folders themselves are checked for being replaced.
const ROOT_CHECK: Duration = Duration::from_secs(1);
/// How often all files are scanned while some folders have no watch.
const FALLBACK_SCAN: Duration = Duration::from_secs(60);
/// The pause after an index that failed. It doubles each time, up to [`FALLBACK_SCAN`].
const FIRST_RETRY: Duration = Duration::from_secs(1);

enum Message {
    Event(Event),
    /// The system has lost count of the changes.
    Overflow,
    Stop,
}

/// What to index next.
enum Scope {
    All,
    Paths(BTreeSet<PathBuf>),
}

pub(crate) struct Watch {
    /// There are none with `--rescan` alone.
    folders: Option<Folders>,
    sender: Sender<Message>,
    messages: Receiver<Message>,
}

/// Ends the watch when it is dropped.
pub(crate) struct Watching(Sender<Message>);

impl Drop for Watching {
    fn drop(&mut self) {
        let _ = self.0.send(Message::Stop);
    }
}

impl Watch {
    /// Prepares to follow changes, if the options ask for it.
    pub(crate) fn new(site: &Site) -> Result<Option<Self>, Error> {
        if !site.options.watch && site.options.rescan.is_none() {
            return Ok(None);
        }
        let (sender, messages) = channel();
        let folders = site.options.watch.then(|| folders(site, sender.clone()));
        Ok(Some(Self {
            folders: folders.transpose()?,
            sender,
            messages,
        }))
    }

    pub(crate) fn start(self, runtime: &Runtime, site: Arc<Site>) -> Watching {
        let watching = Watching(self.sender.clone());
        runtime.spawn_blocking(move || self.run(&site));
        watching
    }

    fn run(mut self, site: &Site) {
        // The first index takes in what changed while nobody watched.
        let (mut next, mut scanned) = (Some(Scope::All), Instant::now());
        // The pause before the next try, while the last index has failed.
        let mut retry: Option<Duration> = None;
        while let Some(mut scope) = next {
            // Watches come first, so that what the index does not see is told of.
            self.folders.iter_mut().for_each(|it| it.refresh(site));
            if retry.is_some() {
                scope = Scope::All;
            }
            match index(site, &scope) {
                Ok(()) if retry.take().is_some() => {
                    site.notice(Notice::new(
                        Severity::Note,
                        "",
                        "the index is up to date again",
                    ));
                }
                Ok(()) => {}
                Err(error) => {
                    if retry.is_none() {
                        let message = format!(
                            "cannot index the changes: {error}; trying again until it works"
                        );
                        site.notice(Notice::new(Severity::Loss, "", message));
                    }
                    retry = Some(retry.map_or(FIRST_RETRY, |it| FALLBACK_SCAN.min(it * 2)));
                }
            }
            if matches!(scope, Scope::All) || retry.is_some() {
                scanned = Instant::now();
            }
            let has_gaps = self.folders.as_ref().is_some_and(|it| !it.is_complete());
            let periods = [
                site.options.rescan,
                retry,
                has_gaps.then_some(FALLBACK_SCAN),
            ];
            let period = periods.into_iter().flatten().min();
            next = self.gather(site, period.and_then(|it| scanned.checked_add(it)));
        }
    }

    /// Waits for changes, or for the time of the next full scan. It gives nothing at the end.
    fn gather(&mut self, site: &Site, scan: Option<Instant>) -> Option<Scope> {
        let (mut paths, mut is_all) = (BTreeSet::new(), false);
        let (mut first, mut last, mut checked) = (None::<Instant>, Instant::now(), Instant::now());
        loop {
            let end = first.map_or(scan, |first| Some((first + LONGEST).min(last + QUIET)));
            let wait = end.map_or(ROOT_CHECK, |end| {
                end.saturating_duration_since(Instant::now())
            });
            let mut changed = match (
                self.messages.recv_timeout(wait.min(ROOT_CHECK)),
                &mut self.folders,
            ) {
                (Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected), _) => return None,
                (Ok(Message::Event(event)), Some(folders)) => folders.changed(&event),
                (Ok(Message::Overflow), Some(folders)) => {
                    folders.reset();
                    is_all = true;
                    Vec::new()
                }
                _ => Vec::new(),
            };
            if let Some(folders) = self
                .folders
                .as_mut()
                .filter(|_| checked.elapsed() >= ROOT_CHECK)
            {
                changed.extend(folders.replaced_roots(site));
                checked = Instant::now();
            }
            if !changed.is_empty() || is_all && first.is_none() {
                last = Instant::now();
                first.get_or_insert(last);
            }
            paths.extend(changed);
            if wait.is_zero() {
                let is_due = scan.is_some_and(|it| it <= Instant::now());
                return Some(if is_all || is_due {
                    Scope::All
                } else {
                    Scope::Paths(paths)
                });
            }
        }
    }
}

fn index(site: &Site, scope: &Scope) -> Result<(), xmpgraph_store::Error> {
    let mut paths = Vec::new();
    if let Scope::Paths(changed) = scope {
        // A path that has gone since is covered by the event that tells of its going.
        paths.extend(changed.iter().filter(|it| it.exists()).cloned());
        if paths.is_empty() {
            return Ok(());
        }
    }
    let mut change = site.changes.begin();
    let done = site.whole.index(&paths, &IndexOptions::default(), site)?;
    let (added, updated, removed) = (done.added, done.updated, done.removed);
    change.has_effect = added + updated + removed > 0;
    if change.has_effect {
        drop(change);
        let message = format!("indexed: {added} added, {updated} updated, {removed} removed");
        site.notice(Notice::new(Severity::Note, "", message));
    }
    Ok(())
}

fn folders(site: &Site, sender: Sender<Message>) -> Result<Folders, Error> {
    let paths: Vec<_> = site.whole.paths()?.into_iter().map(|it| it.path).collect();
    let watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        let _ = sender.send(match event {
            Ok(event) if matches!(event.kind, EventKind::Access(_)) => return,
            Ok(event) if !event.need_rescan() => Message::Event(event),
            _ => Message::Overflow,
        });
    });
    let watcher = watcher.map_err(|cause| Error::Watch {
        path: paths.first().cloned().unwrap_or_default(),
        cause: cause.to_string(),
    })?;
    let store = site.whole.folder().map(PathBuf::from);
    Ok(Folders::new(Box::new(watcher), paths, store))
}
