//! Which processes have a store open, and where one of them answers queries.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;

use serde::{Deserialize, Serialize};

/// The folder with one [`Card`] file for each process that has the store open. The process keeps
/// its file locked, so an unlocked one is left from a process that ended.
pub const HOLDERS: &str = "holders";

/// What a process that has the store open says of itself.
#[derive(Serialize, Deserialize)]
pub struct Card {
    pub pid: u32,
    pub command: String,
    pub endpoint: Option<String>,
    #[serde(default)]
    pub outline: Outline,
}

/// What a process that sends its queries to the holder needs to know of the store.
#[derive(Default, Serialize, Deserialize)]
pub struct Outline {
    /// What users' schemas added to the registry, as its table.
    pub schema: String,
    /// The indexed paths.
    pub paths: Vec<String>,
    /// A bearer token for which a server that hides local paths shows them. Whoever can read it here
    /// can read the store too.
    #[serde(default)]
    pub key: Option<String>,
}

/// The cards of the processes that have the store open.
fn cards(store: &Path) -> impl Iterator<Item = Card> {
    let files = fs::read_dir(store.join(HOLDERS))
        .into_iter()
        .flatten()
        .flatten();
    files.filter_map(|item| {
        let file = File::open(item.path()).ok()?;
        let is_alive = matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock));
        serde_json::from_reader::<_, Card>(io::BufReader::new(file))
            .ok()
            .filter(|_| is_alive)
    })
}

/// What the server that holds the store tells of it.
pub fn outline(store: &Path) -> Outline {
    let server = cards(store).find(|card| card.endpoint.is_some());
    server.map(|card| card.outline).unwrap_or_default()
}

/// Who has the store open, in words, and the endpoint of one of them.
pub fn holders(store: &Path) -> (String, Option<String>) {
    let (mut names, mut endpoint) = (Vec::new(), None);
    for card in cards(store) {
        let at = card
            .endpoint
            .as_ref()
            .map_or(String::new(), |url| format!(" at {url}"));
        names.push(format!("process {} (`{}`{at})", card.pid, card.command));
        endpoint = endpoint.or(card.endpoint);
    }
    (
        if names.is_empty() {
            "another process".to_owned()
        } else {
            names.join(" and ")
        },
        endpoint,
    )
}
