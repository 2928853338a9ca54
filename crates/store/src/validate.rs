//! Validating what a catalog holds.

use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::parallel;
use xmpgraph_asset::{Asset, Warning};
use xmpgraph_storage::ledger::StoredAsset;
use xmpgraph_validate::{Finding, FindingKind, Report, Validator};
use xmpgraph_xmp::WarningKind;

use crate::catalog::Catalog;

impl Catalog {
    /// Validates each asset as it was indexed, with its sidecars and any pending edit laid over it.
    pub fn validate(&self, validator: &Validator<'_>) -> Result<Report> {
        self.validate_only(None, validator)
    }

    /// Like [`validate`](Self::validate). If assets are given, it validates only those.
    pub fn validate_only(
        &self,
        only: Option<&[NamedNode]>,
        validator: &Validator<'_>,
    ) -> Result<Report> {
        let check = |stored: Result<StoredAsset>| {
            let Asset {
                path,
                warnings,
                packet,
                ..
            } = stored?.asset()?;
            let repairs = warnings.iter().filter_map(repair);
            Ok((
                path,
                repairs.chain(validator.validate(&packet, &[])).collect(),
            ))
        };
        let mut report = Report::new();
        parallel::map(
            self.ledger.snapshot()?.chosen_assets(only)?,
            check,
            |checked: Result<_>| {
                checked.map(|(path, findings)| report.add(path.display().to_string(), findings))
            },
        )?;
        Ok(report)
    }
}

/// The finding for a warning, unless the validator finds that fault in the packet itself.
fn repair(warning: &Warning) -> Option<Finding> {
    let kind = match WarningKind::ALL
        .iter()
        .find(|kind| kind.as_str() == warning.kind)
    {
        Some(WarningKind::WrongForm | WarningKind::OtherSpelling | WarningKind::AmbiguousValue) => {
            return None;
        }
        Some(kind) => FindingKind::Syntax(*kind),
        None => FindingKind::Container,
    };
    let mut finding = Finding::new(kind, "", &warning.message);
    finding.clause = warning
        .clause
        .as_ref()
        .map(|clause| format!("ISO 16684-1 {clause}"));
    Some(finding)
}
