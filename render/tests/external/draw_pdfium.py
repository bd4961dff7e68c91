"""Usage: draw_pdfium.py PDF DPI PNG. Draws the first page with PDFium, which is Chromium's renderer."""

import sys

import pypdfium2


def draw(pdf: str, dpi: float, png: str) -> None:
    page = pypdfium2.PdfDocument(pdf)[0]
    # The size is rounded up, so a scale a hair too large would add a row and a column.
    page.render(scale=dpi / 72 * (1 - 1e-6)).to_pil().convert("RGB").save(png, compress_level=1)


if __name__ == "__main__":
    draw(sys.argv[1], float(sys.argv[2]), sys.argv[3])
