//! A client for other triple stores, through the SPARQL 1.1 Protocol. It starts at [`Endpoint`].

mod credentials;
mod endpoint;
mod query;
// The hidden modules are shared with the other xmpgraph crates. They are not a stable interface.
#[doc(hidden)]
pub mod fault;
#[doc(hidden)]
pub mod holders;
#[doc(hidden)]
pub mod http;
#[doc(hidden)]
pub mod operations;
#[doc(hidden)]
pub mod results;
#[doc(hidden)]
pub mod service;

pub use credentials::Credentials;
pub use endpoint::Endpoint;
