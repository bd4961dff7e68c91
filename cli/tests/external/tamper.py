"""Changes a true output in several ways, with pikepdf, PDFium, Pillow or tifffile.

Usage: tamper.py TRUE_OUTPUT UNREDACTED WAY...

The output has three pages: the first with a note and a line, the second with a redaction. UNREDACTED is the output of
the same pages without that redaction. Each changed file is named after its way.
"""

import io
import sys
import zlib
from collections.abc import Callable
from pathlib import Path

import numpy
import pikepdf
import pypdfium2
import tifffile
from pikepdf import Array, Dictionary, Name, Object, Pdf
from PIL import Image, ImageSequence

Change = Callable[[Pdf, Pdf], None]
CHANGES: dict[str, Change] = {}


def change(function: Change) -> Change:
    CHANGES[function.__name__] = function
    return function


def image_of(page: pikepdf.Page) -> Object:
    return next(iter(page.Resources.XObject.values()))


def note_of(pdf: Pdf) -> Object:
    return next(mark for mark in pdf.pages[0].Annots if mark.Subtype == Name.FreeText)


def recode(image: Object, flipped: tuple[int, int] | None = None) -> None:
    """Stores a bilevel image deflated, with one pixel flipped or none."""
    pixels = pikepdf.PdfImage(image).as_pil_image().convert("1")
    if flipped:
        pixels.putpixel(flipped, 0 if pixels.getpixel(flipped) else 255)
    image.write(zlib.compress(pixels.tobytes()), filter=Name.FlateDecode)
    image.Decode = Array([0, 1])


@change
def images_recoded(pdf: Pdf, _: Pdf) -> None:
    for page in pdf.pages:
        recode(image_of(page))


@change
def page_dropped(pdf: Pdf, _: Pdf) -> None:
    del pdf.pages[2]


@change
def pages_swapped(pdf: Pdf, _: Pdf) -> None:
    kids = pdf.Root.Pages.Kids
    pdf.Root.Pages.Kids = Array([kids[2], kids[1], kids[0]])


@change
def page_turned(pdf: Pdf, _: Pdf) -> None:
    pdf.pages[2].Rotate = 180


@change
def page_cropped(pdf: Pdf, _: Pdf) -> None:
    pdf.pages[2].CropBox = Array([0, 0, 200, 200])


@change
def pixel_changed(pdf: Pdf, _: Pdf) -> None:
    recode(image_of(pdf.pages[2]), (333, 222))


@change
def pixel_left_under_redaction(pdf: Pdf, _: Pdf) -> None:
    recode(image_of(pdf.pages[1]), (199, 99))


@change
def image_inverted(pdf: Pdf, _: Pdf) -> None:
    image_of(pdf.pages[2]).Decode = Array([1, 0])


@change
def page_painted_over(pdf: Pdf, _: Pdf) -> None:
    pdf.pages[2].contents_add(b"0.5 g 10 10 50 50 re f")


@change
def mark_removed(pdf: Pdf, _: Pdf) -> None:
    del pdf.pages[0].Annots[0]


@change
def mark_moved(pdf: Pdf, _: Pdf) -> None:
    note_of(pdf).Rect = Array([edge + 2 for edge in note_of(pdf).Rect])


@change
def mark_reworded(pdf: Pdf, _: Pdf) -> None:
    note_of(pdf).Contents = "Pay tomorrow"


@change
def mark_of_another_kind(pdf: Pdf, _: Pdf) -> None:
    note_of(pdf).Subtype = Name.Square


@change
def mark_hidden(pdf: Pdf, _: Pdf) -> None:
    note_of(pdf).F = 2


@change
def mark_drawing_nothing(pdf: Pdf, _: Pdf) -> None:
    note_of(pdf).AP.N.write(b"q Q")


@change
def mark_added(pdf: Pdf, _: Pdf) -> None:
    pdf.pages[2].Annots = Array([Dictionary(Subtype=Name.Text, Rect=Array([9, 9, 29, 29]), Contents="New")])


@change
def title_changed(pdf: Pdf, _: Pdf) -> None:
    pdf.docinfo.Title = "Another"


@change
def metadata_removed(pdf: Pdf, _: Pdf) -> None:
    del pdf.Root.Metadata
    del pdf.trailer.Info


@change
def image_put_back(pdf: Pdf, unredacted: Pdf) -> None:
    objects = pdf.pages[1].Resources.XObject
    objects[next(iter(objects.keys()))] = pdf.copy_foreign(image_of(unredacted.pages[1]))


