#![no_main]

xmpgraph_native_fuzz::target!(b"%PDF-");
