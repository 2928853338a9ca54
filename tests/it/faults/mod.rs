//! The store when its files are damaged, its disk is full, or the process is limited.

mod damage;
mod full_disk;
mod limits;

use std::process::Command;

use crate::support::{Run, Sandbox};

/// Runs a command under `ulimit`, whose option and value are in `limit`.
fn run_limited(sandbox: &Sandbox, limit: &str, arguments: &[&str]) -> Run {
    let mut command = Command::new("sh");
    command
        .args(["-c", &format!("ulimit {limit} && exec \"$0\" \"$@\"")])
        .arg(env!("CARGO_BIN_EXE_xmpgraph"))
        .args(arguments)
        .current_dir(sandbox.path(""))
        .env_remove("XMPGRAPH_STORE");
    let output = command.output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let (out, err) = (text(&output.stdout), text(&output.stderr));
    let Some(code) = output.status.code().filter(|code| *code <= 2) else {
        panic!("{arguments:?} under {limit}: {}\n{err}", output.status);
    };
    Run { code, out, err }
}

/// Replaces a folder in the sandbox with a copy of another.
fn copy_folder(sandbox: &Sandbox, from: &str, to: &str) {
    let _ = std::fs::remove_dir_all(sandbox.path(to));
    let mut copy = Command::new("cp");
    copy.arg("-R").args([sandbox.path(from), sandbox.path(to)]);
    assert!(copy.status().unwrap().success());
}