@change
def image_named_but_not_drawn(pdf: Pdf, unredacted: Pdf) -> None:
    pdf.pages[2].Resources.XObject.Spare = pdf.copy_foreign(image_of(unredacted.pages[1]))


@change
def image_as_thumbnail(pdf: Pdf, unredacted: Pdf) -> None:
    small = pikepdf.PdfImage(image_of(unredacted.pages[1])).as_pil_image().convert("L").reduce(2)
    entries = {"Width": small.width, "Height": small.height, "BitsPerComponent": 8, "ColorSpace": Name.DeviceGray}
    pdf.pages[1].Thumb = pdf.make_stream(small.tobytes(), **entries)


@change
def original_attached(pdf: Pdf, unredacted: Pdf) -> None:
    pdf.attachments["original.pdf"] = Path(unredacted.filename).read_bytes()


@change
def text_changed(pdf: Pdf, _: Pdf) -> None:
    pdf.pages[2].contents_coalesce()
    content = pdf.pages[2].Contents
    content.write(content.read_bytes().replace(b"third", b"thirst"))


@change
def text_put_back_unseen(pdf: Pdf, unredacted: Pdf) -> None:
    pdf.Root.Spare = pdf.copy_foreign(unredacted.pages[1].Contents)


@change
def covered_word_in_title(pdf: Pdf, _: Pdf) -> None:
    pdf.docinfo.Title = "About Rumpelstiltskin"


def append_unredacted_image(true: str, changed: str, unredacted: str) -> None:
    """An update that lists the image, although nothing refers to it. qpdf would drop such an object."""
    with Pdf.open(unredacted) as other, Pdf.open(true) as pdf:
        image = image_of(other.pages[1])
        body = b"%b\nstream\n%b\nendstream" % (image.stream_dict.unparse(resolved=True), image.read_raw_bytes())
        number = int(pdf.trailer.Size)
        entries = b"/Root %b/Info %b" % (pdf.Root.unparse(), pdf.trailer.Info.unparse())
    file = Path(true).read_bytes() + b"\n"
    previous = int(file.rsplit(b"startxref", 1)[1].split()[0])
    table = b"xref\n%d 1\n%010d 00000 n \n" % (number, len(file))
    file += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    trailer = b"trailer\n<<%b/Size %d/Prev %d>>\nstartxref\n%d\n%%%%EOF\n" % (entries, number + 1, previous, len(file))
    Path(changed).write_bytes(file + table + trailer)


def change_tiff(how: str, true: str, changed: str, unredacted: str) -> None:
    pages = [numpy.array(page.convert("RGB")) for page in ImageSequence.Iterator(Image.open(true))]
    secret = [numpy.array(page.convert("RGB")) for page in ImageSequence.Iterator(Image.open(unredacted))][1]
    if how == "pixel_changed":
        pages[2][222, 333] = numpy.invert(pages[2][222, 333])
    elif how == "image_put_back":
        pages[1] = secret
    file = io.BytesIO()
    with tifffile.TiffWriter(file) as writer:
        for pixels in pages:
            writer.write(pixels, resolution=(100, 100), metadata=None)
        if how == "image_as_thumbnail":
            writer.write(secret[::2, ::2], subfiletype=1, metadata=None)
    Path(changed).write_bytes(file.getvalue() + (secret.tobytes() if how == "image_unreferenced" else b""))


def tamper(how: str, true: str, changed: str, unredacted: str) -> None:
    if changed.endswith(".tif"):
        change_tiff(how, true, changed, unredacted)
    elif how == "saved_by_pdfium":
        pypdfium2.PdfDocument(true).save(changed)
    elif how == "image_unreferenced":
        append_unredacted_image(true, changed, unredacted)
    elif how == "image_unlisted":
        # Saved so that the image is in the file's bytes, and in no cross-reference.
        append_unredacted_image(true, changed, unredacted)
        file = Path(changed).read_bytes()
        start, table = file.rsplit(b"\nxref\n", 1)
        Path(changed).write_bytes(start + b"\nxref\n" + table.replace(b"00000 n", b"00001 f"))
    else:
        with Pdf.open(true) as pdf, Pdf.open(unredacted) as other:
            CHANGES[how](pdf, other)
            pdf.save(changed)


def main(true: str, unredacted: str, *ways: str) -> None:
    for way in ways:
        tamper(way, true, way + Path(true).suffix, unredacted)


if __name__ == "__main__":
    main(*sys.argv[1:])
