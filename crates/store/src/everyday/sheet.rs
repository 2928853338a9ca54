//! Exporting assets to a sheet, and staging the edits in one.

use std::path::Path;
use std::sync::Mutex;

use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::notice::{Notice, Observer, check_cancelled};
use xmpgraph_asset::{Asset, Refusal, RefusalKind, parallel};
use xmpgraph_convert::answer::Lookup;
use xmpgraph_convert::output::Guard;
use xmpgraph_convert::sheet::{Columns, Files, Needs, Problem, ProblemKind, Sheet};
use xmpgraph_convert::{Destination, ImportOptions, SheetFormat};
use xmpgraph_property::Property;

use crate::catalog::Catalog;
use crate::edit::{Edited, PendingEdit};

/// How many of a sheet's errors are told one by one.
const TOLD: usize = 100;

impl Catalog {
    /// Writes a sheet with one row for each asset, in bounded memory. With no columns it has those
    /// that a cataloguer works with. [`import`](Self::import) reads it back.
    pub fn export_sheet(
        &self,
        assets: &[NamedNode],
        columns: &[Property],
        format: SheetFormat,
        destination: Destination<'_>,
        observer: &dyn Observer,
    ) -> Result<()> {
        self.export_sheet_with(assets, columns, format, &|it| it, destination, observer)
    }

    /// The same, with each asset as `shown` gives it.
    #[doc(hidden)]
    pub fn export_sheet_with(
        &self,
        assets: &[NamedNode],
        columns: &[Property],
        format: SheetFormat,
        shown: &(dyn Fn(Asset) -> Asset + Sync),
        destination: Destination<'_>,
        observer: &dyn Observer,
    ) -> Result<()> {
        let (snapshot, mapping) = (self.ledger.snapshot()?, self.mapping());
        let mut out = Guard::of_sources(|| self.files()).open(destination)?;
        let (columns, mut needs) = (Columns::new(columns, &mapping.registry)?, Needs::default());
        let survey = |iri| Ok(snapshot.asset(iri)?.map(|it| columns.needs(&it)));
        parallel::map(assets.iter(), survey, |own: Result<_>| {
            check_cancelled(observer)?;
            own.map(|own| needs.add(own.unwrap_or_default()))
        })?;
        let writer = columns.writer(&needs)?;
        let row = |iri| Ok(snapshot.asset(iri)?.map(|it| writer.row(&shown(it))));
        let rows = &mut |write: &mut dyn FnMut(_) -> _| {
            parallel::map(assets.iter(), row, |row: Result<_>| {
                check_cancelled(observer)?;
                row?.map_or(Ok(()), &mut *write)
            })
        };
        writer.write(format, rows, &mut out, observer)?;
        out.finish()
    }

    /// Keeps the differences between a CSV, TSV, XLSX or ODS file and the assets that it names as
    /// pending edits, and returns how many assets changed. `-` is standard input.
    ///
    /// The observer hears of each fault by row and column. If there is one, nothing is kept.
    /// `report` gets what changes in each asset, before it is known that all can be kept.
    pub fn import(
        &self,
        path: &Path,
        options: &ImportOptions,
        mut report: impl FnMut(PendingEdit),
        observer: &dyn Observer,
    ) -> Result<u64> {
        let sheet = self.with_registry(|registry| Sheet::open(path, registry, options))?;
        for note in &sheet.notes {
            observer.notice(Notice::warning(path, note));
        }
        let (iris, files) = self.files_by_asset()?;
        let folders = [path.parent().unwrap_or(path), Path::new(".")].map(Path::to_owned);
        let mut problems = sheet.problems.clone();
        let groups = sheet.rows_by_asset(&files, &folders, &mut problems);
        let assets: Vec<_> = groups.iter().map(|(at, _)| iris[*at].clone()).collect();
        drop((iris, files));

        // The other rows are still tried, so that all that is wrong is told at once.
        let dry_run = options.dry_run || !problems.is_empty();
        let problems = Mutex::new(problems);
        let merge = |index: usize, asset: &mut Asset| {
            let own = sheet.merge(&groups[index].1, asset);
            let is_refused = own.iter().any(Problem::is_error);
            _ = problems.lock().map(|mut all| all.extend(own));
            if is_refused {
                Err(String::new())
            } else {
                Ok(())
            }
        };
        let outcome = self.edit(&assets, dry_run, merge, |index, edited| match edited {
            Edited::Changed(edit) => report(edit),
            Edited::Refused(refusal) if refusal.problem.is_empty() => {}
            Edited::Refused(refusal) => {
                let problem = sheet.refused(groups[index].1[0], &refusal);
                _ = problems.lock().map(|mut all| all.push(problem));
            }
        });
        tell(problems.into_inner().unwrap_or_default(), path, observer)?;
        outcome
    }

    /// Every asset's IRI, and its files by its place among those.
    fn files_by_asset(&self) -> Result<(Vec<NamedNode>, Files)> {
        let (mut iris, mut files) = (Vec::new(), Files::default());
        for stored in self.ledger.snapshot()?.stored_assets()? {
            let stored = stored?;
            let record = stored.record()?;
            files.add(iris.len(), record.path(), record.sidecars());
            iris.push(stored.iri);
        }
        Ok((iris, files))
    }
}

/// Tells of a sheet's problems in the order of its cells, and refuses it if any is an error.
fn tell(mut problems: Vec<Problem>, path: &Path, observer: &dyn Observer) -> Result<()> {
    problems.sort();
    let (errors, skipped): (Vec<_>, Vec<_>) = problems.into_iter().partition(Problem::is_error);
    for problem in skipped {
        let mut notice = Notice::warning(path, problem);
        "cell-not-read".clone_into(&mut notice.kind);
        observer.notice(notice);
    }
    for problem in errors.iter().take(TOLD) {
        observer.notice(Notice::failure(path, problem));
    }
    let Some(first) = errors.first().map(Problem::place) else {
        return Ok(());
    };
    let has = |kind| errors.iter().any(|it| it.kind == kind);
    let kind = if has(ProblemKind::DateOrder) {
        RefusalKind::NeedsDateOrder
    } else if has(ProblemKind::Conflict) {
        RefusalKind::ChangedSinceExport
    } else {
        RefusalKind::InvalidEdit
    };
    let problem = match errors.len() {
        1 => format!("{first} is refused, so nothing is staged"),
        count => format!("{count} cells are refused, from {first}, so nothing is staged"),
    };
    Err(Refusal::new(kind, problem).path(path).into())
}
