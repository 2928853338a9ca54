//! Working within the limits that `ulimit` or a batch system sets.

/// Prepares the process for its limits. It runs before any thread starts.
pub(crate) fn adapt() {
    #[cfg(target_os = "linux")]
    if let Some(limit) = xmpgraph_asset::parallel::address_space() {
        address_space::reserve_in_small_steps(limit);
        address_space::use_fewer_cores();
    }
}

/// `ulimit -v` counts memory that is reserved and never touched, as most of a thread's stack is.
#[cfg(target_os = "linux")]
mod address_space {
    use std::os::unix::process::CommandExt;

    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

    /// mimalloc reserves 1 GiB at a time, which can leave no room for stacks. It reads another
    /// step from the environment before `main`, so the program starts again with one.
    pub(super) fn reserve_in_small_steps(limit: u64) {
        const STEP: &str = "MIMALLOC_ARENA_RESERVE";
        if limit < 8 << 30
            && std::env::var_os(STEP).is_none()
            && let Ok(program) = std::env::current_exe()
        {
            let (mut command, mut arguments) =
                (std::process::Command::new(program), std::env::args_os());
            command.arg0(arguments.next().unwrap_or_default());
            let _ = command.args(arguments).env(STEP, "64MiB").exec();
        }
    }

    /// RocksDB and the server start threads for each core that the process may run on, so it gives
    /// up those that it has no room for. It keeps the ones from where it is now, so that several
    /// processes do not all crowd onto the first.
    pub(super) fn use_fewer_cores() {
        let Ok(allowed) = sched_getaffinity(None) else {
            return;
        };
        let cores = (0..CpuSet::MAX_CPU).map(|n| (sched_getcpu() + n) % CpuSet::MAX_CPU);
        let mut kept = CpuSet::new();
        let cores = cores.filter(|&core| allowed.is_set(core));
        cores
            .take(xmpgraph_asset::parallel::cores())
            .for_each(|core| kept.set(core));
        let _ = sched_setaffinity(None, &kept);
    }
}
