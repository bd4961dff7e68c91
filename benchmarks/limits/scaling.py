#!/usr/bin/env python3
"""Shows that annokit refuses quickly past a limit, and that its cost is linear below one.

Usage: scaling.py [ANNOKIT [WORD]]

Needs Linux and GNU time, and cargo unless a program is named. WORD picks the cases whose names hold it. Times are CPU
time over all threads, which a busy machine disturbs least. The exit status is 1 if any case misses its target.
"""

import contextlib
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from inputs import (
    A0,
    GREY,
    awg3,
    deflated,
    gzipped,
    marks,
    p8,
    picture_mark,
    tiff,
    vpp,
    wang,
    wang_mark,
    wang_picture,
    wang_text,
    x3d,
    x3d_doubling,
    xfdf,
)

ROOT = Path(__file__).resolve().parents[2]
CAP_KB = 512 * 1024
ROUNDS = 9
INFO, CHECK = "info in", "check in"
SQUARE = '<square page="0" rect="1,1,9,9"/>'
CLASSIC = b"#X3D V4.0 utf8\nPROFILE Full\n"


def to(output: str) -> str:
    return f"convert in out/a.{output} --no-system-fonts"


def onto_page(output: str) -> str:
    return f"convert page.tif out/a.{output} --marks in --no-system-fonts"


def scattered(count: int, *kinds: str) -> bytes:
    corners = ((at * 7 % 390, at * 13 % 293) for at in range(count))
    return marks([{"kind": kinds[at % len(kinds)], "bounds": [x, y, x + 9, y + 9]} for at, (x, y) in enumerate(corners)])


def scribble(points: int, kind: str) -> bytes:
    return marks([{"kind": kind, "paths": [[[at * 7 % 390, at * 13 % 293] for at in range(points)]]}])


def note(text: str, font: str = "Arial") -> object:
    return {"kind": "note", "bounds": [0, 0, 400, 300], "text": text, "style": {"font": font}}


def attributes(count: int) -> str:
    return " ".join(f'a{at}="1"' for at in range(count))


def labels(count: int) -> bytes:
    target = '<AnnotationTarget DEF="t{}"><TextAnnotation containerField="annotations" displayPolicy="ALWAYS" text="a"/></AnnotationTarget>'
    return x3d("".join(target.format(at) for at in range(count)))


