#![no_main]

xmpgraph_native_fuzz::target!(b"\x89PNG\r\n\x1A\n");
