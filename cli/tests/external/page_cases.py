"""PDFium's drawing of a page, Pillow's reading of a TIFF, and pages that other software has coded."""

import io
import subprocess
import sys

import numpy
import pypdfium2
import tifffile
from PIL import Image


def draw(pdf: str, width: str, png: str) -> None:
    page = pypdfium2.PdfDocument(pdf)[0]
    # PDFium rounds the size up.
    page.render(scale=(int(width) - 0.001) / page.get_width()).to_pil().save(png)


def decode(tiff: str, png: str) -> None:
    Image.open(tiff).convert("RGB").save(png)


def write_jpeg_2000(name: str, pixels: numpy.ndarray, bare: bool) -> None:
    stream = io.BytesIO()
    Image.fromarray(pixels).save(stream, "JPEG2000", no_jp2=bare)
    layout = {"shape": pixels.shape, "dtype": pixels.dtype, "rowsperstrip": len(pixels), "resolution": (200, 200)}
    # tifffile has no such encoder, so the stream goes in under another number.
    tifffile.imwrite(name, iter([stream.getvalue()]), compression="zlib", **layout)
    subprocess.run(["tiffset", "-s", "259", "34712", name], check=True)


def make() -> None:
    """Writes KIND.png, and KIND-CODING.tif with the same pixels but for JPEG's loss."""
    random = numpy.random.default_rng(1)
    y, x = numpy.mgrid[:500, :700]
    grey = 128 + 90 * numpy.sin(x / 17) * numpy.cos(y / 29) + random.normal(0, 3, x.shape)
    kinds = {
        "grey": grey,
        "tinted": grey[..., None] * [1, 0.97, 0.88],
        "colour": numpy.dstack([grey, x / 3, y / 2]) + random.normal(0, 1, (*x.shape, 3)),
        "clean": numpy.where((x // 5 * 7 + y // 9 * 3) % 11 < 2, x % 200, 255),
    }
    codings = {"lzw": ["lzw"], "zip": ["zip", "-r", "500"], "differenced": ["zip:2", "-r", "500"], "zstd": ["zstd:2"]}
    codings["tiles"] = ["jpeg", "-t", "-w", "96", "-l", "64"]
    for kind, levels in kinds.items():
        pixels = levels.clip(0, 255).astype(numpy.uint8)
        Image.fromarray(pixels).save(f"{kind}.png")
        tifffile.imwrite("plain", pixels, resolution=(200, 200))
        for coding, options in codings.items():
            subprocess.run(["tiffcp", "-c", *options, "plain", f"{kind}-{coding}.tif"], check=True)
        write_jpeg_2000(f"{kind}-jp2.tif", pixels, bare=kind in ("grey", "colour"))
    palette = Image.open("colour.png").quantize(200)
    for kind, image, coding in [("palette", palette, "tiff_adobe_deflate"), ("dots", palette.convert("1"), "tiff_lzw")]:
        image.save(f"{kind}.png")
        image.save(f"{kind}-pillow.tif", compression=coding, dpi=(200, 200), strip_size=1 << 20)


if __name__ == "__main__":
    {"draw": draw, "decode": decode, "make": make}[sys.argv[1]](*sys.argv[2:])
