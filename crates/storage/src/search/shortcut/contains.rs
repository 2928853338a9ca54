//! `{ ?asset dc:title ?text } UNION { ?asset dc:subject ?text } FILTER(CONTAINS(LCASE(?text), "word"))`

use oxigraph::model::vocab::xsd;
use oxigraph::model::{TermRef, Variable};
use spargebra::algebra::{Expression, Function, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern};
use xmpgraph_asset::error::Result;
use xmpgraph_sparql::filter::predicate::Predicate;

use super::super::entry::Field;
use super::super::value;
use super::{Shortcuts, table};

/// The argument of a call of a function, and whether the expression was such a call.
fn inside<'a>(function: &Function, expression: &'a Expression) -> (&'a Expression, bool) {
    match expression {
        Expression::FunctionCall(called, arguments)
            if called == function && arguments.len() == 1 =>
        {
            (&arguments[0], true)
        }
        _ => (expression, false),
    }
}

/// A call of `CONTAINS` on a variable, perhaps inside `STR` and `LCASE`, and a constant.
struct Contains<'a> {
    variable: &'a Variable,
    takes_any_term: bool,
    lowers: bool,
    part: String,
}

impl<'a> Contains<'a> {
    fn of(expression: &'a Expression) -> Option<Self> {
        let Expression::FunctionCall(Function::Contains, arguments) = expression else {
            return None;
        };
        let [text, part] = <&[_; 2]>::try_from(&arguments[..]).ok()?;
        let (text, lowers) = inside(&Function::LCase, text);
        let (text, takes_any_term) = inside(&Function::Str, text);
        let part = match inside(&Function::LCase, part) {
            (Expression::Literal(it), _) if it.datatype() != xsd::STRING => return None,
            (Expression::Literal(it), true) => it.value().to_lowercase(),
            (Expression::Literal(it), false) => it.value().to_owned(),
            _ => return None,
        };
        let Expression::Variable(variable) = text else {
            return None;
        };
        Some(Self {
            variable,
            takes_any_term,
            lowers,
            part,
        })
    }

    fn holds(&self, term: TermRef<'_>) -> bool {
        let is_string = matches!(term, TermRef::Literal(it) if it.datatype() == xsd::STRING || it.language().is_some());
        let text = match term {
            TermRef::NamedNode(iri) => Some(iri.as_str()),
            term => value::text_of(term),
        };
        match text.filter(|_| is_string || self.takes_any_term) {
            Some(text) if self.lowers => text.to_lowercase().contains(&self.part),
            Some(text) => text.contains(&self.part),
            None => false,
        }
    }
}

/// The branches of a union of single triples, each as its subject, its predicate and its object.
fn branches(pattern: &GraphPattern) -> Option<Vec<(&TermPattern, Predicate, &TermPattern)>> {
    match pattern {
        GraphPattern::Union { left, right } => Some([branches(left)?, branches(right)?].concat()),
        GraphPattern::Bgp { patterns } => match &patterns[..] {
            [triple] => {
                let NamedNodePattern::NamedNode(predicate) = &triple.predicate else {
                    return None;
                };
                Some(vec![(
                    &triple.subject,
                    Predicate::from_iri(predicate.as_str())?,
                    &triple.object,
                )])
            }
            _ => None,
        },
        _ => None,
    }
}

impl Shortcuts<'_> {
    /// The solutions of a filter, if it has this module's shape.
    pub(super) fn containing(
        &mut self,
        condition: &Expression,
        inner: &GraphPattern,
    ) -> Result<Option<GraphPattern>> {
        let (Some(test), Some(branches)) = (Contains::of(condition), branches(inner)) else {
            return Ok(None);
        };
        let Some(&(first @ TermPattern::Variable(asset), ..)) = branches.first() else {
            return Ok(None);
        };
        let is_tested = |object: &TermPattern| matches!(object, TermPattern::Variable(it) if it == test.variable);
        if asset == test.variable
            || !branches
                .iter()
                .all(|(subject, _, object)| *subject == first && is_tested(object))
        {
            return Ok(None);
        }
        let mut bindings = Vec::new();
        for visible in self.parts() {
            let part = visible.part;
            for &(_, predicate, _) in branches.iter().filter(|it| visible.shows(it.1)) {
                let column = part.column(Field::values(predicate))?;
                for (id, spelling) in column.values() {
                    let term = value::decode(spelling);
                    // The test must see an IRI as the mask shows it.
                    let renamed = (term.is_named_node())
                        .then(|| self.ground(term))
                        .flatten()
                        .map(oxigraph::model::Term::from);
                    if !test.holds(renamed.as_ref().map_or(term, Into::into)) {
                        continue;
                    }
                    for row in column.rows_in(id, &part.live) {
                        // The subject is a structure's blank node.
                        if row >= part.segment.outline.assets {
                            return Ok(None);
                        }
                        let iri = self.shown(part.column(Field::IRI)?.value(row));
                        bindings.push(vec![Some(iri.into()), self.ground(term)]);
                    }
                }
            }
        }
        let variables = vec![asset.clone(), test.variable.clone()];
        Ok(Some(table(variables, bindings)))
    }
}
