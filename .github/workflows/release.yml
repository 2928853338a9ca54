# On a tag, builds a wheel and a plain binary for each system, tests them, and attaches them to a draft release.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The manylinux images have an old glibc, so that what they build runs on most Linux systems.
          - { name: linux-x86_64, runner: ubuntu-24.04, image: quay.io/pypa/manylinux_2_28_x86_64 }
          - { name: linux-aarch64, runner: ubuntu-24.04-arm, image: quay.io/pypa/manylinux_2_28_aarch64 }
          - { name: macos-arm64, runner: macos-15 }
          - { name: macos-x86_64, runner: macos-15-intel }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.image }}
    env:
      MACOSX_DEPLOYMENT_TARGET: "11.0"
    steps:
      - uses: actions/checkout@v5
      - uses: dtolnay/rust-toolchain@stable
      - if: matrix.image
        run: echo /opt/python/cp312-cp312/bin >> "$GITHUB_PATH"
      - name: Build and test the wheel
        run: |
          make wheel
          scripts/test-wheel target/wheels/*.whl
      - name: Build and try the binary
        env:
          NAME: xmpgraph-${{ github.ref_name }}-${{ matrix.name }}
        run: |
          cargo build --release --locked
          target/release/xmpgraph index data/samples
          target/release/xmpgraph find --keyword fog --to paths | grep harbour.jpg
          mkdir "$NAME"
          cp target/release/xmpgraph README.md LICENSE-* "$NAME"
          tar -czf "target/wheels/$NAME.tar.gz" "$NAME"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: target/wheels/*

  release:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes ./*
