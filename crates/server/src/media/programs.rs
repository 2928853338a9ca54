//! The outside programs that draw what the server cannot decode, where they are installed.
//!
//! A program gets the open file as its standard input, so no file's name reaches its arguments. It
//! runs with no shell, in an empty folder, and under limits of time and, on Linux, of memory.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use hyper::StatusCode;

use crate::gate::Job;
use crate::http::{Problem, Result};
use crate::options::Limits;

/// How one program is called.
struct Recipe {
    /// Its names, the newest first.
    names: &'static [&'static str],
    /// What has no thumbnail without it.
    needed_for: &'static str,
    /// Each media type that it reads, and its own name for the format.
    formats: &'static [(&'static str, &'static str)],
    /// Its arguments, parted by spaces. It writes a picture into its working folder.
    arguments: &'static str,
}

const RECIPES: &[Recipe] = &[
    Recipe {
        names: &["heif-dec", "heif-convert"],
        needed_for: "HEIC and AVIF",
        formats: &[
            ("image/heic", ""),
            ("image/heic-sequence", ""),
            ("image/heif", ""),
            ("image/avif", ""),
        ],
        arguments: "/dev/stdin picture.jpg",
    },
    Recipe {
        names: &["pdftoppm"],
        needed_for: "PDF",
        formats: &[("application/pdf", "")],
        arguments: "-singlefile -cropbox -scale-to {side} -png /dev/stdin picture",
    },
    Recipe {
        names: &["ffmpeg"],
        needed_for: "video",
        formats: &[
            ("video/mp4", "mov"),
            ("video/quicktime", "mov"),
            ("video/3gpp", "mov"),
            ("video/3gpp2", "mov"),
            ("video/mj2", "mov"),
            ("video/x-msvideo", "avi"),
            ("video/x-ms-asf", "asf"),
            ("video/x-flv", "flv"),
            ("video/webm", "matroska"),
            ("video/matroska", "matroska"),
            ("video/mpeg", "mpeg"),
            ("video/mp2t", "mpegts"),
            ("video/ogg", "ogg"),
            ("application/mxf", "mxf"),
            ("image/avif", "mov"),
            ("image/jxl", "jpegxl_pipe"),
            ("image/jp2", "j2k_pipe"),
            ("image/jpx", "j2k_pipe"),
            ("image/j2c", "j2k_pipe"),
            ("image/bmp", "bmp_pipe"),
            ("image/dpx", "dpx_pipe"),
            ("image/x-exr", "exr_pipe"),
            ("image/vnd.adobe.photoshop", "psd_pipe"),
            ("image/tiff", "tiff_pipe"),
        ],
        // With the format named, a file cannot pass for a playlist of other files or of URLs.
        arguments: "-nostdin -loglevel quiet -protocol_whitelist file -threads 1 -filter_threads 1 \
            -max_pixels {pixels} -f {format} -i /dev/stdin -an -sn -frames:v 1 -threads 1 \
            -vf scale=iw*sar:ih,scale=min(iw\\,{side}):min(ih\\,{side}):force_original_aspect_ratio=decrease \
            picture.png",
    },
];

/// How often a running program is looked at.
const TICK: Duration = Duration::from_millis(10);

pub(crate) static PROGRAMS: LazyLock<Programs> = LazyLock::new(Programs::find);

/// The installed programs, once for each format that they read.
pub(crate) struct Programs {
    found: Vec<Program>,
    /// Each program that is not installed, and what needs it.
    pub missing: Vec<(&'static str, &'static str)>,
}

pub(super) struct Program {
    path: PathBuf,
    media_type: &'static str,
    format: &'static str,
    arguments: &'static str,
}

impl Programs {
    fn find() -> Self {
        let (mut found, mut missing) = (Vec::new(), Vec::new());
        for recipe in RECIPES {
            let Some(path) = recipe.names.iter().find_map(|name| installed(name)) else {
                missing.extend(recipe.names.last().map(|name| (*name, recipe.needed_for)));
                continue;
            };
            found.extend(recipe.formats.iter().map(|&(media_type, format)| Program {
                path: path.clone(),
                media_type,
                format,
                arguments: recipe.arguments,
            }));
        }
        Self { found, missing }
    }

