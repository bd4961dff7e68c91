"""Small files that ask for much, put together field by field."""

import base64
import gzip
import json
import struct
import uuid
import zlib
from collections.abc import Mapping, Sequence

WANG, VPP = 32932, 33825
A0 = (13_244, 18_724)
GREY = {258: 8, 262: 1}
RGB = {258: 8, 262: 2, 277: 3}
DEFLATE = {259: 8}


def longs(*numbers: int) -> bytes:
    return struct.pack(f"<{len(numbers)}i", *numbers)


def tiff(
    pages: int = 1,
    size: tuple[int, int] = (400, 304),
    strip: bytes | None = None,
    strips: int = 1,
    numbers: Mapping[int, int] = {},
    tags: Mapping[int, bytes] = {},
) -> bytes:
    """Pages that all share one strip, blank Group 4 unless given, and one copy of each of `tags`."""
    rows = size[1] // strips
    strip = b"\xff" * -(-rows // 8) + b"\x00\x10\x01" if strip is None else strip
    body = bytearray(8)

    def place(data: bytes) -> int:
        offset = len(body)
        body.extend(data + bytes(len(data) % 2))
        return offset

    def table(value: int) -> tuple[int, int, int]:
        return 4, strips, value if strips == 1 else place(longs(value) * strips)

    plain = {256: size[0], 257: size[1], 258: 1, 259: 4, 262: 0, 278: rows, **numbers}
    entries = {tag: (4, 1, value) for tag, value in plain.items()}
    entries[273], entries[279] = table(place(strip)), table(len(strip))
    entries[282] = entries[283] = (5, 1, place(longs(400, 1)))
    entries.update({tag: (1, len(data), place(data)) for tag, data in tags.items()})
    directory = struct.pack("<H", len(entries))
    directory += b"".join(struct.pack("<HHII", tag, *entries[tag]) for tag in sorted(entries))
    body[:8] = b"II*\0" + longs(len(body))
    for page in range(1, pages + 1):
        body.extend(directory + longs(0 if page == pages else len(body) + len(directory) + 4))
    return bytes(body)


def deflated(pages: int, side: int) -> bytes:
    return tiff(pages, (side, side), zlib.compress(bytes(side * side)), numbers=GREY | DEFLATE)


def wang_block(name: str, data: bytes) -> bytes:
    return longs(6, 12) + name.encode().ljust(8, b"\0") + longs(len(data)) + data


def wang_mark(kind: int, bounds: Sequence[int] = (10, 10, 90, 50), blocks: bytes = b"", line: int = 1, font: int = 12) -> bytes:
    red, black = b"\0\0\xff\0", bytes(4)
    attributes = longs(kind, *bounds) + red + black + longs(0, 0, line, 0, 0) + longs(font, 0, 0, 0, 400) + bytes(8)
    attributes += b"Arial".ljust(32, b"\0") + longs(0, 0, 1, 0x0FF83F) + bytes(40)
    return longs(5, len(attributes)) + attributes + blocks + wang_block("OiGroup", b"a\0") + wang_block("OiIndex", b"1".ljust(10, b"\0"))


def wang_text(text: bytes, font: int = 12) -> bytes:
    block = wang_block("OiAnText", longs(0, 1000, 360, len(text) + 1) + text + b"\0")
    return wang_mark(7, (0, 0, 400, 300), block, font=font)


def wang_picture(side: int) -> bytes:
    """A run-length DIB that ends before its first pixel."""
    header = longs(40, side, side) + struct.pack("<HH", 1, 8) + longs(1, 2, 0, 0, 1, 0)
    return wang_mark(1, blocks=wang_block("OiDIB", header + b"\x10\x80\xf0\0" + b"\0\1"))


def wang(marks: bytes, pages: int = 1, size: tuple[int, int] = (400, 304)) -> bytes:
    return tiff(pages, size, tags={WANG: longs(0, 1) + marks})


def vpp(rectangles: int, frames: int) -> bytes:
    data = b"".join(longs(at % 300, at // 300, at % 300 + 9, at // 300 + 9) for at in range(rectangles))
    item = uuid.UUID("7FF2F720-F895-11D1-B611-00AA00C0D2AA").bytes_le + longs(len(data)) + data
    return tiff(frames, tags={VPP: longs(VPP, 12 + len(item), 1) + item})


def awg3(pages: int, rows: int) -> bytes:
    """Blank pages of MMR, where a row is one bit."""

    def header(signature: int, number: int, *rest: int) -> bytes:
        return (struct.pack("<4H", signature, 64, 0, number % 65536) + longs(64, 0, *rest)).ljust(64, b"\0")

    frames = longs(rows // 8) + b"\xff" * (rows // 8) + longs(0)
    preamble = struct.pack("<6H", 10, 12, 1, 8, 1, 0) + b"\x61\x80\0\0"
    body = b"".join(header(0x3347, number, 4, 4, 0, 2) + frames for number in range(1, pages + 1))
    return preamble + body + header(0x4067, pages + 1)


def p8(count: int = 1, page: int = 1, inside: str = "") -> bytes:
    mark = (
        '<FnAnno><PropDesc F_CLASSNAME="Highlight" F_CLASSID="{5CF11942-018F-11D0-A87A-00A0246922A5}" '
        f'F_PAGENUMBER="1" F_MULTIPAGETIFFPAGENUMBER="{page}" F_LEFT="0.1" F_TOP="0.1" F_WIDTH="0.2" F_HEIGHT="0.1">'
        f"{inside}</PropDesc></FnAnno>"
    )
    return (mark if count == 1 else f"<FnAnnoList>{mark * count}</FnAnnoList>").encode()


def xfdf(annotations: str) -> bytes:
    return f'<xfdf xmlns="http://ns.adobe.com/xfdf/"><annots>{annotations}</annots></xfdf>'.encode()


def marks(items: Sequence[object], number: int = 1) -> bytes:
    return json.dumps({"pages": [{"number": number, "marks": items}]}).encode()


def picture_mark(side: int, stated_side: int | None = None) -> object:
    """A grey PNG."""

    def chunk(name: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))

    header = struct.pack(">IIB4x", stated_side or side, stated_side or side, 8)
    pixels = zlib.compress(bytes((side + 1) * side))
    png = b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")
    return {"kind": "image", "bounds": [0, 0, 50, 50], "picture": {"png": base64.b64encode(png).decode()}}


def x3d(nodes: str, doctype: str = "") -> bytes:
    return f'{doctype}<X3D profile="Full" version="4.0"><Scene>{nodes}</Scene></X3D>'.encode()


def x3d_doubling(levels: int) -> bytes:
    """Each group uses the one before it twice, and the first holds an annotation's target."""
    first = '<Group DEF="g0"><AnnotationTarget><TextAnnotation containerField="annotations" text=\'"a"\'/></AnnotationTarget></Group>'
    return x3d(first + "".join(f'<Group DEF="g{at + 1}"><Group USE="g{at}"/><Group USE="g{at}"/></Group>' for at in range(levels)))


def x3d_entities(levels: int) -> bytes:
    entities = "".join(f'<!ENTITY e{at + 1} "{f"&e{at};" * 10}">' for at in range(levels))
    return x3d(f'<WorldInfo title="&e{levels};"/>', f'<!DOCTYPE X3D [<!ENTITY e0 "laugh">{entities}]>')


def gzipped(start: bytes, repeated: bytes, megabytes: int) -> bytes:
    return gzip.compress(start) + gzip.compress(repeated * (2**20 // len(repeated))) * megabytes
