//! Work on every core, with the results in order.

use std::num::NonZero;
use std::sync::mpsc::sync_channel;
use std::sync::{LazyLock, Mutex};
use std::thread;

use crate::error::{Error, Result};

/// Room for the deepest packet that the limits let through. Untouched stack costs no memory.
const STACK: usize = 256 << 20;
/// The most items that a worker takes at once.
const CHUNK: usize = 32;

pub fn cores() -> usize {
    // Asking reads several files of the operating system's.
    static CORES: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, NonZero::get));
    *CORES
}

/// Runs `work` on each item in parallel and hands the results to `take` in the items' order.
///
/// Workers stay only a few chunks ahead of `take`, so memory is bounded. Its first error ends all.
pub fn map<T, R: Send>(
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
    mut take: impl FnMut(R) -> Result<()>,
) -> Result<()> {
    let count = items.size_hint().1.unwrap_or(usize::MAX);
    if count <= 1 {
        return stacker::maybe_grow(STACK / 2, STACK, || items.map(work).try_for_each(take));
    }
    let workers = cores().min(count);
    let chunk = (count / workers / 4).clamp(1, CHUNK);
    let items = Mutex::new(items.fuse());
    thread::scope(|scope| {
        let (queue, slots) = sync_channel(workers * 4);
        for _ in 0..workers {
            let (queue, items, work) = (queue.clone(), &items, &work);
            let worker = move || {
                while let Ok(mut items) = items.lock() {
                    let mine: Vec<T> = items.by_ref().take(chunk).collect();
                    let (fill, slot) = sync_channel(1);
                    // The slot joins the queue under the lock, which is what keeps the order.
                    if mine.is_empty() || queue.send(slot).is_err() {
                        break;
                    }
                    drop(items);
                    let _ = fill.send(mine.into_iter().map(work).collect::<Vec<R>>());
                }
            };
            let builder = thread::Builder::new().stack_size(STACK);
            builder
                .spawn_scoped(scope, worker)
                .map_err(Error::storage)?;
        }
        drop(queue);
        slots
            .into_iter()
            .flatten()
            .flatten()
            .try_for_each(&mut take)
    })
}

/// Runs `work` on each item in parallel and collects the results in the items' order.
pub fn collect<T, R: Send>(
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
) -> Result<Vec<R>> {
    let mut results = Vec::new();
    map(items, work, |result| {
        results.push(result);
        Ok(())
    })?;
    Ok(results)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_their_items() {
        let doubled = collect(0..5000, |n| n * 2).unwrap();
        assert!(doubled.into_iter().eq((0..5000).map(|n| n * 2)));
    }

    #[test]
    fn an_error_ends_an_endless_job() {
        let take = |n| {
            if n < 100 {
                Ok(())
            } else {
                Err(Error::Cancelled)
            }
        };
        assert!(matches!(map(0u64.., |n| n, take), Err(Error::Cancelled)));
    }
}
