//! Work on every core, with the results in order.

use std::num::NonZero;
use std::sync::mpsc::sync_channel;
use std::sync::{LazyLock, Mutex};
use std::thread;

use crate::error::{Error, Result};

/// The most items that a worker takes at once.
const CHUNK: usize = 32;
/// The address space that each core in use may need, for its threads' stacks and its work.
const SPACE_PER_CORE: u64 = 256 << 20;

/// The limit on the process's address space (`ulimit -v`), if there is one.
pub fn address_space() -> Option<u64> {
    rustix::process::getrlimit(rustix::process::Resource::As).current
}

/// How many cores to keep busy.
pub fn cores() -> usize {
    // Asking reads several files of the operating system's.
    static CORES: LazyLock<usize> = LazyLock::new(|| {
        let available = thread::available_parallelism().map_or(1, NonZero::get);
        cores_within(available, address_space())
    });
    *CORES
}

fn cores_within(available: usize, address_space: Option<u64>) -> usize {
    let most = address_space.and_then(|it| usize::try_from(it / SPACE_PER_CORE).ok());
    most.map_or(available, |most| available.min(most.max(1)))
}

/// The bytes of a worker's stack. Untouched stack costs address space but no memory, so without a
/// limit on that it has room for packets far deeper than the default `--max-depth`.
fn stack_size() -> usize {
    stack_within(cores(), address_space())
}

fn stack_within(cores: usize, address_space: Option<u64>) -> usize {
    let share = address_space.and_then(|it| usize::try_from(it / 16 / cores as u64).ok());
    share.unwrap_or(usize::MAX).clamp(8 << 20, 256 << 20)
}

/// The deepest nesting of values that a worker's stack has room for.
pub fn deepest() -> usize {
    const BYTES_PER_LEVEL: usize = if cfg!(debug_assertions) {
        32 << 10
    } else {
        4 << 10
    };
    stack_size() / BYTES_PER_LEVEL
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
    let stack = stack_size();
    if count <= 1 {
        return stacker::maybe_grow(stack / 2, stack, || items.map(work).try_for_each(take));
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
            let builder = thread::Builder::new().stack_size(stack);
            builder
                .spawn_scoped(scope, worker)
                .map_err(|cause| Error::refused(format!("cannot start a thread: {cause}")))?;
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
    fn the_stacks_of_64_cores_take_a_small_part_of_a_limited_address_space() {
        for (gibibytes, cores) in [(1, 4), (2, 8), (16, 64), (1024, 64)] {
            let limit = Some(gibibytes << 30);
            assert_eq!(cores_within(64, limit), cores);
            assert!((cores * stack_within(cores, limit)) as u64 <= (gibibytes << 30) / 16);
        }
        assert_eq!((cores_within(64, None), cores_within(64, Some(1))), (64, 1));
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
