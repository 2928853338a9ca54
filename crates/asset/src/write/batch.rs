//! Replacing many files together, so that they share the waits for the disk.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use xmpgraph_files::write::{self, Decline, Replacement, clear_temporaries};

use super::layer::Layer;
use super::rewrite::Rewrite;
use super::{Action, WriteOptions, WriteSummary};
use crate::error::Result;
use crate::notice::{Notice, Observer};
use crate::parallel;
use crate::source::ReadOptions;

/// What is to be done for one asset.
pub struct Job {
    pub asset: PathBuf,
    read: ReadOptions,
    /// They are renamed in this order, weakest first. A property then keeps its old value until
    /// the moment that it has its new one, wherever a kill falls.
    pub rewrites: Vec<Rewrite>,
    /// The files that were read and stay as they are.
    pub others: Vec<Layer>,
    pub decline: Option<Decline>,
    warnings: Vec<Notice>,
}

impl Job {
    pub fn new(asset: PathBuf, read: ReadOptions) -> Self {
        Self {
            asset,
            read,
            rewrites: Vec::new(),
            others: Vec::new(),
            decline: None,
            warnings: Vec::new(),
        }
    }

    /// Adds something to tell if the job is done.
    pub(super) fn warn(&mut self, kind: &str, message: String) {
        self.warnings.push(Notice {
            kind: kind.to_owned(),
            ..Notice::warning(&self.asset, message)
        });
    }

    fn prepare(mut self, options: &WriteOptions) -> Result<Self, Notice> {
        for rewrite in &mut self.rewrites {
            let is_read_only = |file: fs::Metadata| file.permissions().readonly();
            let outcome = match rewrite.old.path.metadata().is_ok_and(is_read_only) {
                true => Err(write::Error::ReadOnly),
                false if options.dry_run => Ok(()),
                false => rewrite.prepare(&self.read, options.keep_mtime),
            };
            outcome.map_err(|error| rewrite.failure(error))?;
        }
        let remnants = self
            .rewrites
            .iter_mut()
            .flat_map(|it| it.remnants.drain(..));
        for remnant in remnants.collect::<Vec<_>>() {
            self.warn("hidden-property", remnant);
        }
        // From here on, each replacement watches its own file.
        let mut layers = self.rewrites.iter().map(|it| &it.old).chain(&self.others);
        if let Some(layer) = layers.find(|layer| !layer.is_current()) {
            return Err(Notice::failure(&layer.path, write::Error::Changed));
        }
        Ok(self)
    }
}

/// Carries out jobs, and keeps count.
pub struct Writer<'a> {
    options: &'a WriteOptions,
    observer: &'a dyn Observer,
    done: u64,
    total: u64,
    pub summary: WriteSummary,
}

impl<'a> Writer<'a> {
    pub fn new(options: &'a WriteOptions, total: usize, observer: &'a dyn Observer) -> Self {
        Self {
            options,
            observer,
            done: 0,
            total: total as u64,
            summary: WriteSummary::default(),
        }
    }

