#!/usr/bin/env python3
"""Times adding one mark to a scanned PDF of 1,000 pages, beside pikepdf and pypdf.

Usage: compare.py CHARTS_FOLDER [ROUNDS]

Needs cargo, libtiff's tools, qpdf, GNU time, and pikepdf and pypdf from PyPI. The scan is the eight CCITT charts 125
times over, as tiff2pdf writes them. The contestants take turns, and each one's best time counts. The peers are timed
from opening the file to having saved it, without starting Python; annokit is timed as a whole process.
"""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import pikepdf
import pypdf
from pypdf.annotations import Rectangle

ROOT = Path(__file__).resolve().parents[2]
ANNOKIT = os.environ.get("ANNOKIT", str(ROOT / "target/release/annokit"))
CONVERT = [ANNOKIT, "convert", "scan.pdf", "out.pdf", "--marks", "mark.json"]
RECT = (72, 600, 300, 700)


def with_annokit() -> None:
    subprocess.run(CONVERT, check=True)


def with_pikepdf() -> None:
    with pikepdf.open("scan.pdf") as pdf:
        square = pikepdf.Dictionary(Type=pikepdf.Name.Annot, Subtype=pikepdf.Name.Square, Rect=RECT)
        pdf.pages[0].Annots = pikepdf.Array([pdf.make_indirect(square)])
        pdf.save("out.pdf")


def with_pypdf() -> None:
    writer = pypdf.PdfWriter("scan.pdf", incremental=True)
    writer.add_annotation(0, Rectangle(rect=RECT))
    writer.write("out.pdf")


def seconds(add_mark: Callable[[], None]) -> float:
    Path("out.pdf").unlink(missing_ok=True)
    started = time.perf_counter()
    add_mark()
    taken = time.perf_counter() - started
    with pikepdf.open("out.pdf") as pdf:
        if (len(pdf.pages), len(pdf.pages[0].Annots)) != (1000, 1):
            sys.exit(f"{add_mark.__name__} did not do the whole job")
    return taken


def compare(charts: list[Path], rounds: int) -> None:
    subprocess.run(["tiffcp", "-c", "g4", "-r", "2376", *(charts * 125), "scan.tif"], check=True)
    subprocess.run(["tiff2pdf", "-o", "scan.pdf", "scan.tif"], check=True)
    mark = {"kind": "rectangle", "bounds": [200, 300, 800, 600], "stroke": {"color": "#ff0000", "width": 4}}
    Path("mark.json").write_text(json.dumps({"pages": [{"marks": [mark]}]}))
    contestants = {"annokit": with_annokit, "pikepdf": with_pikepdf, "pypdf, incremental": with_pypdf}
    times = [[seconds(add_mark) for add_mark in contestants.values()] for _ in range(rounds)]
    best = [min(column) for column in zip(*times)]
    for name, taken in zip(contestants, best):
        print(f"| {name} | {taken:.3f} s | {taken / best[0]:.1f} |")
    Path("out.pdf").unlink()
    subprocess.run(["time", "-f", "%M", "-o", "peak.txt", *CONVERT], check=True)
    peak = int(Path("peak.txt").read_text()) * 1024
    size = Path("scan.pdf").stat().st_size
    print(f"annokit's peak memory: {peak / 1e6:.0f} MB, {peak / size:.1f} times the file's {size / 1e6:.0f} MB")


def main() -> None:
    charts = sorted(Path(sys.argv[1]).resolve().glob("CCITT_[1-8].TIF"))
    if len(charts) != 8:
        sys.exit("expected CCITT_1.TIF to CCITT_8.TIF")
    if "ANNOKIT" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--locked", "-p", "annokit-cli"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        compare(charts, int(sys.argv[2]) if len(sys.argv) > 2 else 5)


if __name__ == "__main__":
    main()
