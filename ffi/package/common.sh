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
    *) cargo_options+=("$1") ;;
    esac
    shift
done
profile_dir=${profile/#dev/debug}

root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
target_dir=$(realpath -m "${CARGO_TARGET_DIR:-$root/target}")

declared_functions() {
    grep -v '^ *[/*]' "$root/include/annokit.h" | grep -o 'annokit_[a-z0-9_]*(' | tr -d '(' | LC_ALL=C sort
}
