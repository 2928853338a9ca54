//! SPARQL 1.1 Federated Query: the `SERVICE` patterns of a local query.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use foldhash::HashMap;
use oxigraph::model::{BlankNode, NamedNode, Term, Variable};
use oxigraph::sparql::{CancellationToken, DefaultServiceHandler, QuerySolutionIter};
use oxiri::Iri;
use spargebra::algebra::GraphPattern;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_sparql::text::{self, Dialect};

use super::Endpoint;
use super::http::Client;
use super::results::Row;

/// How long a service may stay silent.
const TIMEOUT: Duration = Duration::from_secs(60);
/// The most bytes of one answer, which is held in memory.
const LARGEST: usize = 1 << 30;

/// The rows, or why there are none.
type Outcome = Result<Arc<Vec<Row>>, String>;

/// Answers the `SERVICE` patterns of one query. No credentials are sent.
pub struct Services {
    cancellation: CancellationToken,
    /// The evaluator asks again for each row that a pattern is joined with.
    outcomes: Mutex<HashMap<(NamedNode, String), Outcome>>,
}

impl Services {
    pub fn new(cancellation: Option<CancellationToken>) -> Self {
        Self {
            cancellation: cancellation.unwrap_or_default(),
            outcomes: Mutex::default(),
        }
    }

    /// Waits for a thread that does the request, since a blocked read cannot be cancelled.
    fn fetch(&self, name: &NamedNode, text: String, columns: Vec<Variable>) -> Result<Outcome> {
        let endpoint = Endpoint::new(name.as_str());
        let endpoint = endpoint.map_err(|cause| Error::refused(format!("SERVICE: {cause}")))?;
        let ((sender, receiver), token) = (channel(), self.cancellation.clone());
        let work = move || {
            let client = Client::new(endpoint.timeout(TIMEOUT));
            let _ = sender.send(read(&client, &text, &columns, &token));
        };
        if !self.cancellation.is_cancelled() {
            std::thread::Builder::new()
                .spawn(work)
                .map_err(Error::storage)?;
        }
        while !self.cancellation.is_cancelled() {
            match receiver.recv_timeout(Duration::from_millis(20)) {
                Ok(outcome) if !self.cancellation.is_cancelled() => return Ok(outcome),
                Err(RecvTimeoutError::Timeout) => {}
                _ => break,
            }
        }
        Err(Error::Cancelled)
    }
}

fn read(client: &Client, text: &str, columns: &[Variable], token: &CancellationToken) -> Outcome {
    // A label means nothing outside its answer, and must not meet a local one.
    let mut labels: HashMap<BlankNode, BlankNode> = HashMap::default();
    let (mut rows, mut size) = (Vec::new(), 0);
    let answer = client.select(text, "", columns).map_err(|it| it.message)?;
    for row in answer.take_while(|_| !token.is_cancelled()) {
        let mut row = row.map_err(|fault| fault.message)?;
        size += size_of::<Row>() + size_of_val(&row[..]);
        for value in row.iter_mut().flatten() {
            match value {
                Term::BlankNode(node) => *node = labels.entry(node.clone()).or_default().clone(),
                Term::Literal(literal) => size += literal.value().len(),
                Term::NamedNode(iri) => size += iri.as_str().len(),
            }
        }
        if size > LARGEST {
            let endpoint = &client.endpoint;
            return Err(format!(
                "{endpoint}: the answer is over 1 GiB; narrow the SERVICE pattern"
            ));
        }
        rows.push(row);
    }
    Ok(Arc::new(rows))
}

impl DefaultServiceHandler for Services {
    type Error = Error;

    fn handle(
        &self,
        name: &NamedNode,
        pattern: &GraphPattern,
        base: Option<&Iri<String>>,
    ) -> Result<QuerySolutionIter<'static>> {
        let columns = text::columns(pattern);
        let text = text::select(pattern, None, base, Dialect::default())?;
        let mut outcomes = self.outcomes.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (name.clone(), text);
        let outcome = match outcomes.get(&key) {
            Some(outcome) => outcome.clone(),
            None => self.fetch(name, key.1.clone(), columns.clone())?,
        };
        outcomes.insert(key, outcome.clone());
        let rows = outcome.map_err(Error::Remote)?;
        let rows = (0..rows.len()).map(move |index| Ok(rows[index].clone()));
        Ok(QuerySolutionIter::from_tuples(columns.into(), rows))
    }
}
