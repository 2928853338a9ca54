//! Reading SPARQL 1.1 JSON results as they arrive, in the forms that stores really send.
//!
//! Oxigraph's own reader refuses Virtuoso's blank node labels and its answer to ASK.

use std::fmt::Display;
use std::io::Read;
use std::str::FromStr;

use json_event_parser::{JsonEvent, ReaderJsonParser};
use oxigraph::model::vocab::xsd;
use oxigraph::model::{BlankNode, Literal, NamedNode, Term, Variable};
use oxsdatatypes::{Boolean, DateTime, Decimal, Double, Integer};

use super::Endpoint;
use super::fault::{Fault, Kind};
use super::http::{Client, header};

const JSON: &str = "application/sparql-results+json";
/// The most bytes of one value.
const LONGEST: usize = 1 << 30;

/// A value, or none, for each variable that was asked for.
pub type Row = Vec<Option<Term>>;

/// The rows of an answer. An answer that is cut short ends in a fault.
pub struct Rows {
    endpoint: Endpoint,
    json: ReaderJsonParser<Box<dyn Read + Send>>,
    variables: Vec<Variable>,
    /// The endpoint's limit on rows, if it says that they reached it.
    limit: Option<String>,
    boolean: Option<bool>,
    is_done: bool,
    pub is_from_virtuoso: bool,
}

impl Client {
    /// Sends a SELECT, and reads these columns of its answer.
    pub fn select(&self, text: &str, options: &str, variables: &[Variable]) -> Result<Rows, Fault> {
        let response = self.query(text, options, JSON)?;
        // Virtuoso answers 200 with what it has when it runs out of time or rows.
        if header(&response, "X-SQL-State") == "S1TAT" {
            return Err(self.fault(Kind::Permanent, "the store ran out of time for the query"));
        }
        if !header(&response, "Content-Type").contains("json") {
            let problem = "the answer is not SPARQL results in JSON; is this the URL for queries?";
            return Err(self.fault(Kind::Permanent, problem));
        }
        let limit = Some(header(&response, "X-SPARQL-MaxRows").to_owned());
        let is_from_virtuoso = header(&response, "Server").starts_with("Virtuoso");
        let body: Box<dyn Read + Send> = Box::new(response.into_body().into_reader());
        let mut rows = Rows {
            endpoint: self.endpoint.clone(),
            json: ReaderJsonParser::new(body).with_max_buffer_size(LONGEST),
            variables: variables.to_vec(),
            limit: limit.filter(|limit| !limit.is_empty()),
            boolean: None,
            is_done: false,
            is_from_virtuoso,
        };
        rows.start()?;
        Ok(rows)
    }

    /// Sends an ASK.
    pub fn ask(&self, text: &str, options: &str) -> Result<bool, Fault> {
        let mut rows = self.select(text, options, &[Variable::new_unchecked("__ASK_RETVAL")])?;
        // Virtuoso gives a row for yes, and none for no.
        let row = rows.next().transpose()?.and_then(|mut row| row.pop()?);
        let is_yes = matches!(row, Some(Term::Literal(it)) if matches!(it.value(), "1" | "true"));
        Ok(rows.boolean.unwrap_or(is_yes))
    }
}

/// An event that borrows nothing.
#[derive(PartialEq)]
enum Token {
    Object,
    Array,
    End,
    Key(String),
    Value(String),
    Eof,
}

impl Rows {
    fn token(&mut self) -> Result<Token, Fault> {
        Ok(match self.json.parse_next() {
            Ok(JsonEvent::StartObject) => Token::Object,
            Ok(JsonEvent::StartArray) => Token::Array,
            Ok(JsonEvent::EndObject | JsonEvent::EndArray) => Token::End,
            Ok(JsonEvent::ObjectKey(key)) => Token::Key(key.into()),
            Ok(JsonEvent::String(text) | JsonEvent::Number(text)) => Token::Value(text.into()),
            Ok(JsonEvent::Boolean(value)) => Token::Value(value.to_string()),
            Ok(JsonEvent::Null) => Token::Value(String::new()),
            Ok(JsonEvent::Eof) => Token::Eof,
            Err(cause) => {
                let problem = format!("the answer broke off: {cause}");
                return Err(Fault::new(Kind::Temporary, &self.endpoint, problem));
            }
        })
    }

    fn invalid(&self, problem: impl Display) -> Fault {
        let problem = format!("the answer is not SPARQL results: {problem}");
        Fault::new(Kind::Permanent, &self.endpoint, problem)
    }

    fn expect(&mut self, wanted: &Token) -> Result<(), Fault> {
        if self.token()? == *wanted {
            Ok(())
        } else {
            Err(self.invalid("it has another shape"))
        }
    }

