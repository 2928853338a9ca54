//! Turning a changed packet into a pending edit. Every way to edit ends here.

use foldhash::HashSet;
use oxigraph::model::NamedNode;
use xmpgraph_asset::Asset;
use xmpgraph_asset::change::{self, Change, Edit, Key};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::fingerprint::Fingerprint;
use xmpgraph_asset::{Refusal, RefusalKind, parallel};
use xmpgraph_storage::ledger::{Record, StoredEdit};
use xmpgraph_validate::{Finding, PDFA_EXTENSION, Validator};
use xmpgraph_xmp::Packet;
use xmpgraph_xmp::schema::Registry;

use super::PendingEdit;
use crate::catalog::Catalog;

/// What became of one asset in a call of [`Catalog::edit`].
#[derive(Debug)]
pub enum Edited {
    /// What this call changes in it.
    Changed(PendingEdit),
    /// Why it cannot be changed so.
    Refused(Box<Refusal>),
}

impl Catalog {
    /// Lets `change` alter the packet of each asset, and keeps the differences as pending edits.
    ///
    /// `change` gets each asset's place in `assets`, and runs on all cores. `report` hears of the
    /// assets that are changed or refused, in order, before anything is kept. If one is refused, or
    /// this is a dry run, nothing is kept. The result is the number of changed assets, or else the
    /// first refusal.
    #[doc(hidden)]
    pub fn edit(
        &self,
        assets: &[NamedNode],
        dry_run: bool,
        change: impl Fn(usize, &mut Asset) -> Result<(), String> + Sync,
        mut report: impl FnMut(usize, Edited),
    ) -> Result<u64> {
        let _lock = self.write_lock()?;
        if !dry_run {
            self.ledger.check_writable()?;
        }
        let mut seen = HashSet::default();
        if let Some(twice) = assets.iter().find(|iri| !seen.insert(*iri)) {
            return Err(Error::refused(format!("{twice} is named twice")));
        }
        let (snapshot, mapping) = (self.ledger.snapshot()?, self.mapping());
        let registry = &*mapping.registry;
        let work = |(index, iri): (usize, &NamedNode)| -> Result<_> {
            let Some(record) = snapshot.record(iri.as_str())? else {
                let refusal =
                    Refusal::new(RefusalKind::NotAnAsset, format!("{iri} is not an asset"));
                return Ok((index, Err(refusal.asset(iri.clone()).into())));
            };
            let staged = stage(iri, &record, registry, |asset| {
                change(index, asset).map_err(|problem| invalid(None, problem))
            })?;
            let described = staged.map(|(staged, step)| {
                let step = PendingEdit::new(iri.clone(), record.path(), step, None, registry);
                (staged, step)
            });
            Ok((index, described))
        };
        let (mut edits, mut refusals) = (Vec::new(), Vec::new());
        parallel::map(assets.iter().enumerate(), work, |outcome| {
            match outcome? {
                (_, Ok((_, step))) if step.changes.is_empty() => {}
                (index, Ok((record, step))) => {
                    edits.push((step.iri.clone(), record.edit));
                    report(index, Edited::Changed(step));
                }
                (index, Err(problem)) => {
                    refusals.push(problem.clone());
                    report(index, Edited::Refused(problem));
                }
            }
            Ok(())
        })?;
        drop(snapshot);
        if let Some(first) = refusals.first() {
            return Err(with_others(first.clone(), refusals.len() - 1));
        }
        let count = edits.len() as u64;
        if !dry_run {
            self.amend(edits, &[])?;
        }
        Ok(count)
    }
}

/// The error for an edit that is refused for one asset, and for some others.
pub(super) fn with_others(mut refusal: Box<Refusal>, others: usize) -> Error {
    refusal.others = others;
    Error::Refusal(refusal)
}

/// The refusal of an edit's content. [`stage`] adds the asset.
pub(super) fn invalid(property: Option<&str>, problem: impl ToString) -> Box<Refusal> {
    let mut refusal = Refusal::new(RefusalKind::InvalidEdit, problem);
    refusal.property = property.map(str::to_owned);
    refusal.into()
}

/// Lets `change` alter an asset's packet, and joins the difference with its pending edit.
///
/// It gives the new record and the difference. The inner error is a refusal.
pub(super) fn stage(
    iri: &NamedNode,
    record: &Record,
    registry: &Registry,
    change: impl FnOnce(&mut Asset) -> Result<(), Box<Refusal>>,
) -> Result<Result<(Record, Edit), Box<Refusal>>> {
    let refuse =
        |refusal: Box<Refusal>| Ok(Err(refusal.asset(iri.clone()).path(record.path()).into()));
    let mut asset = record.asset(iri.clone())?;
    let before = asset.packet.clone();
    if let Err(problem) = change(&mut asset) {
        return refuse(problem);
    }
    xmpgraph_asset::twins::follow(&before, &mut asset.packet);
    let changes = change::between(&before, &asset.packet);
    if changes.is_empty() {
        return Ok(Ok((record.clone(), Edit::default())));
    }
    if let Some(finding) = new_fault(&before, &asset.packet, &changes, registry) {
        return refuse(invalid(finding.path.split(['[', '/']).next(), &finding));
    }
    let mut pending = record.pending()?;
    change::add_prefixes(&mut pending.prefixes, &asset.packet.prefixes);
    for Change { key, .. } in &changes {
        if let Key::Property(name) = key
            && let Some(prefix) = registry.prefix(name.namespace())
        {
            pending.prefixes.insert(prefix, name.namespace());
        }
    }
    let on_disk = if record.edit.is_some() {
        record.packet_on_disk()?
    } else {
        asset.packet = before;
        pending.picture = Some(Fingerprint::of_asset(&asset));
        asset.packet
    };
    for change in &changes {
        pending.add(change.clone(), &on_disk);
    }
    let (mut staged, prefixes) = (record.clone(), pending.prefixes.clone());
    staged.edit = match StoredEdit::of(pending) {
        Ok(edit) => edit,
        Err(problem) => return refuse(invalid(None, problem)),
    };
    let step = Edit {
        changes,
        prefixes,
        picture: None,
    };
    Ok(Ok((staged, step)))
}

/// A way in which the new packet breaks the standard and the old one did not.
fn new_fault(
    old: &Packet,
    new: &Packet,
    changes: &[Change],
    registry: &Registry,
) -> Option<Finding> {
    // A value is judged with its namespace's other values, and by PDF/A's extension schemas.
    let changed = || {
        changes
            .iter()
            .filter_map(|it| Some(it.key.name()?.namespace()))
    };
    let is_all = changed().any(|it| it == PDFA_EXTENSION);
    let bears = |namespace: &str| {
        is_all || namespace == PDFA_EXTENSION || changed().any(|it| it == namespace)
    };
    let validator = Validator::new(registry);
    let findings = validator.validate(&change::part(new, bears), &[]);
    if findings.is_empty() {
        return None;
    }
    // A faulty item may have moved within its array.
    let identity = |finding: &Finding| {
        let property = finding.path.split(['[', '/']).next().map(str::to_owned);
        (finding.kind, property, finding.value.clone())
    };
    let known: HashSet<_> = validator
        .validate(&change::part(old, bears), &[])
        .iter()
        .map(identity)
        .collect();
    findings
        .into_iter()
        .find(|finding| !known.contains(&identity(finding)))
}