    pub(super) fn reading(&self, media_type: &str) -> impl Iterator<Item = &Program> {
        self.found
            .iter()
            .filter(move |it| it.media_type == media_type)
    }
}

/// Looks in the search path, but not in its relative folders, which may be the collection's.
fn installed(name: &str) -> Option<PathBuf> {
    let is_program = |path: &PathBuf| {
        (path.metadata()).is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0)
    };
    let folders = std::env::var_os("PATH")?;
    let folders = std::env::split_paths(&folders).filter(|folder| folder.is_absolute());
    folders.map(|folder| folder.join(name)).find(is_program)
}

impl Program {
    /// The picture that the program draws of a file.
    pub(super) fn run(
        &self,
        file: &File,
        side: u32,
        limits: &Limits,
        job: &Job,
    ) -> Result<Vec<u8>> {
        let name = self.path.file_name().unwrap_or_default().display();
        let cannot_run = |error| Problem::fault(format!("{name} could not be run: {error}"));
        let folder = tempfile::tempdir().map_err(cannot_run)?;
        let mut child = self
            .start(file, side, limits, folder.path())
            .map_err(cannot_run)?;
        let deadline = Instant::now() + limits.query_time;
        let succeeded = loop {
            match child.try_wait() {
                Ok(Some(status)) => break status.success(),
                Ok(None) if Instant::now() < deadline && job.check().is_ok() => {
                    std::thread::sleep(TICK);
                }
                _ => {
                    let _ = child.kill();
                    let _ = child.wait();
                    let message = format!("{name} was stopped at the time limit (--timeout)");
                    return Err(Problem::new(StatusCode::GATEWAY_TIMEOUT, message));
                }
            }
        };
        // Of a file with several images, each is numbered.
        let written = fs::read_dir(folder.path()).map_err(cannot_run)?;
        match written.flatten().map(|entry| entry.path()).min() {
            Some(first) if succeeded => fs::read(first).map_err(cannot_run),
            _ => Err(Problem::new(
                StatusCode::UNPROCESSABLE_ENTITY,
                format!("the file cannot be decoded by {name}"),
            )),
        }
    }

    fn start(
        &self,
        mut file: &File,
        side: u32,
        limits: &Limits,
        folder: &Path,
    ) -> io::Result<Child> {
        let arguments = (self.arguments)
            .replace("{side}", &side.to_string())
            .replace(
                "{pixels}",
                &limits.image_pixels.min(i32::MAX as u64).to_string(),
            )
            .replace("{format}", self.format);
        file.rewind()?;
        // The server's own variables may hold a token.
        let kept = ["PATH", "HOME", "LD_LIBRARY_PATH"];
        let child = Command::new(&self.path)
            .args(arguments.split_whitespace())
            .env_clear()
            .envs(
                kept.iter()
                    .filter_map(|name| Some((name, std::env::var_os(name)?))),
            )
            .current_dir(folder)
            .stdin(file.try_clone()?)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        #[cfg(target_os = "linux")]
        confine(&child, limits);
        Ok(child)
    }
}

/// Bounds a program's memory and files, and its processor time in case the server is killed first.
#[cfg(target_os = "linux")]
fn confine(child: &Child, limits: &Limits) {
    use rlimit::{Resource, prlimit};
    const MOST_BYTES: u64 = 2 << 30;
    for (resource, most) in [
        (Resource::DATA, MOST_BYTES),
        (Resource::FSIZE, MOST_BYTES / 8),
        (
            Resource::CPU,
            limits
                .query_time
                .as_secs()
                .saturating_add(1)
                .saturating_mul(8),
        ),
        (Resource::CORE, 0),
    ] {
        // This fails if the program has ended already, or has a lower limit.
        let _ = prlimit(child.id().cast_signed(), resource, Some((most, most)), None);
    }
}
