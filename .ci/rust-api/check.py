"""Compares the workspace's public API with a listing of the release's, or with --list prints it."""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from listing import Listing
from spelling import Json

# Of these two only the C side is promised, and .ci/c-api checks that. Their features are promised all the same.
C_ONLY = {"annokit-abi", "annokit-ffi"}


def package_lines(package: Json, docs: Path) -> Iterator[str]:
    name = package["name"]
    for feature, enables in package["features"].items():
        yield f"feature {name}/{feature}"
        yield from (f"feature {name}/{feature} enables {other}" for other in enables if other in package["features"])
    for target in package["targets"]:
        if "lib" in target["kind"] and name not in C_ONLY:
            yield from Listing(json.loads((docs / f"{target['name']}.json").read_text())).lines()


def workspace_lines() -> set[str]:
    metadata = json.loads(subprocess.check_output(["cargo", "metadata", "--no-deps", "--format-version=1"]))
    docs = Path(metadata["target_directory"], "doc")
    published = [package for package in metadata["packages"] if package["publish"] != []]
    return {line for package in published for line in package_lines(package, docs)}


def main(argument: str) -> int:
    present = workspace_lines()
    if argument == "--list":
        print("\n".join(sorted(present)))
        return 0
    released = Path(argument).read_text().splitlines()
    broken = [line for line in released if line not in present]
    for line in broken:
        print(f"no longer holds: {line}")
    print(f"{len(released) - len(broken)} of the {len(released)} lines of the released Rust API hold")
    return 1 if broken or not released else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
