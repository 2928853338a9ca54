//! Which rows meet a filter's conditions. Each test gives what the filter's own SPARQL would.

use oxigraph::model::TermRef;
use xmpgraph_asset::error::Result;
use xmpgraph_property::Property;
use xmpgraph_sparql::filter::Test;
use xmpgraph_sparql::filter::compare::{self, fold};
use xmpgraph_sparql::filter::predicate::{self, Predicate};

use super::column::Rows;
use super::entry::Field;
use super::value;
use super::view::Part;

/// Whether the index can make a test. The others need the graph.
pub fn is_indexed(test: &Test) -> bool {
    match test {
        Test::Has(property) | Test::Missing(property) => predicates(property).is_some(),
        Test::Equals(..) | Test::Concept(_) => false,
        _ => true,
    }
}

/// A property's predicates, if the index has them all.
fn predicates(property: &Property) -> Option<Vec<Predicate>> {
    let indexed = |steps: &Vec<oxigraph::model::NamedNode>| match &steps[..] {
        [only] if property.lang().is_none() => Predicate::from_iri(only.as_str()),
        _ => None,
    };
    property.predicates()?.iter().map(indexed).collect()
}

/// A part of the index, as a reader sees it. A mask hides `xg:path`, and all that is derived from it.
#[derive(Clone, Copy)]
pub(super) struct Visible<'a> {
    pub part: &'a Part,
    pub is_masked: bool,
}

impl Visible<'_> {
    pub(super) fn shows(self, predicate: Predicate) -> bool {
        !(self.is_masked && predicate == predicate::PATH)
    }

    /// The rows, dead or alive, that have a value that passes. The test gets it as [`value`] spells it.
    pub(super) fn rows_where(
        self,
        predicates: &[Predicate],
        mut test: impl FnMut(&str) -> bool,
    ) -> Result<Rows> {
        let mut found = self.part.no_rows();
        for &predicate in predicates.iter().filter(|it| self.shows(**it)) {
            let column = self.part.column(Field::values(predicate))?;
            column.add_rows_where(&mut found, &mut test);
        }
        Ok(found)
    }

    fn rows_where_folded(
        self,
        predicates: &[Predicate],
        test: impl Fn(&str) -> bool,
    ) -> Result<Rows> {
        self.rows_where(predicates, |it| {
            value::text(it).is_some_and(|text| test(&fold(text)))
        })
    }

    /// Takes the rows that fail an [indexed](is_indexed) test out of a set.
    pub(super) fn narrow(self, rows: &mut Rows, test: &Test) -> Result<()> {
        let passing = match test {
            _ if rows.is_clear() => return Ok(()),
            Test::Words(words) => {
                return words
                    .iter()
                    .try_for_each(|word| self.narrow_by_word(rows, word));
            }
            Test::Name(predicates, name) => self.rows_where_folded(predicates, |it| it == name)?,
            Test::Levels(predicates, bar, levels) => {
                let levels = format!("{bar}{levels}{bar}");
                self.rows_where_folded(predicates, |it| {
                    format!("{bar}{it}{bar}").contains(&levels)
                })?
            }
            Test::Camera(name) => self.camera(name)?,
            Test::Rating(stars) => {
                let is_inside = |it: &str| value::number(it).is_some_and(|it| stars.contains(it));
                let mut passing = self.rows_where(&[predicate::RATING], is_inside)?;
                if stars.contains(0.0) {
                    passing.extend(self.rows_where(&[predicate::RATING], |_| true)?.zeroes());
                }
                passing
            }
            Test::Created(period) => self.rows_where(&[predicate::CREATED], |it| {
                value::text(it).is_some_and(|it| period.contains(it))
            })?,
            Test::Near {
                position,
                kilometres,
            } => {
                let mut passing = self.part.no_rows();
                self.visit_positions(rows, |row, at| {
                    passing.set(row, compare::kilometres(at, *position) <= *kilometres);
                })?;
                passing
            }
            &Test::Within([south, west, north, east]) => {
                let mut passing = self.part.no_rows();
                self.visit_positions(rows, |row, [lat, long]| {
                    let is_between = match west <= east {
                        true => (west..=east).contains(&long),
                        false => long >= west || long <= east,
                    };
                    passing.set(row, is_between && (south..=north).contains(&lat));
                })?;
                passing
            }
            Test::Under(path) => self.under(path)?,
            Test::Has(property) | Test::Missing(property) => {
                let is_stated = |it: &str| match value::decode(it) {
                    TermRef::Literal(it)
                        if !it.value().contains(|c: char| c.is_ascii_graphic()) =>
                    {
                        !fold(it.value()).is_empty()
                    }
                    _ => true,
                };
                let mut having =
                    self.rows_where(&predicates(property).unwrap_or_default(), is_stated)?;
                if matches!(test, Test::Missing(_)) {
                    having.toggle_range(..);
                }
                having
            }
            Test::Equals(..) | Test::Concept(_) => return Ok(()),
        };
        rows.intersect_with(&passing);
        Ok(())
    }

    fn narrow_by_word(self, rows: &mut Rows, word: &str) -> Result<()> {
        let mut found = self.part.no_rows();
        for predicate in Predicate::searched().filter(|it| self.shows(*it)) {
            if rows.is_subset(&found) {
                break;
            }
            self.part
                .column(Field::words(predicate))?
                .add_rows_containing(&mut found, word);
        }
        rows.intersect_with(&found);
        Ok(())
    }

    fn camera(self, name: &str) -> Result<Rows> {
        let mut found =
            self.rows_where_folded(&[predicate::MODEL, predicate::MAKE], |it| it == name)?;
        for (space, _) in name.match_indices(' ') {
            let make = self.rows_where_folded(&[predicate::MAKE], |it| it == &name[..space])?;
            if !make.is_clear() {
                let model =
                    self.rows_where_folded(&[predicate::MODEL], |it| it == &name[space + 1..])?;
                found.extend(make.intersection(&model));
            }
        }
        Ok(found)
    }

    fn under(self, path: &str) -> Result<Rows> {
        let mut found = self.part.no_rows();
        if !self.shows(predicate::PATH) {
            return Ok(found);
        }
        let folders = self.part.column(Field::FOLDER)?;
        let is_inside = |folder: &str| {
            folder
                .strip_prefix(path)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        folders.add_rows_where(&mut found, is_inside);
        // The paths themselves are many, so they are read only if this may be one of them.
        let parent = path.rsplit_once('/').map_or("", |it| it.0);
        if folders.values().any(|(_, folder)| folder == parent) {
            found.union_with(
                &self.rows_where(&[predicate::PATH], |it| value::text(it) == Some(path))?,
            );
        }
        Ok(found)
    }

    /// Visits those rows of a set that have a position, each with its latitude and longitude.
    pub(super) fn visit_positions(
        self,
        rows: &Rows,
        mut visit: impl FnMut(usize, [f64; 2]),
    ) -> Result<()> {
        let mut positions = vec![[f64::NAN; 2]; rows.len()];
        for (axis, predicate) in [predicate::LAT, predicate::LONG].into_iter().enumerate() {
            let column = self.part.column(Field::values(predicate))?;
            for (id, degrees) in column.values() {
                for row in column.rows_in(id, rows) {
                    positions[row][axis] = value::number(degrees).unwrap_or(f64::NAN);
                }
            }
        }
        let known = positions
            .into_iter()
            .enumerate()
            .filter(|(_, at)| at.iter().all(|it| !it.is_nan()));
        known.for_each(|(row, at)| visit(row, at));
        Ok(())
    }
}
