//! The `xmpgraph` command.

mod limits;

use std::process::ExitCode;

// Workers allocate the triples that other threads free, which the system's allocator does slowly.
// Oxigraph frees RocksDB's error messages with this allocator, so its `override` feature makes it
// C's `malloc` as well. That is dependable only on Linux.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    limits::adapt();
    ExitCode::from(xmpgraph::run(std::env::args_os().collect()))
}