def refusals() -> Iterator[tuple[str, str, bytes, list[str]]]:
    """A name, the limit that is passed, the file, and the commands."""
    decoding = [CHECK, to("png"), to("svg")]
    yield "100,001 TIFF pages", "pages", tiff(100_001), [INFO, to("pdf")]
    yield "a page 60,000 pixels square", "pixels", tiff(1, (60_000, 60_000)), [*decoding, to("pdf")]
    yield "a page 37 million pixels wide", "expansion", tiff(1, (37_000_000, 8)), decoding
    yield "vast blank pages, one strip", "expansion", tiff(1000, (17_000, 17_000)), decoding
    yield "vast Deflate pages, one strip", "expansion", deflated(1000, 16_000), [*decoding, to("pdf")]
    raw = tiff(50_000, (3000, 3000), bytes(3000 * 3000), numbers=GREY | {259: 1})
    yield "50,000 pages, one 9 MB strip", "expansion", raw, [*decoding, to("pdf"), to("tif --burn")]
    yield "20,000 pages, one description", "expansion", tiff(20_000, tags={270: b"a" * 2_000_000}), [to("tif --burn")]
    yield "one table of 100,000 strips", "expansion", tiff(3000, (8, 800_000), strips=100_000), [CHECK, to("pdf")]
    yield "3,000 pages, one Wang tag", "expansion", wang(wang_mark(6) * 5000, 3000), [INFO, CHECK, to("pdf"), to("xfdf")]
    yield "100,001 Wang marks", "marks", wang(wang_mark(6) * 100_001), [INFO, CHECK, to("pdf")]
    yield "empty Wang pictures on one page", "size", wang(wang_picture(3600) * 100), [INFO, to("pdf")]
    yield "empty Wang pictures on each page", "expansion", wang(wang_picture(3600), 500), [INFO, to("pdf"), to("json")]
    yield "V++ regions on every frame", "expansion", vpp(50_000, 3000), [INFO, CHECK, to("zip")]
    yield "an endless AWG3 page", "pixels", awg3(1, 8_000_000), [INFO, CHECK, to("pdf"), to("tif")]
    yield "100,001 AWG3 pages", "pages", awg3(100_001, 8), [INFO]
    yield "P8 for page 2,000,000,000", "pages", p8(page=2_000_000_000), [INFO, to("xfdf")]
    yield "100,001 P8 marks", "marks", p8(100_001), [INFO]
    yield "deep P8", "nesting", p8(inside="<a>" * 100_000), [INFO]
    yield "500,000 XFDF marks", "marks", xfdf(SQUARE * 500_000), [INFO]
    yield "3 million XFDF elements", "marks", xfdf("<a/>" * 3_000_000), [INFO]
    yield "deep XFDF", "nesting", xfdf("<a>" * 100_000), [INFO]
    yield "6 million JSON pages", "pages", b'{"pages": [' + b"{}," * 6_000_000 + b"{}]}", [INFO]
    yield "2 million bad JSON marks", "marks", json.dumps({"pages": [{"marks": [0] * 100_000}] * 20}).encode(), [INFO]
    yield "vast JSON pictures", "size", marks([picture_mark(16_000)] * 3), [INFO]
    coats = marks([{"kind": "highlight", "bounds": [0, 0, 400, 300]}] * 20_000)
    yield "20,000 coats of paint", "pixels", coats, [onto_page("png")]
    yield "X3D that doubles 60 times", "marks", x3d_doubling(60), ["scene in", to("svg"), to("x3d --burn")]
    yield "deep X3D", "nesting", x3d("<Group>" * 100_000), [INFO]
    yield "2 GB of gzipped spaces", "size", gzipped(CLASSIC, b" ", 2000), [INFO]
    yield "2 million gzipped X3D nodes", "expansion", gzipped(CLASSIC, b"Box{}", 12), [INFO, CHECK]
    noise = b"#" + random.Random(1).randbytes(600_000).hex().encode() + b"\n"
    yield "20 million of them, and noise", "size", gzipped(CLASSIC + noise, b"Box{}", 100), [INFO]


def growths() -> Iterator[tuple[str, Callable[[int], bytes], int, list[str]]]:
    """A name, what makes a file of some size, the smaller size, and the commands."""
    yield "TIFF pages", tiff, 5000, [INFO, to("pdf"), to("tif --strip")]
    yield "TIFF strips", lambda n: tiff(1, (8, 8 * n), strips=n), 20_000, [CHECK, to("pdf")]
    yield "TIFF rows", lambda n: wang(wang_mark(6), 1, (2000, n)), 1000, [to("png")]
    yield "Wang marks", lambda n: wang(wang_mark(6) * n), 3000, [INFO, CHECK, to("pdf"), to("xfdf")]
    yield "Wang text", lambda n: wang(wang_text(b"ab c" * n)), 1500, [to("pdf")]
    yield "V++ regions", lambda n: vpp(n, 1), 5000, [to("zip"), to("geojson")]
    yield "V++ frames", lambda n: vpp(3, n), 2000, [INFO, to("zip")]
    yield "AWG3 pages", lambda n: awg3(n, 64), 2000, [CHECK, to("pdf"), to("tif")]
    yield "P8 marks", p8, 2000, [CHECK, onto_page("tif")]
    yield "P8 attributes", lambda n: p8(inside=f"<a {attributes(n)}/>"), 20_000, [INFO]
    yield "XFDF marks", lambda n: xfdf(SQUARE * n), 5000, [to("json")]
    yield "XFDF attributes", lambda n: xfdf(SQUARE.replace("/", f" {attributes(n)}/")), 50_000, [INFO]
    yield "JSON marks", lambda n: scattered(n, "rectangle"), 2000, [onto_page("svg"), onto_page("tif --tag vpp")]
    yield "marks and redactions", lambda n: scattered(n, "note", "redaction"), 1000, [onto_page("pdf"), to("json --redact")]
    yield "points of ink", lambda n: scribble(n, "ink"), 1000, [onto_page("png"), "convert in - --to p8"]
    yield "points of a redaction", lambda n: scribble(n, "redaction"), 1000, [onto_page("png")]
    yield "letters of one word", lambda n: marks([note("W" * n)]), 10_000, [onto_page("pdf")]
    yield "font names", lambda n: marks([note("a", f"f{at}") for at in range(n)]), 500, [onto_page("pdf")]
    yield "X3D labels at one point", labels, 1000, [CHECK, "scene in", to("x3dv"), to("x3d --burn")]