    /// Removes the temporary files that a killed run left beside these files.
    pub fn sweep<'p>(&self, files: impl Iterator<Item = &'p Path>) {
        if self.options.dry_run {
            return;
        }
        let mut folders = BTreeSet::new();
        for file in files {
            let target = file
                .is_symlink()
                .then(|| file.canonicalize().ok())
                .flatten();
            let files = [Some(file), target.as_deref()].into_iter().flatten();
            folders.extend(files.filter_map(Path::parent).map(Path::to_owned));
        }
        for folder in folders.iter().filter(|it| it.is_dir()) {
            if let Err(error) = clear_temporaries(folder) {
                let message = format!("cannot clear temporary files: {error}");
                self.observer.notice(Notice::warning(folder, message));
            }
        }
    }

    /// Plans and does a job for each item, and tells which are done.
    ///
    /// `enter` sees the jobs when their new files are on the disk, before any takes its place.
    pub fn run<T: Sync>(
        &mut self,
        items: &[T],
        plan: impl Fn(&T) -> Result<Job, Notice> + Sync,
        enter: impl FnOnce(Vec<&Job>) -> Result<()>,
    ) -> Result<Vec<bool>> {
        let options = self.options;
        let mut jobs = parallel::collect(items.iter(), |item| plan(item)?.prepare(options))?;
        if !options.dry_run {
            sync(&mut jobs);
            enter(jobs.iter().flatten().collect())?;
            let rounds = jobs.iter().flatten().map(|job| job.rewrites.len()).max();
            (0..rounds.unwrap_or(0)).for_each(|round| commit(&mut jobs, round));
        }
        Ok(jobs.into_iter().map(|job| self.count(job)).collect())
    }

    fn count(&mut self, job: Result<Job, Notice>) -> bool {
        self.done += 1;
        self.observer.progress(self.done, self.total);
        let mut job = match job {
            Ok(job) => job,
            Err(failure) => {
                self.observer.notice(failure);
                self.summary.failed += 1;
                return false;
            }
        };
        if let Some(decline) = job.decline.take() {
            *self.summary.declined.entry(decline.reason()).or_default() += 1;
            job.warn(decline.reason(), format!("gets a sidecar, since {decline}"));
        }
        (job.warnings.into_iter()).for_each(|it| self.observer.notice(it));
        self.summary.unchanged += u64::from(job.rewrites.is_empty());
        let reports = job.rewrites.into_iter().map(|it| it.report);
        self.summary.files.extend(reports);
        true
    }
}

/// The index of a job, and that of one of its rewrites.
type Step = (usize, usize);

/// Turns the jobs whose step went wrong into failures.
fn fail(
    jobs: &mut [Result<Job, Notice>],
    steps: Vec<Step>,
    outcomes: Vec<Result<(), write::Error>>,
) {
    for ((index, rewrite), outcome) in steps.into_iter().zip(outcomes) {
        if let (Ok(job), Err(error)) = (&jobs[index], outcome) {
            jobs[index] = Err(job.rewrites[rewrite].failure(error));
        }
    }
}

/// Each rewrite of the jobs that have not failed.
fn rewrites(jobs: &mut [Result<Job, Notice>]) -> impl Iterator<Item = (Step, &mut Rewrite)> {
    jobs.iter_mut().enumerate().flat_map(|(index, job)| {
        let rewrites = job.iter_mut().flat_map(|job| &mut job.rewrites);
        rewrites
            .enumerate()
            .map(move |(round, it)| ((index, round), it))
    })
}

fn sync(jobs: &mut [Result<Job, Notice>]) {
    let (steps, replacements): (_, Vec<_>) = rewrites(jobs)
        .filter_map(|(step, it)| Some((step, it.replacement.as_mut()?)))
        .unzip();
    let outcomes = Replacement::sync_all(replacements);
    fail(jobs, steps, outcomes);
}

/// Puts one file of each job in place.
fn commit(jobs: &mut [Result<Job, Notice>], round: usize) {
    let (mut renames, mut replacements) = (Vec::new(), Vec::new());
    let (mut removals, mut outcomes, mut folders) = (Vec::new(), Vec::new(), BTreeSet::new());
    for (step, rewrite) in rewrites(jobs).filter(|((_, it), _)| *it == round) {
        if let Some(replacement) = rewrite.replacement.take() {
            renames.push(step);
            replacements.push(replacement);
        } else if rewrite.report.action == Action::Remove {
            removals.push(step);
            folders.extend(rewrite.old.path.parent().map(Path::to_owned));
            outcomes.push(match rewrite.old.is_current() {
                true => fs::remove_file(&rewrite.old.path).map_err(Into::into),
                false => Err(write::Error::Changed),
            });
        }
    }
    // Not every file system can sync a folder, and a removal that is lost destroys nothing.
    for folder in folders {
        let _ = File::open(folder).and_then(|it| it.sync_all());
    }
    fail(jobs, removals, outcomes);
    fail(jobs, renames, Replacement::commit_all(replacements));
}
