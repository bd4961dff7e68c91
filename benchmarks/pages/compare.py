#!/usr/bin/env python3
"""Times annokit's way from a scan to a PDF beside tiff2pdf and cp, weighs the results, and runs the codec's benchmark.

SAMPLES has the eight CCITT charts as fax/CCITT_1.TIF and so on. Every other grey or colour TIFF under it that is
stored without loss counts as a real page.

Needs cargo, libtiff's tools and development files, and numpy, Pillow, pikepdf and tifffile from PyPI. The contestants
take turns, and each one's best time counts. Files go under TMPDIR, so that chooses the disk.
"""

import argparse
import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy
import pikepdf
import tifffile
from PIL import Image, ImageFilter

ROOT = Path(__file__).resolve().parents[2]
PARTS = ["fax", "scans", "real", "jpeg", "codec"]
PAPER = numpy.array([1.0, 0.97, 0.88])
Command = Sequence[str]


@dataclass
class Time:
    """Seconds on the clock, and on all processors together."""

    wall: float = float("inf")
    cpu: float = float("inf")


def run(*command: str) -> None:
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)


def race(rounds: int, *commands: Command) -> list[Time]:
    times = [Time() for _ in commands]
    for _ in range(rounds):
        for best, command in zip(times, commands):
            Path("out.pdf").unlink(missing_ok=True)
            started = time.perf_counter()
            child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(child.pid, 0)
            best.wall = min(best.wall, time.perf_counter() - started)
            best.cpu = min(best.cpu, usage.ru_utime + usage.ru_stime)
            if status != 0:
                sys.exit(f"{' '.join(command)} failed")
    return times


def image_bytes(command: Command, pages: int) -> int:
    """Runs a command that writes out.pdf, and adds up its images."""
    Path("out.pdf").unlink(missing_ok=True)
    run(*command)
    with pikepdf.open("out.pdf") as pdf:
        if len(pdf.pages) != pages:
            sys.exit(f"{command[0]} did not write {pages} pages")
        streams = [item for item in pdf.objects if isinstance(item, pikepdf.Stream)]
        return sum(len(item.read_raw_bytes()) for item in streams if item.get("/Subtype") == "/Image")


def print_times(work: str, ours: Time, peer: str, theirs: Time) -> None:
    cells = [f"{each.wall:.3f} s ({each.cpu:.3f})" for each in (ours, theirs)]
    ratios = f"{ours.wall / theirs.wall:.2f} ({ours.cpu / theirs.cpu:.2f})"
    print(f"| {work} | {cells[0]} | {peer} {cells[1]} | {ratios} |", flush=True)


def print_sizes(work: str, ours: int, peer: str, theirs: int) -> None:
    print(f"| {work} | {ours:,} bytes | {peer} {theirs:,} bytes | {ours / theirs:.3f} |", flush=True)


def tiff2pdf(source: str, *options: str) -> Command:
    return ["tiff2pdf", *options, "-o", "out.pdf", source]


def scan_of(chart: str, kind: str) -> numpy.ndarray:
    """The chart blurred, with noise. Colour has a tint, and noise that is each channel's own or common to all."""
    random = numpy.random.default_rng(1)
    blurred = Image.open(chart).convert("L").filter(ImageFilter.GaussianBlur(1))
    grey = 25 + 0.82 * numpy.asarray(blurred, numpy.float32)
    if kind == "colour":
        levels = grey[..., None] * PAPER + random.normal(0, 3, (*grey.shape, 3))
    else:
        levels = grey + random.normal(0, 3, grey.shape)
    if kind == "tinted grey":
        levels = levels[..., None] * PAPER
    return levels.clip(0, 255).astype(numpy.uint8)


def write_plain(name: str, pages: Sequence[numpy.ndarray]) -> None:
    with tifffile.TiffWriter(name) as writer:
        for page in pages:
            writer.write(page, resolution=(200, 200), metadata=None)


