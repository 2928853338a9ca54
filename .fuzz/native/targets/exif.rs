#![no_main]

use xmpgraph_native_fuzz::{check, pictures};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    check(b"II*\0", data);
    pictures::check_edit(data);
    pictures::check_edit(&pictures::jpeg(0xE1, &[b"Exif\0\0", data]));
});
