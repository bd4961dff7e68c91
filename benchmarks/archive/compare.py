#!/usr/bin/env python3
"""Times annokit beside tiff2pdf and img2pdf on files made from the eight CCITT charts.

Usage: compare.py CHARTS_FOLDER [ROUNDS]

Needs cargo, libtiff's tools, qpdf, GNU time, and img2pdf and tifffile from PyPI. The contestants take turns, and each
one's best time counts. Files go under TMPDIR, so that chooses the disk.
"""

import contextlib
import json
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import numpy
import tifffile

ROOT = Path(__file__).resolve().parents[2]
ANNOKIT = str(ROOT / "target/release/annokit")
Command = Sequence[str]

FIVE_MARKS = [
    {"kind": "highlight", "bounds": [200, 300, 1200, 360]},
    {"kind": "rectangle", "bounds": [180, 500, 1400, 800], "stroke": {"color": "#ff0000", "width": 4}},
    {"kind": "ink", "paths": [[[200 + 10 * step, 900 + 40 * (step % 3)] for step in range(60)]]},
    {"kind": "stamp", "bounds": [1000, 100, 1600, 180], "text": "Approved 15.07.2015"},
    {"kind": "note", "bounds": [200, 1200, 900, 1500], "text": "Page {}: compare with the delivery slip before paying."},
]


def run(command: Command) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command[:6])} failed:\n{done.stderr}")
    return done.stdout


def clear_output() -> None:
    shutil.rmtree("out", ignore_errors=True)
    Path("out").mkdir()
    run(["sync"])


def race(rounds: int, commands: Sequence[Command]) -> list[float]:
    """Each command's best time in seconds. Each writes under `out`."""
    best = [float("inf")] * len(commands)
    for _ in range(rounds):
        for index, command in enumerate(commands):
            clear_output()
            started = time.perf_counter()
            subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
            best[index] = min(best[index], time.perf_counter() - started)
    return best


def peak_megabytes(command: Command) -> float:
    clear_output()
    run(["time", "-f", "%M", "-o", "peak.txt", *command])
    return int(Path("peak.txt").read_text()) / 1024


def pdf_size(command: Command, pages: int) -> int:
    """Runs a command that writes out/a.pdf, and makes sure that it did the whole job."""
    clear_output()
    run(command)
    if int(run(["qpdf", "--show-npages", "out/a.pdf"])) != pages:
        sys.exit(f"{command[0]} did not write {pages} pages")
    return Path("out/a.pdf").stat().st_size


def row(case: str, ours: float, peer: str, theirs: float) -> None:
    print(f"| {case} | {ours:.3f} s | {peer} {theirs:.3f} s | {theirs / ours:.2f} |", flush=True)


def add_marks(source: str, output: str, pages: Sequence[object], *options: str) -> None:
    Path("marks.json").write_text(json.dumps({"pages": [{"marks": marks} for marks in pages]}))
    run([ANNOKIT, "convert", source, output, "--marks", "marks.json", *options])


def make_documents(charts: Sequence[str]) -> None:
    run(["tiffcp", "-r", "2376", *(list(charts) * 125), "single.tif"])
    run(["tiffcp", "-r", "64", "single.tif", "strips.tif"])
    # tiffcp takes minutes over so many pages.
    tenths = [shutil.copyfile("single.tif", f"tenth-{number}.tif") for number in range(10)]
    run([ANNOKIT, "convert", *tenths, "long.tif"])
    numbered = [json.loads(json.dumps(FIVE_MARKS).replace("{}", str(page))) for page in range(1, 10_001)]
    add_marks("single.tif", "marked.tif", numbered[:1000])
    add_marks("long.tif", "long-marked.tif", numbered)
    for number in range(5000):
        folder = Path(f"files/{number // 100:02}")
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(charts[number % len(charts)], folder / f"{number:04}.tif")


