//! Thumbnails of files that the server cannot decode itself.

use std::fs;
use std::io::Cursor;
use std::os::unix::fs::PermissionsExt;

use super::client::Server;
use super::png;
use crate::support::{Sandbox, xmp};

/// A PNG of 2 by 1 pixels, in two lines of Base64.
const TINY: &str = "iVBORw0KGgoAAAANSUhEUgAAAAIAAAABCAAAAADRSSBWAAAA&#xA;\
    C0lEQVR4nGNQeAAAASMBAfC7q3MAAAAASUVORK5CYII=";

fn size(server: &Server, name: &str) -> (u32, u32) {
    let answer = server.get(&format!("/asset/{name}?get=thumbnail"));
    let picture = image::load_from_memory(&answer.is(200).bytes).unwrap();
    (picture.width(), picture.height())
}

/// A Fujifilm raw with a preview of 960 by 480 pixels.
fn raw() -> Vec<u8> {
    let mut jpeg = Cursor::new(Vec::new());
    let picture = image::RgbImage::new(960, 480);
    picture
        .write_to(&mut jpeg, image::ImageFormat::Jpeg)
        .unwrap();
    let place = [92, jpeg.get_ref().len() as u32].map(u32::to_be_bytes);
    let header = format!("{:84}", "FUJIFILMCCD-RAW");
    [header.as_bytes(), place.as_flattened(), jpeg.get_ref()].concat()
}

/// One empty page of 200 by 100 points.
fn pdf() -> String {
    let objects = [
        "/Type /Catalog /Pages 2 0 R",
        "/Type /Pages /Kids [3 0 R] /Count 1",
        "/Type /Page /Parent 2 0 R /MediaBox [0 0 200 100]",
    ];
    let objects = (1..)
        .zip(objects)
        .map(|(n, it)| format!("{n} 0 obj << {it} >> endobj\n"));
    format!(
        "%PDF-1.4\n{}trailer << /Root 1 0 R >>\n",
        String::from_iter(objects)
    )
}

/// Serves a PDF, with a script in the place of `pdftoppm`.
fn with_script(sandbox: &Sandbox, script: &str, flags: &[&str]) -> Server {
    let script = format!("#!/bin/sh\nPATH=/bin:/usr/bin\n{script}\n");
    sandbox
        .file("photos/-deed.pdf", pdf())
        .file("bin/pdftoppm", script);
    fs::set_permissions(
        sandbox.path("bin/pdftoppm"),
        fs::Permissions::from_mode(0o755),
    )
    .unwrap();
    let (flags, path) = (
        [&["--files", "photos"], flags].concat(),
        sandbox.path("bin"),
    );
    Server::start_with(sandbox, &flags, &[("PATH", path.to_str().unwrap())])
}

#[test]
fn previews_inside_files_and_packets_are_used_and_turned() {
    let thumbnails = format!(
        "<xmp:Thumbnails><rdf:Alt><rdf:li xmlns:g='http://ns.adobe.com/xap/1.0/g/img/' \
         g:image='{TINY}'/></rdf:Alt></xmp:Thumbnails>"
    );
    let sandbox = Sandbox::new();
    sandbox
        .file("photos/level.raf", raw())
        .file("photos/upright.raf", raw())
        .file(
            "photos/upright.xmp",
            xmp("<tiff:Orientation>8</tiff:Orientation>"),
        )
        .file("photos/layout.xmp", xmp(&thumbnails))
        .file("photos/bare.mp3", b"\xFF\xFB\x90\0");
    let server = Server::files(&sandbox, &[]);
    assert_eq!(size(&server, "level.raf"), (480, 240));
    assert_eq!(size(&server, "upright.raf"), (240, 480));
    assert_eq!(size(&server, "layout.xmp"), (2, 1));
    server.get("/asset/bare.mp3?get=thumbnail").is(415);
    server.get("/").has("level.raf?get=thumbnail");
}

#[test]
fn a_program_sees_no_name_or_token_and_runs_once_for_two_servers() {
    let sandbox = Sandbox::new();
    sandbox.file("drawn.png", png(30, 20));
    let here = sandbox.path("").display().to_string();
    let script = format!(
        "{{ echo \"$@\" $XMPGRAPH_UPDATE_TOKEN; head -n 1; }} >> '{here}/log'; cp '{here}/drawn.png' ."
    );
    assert_eq!(
        size(&with_script(&sandbox, &script, &[]), "-deed.pdf"),
        (30, 20)
    );
    let again = Server::start_with(&sandbox, &["--files", "photos"], &[("PATH", "")]);
    assert_eq!(size(&again, "-deed.pdf"), (30, 20));
    let arguments = "-singlefile -cropbox -scale-to 480 -png /dev/stdin picture";
    assert_eq!(sandbox.read("log"), format!("{arguments}\n%PDF-1.4\n"));
}

#[test]
fn a_program_that_hangs_or_fails_gives_an_error() {
    let target = "/asset/-deed.pdf?get=thumbnail";
    let (first, second) = (Sandbox::new(), Sandbox::new());
    let hanging = with_script(&first, "exec sleep 600", &["--timeout", "0.3"]);
    hanging.get(target).is(504).has("time limit");
    let failing = with_script(&second, "exit 1", &[]);
    failing
        .get(target)
        .is(422)
        .has("cannot be decoded by pdftoppm");
}

#[test]
fn with_no_room_nothing_is_kept_on_disk() {
    let sandbox = Sandbox::new();
    sandbox.file("photos/level.raf", raw());
    for (room, count) in [("0", None), ("1M", Some(1))] {
        let flags = ["--thumbnail-cache", "kept", "--max-thumbnail-cache", room];
        size(&Server::files(&sandbox, &flags), "level.raf");
        assert_eq!(
            fs::read_dir(sandbox.path("kept")).ok().map(Iterator::count),
            count
        );
    }
}

mod interop {
    use super::*;

    #[test]
    #[ignore = "needs ffmpeg, libheif's tools and pdftoppm"]
    fn films_documents_and_heic_get_thumbnails() {
        let sandbox = Sandbox::new();
        sandbox
            .file("in.png", png(640, 320))
            .file("photos/deed.pdf", pdf());
        for (program, arguments) in [
            (
                "ffmpeg",
                "-loglevel error -i in.png -c:v mpeg4 photos/weir.mp4",
            ),
            ("heif-enc", "in.png -o photos/weir.heic"),
        ] {
            let mut command = std::process::Command::new(program);
            let run = command
                .args(arguments.split(' '))
                .current_dir(sandbox.path(""));
            assert!(run.output().unwrap().status.success(), "{program}");
        }
        let server = Server::files(&sandbox, &[]);
        for name in ["deed.pdf", "weir.mp4", "weir.heic"] {
            // pdftoppm rounds up.
            assert!(matches!(size(&server, name), (480, 240 | 241)), "{name}");
        }
    }
}
