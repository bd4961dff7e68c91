#!/usr/bin/env python3
"""Times annokit on an export and on a manifest of many small documents, beside a plain run over the same files.

Usage: scale.py [DOCUMENTS [ROUNDS]]

Each document has one page and two marks. The default is 100,000, which is compared with a tenth as many. The runs take
turns, and each one's best time counts. Needs cargo and GNU time. Files go under TMPDIR, so that chooses the disk.
"""

import contextlib
import os
import shutil
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ANNOKIT = os.environ.get("ANNOKIT", str(ROOT / "target/release/annokit"))

HIGHLIGHT = """<FnAnno><PropDesc F_CLASSNAME="Highlight" F_BRUSHCOLOR="65535" F_PAGENUMBER="1"
    F_LEFT="1" F_TOP="1" F_WIDTH="3" F_HEIGHT="0.3"/></FnAnno>"""
STAMP = """<FnAnno><PropDesc F_CLASSNAME="Stamp" F_FORECOLOR="255" F_FONT_NAME="arial" F_FONT_SIZE="12" F_PAGENUMBER="1"
    F_LEFT="1" F_TOP="2" F_WIDTH="2" F_HEIGHT="0.3"><F_TEXT>Paid</F_TEXT></PropDesc></FnAnno>"""
# With these two endings, a plain run finds the marks by their names.
MARKS = {"xml": HIGHLIGHT, "tif.xml": STAMP}


