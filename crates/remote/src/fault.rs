//! Why a request failed, and trying again.

use std::hash::BuildHasher;
use std::time::Duration;

use xmpgraph_asset::error::Error;
use xmpgraph_asset::notice::{Notice, Observer};

use super::Endpoint;

const FIRST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);
/// The longest that a server's `Retry-After` is obeyed for.
const LONGEST_ASKED_PAUSE: Duration = Duration::from_secs(300);

/// Why a request failed.
#[derive(Debug)]
pub struct Fault {
    pub kind: Kind,
    /// It names the endpoint, and holds no secret.
    pub message: String,
    /// How long the server asked the client to wait.
    pub pause: Option<Duration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The endpoint is out of reach or busy.
    Temporary,
    /// Status 500, which stores give both for a deadlock and for a request beyond their limits.
    Unclear,
    /// The endpoint will not take this request, but may take another.
    Rejected,
    /// The endpoint cut the results at its limit on rows.
    Cut,
    /// Every request would fail in the same way.
    Permanent,
}

impl Fault {
    pub fn new(kind: Kind, endpoint: &Endpoint, problem: impl std::fmt::Display) -> Self {
        Self {
            kind,
            message: format!("{endpoint}: {problem}"),
            pause: None,
        }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::Remote(fault.message)
    }
}

/// How often to try again, for each [`Kind`] of fault that is worth it.
#[derive(Clone, Copy)]
pub struct Retries {
    pub temporary: u32,
    pub unclear: u32,
}

impl Retries {
    /// Repeats `attempt` with growing pauses, until it succeeds or the retries are used up.
    pub fn retry<T>(
        self,
        observer: &dyn Observer,
        mut attempt: impl FnMut() -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut failures = 0;
        loop {
            let fault = match attempt() {
                Err(fault) if fault.kind == Kind::Temporary && failures < self.temporary => fault,
                Err(fault) if fault.kind == Kind::Unclear && failures < self.unclear => fault,
                outcome => return outcome,
            };
            let asked = fault.pause.unwrap_or_default().min(LONGEST_ASKED_PAUSE);
            let pause = backoff(failures).max(asked);
            observer.notice(Notice::note(format!(
                "{}; trying again in {:.1} s",
                fault.message,
                pause.as_secs_f64()
            )));
            std::thread::sleep(pause);
            failures += 1;
        }
    }
}

/// The pause doubles with each failure. Up to a quarter is taken off at random, so that parallel
/// clients do not retry together.
fn backoff(failures: u32) -> Duration {
    let whole = FIRST_PAUSE.saturating_mul(2u32.saturating_pow(failures));
    let chance = std::hash::RandomState::new().hash_one(failures) % 256;
    whole
        .min(LONGEST_PAUSE)
        .mul_f64(1.0 - chance as f64 / 1024.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pauses_double_up_to_half_a_minute() {
        for (failures, most) in [
            (0, 250),
            (1, 500),
            (5, 8000),
            (7, 30_000),
            (u32::MAX, 30_000),
        ] {
            assert!((most * 3 / 4..=most).contains(&backoff(failures).as_millis()));
        }
    }
}
