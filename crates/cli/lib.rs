//! The `xmpgraph` command, as a function that the binary and the Python wheel both call.
//!
//! The library for programs is `xmpgraph-store`.

mod commands;
mod console;
mod flags;

use std::ffi::OsString;
use std::io::{ErrorKind, Write};

use clap::Parser;
use commands::Command;
use console::Console;

/// The manual's Rust examples run as tests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/libraries.md")]
struct Manual;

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

/// Runs a command line, whose first word is the program's name, and gives the exit status.
#[doc(hidden)]
pub fn run(arguments: Vec<OsString>) -> u8 {
    // With a handler, a write past `ulimit -f` is an error like a full disk, and not a kill.
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
    let status = match Cli::try_parse_from(&arguments) {
        Ok(cli) => {
            let mut words = arguments.iter().skip(1).map(|it| it.to_string_lossy());
            let name = words
                .find(|word| !word.starts_with('-'))
                .unwrap_or_default();
            run_command(cli.command, &Console::new(&name, cli.verbose, cli.quiet))
        }
        Err(help_or_error) => {
            let _ = help_or_error.print();
            if help_or_error.use_stderr() { 2 } else { 0 }
        }
    };
    // Inside Python, nothing else flushes it at the end.
    let _ = std::io::stdout().flush();
    status
}

fn run_command(command: Command, console: &Console) -> u8 {
    let result = command.run(console);
    console.finish();
    match result {
        Err(error) if !is_closed_pipe(&error) => {
            console.error(&error);
            2
        }
        _ => u8::from(console.has_failures()),
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = match error.downcast_ref() {
        Some(xmpgraph_store::Error::Output(cause)) => Some(cause),
        _ => error.downcast_ref::<std::io::Error>(),
    };
    cause.is_some_and(|cause| cause.kind() == ErrorKind::BrokenPipe)
}