@dataclass
class Comparison:
    annokit: str
    earlier: str | None
    samples: Path
    rounds: int

    def charts(self) -> list[str]:
        return [str(self.samples / f"fax/CCITT_{number}.TIF") for number in range(1, 9)]

    def ours(self, source: str, *options: str) -> Command:
        return [self.annokit, "convert", source, "out.pdf", *options]

    def fax(self) -> None:
        run("tiffcp", "-r", "2376", *(self.charts() * 125), "fax.tif")
        conversions = [self.ours("fax.tif"), self.ours("fax.tif", "--unchecked"), tiff2pdf("fax.tif")]
        if len({image_bytes(command, 1000) for command in conversions}) != 1:
            sys.exit("the Group 4 strips were not all copied")
        others = [["cp", "--reflink=never", "fax.tif", "out.pdf"], [self.annokit, "check", "fax.tif"]]
        checked, unchecked, theirs, copy, check = race(4 * self.rounds, *conversions, *others)
        print_times("1,000 one-strip Group 4 pages, checked", checked, "`tiff2pdf`", theirs)
        print_times("The same, `--unchecked`", unchecked, "`cp`", copy)
        print_times("`check` on that file", check, "The conversion", checked)

    def scans(self) -> None:
        for kind in ("grey", "colour", "tinted grey"):
            write_plain("plain.tif", [scan_of(chart, kind) for chart in self.charts()])
            run("tiffcp", "-c", "lzw", "-r", "32", "plain.tif", "lzw.tif")
            commands = [self.ours("lzw.tif"), tiff2pdf("lzw.tif", "-z")]
            ours, theirs = race(self.rounds, *commands)
            print_times(f"8 LZW pages, {kind}", ours, "`tiff2pdf -z`", theirs)
            our_size, their_size = (image_bytes(command, 8) for command in commands)
            print_sizes("Their size", our_size, "`tiff2pdf -z`", their_size)
            if kind != "grey":
                self.deflate(kind)

    def deflate(self, kind: str) -> None:
        run("tiffcp", "-c", "zip", "-r", "2376", "plain.tif", "zip.tif")
        work = f"8 one-strip Deflate pages, {kind}, checked"
        peers = {"`tiff2pdf`": tiff2pdf("zip.tif")}
        if self.earlier:
            peers["The earlier annokit"] = [self.earlier, "convert", "zip.tif", "out.pdf"]
        ours, *others = race(self.rounds, self.ours("zip.tif"), *peers.values())
        for peer, theirs in zip(peers, others):
            print_times(work, ours, peer, theirs)
        print_sizes("Their size", image_bytes(self.ours("zip.tif"), 8), "The TIFF", os.path.getsize("zip.tif"))

    def real(self) -> None:
        lossless = {1, 5, 8, 32773, 32946}
        sizes = {}
        for path in sorted(self.samples.rglob("*")):
            if path.suffix.lower() not in (".tif", ".tiff"):
                continue
            with tifffile.TiffFile(path) as tiff:
                page = tiff.pages.first
                pages = len(tiff.pages)
            # tiff2pdf fails on more than 8 bits, drops alpha, and writes subsampled YCbCr as it is stored.
            is_comparable = page.bitspersample in (2, 4, 8) and not page.extrasamples and page.photometric != 6
            if page.compression in lossless and is_comparable:
                commands = [self.ours(str(path)), tiff2pdf(str(path), "-z")]
                sizes[path.name] = [image_bytes(command, pages) for command in commands]
        worst = max(sizes, key=lambda name: sizes[name][0] / sizes[name][1])
        our_total, their_total = (sum(column) for column in zip(*sizes.values()))
        print_sizes(f"{len(sizes)} real grey and colour files", our_total, "`tiff2pdf -z`", their_total)
        print_sizes(f"The worst of them, {worst}", sizes[worst][0], "`tiff2pdf -z`", sizes[worst][1])

    def jpeg(self) -> None:
        write_plain("plain.tif", [scan_of(self.charts()[4], "colour")])
        run("tiffcp", "-c", "jpeg", "-t", "plain.tif", "JPEG in tiles.tif")
        write_plain("plain.tif", [scan_of(self.charts()[4], "grey")])
        run("tiffcp", "-c", "jpeg", "-r", "64", "plain.tif", "JPEG with white at zero.tif")
        run("tiffset", "-s", "262", "0", "JPEG with white at zero.tif")
        ramp = Image.linear_gradient("L").resize((1728, 2376))
        ramp.convert("1").save("Dithered bilevel LZW.tif", compression="tiff_lzw", dpi=(200, 200))
        for name in ("JPEG in tiles", "JPEG with white at zero", "Dithered bilevel LZW"):
            print_sizes(name, image_bytes(self.ours(f"{name}.tif"), 1), "The TIFF", os.path.getsize(f"{name}.tif"))

    def codec(self) -> None:
        manifest = str(ROOT / "benchmarks/ccitt/Cargo.toml")
        print(flush=True)
        subprocess.run(["cargo", "run", "-q", "--release", "--manifest-path", manifest, str(self.samples / "fax")], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("samples", type=Path, metavar="SAMPLES")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--only", choices=PARTS, action="append", help="run just this part; repeatable")
    parser.add_argument("--annokit", help="the program to measure, instead of building it")
    parser.add_argument("--earlier", help="an earlier annokit, as a peer on Deflate pages")
    arguments = parser.parse_args()
    if not arguments.annokit:
        run("cargo", "build", "--release", "-p", "annokit-cli", "--manifest-path", str(ROOT / "Cargo.toml"))
    programs = [arguments.annokit or str(ROOT / "target/release/annokit"), arguments.earlier]
    annokit, earlier = (program and os.path.abspath(shutil.which(program) or program) for program in programs)
    comparison = Comparison(annokit, earlier, arguments.samples.resolve(strict=True), arguments.rounds)
    print("| Work | annokit: time (CPU), or size | Peer | annokit over peer |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for part in arguments.only or PARTS:
            getattr(comparison, part)()


if __name__ == "__main__":
    main()
