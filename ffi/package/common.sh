# What the packaging commands share: their arguments, and where things are.

if [[ $# -eq 0 || $1 == -* ]]; then
    echo "usage: $0 FOLDER [--profile NAME] [other options of cargo build]" >&2
    exit 2
fi
destination=$(realpath -m "$1")
shift

profile=c-library
cargo_options=()
while [[ $# -gt 0 ]]; do
    case $1 in
    --profile) profile=${2:?--profile needs a name} && shift ;;
    --profile=*) profile=${1#*=} ;;
    --target | --target=*) echo "$0: --target is not supported" >&2 && exit 2 ;;
    *) cargo_options+=("$1") ;;
    esac
    shift
done
case $profile in
dev | test) profile_dir=debug ;;
*) profile_dir=$profile ;;
esac
# It would move the libraries, and an earlier build might be installed in their place.
unset CARGO_BUILD_TARGET

root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
target_dir=$(realpath -m "${CARGO_TARGET_DIR:-$root/target}")

declared_functions() {
    grep -v '^ *[/*]' "$root/include/annokit.h" | grep -o 'annokit_[a-z0-9_]*(' | tr -d '(' | LC_ALL=C sort
}

# Prints the licence files of every crate that the library may hold, the built-in font's among them.
third_party_notices() {
    local manifest=(--manifest-path "$root/ffi/Cargo.toml") folders name version terms file
    folders=$(cargo metadata "${manifest[@]}" --format-version 1 | grep -o '"manifest_path":"[^"]*' | cut -d '"' -f 4)
    echo "annokit holds Rust's standard library (MIT OR Apache-2.0) and, depending on its features, these crates."
    cargo tree "${manifest[@]}" --edges normal,no-proc-macro --prefix none --no-dedupe --format '{p} {l}' |
        grep -vF "($root" | sort -u | while read -r name version terms; do
        printf '\n======== %s %s: %s\n' "$name" "$version" "$terms"
        find "$(dirname "$(grep -F "/$name-${version#v}/" <<<"$folders" || grep -F "/$name/Cargo.toml" <<<"$folders")")" \
            -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) ! -name '*.rs' | sort |
            while read -r file; do printf '\n---- %s\n' "${file##*/}" && cat "$file"; done
    done
}
