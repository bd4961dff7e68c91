#!/bin/bash
# Puts each target in $OUT with its seeds, dictionary and options, as OSS-Fuzz and ClusterFuzzLite expect.
set -euo pipefail
# This script is run from a copy, in the root of the repository.
source fuzz/common.sh

# The image gives the sanitizer in RUSTFLAGS, and cargo-fuzz adds to them.
cargo fuzz build --release --debug-assertions --target "$host"

seeds=$(mktemp -d)
trap 'rm -rf "$seeds"' EXIT
"target/$host/release/seeds" "$seeds"

for target in $(all_targets); do
    cp "target/$host/release/$target" "$OUT/"
    (cd "$seeds/$target" && python3 -m zipfile -c "$OUT/${target}_seed_corpus.zip" ./*)
    printf '[libfuzzer]\nmax_len = %s\n' "$max_len" >"$OUT/$target.options"
    if [[ -f dictionaries/$target.dict ]]; then cp "dictionaries/$target.dict" "$OUT/"; fi
done
