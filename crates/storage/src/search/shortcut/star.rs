//! Patterns whose triples all have one subject, and predicates that the index holds.

use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{Literal, Variable};
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};
use xmpgraph_asset::error::Result;
use xmpgraph_rdf::vocab::xg;
use xmpgraph_sparql::filter::predicate::Predicate;
use xmpgraph_sparql::filter::{Test, compare};

use super::super::column::Rows;
use super::super::filter::Visible;
use super::super::value;

/// Triples about one variable. Each other variable occurs once, so each adds its values to a
/// subject's solutions independently of the others.
#[derive(Default)]
pub(super) struct Star {
    pub subject: Option<Variable>,
    pub arms: Vec<Arm>,
    /// The triples that have a constant for an object.
    constants: Vec<(Predicate, Literal)>,
    /// The words of its searches, if it has any or says `a xg:Asset`. Only an asset can then fit.
    words: Option<Vec<String>>,
}

/// A triple that has a variable for an object.
pub(super) struct Arm {
    pub predicate: Predicate,
    pub variable: Variable,
    pub is_optional: bool,
}

impl Star {
    pub(super) fn of(pattern: &GraphPattern) -> Option<Self> {
        let mut star = Self::default();
        star.add_pattern(pattern)?;
        Some(star)
    }

    fn add_pattern(&mut self, pattern: &GraphPattern) -> Option<()> {
        match pattern {
            GraphPattern::Bgp { patterns } if !patterns.is_empty() => patterns
                .iter()
                .try_for_each(|triple| self.add_triple(triple, false)),
            GraphPattern::Join { left, right } => self
                .add_pattern(left)
                .and_then(|()| self.add_pattern(right)),
            GraphPattern::LeftJoin {
                left,
                right,
                expression: None,
            } => match &**right {
                GraphPattern::Bgp { patterns } if patterns.len() == 1 => self
                    .add_pattern(left)
                    .and_then(|()| self.add_triple(&patterns[0], true)),
                _ => None,
            },
            _ => None,
        }
    }

    fn add_triple(&mut self, triple: &TriplePattern, is_optional: bool) -> Option<()> {
        let (TermPattern::Variable(subject), NamedNodePattern::NamedNode(predicate)) =
            (&triple.subject, &triple.predicate)
        else {
            return None;
        };
        if self.subject.get_or_insert_with(|| subject.clone()) != subject {
            return None;
        }
        match &triple.object {
            TermPattern::Variable(variable)
                if variable != subject && self.arm(variable).is_none() =>
            {
                self.arms.push(Arm {
                    predicate: Predicate::from_iri(predicate.as_str())?,
                    variable: variable.clone(),
                    is_optional,
                })
            }
            _ if is_optional => return None,
            TermPattern::NamedNode(class) if *predicate == rdf::TYPE && *class == xg::ASSET => {
                self.words.get_or_insert_default();
            }
            TermPattern::Literal(words) if *predicate == xg::MATCHES => {
                self.words
                    .get_or_insert_default()
                    .extend(compare::words(words.value()));
            }
            TermPattern::Literal(literal) if has_one_spelling(literal) => {
                self.constants
                    .push((Predicate::from_iri(predicate.as_str())?, literal.clone()));
            }
            _ => return None,
        }
        Some(())
    }

    pub(super) fn arm(&self, variable: &Variable) -> Option<&Arm> {
        self.arms.iter().find(|arm| arm.variable == *variable)
    }

    /// The rows that fit all but the arms.
    pub(super) fn rows(&self, visible: Visible<'_>) -> Result<Rows> {
        let mut rows = visible.part.live.clone();
        if let Some(words) = &self.words {
            rows = visible.part.assets();
            visible.narrow(&mut rows, &Test::Words(words.clone()))?;
        }
        for (predicate, literal) in &self.constants {
            let is_it = |spelling: &str| value::decode(spelling) == literal.as_ref().into();
            rows.intersect_with(&visible.rows_where(&[*predicate], is_it)?);
        }
        Ok(rows)
    }
}

/// Whether Oxigraph matches a literal only with its own spelling. It takes `04` for `4`.
fn has_one_spelling(literal: &Literal) -> bool {
    match literal.datatype() {
        xsd::INTEGER => {
            (literal.value().parse::<i64>()).is_ok_and(|it| it.to_string() == literal.value())
        }
        datatype => datatype == xsd::STRING || literal.language().is_some(),
    }
}
