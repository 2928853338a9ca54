#![no_main]

xmpgraph_native_fuzz::target!(b"ID3\x03");