@dataclass
class Cost:
    status: int
    seconds: float
    megabytes: float
    said: str


def measure(annokit: str, words: str, capped: bool = False) -> Cost:
    shutil.rmtree("out", ignore_errors=True)
    Path("out").mkdir()
    # GNU time stands between, because a child of this process would start with its peak.
    script = f'ulimit -t 20; {f"ulimit -v {CAP_KB};" if capped else ""} exec time -qf %M -o peak.txt "$0" {words} >said.txt 2>&1'
    _, status, usage = os.wait4(os.spawnlp(os.P_NOWAIT, "sh", "sh", "-c", script, annokit), 0)
    peak = int(Path("peak.txt").read_text()) / 1024
    said = Path("said.txt").read_text(errors="replace")
    return Cost(os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime, peak, said)


def row(passed: bool, name: str, words: str, *cells: str) -> bool:
    command = words.removesuffix(" --no-system-fonts").replace("out/", "")
    print(f"| {name} | `{command}` | {' | '.join(cells)} | {'yes' if passed else 'NO'} |", flush=True)
    return passed


def refuse(annokit: str, word: str) -> Iterator[bool]:
    print("| Refused under a 512 MB cap | Command | Limit | Time | Peak | Within a second |\n|---|---|---|---|---|---|")
    for name, limit, file, commands in refusals():
        Path("in").write_bytes(file)
        for words in commands if word in name else []:
            cost = measure(annokit, words, capped=True)
            named = cost.status == 1 and f"--limit {limit}=N" in cost.said
            outcome = limit if named else f"status {cost.status}: {cost.said[:100]!r}"
            yield row(named and cost.seconds < 1, name, words, outcome, f"{cost.seconds:.2f} s", f"{cost.megabytes:.0f} MB")


def admit(annokit: str, word: str) -> Iterator[bool]:
    print("\n| Admitted under a 512 MB cap | Command | Time | Peak | Done |\n|---|---|---|---|---|")
    drawing = wang(wang_mark(6, (100, 100, 900, 900)), 1, A0)
    for name, file, commands in [("A0 at 400 dpi", drawing, [to("pdf"), to("png")]), ("50,000 pages", tiff(50_000), [CHECK, to("pdf")])]:
        Path("in").write_bytes(file)
        for words in commands if word in name else []:
            cost = measure(annokit, words, capped=True)
            yield row(cost.status == 0, name, words, f"{cost.seconds:.2f} s", f"{cost.megabytes:.0f} MB")


def scale(annokit: str, word: str) -> Iterator[bool]:
    print("\n| Ten times the | Command | Time | Ratio | Peak | Ratio | At most 12 |\n|---|---|---|---|---|---|---|")
    for name, make, size, commands in growths():
        if word not in name:
            continue
        files = [make(size), make(10 * size)]
        for words in commands:
            costs: list[list[Cost]] = [[], []]
            for _ in range(ROUNDS):
                for file, runs in zip(files, costs):
                    Path("in").write_bytes(file)
                    runs.append(measure(annokit, words))
            small, large = (min(runs, key=lambda cost: cost.seconds) for runs in costs)
            # `check` ends with 1 when it has findings, which is no refusal.
            done = all(cost.status in (0, words == CHECK) and "--limit" not in cost.said for cost in (small, large))
            time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
            cells = f"{large.seconds:.2f} s", f"{time:.1f}", f"{large.megabytes:.0f} MB", f"{memory:.1f}"
            yield row(done and max(time, memory) <= 12, name, words, *cells)


def main() -> None:
    if len(sys.argv) < 2:
        subprocess.run(["cargo", "build", "--release", "-p", "annokit-cli"], cwd=ROOT, check=True)
    annokit = str(Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "target/release/annokit").resolve(strict=True))
    word = sys.argv[2] if len(sys.argv) > 2 else ""
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        Path("page.tif").write_bytes(tiff())
        results = [passed for part in (refuse, admit, scale) for passed in part(annokit, word)]
    print(f"\n{sum(results)} of {len(results)} cases meet their target")
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
