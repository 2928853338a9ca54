//! Expressions, with every operation in brackets.

use std::fmt::Display;
use std::mem::take;

use oxigraph::model::Literal;
use oxigraph::model::vocab::xsd;
use spargebra::algebra::{AggregateExpression, AggregateFunction, Expression as E, Function};
use xmpgraph_rdf::vocab::xg;

use super::Writer;

/// A date of any precision, with its zone taken off.
const DATE: &str = "^[0-9]{4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12][0-9]|3[01])\
                    (T([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]+)?)?)?)?)?$";

impl<'a> Writer<'a> {
    pub(super) fn expression(&mut self, expression: &'a E) {
        match expression {
            E::NamedNode(iri) => self.put(iri),
            E::Literal(literal) => self.put(literal),
            E::Variable(variable) => match self.aggregates.iter().find(|it| it.0 == *variable) {
                Some((_, aggregate)) => self.aggregate(aggregate),
                None => self.put(variable),
            },
            E::Or(a, b) => self.infix(a, "||", b),
            E::And(a, b) => self.infix(a, "&&", b),
            E::Equal(a, b) => self.infix(a, "=", b),
            E::Greater(a, b) => self.infix(a, ">", b),
            E::GreaterOrEqual(a, b) => self.infix(a, ">=", b),
            E::Less(a, b) => self.infix(a, "<", b),
            E::LessOrEqual(a, b) => self.infix(a, "<=", b),
            E::Add(a, b) => self.infix(a, "+", b),
            E::Subtract(a, b) => self.infix(a, "-", b),
            E::Multiply(a, b) => self.infix(a, "*", b),
            E::Divide(a, b) => self.infix(a, "/", b),
            E::SameTerm(a, b) => self.call("sameTerm", [&**a, b]),
            E::In(value, list) => {
                self.put("(");
                self.expression(value);
                self.call(" IN ", list);
                self.put(")");
            }
            E::UnaryPlus(a) => self.call("+", [&**a]),
            E::UnaryMinus(a) => self.call("-", [&**a]),
            E::Not(a) => match &**a {
                E::Equal(a, b) => self.infix(a, "!=", b),
                E::Exists(pattern) => {
                    self.put("NOT EXISTS ");
                    self.group(pattern);
                }
                a => self.call("!", [a]),
            },
            E::Exists(pattern) => {
                self.put("EXISTS ");
                self.group(pattern);
            }
            E::Bound(variable) => self.put(format_args!("BOUND({variable})")),
            E::If(a, b, c) => self.call("IF", [&**a, b, c]),
            E::Coalesce(all) => self.call("COALESCE", all),
            E::FunctionCall(function, arguments) => match (function, &arguments[..]) {
                (Function::Custom(name), [date])
                    if *name == xg::DATE_TIME && !self.dialect.has_functions =>
                {
                    self.date_time(date);
                }
                _ => self.call(function, arguments),
            },
        }
    }

    fn infix(&mut self, left: &'a E, operator: &str, right: &'a E) {
        self.put("(");
        self.chain(left, operator, right);
        self.put(")");
    }

    /// A run of `||` or `&&` shares its brackets, since stores limit how deep they nest.
    fn chain(&mut self, left: &'a E, operator: &str, right: &'a E) {
        for (operand, is_last) in [(left, false), (right, true)] {
            match (operand, operator) {
                (E::Or(a, b), "||") | (E::And(a, b), "&&") => self.chain(a, operator, b),
                _ => self.expression(operand),
            }
            if !is_last {
                self.put(format_args!(" {operator} "));
            }
        }
    }

    pub(super) fn call(&mut self, name: impl Display, arguments: impl IntoIterator<Item = &'a E>) {
        self.put(format_args!("{name}("));
        for (index, argument) in arguments.into_iter().enumerate() {
            self.put(if index == 0 { "" } else { ", " });
            self.expression(argument);
        }
        self.put(")");
    }

    pub(super) fn aggregate(&mut self, aggregate: &'a AggregateExpression) {
        let AggregateExpression::FunctionCall {
            name,
            expr,
            distinct,
        } = aggregate
        else {
            return self.put(aggregate);
        };
        let distinct = if *distinct { "DISTINCT " } else { "" };
        self.put(format_args!("{name}({distinct}"));
        self.expression(expr);
        if let AggregateFunction::GroupConcat {
            separator: Some(separator),
        } = name
        {
            self.put(format_args!(
                "; SEPARATOR={}",
                Literal::from(separator.as_str())
            ));
        }
        self.put(")");
    }

    /// `xg:dateTime` in standard functions: take the zone off, and fill in what the date lacks.
    fn date_time(&mut self, date: &'a E) {
        // The argument is written several times, so nested calls would multiply the text.
        if self.open_dates > 1 {
            self.problem = Some("xg:dateTime is nested too deeply for another store");
            return;
        }
        let before = take(&mut self.out);
        self.open_dates += 1;
        self.call("STR", [date]);
        self.open_dates -= 1;
        let text = std::mem::replace(&mut self.out, before);
        let text = format!("REPLACE({text}, \"(Z|[+-][0-9]{{2}}:[0-9]{{2}})$\", \"\")");
        let rest = format!("SUBSTR(\"0000-01-01T00:00:00\", STRLEN({text}) + 1)");
        let whole = format!("IF(STRLEN({text}) < 19, CONCAT({text}, {rest}), {text})");
        // A failed cast ends the whole query in Virtuoso, while an unbound variable does not.
        let (cast, unbound) = (xsd::DATE_TIME, self.variable());
        self.put(format_args!(
            "IF(REGEX({text}, \"{DATE}\"), {cast}({whole}), {unbound})"
        ));
    }
}
