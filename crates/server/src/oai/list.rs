//! ListIdentifiers and ListRecords, a page at a time (OAI-PMH 3.5).

use std::ops::RangeInclusive;

use xmpgraph_store::Revision;

use super::{Arguments, MetadataFormat, Repository, Result, Verb, refuse, sets};
use crate::markup::{Markup, put};

/// What a harvester asked for, and how far it has come. A token holds all of it, so the server
/// remembers nothing, and a token outlasts a restart.
struct Harvest {
    format: MetadataFormat,
    period: RangeInclusive<i64>,
    /// It is empty for all sets.
    set: String,
    cursor: usize,
    /// How many items the list had when it began.
    size: usize,
    /// The last identifier that was given. Items come in the order of their IRIs, so changes
    /// during a harvest cause no gap and no repeat.
    after: String,
    /// The `responseDate` of the first page.
    began: u64,
}

impl Harvest {
    fn token(&self) -> String {
        let (from, until, cursor, size) = (
            self.period.start(),
            self.period.end(),
            self.cursor,
            self.size,
        );
        let (prefix, after) = (self.format.0.name(), sets::escape(self.after.as_bytes()));
        format!(
            "{prefix}/{from}/{until}/{}/{cursor}/{size}/{after}/{}",
            self.set, self.began
        )
    }

    fn resume(token: &str) -> Option<Self> {
        let [
            prefix,
            from,
            until,
            set,
            cursor,
            size,
            after,
            ref began @ ..,
        ] = *token.split('/').collect::<Vec<_>>()
        else {
            return None;
        };
        Some(Self {
            format: MetadataFormat::find(prefix).ok()?,
            period: from.parse().ok()?..=until.parse().ok()?,
            set: set.to_owned(),
            cursor: cursor.parse().ok().filter(|it| *it > 0)?,
            size: size.parse().ok()?,
            after: sets::unescape(after).filter(|it| !it.is_empty())?,
            began: match began {
                [began] => began.parse().ok()?,
                // Tokens do not expire, and those of the first release have no date.
                [] => u64::MAX,
                _ => return None,
            },
        })
    }

    fn wants(&self, item: &Revision) -> bool {
        i64::try_from(item.time).is_ok_and(|time| self.period.contains(&time))
            && (self.set.is_empty() || sets::holds(&self.set, &item.name))
    }
}

pub(super) fn bad_token<T>() -> Result<T> {
    refuse("badResumptionToken", "this server did not give that token")
}

/// Ends a page. The last of several has an empty token, and a list of one page has none.
pub(super) fn resumption(next: Option<&str>, cursor: usize, size: usize, out: &mut Markup) {
    if next.is_some() || cursor > 0 {
        put!(
            out,
            "<resumptionToken cursor=\"{}\" completeListSize=\"{}\">{}</resumptionToken>\n",
            cursor,
            size,
            next.unwrap_or_default()
        );
    }
}

impl Repository<'_> {
    /// Dates the last page no later than any change that the harvest has missed: one made meanwhile
    /// to an item of an earlier page, up to `passed`.
    fn cover_earlier_pages(&self, harvest: &Harvest, passed: &str) -> Result<()> {
        self.items("", |item| {
            let is_passed = item.iri.as_str() <= passed;
            if is_passed && item.time >= harvest.began {
                self.date.set(self.date.get().min(item.time));
            }
            is_passed
        })
    }

    pub(super) fn list(&self, arguments: &Arguments, out: &mut Markup) -> Result<()> {
        let mut harvest = match arguments.get("resumptionToken") {
            Some(token) => Harvest::resume(token).map_or_else(bad_token, Ok)?,
            None => Harvest {
                format: MetadataFormat::find(arguments.get("metadataPrefix").unwrap_or_default())?,
                period: arguments.period.clone(),
                set: arguments.get("set").unwrap_or_default().to_owned(),
                cursor: 0,
                size: 0,
                after: String::new(),
                began: self.date.get(),
            },
        };
        let after = self
            .site
            .stored(&harvest.after)
            .map_or_else(bad_token, Ok)?;
        let (cursor, page_size) = (harvest.cursor, self.site.options.limits.oai_page_size);
        let (mut page, mut found) = (Vec::new(), 0);
        self.items(&after, |item| {
            if harvest.wants(&item) {
                found += 1;
                page.extend((found <= page_size).then_some(item));
            }
            // The first page counts the whole list.
            cursor == 0 || found <= page_size
        })?;
        if cursor > 0 && found <= page_size {
            self.cover_earlier_pages(&harvest, &after)?;
        }
        let Some(last) = page.last() else {
            if !harvest.set.is_empty() {
                self.all_sets()?;
            }
            return refuse("noRecordsMatch", "no item matches the request");
        };
        for item in &page {
            match arguments.verb {
                Verb::ListRecords => self.record(item, harvest.format, out)?,
                _ => self.header(item, out),
            }
            self.request.job.check()?;
        }
        harvest.size = harvest.size.max(cursor.saturating_add(found));
        harvest.cursor = cursor.saturating_add(page.len());
        harvest.after = self.site.shown(last.iri.clone()).into_string();
        let next = (found > page_size).then(|| harvest.token());
        resumption(next.as_deref(), cursor, harvest.size, out);
        Ok(())
    }
}
