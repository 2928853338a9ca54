//! Standard error: warnings, errors and the progress bar.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressStyle};
use xmpgraph_store::{Notice, Observer, Severity, printable};

/// How many warnings of one kind are shown unless all are asked for.
const SHOWN: u64 = 5;
/// A job that ends sooner gets no progress bar.
const PATIENCE: Duration = Duration::from_millis(150);

pub(crate) struct Console {
    /// The subcommand's name.
    pub command: String,
    verbose: bool,
    quiet: bool,
    wants_bar: bool,
    start: Instant,
    has_failures: AtomicBool,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    bar: Option<ProgressBar>,
    /// How many warnings of each kind there were.
    kinds: BTreeMap<String, u64>,
}

impl Console {
    pub(crate) fn new(command: &str, verbose: bool, quiet: bool) -> Self {
        Self {
            command: command.to_owned(),
            verbose,
            quiet,
            wants_bar: !quiet && std::io::stderr().is_terminal(),
            start: Instant::now(),
            has_failures: AtomicBool::new(false),
            state: Mutex::default(),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes the exit status 1.
    pub(crate) fn fail(&self) {
        self.has_failures.store(true, Ordering::Relaxed);
    }

    pub(crate) fn has_failures(&self) -> bool {
        self.has_failures.load(Ordering::Relaxed)
    }

    /// Tells what a command did, after its warnings.
    pub(crate) fn summary(&self, text: impl Display) {
        self.finish();
        if !self.quiet {
            self.line("", Style::new(), printable(&text.to_string()));
        }
    }

    /// Tells why a command could do nothing.
    pub(crate) fn error(&self, error: &anyhow::Error) {
        let text = format!("{error:#}");
        // Only a syntax error has lines of its own. Any other line break came from a name.
        let text = match error.downcast_ref() {
            Some(xmpgraph_store::Error::Syntax(_)) => {
                text.lines().map(printable).collect::<Vec<_>>().join("\n")
            }
            Some(xmpgraph_store::Error::Refusal(refusal)) => {
                printable(&refusal.command_line_message()).into_owned()
            }
            _ => printable(&text).into_owned(),
        };
        self.line("error: ", AnsiColor::Red.on_default().bold(), text);
    }

    /// Clears the progress bar, and counts the warnings that were not shown.
    pub(crate) fn finish(&self) {
        let State { bar, kinds } = std::mem::take(&mut *self.state());
        bar.inspect(ProgressBar::finish_and_clear);
        let hidden = kinds.into_iter().filter(|(_, count)| *count > SHOWN);
        let hidden: Vec<_> = hidden
            .map(|(kind, count)| format!("{} {kind}", count - SHOWN))
            .collect();
        if !hidden.is_empty() {
            self.notice(Notice::new(
                Severity::Note,
                "",
                format!("more warnings ({}); -v shows all", hidden.join(", ")),
            ));
        }
    }

    fn line(&self, label: &str, style: Style, text: impl Display) {
        // The stream drops the colours where NO_COLOR or a pipe asks for none.
        let line = format!("{style}{label}{style:#}{text}\n");
        let write = || anstream::stderr().write_all(line.as_bytes());
        let _ = self
            .state()
            .bar
            .as_ref()
            .map_or_else(write, |bar| bar.suspend(write));
    }
}

impl Observer for Console {
    fn notice(&self, notice: Notice) {
        let (label, colour) = match notice.severity {
            Severity::Failure => {
                self.fail();
                ("error: ", AnsiColor::Red)
            }
            Severity::Loss => ("warning: ", AnsiColor::Yellow),
            _ if self.quiet => return,
            Severity::Note => ("note: ", AnsiColor::Cyan),
            _ => ("warning: ", AnsiColor::Yellow),
        };
        if notice.severity == Severity::Warning && !notice.kind.is_empty() && !self.verbose {
            let mut state = self.state();
            let count = state.kinds.entry(notice.kind.clone()).or_default();
            *count += 1;
            if *count > SHOWN {
                return;
            }
        }
        self.line(label, colour.on_default().bold(), notice);
    }

    fn progress(&self, done: u64, total: u64) {
        if !self.wants_bar || self.start.elapsed() < PATIENCE {
            return;
        }
        let mut state = self.state();
        let bar = state.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template(
                "{wide_bar} {human_pos}/{human_len} files, {eta} left",
            );
            ProgressBar::new(total)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        });
        bar.set_position(done);
        if done == total {
            state.bar.take().inspect(ProgressBar::finish_and_clear);
        }
    }
}

/// A number with its noun: `1 asset`, `2 assets`.
pub(crate) fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
