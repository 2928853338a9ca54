#![no_main]

xmpgraph_native_fuzz::target!(b"\0\0\0\0moov");