    fn skip_value(&mut self) -> Result<(), Fault> {
        let mut depth = 0usize;
        loop {
            match self.token()? {
                Token::Object | Token::Array => depth += 1,
                Token::End => depth = depth.saturating_sub(1),
                Token::Eof => depth = 0,
                Token::Key(_) | Token::Value(_) => {}
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Reads up to the first row, or to the boolean.
    fn start(&mut self) -> Result<(), Fault> {
        self.expect(&Token::Object)?;
        while let Token::Key(key) = self.token()? {
            match key.as_str() {
                "results" => self.expect(&Token::Object)?,
                "bindings" => return self.expect(&Token::Array),
                "boolean" => {
                    self.boolean = Some(self.token()? == Token::Value("true".to_owned()));
                    self.is_done = true;
                    return self.finish();
                }
                _ => self.skip_value()?,
            }
        }
        Err(self.invalid("it has no bindings"))
    }

    /// Reads to the end, since a store that fails part-way can only break off.
    fn finish(&mut self) -> Result<(), Fault> {
        while self.token()? != Token::Eof {}
        self.limit.take().map_or(Ok(()), |limit| {
            let problem = format!(
                "the store cut the results at its limit of {limit} rows; \
                 raise its ResultSetMaxRows, or ask for fewer"
            );
            Err(Fault::new(Kind::Cut, &self.endpoint, problem))
        })
    }

    fn row(&mut self) -> Result<Option<Row>, Fault> {
        match self.token()? {
            Token::Object => {}
            Token::End => return self.finish().map(|()| None),
            _ => return Err(self.invalid("a row is not an object")),
        }
        let mut row = vec![None; self.variables.len()];
        while let Token::Key(name) = self.token()? {
            match self.variables.iter().position(|it| it.as_str() == name) {
                Some(column) => row[column] = Some(self.term()?),
                None => self.skip_value()?,
            }
        }
        Ok(Some(row))
    }

    fn term(&mut self) -> Result<Term, Fault> {
        self.expect(&Token::Object)?;
        let [mut kind, mut value, mut language, mut datatype] = [const { String::new() }; 4];
        while let Token::Key(key) = self.token()? {
            let Token::Value(text) = self.token()? else {
                return Err(self.invalid("a value is neither an IRI, a blank node nor a literal"));
            };
            match key.as_str() {
                "type" => kind = text,
                "value" => value = text,
                "xml:lang" => language = text,
                "datatype" => datatype = text,
                _ => {}
            }
        }
        // What is not checked here could break out of the syntax that it is later written in.
        let iri =
            |text: &str| NamedNode::new(text).map_err(|e| self.invalid(format!("<{text}>: {e}")));
        Ok(match kind.as_str() {
            "uri" => iri(&value)?.into(),
            "bnode" => blank_node(&value).into(),
            "literal" | "typed-literal" if !language.is_empty() => {
                let literal = Literal::new_language_tagged_literal(value, language);
                literal.map_err(|cause| self.invalid(cause))?.into()
            }
            "literal" | "typed-literal" if datatype.is_empty() => Literal::from(value).into(),
            "literal" | "typed-literal" => canonical(value, iri(&datatype)?).into(),
            _ => return Err(self.invalid("a value has no known type")),
        })
    }
}

impl Iterator for Rows {
    type Item = Result<Row, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_done {
            return None;
        }
        let row = self.row().transpose();
        self.is_done = !matches!(row, Some(Ok(_)));
        row
    }
}

fn blank_node(label: &str) -> BlankNode {
    BlankNode::new(label)
        .ok()
        .filter(|_| !label.contains(':'))
        .unwrap_or_else(|| {
            // RDF/XML wants a label to start with a letter.
            BlankNode::new_from_unique_id(
                xxhash_rust::xxh3::xxh3_128(label.as_bytes()) | 0b11 << 126,
            )
        })
}

/// A literal as a local store spells it. Virtuoso writes `1` for true, and pads fractions.
fn canonical(text: String, datatype: NamedNode) -> Literal {
    fn respell<T: FromStr + Display>(text: &str) -> Option<String> {
        text.parse::<T>().ok().map(|value| value.to_string())
    }
    let respelled = match datatype.as_ref() {
        xsd::BOOLEAN => respell::<Boolean>(&text),
        xsd::INTEGER => respell::<Integer>(&text),
        xsd::DECIMAL => respell::<Decimal>(&text),
        xsd::DOUBLE => respell::<Double>(&text),
        xsd::DATE_TIME => respell::<DateTime>(&text),
        _ => None,
    };
    Literal::new_typed_literal(respelled.unwrap_or(text), datatype)
}