def blank_page() -> bytes:
    """A Group 4 TIFF of a letter page at 200 dpi. A white row is one bit, and the last three bytes end the page."""
    strip = b"\xff" * (2200 // 8) + b"\x00\x10\x01"
    short = 3
    long = 4
    rational = 5
    tags = [(256, long, 1700), (257, long, 2200), (259, short, 4), (262, short, 0), (273, long, 16)]
    tags += [(278, long, 2200), (279, long, len(strip)), (282, rational, 8), (283, rational, 8), (296, short, 2)]
    directory = b"".join(struct.pack("<HHII", tag, kind, 1, value) for tag, kind, value in tags)
    header = b"II*\0" + struct.pack("<III", 16 + len(strip), 200, 1)
    return header + strip + struct.pack("<H", len(tags)) + directory + bytes(4)


def guid(number: int) -> str:
    return f"{number:08x}-0000-4000-8000-000000000000"


def link(name: str, number: int) -> str:
    return f"<{name}><ObjectRef><ObjectId>{guid(number)}</ObjectId><ClassId>{guid(0)}</ClassId></ObjectRef></{name}>"


SECURITY = "".join(
    f"<AccessPermission><Grantee><SID>S-1-97-1124740210-2521433463-{mask}</SID><Name>cn={name},o=sample</Name>"
    f"<ShortName>{name}</ShortName><DisplayName>{name}</DisplayName><PrincipalType>1</PrincipalType></Grantee>"
    f"<AccessType>1</AccessType><InheritableDepth>0</InheritableDepth><AccessMask>{mask}</AccessMask>"
    "<PermissionSource>1</PermissionSource></AccessPermission>"
    for name, mask in [("Owner", 998903), ("Users", 131201), ("Admins", 983427)]
)
SYSTEM_PROPERTIES = "".join(
    [f"<Date{name}>2013-05-06T23:52:37.613Z</Date{name}>" for name in ("Created", "LastModified", "CheckedIn")]
    + [f"<{name}>Admin</{name}>" for name in ("Creator", "LastModifier")]
    + [f"<{name}/>" for name in ("SecurityFolder", "SecurityPolicy", "ReplicationGroup", "CmRetentionDate")]
)


def exported(kind: str, number: int, properties: str, file: str) -> str:
    """An object about as large as a real one, which is mostly permissions."""
    content = f"<ContentTransfer><ExternalRef>C:\\export\\content\\{file}</ExternalRef></ContentTransfer>"
    return (
        f"<{kind}><{kind}Properties><Id>{guid(number)}</Id>{SYSTEM_PROPERTIES}{properties}"
        f"<ContentElements>{content}</ContentElements></{kind}Properties>"
        f"<{kind}Security><Permissions>{SECURITY}</Permissions></{kind}Security></{kind}>"
    )


def write_group(folder: Path, group: int, section: str, objects: Iterable[str]) -> str:
    name = f"Set_CEExport_Group{group}_1.xml"
    with (folder / name).open("w") as out:
        out.write(f"<ExportedObjects><{section}>")
        out.writelines(objects)
        out.write(f"</{section}></ExportedObjects>")
    return f"<FileName>C:\\export\\{name}\n</FileName>"


def make_archive(count: int) -> None:
    """Writes the files to COUNT/content, an export of them to COUNT, and a manifest of them to COUNT.csv."""
    folder = Path(str(count))
    (folder / "content").mkdir(parents=True)
    numbers = range(1, count + 1)
    page = blank_page()
    rows = ["document,file,marks,title,customer"]
    for number in numbers:
        (folder / f"content/{number}.tif").write_bytes(page)
        for ending, xml in MARKS.items():
            (folder / f"content/{number}.{ending}").write_text(xml)
            rows.append(f"{number},{number}.tif,{number}.{ending},Order {number},Customer {number % 997}")
    Path(f"{count}.csv").write_text("\n".join(rows))

    def document(number: int) -> str:
        properties = f"<DocumentTitle>Order {number}</DocumentTitle><MajorVersionNumber>1</MajorVersionNumber>"
        properties += f"<customer>Customer {number % 997}</customer>{link('VersionSeries', number)}"
        return exported("Order", number, properties, f"{number}.tif")

    annotations = (
        exported("Annotation", index * count + number, link("AnnotatedObject", number), f"{number}.{ending}")
        for number in numbers
        for index, ending in enumerate(MARKS, 1)
    )
    listed = write_group(folder, 3, "Documents", map(document, numbers))
    listed += write_group(folder, 5, "Annotations", annotations)
    manifest = f"<ExportDescriptor><ImportData>{listed}</ImportData></ExportDescriptor>"
    (folder / "Set_CEExport_Manifest.xml").write_text(manifest)


@dataclass(order=True)
class Measure:
    seconds: float
    megabytes: float


def measure(count: int, way: str) -> Measure:
    """Converts the archive of `count` documents, and makes sure that every mark arrived."""
    shutil.rmtree("out", ignore_errors=True)
    os.sync()
    source = {
        "plain": [f"{count}/content"],
        "export": [str(count)],
        "manifest": [f"{count}/content", "--manifest", f"{count}.csv"],
    }[way]
    command = ["time", "-f", "%M", "-o", "peak.txt", ANNOKIT, "convert", *source, "out", "--to", "pdf", "--report", "-"]
    started = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    seconds = time.perf_counter() - started
    if done.returncode != 0 or f"{2 * count} marks in, {2 * count} out" not in done.stderr:
        sys.exit(f"the {way} run failed:\n{done.stderr}")
    return Measure(seconds, int(Path("peak.txt").read_text()) / 1024)


def main() -> None:
    many = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
    rounds = int(sys.argv[2]) if len(sys.argv) > 2 else 3
    few = many // 10
    if "ANNOKIT" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "-p", "annokit-cli"], cwd=ROOT, check=True)
    ways = ["plain", "export", "manifest"]
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        make_archive(few)
        make_archive(many)
        runs = [{(count, way): measure(count, way) for count in (few, many) for way in ways} for _ in range(rounds)]
    best = {key: min(run[key] for run in runs) for key in runs[0]}
    print(f"| Found by | {few:,} documents | {many:,} documents | Growth | Times the plain run | Peak memory |")
    print("|---|---|---|---|---|---|")
    for way in ways:
        small = best[few, way]
        large = best[many, way]
        print(
            f"| {way} | {small.seconds:.2f} s | {large.seconds:.1f} s | {large.seconds / small.seconds:.1f} "
            f"| {large.seconds / best[many, 'plain'].seconds:.2f} | {large.megabytes:.0f} MB |"
        )


if __name__ == "__main__":
    main()
