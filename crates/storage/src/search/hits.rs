//! A set of assets in one view, and putting them in order.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;
use xmpgraph_asset::error::Result;
use xmpgraph_sparql::filter::predicate::{self, Predicate};
use xmpgraph_sparql::filter::{Order, Test};

use super::column::{Column, Rows};
use super::entry::Field;
use super::filter::Visible;
use super::value;
use super::view::View;

/// Some of a view's assets. It takes one bit for each asset that the view has.
#[derive(Clone)]
pub struct Hits {
    pub view: Arc<View>,
    is_masked: bool,
    /// The rows of each part.
    rows: Vec<Rows>,
}

impl Hits {
    /// The assets that pass some [indexed](super::is_indexed) tests.
    pub fn find<'t>(
        view: &Arc<View>,
        tests: impl Iterator<Item = &'t Test> + Clone,
        is_masked: bool,
    ) -> Result<Self> {
        let rows = view.parts.iter().map(|part| {
            let (visible, mut rows) = (Visible { part, is_masked }, part.assets());
            tests
                .clone()
                .try_for_each(|test| visible.narrow(&mut rows, test))?;
            Ok(rows)
        });
        Ok(Self {
            rows: rows.collect::<Result<_>>()?,
            view: view.clone(),
            is_masked,
        })
    }

    pub fn count(&self) -> usize {
        self.rows.iter().map(|rows| rows.count_ones(..)).sum()
    }

    /// The parts that have hits, each with its rows.
    pub(super) fn parts(&self) -> impl Iterator<Item = (Visible<'_>, &Rows)> {
        let is_masked = self.is_masked;
        let parts = self
            .view
            .parts
            .iter()
            .map(move |part| Visible { part, is_masked });
        parts.zip(&self.rows).filter(|(_, rows)| !rows.is_clear())
    }

    /// Keeps the assets whose IRIs pass a test.
    pub fn retain(&mut self, keep: impl Fn(&str) -> bool) -> Result<()> {
        for (part, rows) in self.view.parts.iter().zip(&mut self.rows) {
            for row in rows.clone().ones() {
                rows.set(row, keep(part.column(Field::IRI)?.value(row)));
            }
        }
        Ok(())
    }

    /// Keeps the assets for which `keep` is whether they have a text that passes a test.
    pub fn retain_by_text(
        &mut self,
        predicates: &[Predicate],
        test: impl Fn(&str) -> bool,
        keep: bool,
    ) -> Result<()> {
        for (part, rows) in self.view.parts.iter().zip(&mut self.rows) {
            let visible = Visible {
                part,
                is_masked: self.is_masked,
            };
            let having = visible.rows_where(predicates, |it| value::text(it).is_some_and(&test))?;
            match keep {
                true => rows.intersect_with(&having),
                false => rows.difference_with(&having),
            }
        }
        Ok(())
    }

    /// The latitude and longitude of each asset that has them.
    pub fn positions(&self) -> Result<Vec<[f64; 2]>> {
        let mut positions = Vec::new();
        for (visible, rows) in self.parts() {
            visible.visit_positions(rows, |_, at| positions.push(at))?;
        }
        Ok(positions)
    }

    /// The IRIs, in their own order.
    pub fn iris(&self) -> Result<impl Iterator<Item = &str>> {
        let lists = self.parts().map(|(visible, rows)| {
            let iris = visible.part.column(Field::IRI)?;
            Ok(rows.ones().map(|row| iris.value(row)))
        });
        Ok(lists.collect::<Result<Vec<_>>>()?.into_iter().kmerge())
    }

    /// The IRIs in an order, unless that needs the graph.
    pub fn sorted(&self, order: &Order) -> Result<Option<Box<dyn Iterator<Item = &str> + '_>>> {
        Ok(Some(match order {
            Order::Name => Box::new(self.iris()?),
            // The values of `xg:created` are sorted already.
            Order::Oldest => self.by(predicate::CREATED, |column| column.values())?,
            Order::Newest => self.by(predicate::CREATED, |column| {
                (0..column.len())
                    .rev()
                    .map(|id| (id, Reverse(column.value(id))))
            })?,
            Order::BestRated => self.by(predicate::RATING, greatest_first)?,
            Order::Largest => self.by(predicate::SIZE, greatest_first)?,
            _ => return Ok(None),
        }))
    }

    /// Merges the parts' assets by a key. `ranking` gives a column's values with their keys, in order.
    /// An asset stands at its first value, and last if it has none.
    fn by<'a, K: Ord + Copy + 'a, I: Iterator<Item = (usize, K)> + 'a>(
        &'a self,
        predicate: Predicate,
        ranking: impl Fn(&'a Column) -> I,
    ) -> Result<Box<dyn Iterator<Item = &'a str> + 'a>> {
        let lists = self.parts().map(|(visible, rows)| {
            let (iris, column) = (
                visible.part.column(Field::IRI)?,
                visible.part.column(Field::values(predicate))?,
            );
            let ranked = ranking(column)
                .flat_map(move |(id, key)| column.rows(id).map(move |row| (Ok(key), row)));
            let mut left = rows.clone();
            let all = ranked.chain(rows.ones().map(|row| (Err(()), row)));
            let first = all.filter(move |(_, row)| {
                let is_first = left.contains(*row);
                left.remove(*row);
                is_first
            });
            Ok(first.map(|(key, row)| (key, iris.value(row))))
        });
        let merged = lists.collect::<Result<Vec<_>>>()?.into_iter().kmerge();
        Ok(Box::new(merged.map(|(_, iri)| iri)))
    }
}

/// A column's numbers, the greatest first, each with a key that sorts that way.
fn greatest_first(column: &Column) -> impl Iterator<Item = (usize, Reverse<i64>)> {
    let key = |number: f64| {
        let bits = number.to_bits().cast_signed();
        Reverse(if bits < 0 { bits ^ i64::MAX } else { bits })
    };
    let numbers = column
        .values()
        .filter_map(|(id, it)| Some((id, key(value::number(it)?))));
    numbers.sorted_by_key(|it| it.1)
}
