# Sourced by the scripts that build and run the targets. It leaves the shell in `fuzz/`.
cd "$(dirname "${BASH_SOURCE[0]}")"

host=$(rustc -vV | sed -n 's/^host: //p')

# What cargo-fuzz passes, less the sanitizer, so stable Rust will do. With `--target`, build scripts are spared them.
coverage_flags="--cfg fuzzing -Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=4 \
-Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
-Cllvm-args=-sanitizer-coverage-trace-compares"

export max_len=8192

all_targets() {
    basename -s .rs fuzz_targets/*.rs
}

# Prints the libFuzzer options of one target.
options_of() {
    echo -max_len=$max_len -timeout=10 -rss_limit_mb=1024
    if [[ -f dictionaries/$1.dict ]]; then echo "-dict=dictionaries/$1.dict"; fi
}

# fuzz_one BUILT CORPUS TARGET [OPTION...]
fuzz_one() {
    local target=$3 log=logs/$3.log
    mkdir -p logs "artifacts/$target"
    if "$1/$target" $(options_of "$target") "${@:4}" -artifact_prefix="artifacts/$target/" "$2/$target" 2>"$log"; then
        echo "$target: $(grep -a DONE "$log")"
    else
        echo "$target: FAILED. The end of fuzz/$log:"
        tail -n 40 "$log"
        return 1
    fi
}

# fuzz_each BUILT CORPUS JOBS TARGETS [OPTION...]: runs them all, and fails if any did.
fuzz_each() {
    export -f fuzz_one options_of
    printf '%s\n' $4 | xargs -P "$3" -I {} bash -c 'fuzz_one "$@"' - "$1" "$2" {} "${@:5}"
}
