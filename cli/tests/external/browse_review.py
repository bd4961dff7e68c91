"""Uses the review that verify.rs makes, by keyboard, and prints it to printed.pdf.

Usage: browse_review.py REVIEW_FOLDER MARKUP_IN_A_NAME MARKUP_IN_A_NOTE
"""

import sys
import urllib.parse
from pathlib import Path

sys.dont_write_bytecode = True
from chromium import Chromium  # noqa: E402


def text_of(tab: Chromium, selector: str) -> str:
    return tab.value(f"document.querySelector('{selector}').textContent")


def wait_for_document(tab: Chromium, name: str) -> None:
    tab.wait_for(f"document.querySelector('dialog[open] h2')?.textContent.includes('{name}')")
    tab.wait_for("[...document.images].every((image) => image.complete)")


def close_document(tab: Chromium) -> None:
    tab.press("Escape")
    tab.wait_for("!location.hash && document.activeElement.matches('.row')")


def check_first_screen(tab: Chromium) -> None:
    assert text_of(tab, "h1") == "3 of 100,000 documents need attention"
    assert text_of(tab, "#position") == "1–50 of 100,000"
    # This, and not a clock, is what keeps it quick.
    assert tab.value("document.querySelectorAll('*').length") < 1500
    assert tab.value("document.querySelector('#problems').getBoundingClientRect().bottom < innerHeight")

    # The gravest kind comes first, and leads to its document, of which nothing may be seen.
    tab.press("Tab", "Tab")
    assert "What a redaction covers" in tab.value("document.activeElement.textContent")
    tab.press("Enter")
    assert text_of(tab, "#position") == "1–1 of 1"
    tab.press("Enter")
    wait_for_document(tab, "secret.tif")
    assert tab.value("document.images.length") == 0
    assert "The pages are not shown" in text_of(tab, "#document-pages")
    close_document(tab)


def check_markup(tab: Chromium, name: str, note: str) -> None:
    tab.value("document.querySelector('[data-filter=failed]').click()")
    tab.press("/", *"ONERROR", "Enter", "Enter")
    wait_for_document(tab, "onerror")
    assert text_of(tab, "#document-name").startswith(name)
    assert text_of(tab, ".marks .text") == note
    assert tab.value("[...document.images].map((image) => image.naturalWidth)") == [1000]
    assert tab.value("[...document.querySelectorAll('.pin')].map((pin) => pin.className)") == ["pin", "pin faulty"]
    link = urllib.parse.urlparse(tab.value("document.querySelector('#document-link').href"))
    assert Path(urllib.parse.unquote(link.path)).read_bytes().startswith(b"%PDF")
    close_document(tab)
    assert "hacked" not in tab.value("document.title")


def check_long_list(tab: Chromium) -> None:
    tab.value("document.querySelector('[data-filter=clean]').click()")
    tab.press("/", *"box-99 099")
    assert text_of(tab, "#position") == "1–8 of 8"
    tab.press("ArrowDown", *["ArrowDown"] * 6, "Enter")
    wait_for_document(tab, "box-99/0995.tif")
    tab.press("ArrowRight")
    wait_for_document(tab, "box-99/0996.tif")
    close_document(tab)
    assert "0996" in tab.value("document.activeElement.textContent")
    tab.press("/", *"box-42", "ArrowDown", "ArrowRight")
    assert text_of(tab, "#position") == "51–100 of 1,000"
    tab.resize(360, 740)
    assert tab.value("document.documentElement.scrollWidth") <= 360


def main(folder: str, name: str, note: str) -> None:
    address = Path(folder).resolve().as_uri()
    with Chromium() as tab:
        tab.resize(1280, 900)
        tab.call("Page.navigate", url=f"{address}/index.html")
        tab.wait_for("document.querySelector('#rows li')")
        check_first_screen(tab)
        check_markup(tab, name, note)
        check_long_list(tab)
        tab.save_print("printed.pdf")
        requests = [event["params"]["request"]["url"] for event in tab.events if event["method"] == "Network.requestWillBeSent"]
        assert all(url.startswith(address) for url in requests) and len(requests) < 20, requests
        complaints = [event for event in tab.events if event["method"] in ("Runtime.exceptionThrown", "Log.entryAdded")]
        assert not complaints, complaints


if __name__ == "__main__":
    main(*sys.argv[1:])