def make_stack(frames: int) -> str:
    """A stack of 16-bit frames with a V++ flag on each, and a rectangle on all."""
    tifffile.imwrite("bare.tif", numpy.zeros((frames, 32, 32), numpy.uint16), resolution=(300, 300))
    region = {"kind": "rectangle", "bounds": [2, 2, 20, 20]}
    marks = [[region, {"kind": "point", "bounds": [frame % 30, 5, frame % 30, 5]}] for frame in range(frames)]
    add_marks("bare.tif", f"stack-{frames}.tif", marks, "--tag", "vpp")
    return f"stack-{frames}.tif"


def ours(source: str, *options: str) -> Command:
    return [ANNOKIT, "convert", source, "out/a.pdf", *options]


def tiff2pdf(source: str) -> Command:
    return ["tiff2pdf", "-o", "out/a.pdf", source]


def compare_documents(rounds: int) -> None:
    img2pdf = [sys.executable, "-m", "img2pdf", "-o", "out/a.pdf", "single.tif"]
    for command in [ours("single.tif"), ours("marked.tif"), tiff2pdf("single.tif"), img2pdf]:
        pdf_size(command, 1000)
    contestants = [ours("single.tif"), tiff2pdf("single.tif"), ["cp", "single.tif", "out"], ours("marked.tif"), img2pdf]
    single, theirs, copy, marked, unmarked = race(rounds * 3, contestants)
    row("1,000 pages, one strip each", single, "tiff2pdf", theirs)
    row("the same", single, "cp", copy)
    row("the same, five marks a page", marked, "img2pdf, no marks,", unmarked)
    strips, one_job, theirs = race(rounds, [ours("strips.tif"), ours("strips.tif", "-j1"), tiff2pdf("strips.tif")])
    row("1,000 pages in 64-row strips", strips, "tiff2pdf", theirs)
    row("the same, one job", one_job, "tiff2pdf", theirs)
    png = [[ANNOKIT, "convert", source, "out/a.png", "--page", "1"] for source in ("long.tif", "files/00/0000.tif")]
    among_many, alone = race(rounds, png)
    row("PNG of one page of 10,000", among_many, "that page alone", alone)


def compare_folders(rounds: int) -> None:
    folder = [ANNOKIT, "convert", "files", "out", "--to", "pdf", "--jobs"]
    loop = ["bash", "-c", 'for file in files/*/*.tif; do tiff2pdf -o "out/${file##*/}.pdf" "$file"; done']
    two, one = race(rounds * 3, [[*folder, "2"], [*folder, "1"]])
    row("5,000 one-page files, two jobs", two, "a loop over tiff2pdf", race(rounds, [loop])[0])
    row("the same", two, "one job", one)


def compare_stacks(rounds: int) -> None:
    small, large = ([ANNOKIT, "info", make_stack(frames)] for frames in (1000, 10_000))
    few, many = race(rounds * 3, [small, large])
    print(f"info on a V++ stack: 1,000 frames {few:.4f} s, 10,000 frames {many:.4f} s, {many / few:.1f} times")
    print(f"peak memory of info on 10,000 frames: {peak_megabytes(large):.1f} MB")


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    charts = [str(Path(sys.argv[1], f"CCITT_{number}.TIF").resolve(strict=True)) for number in range(1, 9)]
    rounds = int(sys.argv[2]) if len(sys.argv) > 2 else 3
    run(["cargo", "build", "--release", "-p", "annokit-cli", "--manifest-path", str(ROOT / "Cargo.toml")])
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        make_documents(charts)
        print("| Case | annokit | Peer | Times as fast |\n|---|---|---|---|")
        compare_documents(rounds)
        compare_folders(rounds)
        growth = pdf_size(ours("strips.tif"), 1000) / pdf_size(tiff2pdf("strips.tif"), 1000)
        print(f"\nsize of the PDF from 64-row strips: {growth:.3f} times tiff2pdf's")
        for source in ("long.tif", "long-marked.tif"):
            print(f"peak memory for the 10,000 pages of {source}: {peak_megabytes(ours(source)):.1f} MB")
        compare_stacks(rounds)


if __name__ == "__main__":
    main()
