//! The `xmpgraph` command.

mod commands;
mod console;
mod flags;
mod limits;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::Parser;
use commands::Command;
use console::Console;

// Workers allocate the triples that other threads free, which the system's allocator does slowly.
// Oxigraph frees RocksDB's error messages with this allocator, so its `override` feature makes it
// C's `malloc` as well. That is dependable only on Linux.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Search, edit, validate and publish the XMP metadata of whole collections with SPARQL.
#[derive(Parser)]
#[command(
    name = "xmpgraph",
    version,
    max_term_width = 100,
    after_help = "\
Example:
  xmpgraph index ~/Pictures
  xmpgraph query 'SELECT ?photo { ?photo dc:subject \"harbour\" }'

Exit status: 0 done, perhaps with warnings; 1 some input failed or is invalid, and the rest was
done; 2 nothing could be done."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Show every warning, not just the first few of each kind
    #[arg(short, long, global = true, help_heading = "Messages")]
    verbose: bool,
    /// Show only errors and losses
    #[arg(
        short,
        long,
        global = true,
        conflicts_with = "verbose",
        help_heading = "Messages"
    )]
    quiet: bool,
}

fn main() -> ExitCode {
    limits::adapt();
    let cli = Cli::parse();
    let console = Console::new(cli.verbose, cli.quiet);
    let result = cli.command.run(&console);
    console.finish();
    match result {
        Err(error) if !is_closed_pipe(&error) => {
            console.error(&error);
            ExitCode::from(2)
        }
        _ => ExitCode::from(u8::from(console.has_failures())),
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = match error.downcast_ref() {
        Some(xmpgraph_store::Error::Output(cause)) => Some(cause),
        _ => error.downcast_ref::<std::io::Error>(),
    };
    cause.is_some_and(|cause| cause.kind() == ErrorKind::BrokenPipe)
}
