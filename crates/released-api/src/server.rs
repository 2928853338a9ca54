//! Uses all that `xmpgraph_server` has released. Written by `write_modules.py`; do not edit.

use xmpgraph_server::Error;
use xmpgraph_server::Limits;
use xmpgraph_server::Options;
use xmpgraph_server::Server;
use xmpgraph_server::Stopper;

mod uses_Error {
    use super::*;
    fn Bind(address: String, cause: std::io::Error) -> Error { Error::Bind { address, cause } }
    fn Watch(path: std::path::PathBuf, cause: String) -> Error { Error::Watch { path, cause } }
    fn Option(_0: String) -> Error { Error::Option(_0) }
    fn System(_0: std::io::Error) -> Error { Error::System(_0) }
    fn Store(_0: xmpgraph_store::Error) -> Error { Error::Store(_0) }
    fn traits_0(it: Error) -> impl Send + Sync + Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + From<std::io::Error> + From<xmpgraph_store::Error> { it }
}

mod uses_Limits {
    use super::*;
    fn field_query_time(it: Limits) -> std::time::Duration { it.query_time }
    fn field_query_memory(it: Limits) -> usize { it.query_memory }
    fn field_concurrent_queries(it: Limits) -> usize { it.concurrent_queries }
    fn field_request_size(it: Limits) -> usize { it.request_size }
    fn field_image_pixels(it: Limits) -> u64 { it.image_pixels }
    fn field_oai_page_size(it: Limits) -> usize { it.oai_page_size }
    fn traits_0(it: Limits) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default { it }
}

mod uses_Options {
    use super::*;
    fn field_title(it: Options) -> String { it.title }
    fn field_admin_email(it: Options) -> String { it.admin_email }
    fn field_public_url(it: Options) -> Option<String> { it.public_url }
    fn field_hosts(it: Options) -> Vec<String> { it.hosts }
    fn field_cors_origins(it: Options) -> Vec<String> { it.cors_origins }
    fn field_metadata_only(it: Options) -> bool { it.metadata_only }
    fn field_update_token(it: Options) -> Option<String> { it.update_token }
    fn field_allow_service(it: Options) -> bool { it.allow_service }
    fn field_watch(it: Options) -> bool { it.watch }
    fn field_rescan(it: Options) -> Option<std::time::Duration> { it.rescan }
    fn field_stop_on_signals(it: Options) -> bool { it.stop_on_signals }
    fn field_limits(it: Options) -> Limits { it.limits }
    fn traits_0(it: Options) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Default { it }
}

mod uses_Server {
    use super::*;
    fn bind(catalog: xmpgraph_store::Catalog, address: &str, options: Options) -> Result<Server, Error> { Server::bind(catalog, address, options) }
    fn address(this: &Server) -> std::net::SocketAddr { Server::address(this) }
    fn url(this: &Server) -> String { Server::url(this) }
    fn stopper(this: &Server) -> Stopper { Server::stopper(this) }
    fn run(this: Server, observer: &dyn xmpgraph_store::Observer) { Server::run(this, observer) }
    fn traits_0(it: Server) -> impl Send + Unpin { it }
}

mod uses_Stopper {
    use super::*;
    fn stop(this: &Stopper) { Stopper::stop(this) }
    fn traits_0(it: Stopper) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { it }
}
