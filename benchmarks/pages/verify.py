#!/usr/bin/env python3
"""Times `annokit verify` beside `annokit convert` on 1,000 Group 4 pages, and weighs its memory.

SAMPLES has the eight CCITT charts as fax/CCITT_1.TIF and so on. Needs what compare.py needs, and GNU time.
"""

import argparse
import contextlib
import tempfile
from pathlib import Path

from compare import ROOT, Command, print_times, race, run


def peak_megabytes(command: Command) -> float:
    run("time", "-f", "%M", "-o", "peak.txt", *command)
    return int(Path("peak.txt").read_text()) / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("samples", type=Path, metavar="SAMPLES")
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--annokit", type=Path, help="the program to measure, instead of building it")
    arguments = parser.parse_args()
    if not arguments.annokit:
        run("cargo", "build", "--release", "-p", "annokit-cli", "--manifest-path", str(ROOT / "Cargo.toml"))
    annokit = str((arguments.annokit or ROOT / "target/release/annokit").resolve(strict=True))
    charts = [str((arguments.samples / f"fax/CCITT_{number}.TIF").resolve(strict=True)) for number in range(1, 9)]
    print("| Work | verify: time (CPU) | Peer | verify over peer |\n|---|---|---|---|")
    peaks = []
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for work, rows in [("One strip a page", "2376"), ("Strips of 64 rows", "64")]:
            run("tiffcp", "-r", rows, *(charts * 125), "scan.tif")
            run(annokit, "convert", "scan.tif", "kept.pdf", "--force")
            verify = [annokit, "verify", "scan.tif", "kept.pdf"]
            audit = [*verify, "--json"]
            plain, audited, converted = race(arguments.rounds, verify, audit, [annokit, "convert", "scan.tif", "out.pdf"])
            print_times(work, plain, "convert", converted)
            print_times("The same, with --json", audited, "convert", converted)
            peaks.append(peak_megabytes(audit))
    print(f"\npeak memory: {max(peaks):.0f} MB")


if __name__ == "__main__":
    main()
