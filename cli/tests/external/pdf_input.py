"""What PDFium and pikepdf find in PDFs.

Usage: pdf_input.py red FILE...        the box round the red pixels of each first page, in points as it is shown
       pdf_input.py word FILE          a long word that is once in the file, and its box on page 1; null if there is none
       pdf_input.py holds FILE WORD    whether any string or inflated stream has the word
       pdf_input.py differ FILE FILE   the share of two first pages, outside what is black in the second, that differs
       pdf_input.py encrypt FILE       writes FILE again as r2.pdf to r6.pdf, under each cipher with an empty password
"""

import json
import re
import sys

import numpy
import pikepdf
import pypdfium2
from PIL import Image, ImageFilter


def shown(path: str, scale: float) -> Image.Image:
    """PDFium leaves UserUnit to its caller."""
    with pikepdf.open(path) as pdf:
        unit = float(pdf.pages[0].get("/UserUnit", 1))
    return pypdfium2.PdfDocument(path)[0].render(scale=scale * unit).to_pil().convert("RGB")


def red(path: str) -> list[float]:
    pixels = numpy.asarray(shown(path, 2))
    rows, columns = numpy.nonzero((pixels == (255, 0, 1)).all(axis=2))
    return [int(edge) / 2 for edge in (columns.min(), rows.min(), columns.max() + 1, rows.max() + 1)]


def word(path: str) -> dict[str, object] | None:
    document = pypdfium2.PdfDocument(path)
    everything = "".join(page.get_textpage().get_text_range() for page in document)
    page = document[0]
    text = page.get_textpage()
    for found in re.finditer("[A-Za-z]{5,}", text.get_text_range()):
        if everything.count(found[0]) == 1:
            boxes = [text.get_charbox(index) for index in range(*found.span())]
            left, bottom, right, top = zip(*boxes)
            return {"word": found[0], "rect": [min(left) - 1, min(bottom) - 1, max(right) + 1, max(top) + 1]}
    return None


def holds(path: str, wanted: str) -> bool:
    spellings = [wanted.encode(), wanted.encode("utf-16-be")]
    spellings += [spelling.hex().encode() for spelling in spellings]
    with pikepdf.open(path) as pdf:
        for item in pdf.objects:
            if isinstance(item, pikepdf.Stream):
                try:
                    data = item.stream_dict.unparse() + item.read_bytes()
                except pikepdf.PdfError:
                    data = item.read_raw_bytes()
            else:
                data = item.unparse(resolved=True) if isinstance(item, pikepdf.Object) else b""
            if any(spelling in data for spelling in spellings):
                return True
    return False


def differ(one: str, other: str) -> float:
    """Blurred, since two programs never put a letter's edge in quite the same pixels."""
    pages = [shown(path, 1.5).convert("L") for path in (one, other)]
    before, after = (numpy.asarray(page.filter(ImageFilter.BoxBlur(3)), dtype=int) for page in pages)
    covered = numpy.asarray(pages[1].filter(ImageFilter.MaxFilter(5)).filter(ImageFilter.MinFilter(15))) < 8
    return float(((abs(before - after) > 48) & ~covered).mean())


def encrypt(path: str) -> None:
    for revision in (2, 3, 4, 6):
        is_aes = revision >= 4
        cipher = pikepdf.Encryption(user="", owner="owner", R=revision, aes=is_aes, metadata=is_aes)
        with pikepdf.open(path) as pdf:
            pdf.save(f"r{revision}.pdf", encryption=cipher)


def main(action: str, *arguments: str) -> object:
    if action == "red":
        return [red(path) for path in arguments]
    return {"word": word, "holds": holds, "differ": differ, "encrypt": encrypt}[action](*arguments)


print(json.dumps(main(*sys.argv[1:])))
