//! Making the same changes to many assets.

use std::sync::Mutex;

use oxigraph::model::NamedNode;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Observer, check_cancelled};
use xmpgraph_asset::{Asset, Refusal, RefusalKind};
use xmpgraph_property::{Change, ChangeError, DateOrder};
use xmpgraph_xmp::schema::Registry;

use crate::catalog::Catalog;
use crate::edit::{Edited, PendingEdit};

/// How [`Catalog::change`] works.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ChangeOptions {
    /// Report the changes, and keep none.
    pub dry_run: bool,
    /// How to read a date such as `03/04/2020`. Without it, one is refused.
    pub date_order: Option<DateOrder>,
}

impl Catalog {
    /// Makes the changes to each asset, in order, and keeps them as pending edits. It returns how
    /// many assets changed. If one is refused, nothing is kept.
    ///
    /// `report` gets what changes in each asset, before it is known that all can be kept.
    pub fn change(
        &self,
        assets: &[NamedNode],
        changes: &[Change],
        options: &ChangeOptions,
        mut report: impl FnMut(PendingEdit),
        observer: &dyn Observer,
    ) -> Result<u64> {
        for change in changes {
            change.check(options.date_order).map_err(refusal)?;
        }
        let remarks = Mutex::new(Vec::new());
        let apply = |index: usize, asset: &mut Asset| {
            // One refusal is enough to keep nothing.
            check_cancelled(observer).map_err(|error| error.to_string())?;
            let registry = Registry::standard();
            let mut packet = registry.respelled(&asset.packet).into_owned();
            for change in changes {
                let own = change.apply(&mut packet, options.date_order);
                for remark in own.map_err(|error| error.to_string())? {
                    let mut notice = Notice::warning(&asset.path, remark);
                    "not-changed".clone_into(&mut notice.kind);
                    _ = remarks.lock().map(|mut all| all.push((index, notice)));
                }
            }
            registry.restore_spelling(&mut packet, &asset.packet);
            asset.packet = packet;
            Ok(())
        };
        let count = self.edit(assets, options.dry_run, apply, |_, edited| {
            if let Edited::Changed(edit) = edited {
                report(edit);
            }
        });
        let count = count.map_err(|error| check_cancelled(observer).err().unwrap_or(error))?;
        let mut remarks = remarks.into_inner().unwrap_or_default();
        remarks.sort_by_key(|(index, _)| *index);
        (remarks.into_iter()).for_each(|(_, notice)| observer.notice(notice));
        Ok(count)
    }
}

fn refusal(error: ChangeError) -> Error {
    let kind = match error.needs_date_order() {
        true => RefusalKind::NeedsDateOrder,
        false => RefusalKind::InvalidEdit,
    };
    Refusal::new(kind, error).into()
}
