"""Usage: without_appearances.py IN OUT. A viewer then draws each annotation anew, as it does once someone edits it."""

import sys

import pikepdf


def strip(source: str, target: str) -> None:
    with pikepdf.open(source) as pdf:
        for page in pdf.pages:
            for annotation in page.get("/Annots", []):
                if "/AP" in annotation:
                    del annotation["/AP"]
        pdf.save(target)


if __name__ == "__main__":
    strip(sys.argv[1], sys.argv[2])
