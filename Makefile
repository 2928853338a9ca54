# Each target does its own set-up. scripts/cargo chooses between a prebuilt RocksDB and the bundled one,
# and picks the profile to match.

CARGO_TARGET_DIR ?= $(CURDIR)/target
export CARGO_TARGET_DIR

DIR ?= data/samples
DEMO = $(CARGO_TARGET_DIR)/demo/debug/xmpgraph

.PHONY: demo build test test-shared test-interop test-wheel lint install wheel bench rust

demo: rust
	cargo build --locked --no-default-features --target-dir "$(CARGO_TARGET_DIR)/demo"
	@scripts/demo "$(DEMO)" "$(DIR)"

build:
	scripts/cargo build --bin xmpgraph

test:
	scripts/cargo test

# The tests that read public test files. XMPGRAPH_SHARED names their folder.
test-shared:
	scripts/cargo test --tests -- --ignored shared:: --skip interop::

# The tests against other tools.
test-interop:
	@scripts/interop

# The Python module and the command, as pip installs them.
test-wheel:
	@scripts/test-wheel

lint: rust
	cargo fmt --all --check
	scripts/cargo clippy --all-targets -- -D warnings
	scripts/cargo check

# Always with the bundled RocksDB, so that the installed command needs no library from elsewhere.
install: rust
	@scripts/need libclang
	@echo "RocksDB: using the bundled one, so that the command stands alone. The first build is slow."
	cargo install --locked --path .

# With the bundled RocksDB too. It prints the wheel's path.
wheel:
	@XMPGRAPH_ROCKSDB=bundled scripts/wheel

bench: build
	@bench/run

rust:
	@scripts/need rust
