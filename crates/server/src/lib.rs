//! Serves a catalog over HTTP: the SPARQL 1.1 Protocol, Linked Data, OAI-PMH 2.0 and web pages.
//!
//! ```
//! use std::io::{Read, Write};
//!
//! use xmpgraph_server::{Options, Server};
//! use xmpgraph_store::Catalog;
//!
//! let server = Server::bind(Catalog::in_memory()?, "127.0.0.1:0", Options::default())?;
//! let (address, stopper) = (server.address(), server.stopper());
//! let running = std::thread::spawn(move || server.run(&()));
//!
//! let mut client = std::net::TcpStream::connect(address)?;
//! write!(client, "GET /sparql?query=ASK%7B%7D HTTP/1.0\r\nHost: localhost\r\n\r\n")?;
//! let mut answer = String::new();
//! client.read_to_string(&mut answer)?;
//! assert!(answer.contains(r#""boolean":true"#));
//!
//! stopper.stop();
//! running.join().expect("the server does not panic");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod addresses;
mod cache;
mod changes;
mod dataset;
mod error;
mod gate;
mod guard;
mod http;
mod iiif;
mod linked;
mod markup;
mod media;
mod oai;
mod options;
mod pages;
mod routes;
mod schema_org;
mod server;
mod site;
mod sparql;
mod watch;

pub use error::Error;
pub use options::{Limits, Options};
pub use server::{Server, Stopper};
