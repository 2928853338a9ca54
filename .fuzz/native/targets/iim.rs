#![no_main]

use xmpgraph_native_fuzz::{check, pictures};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let length = (data.len() as u32).to_be_bytes();
    let file = pictures::jpeg(0xED, &[b"Photoshop 3.0\08BIM\x04\x04\0\0", &length, data]);
    check(b"", &file);
    pictures::check_edit(&file);
});
