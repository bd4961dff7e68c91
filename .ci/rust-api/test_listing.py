"""Shows on a small crate that each kind of break loses a line of the listing, and that compatible changes lose none."""

import json
import subprocess
import tempfile
import unittest
from pathlib import Path

from listing import Listing

CRATE = """
mod inner { #[derive(Clone)] pub struct Handle { bytes: Vec<u8> } }
pub use inner::Handle;
impl Handle { pub const fn len(&self, unit: u32) -> usize { 0 } }
pub fn open<T: Clone>(name: T) -> Option<Handle> { None }
pub struct Point { pub x: i32 }
#[non_exhaustive] pub struct Options { pub strict: bool }
pub enum Side { Left, Right }
#[non_exhaustive] pub enum Format { Tiff, Json }
pub trait Unit { fn scale(&self) -> f64; }
"""

BREAKS = {
    "an item is removed": ("pub fn open", "fn open"),
    "an item is hidden": ("pub fn open", "#[doc(hidden)] pub fn open"),
    "an argument changes": ("unit: u32", "unit: u64"),
    "a result changes": ("Option<Handle>", "Option<Point>"),
    "a bound is added": ("T: Clone", "T: Clone + Send"),
    "a method borrows mutably": ("len(&self", "len(&mut self"),
    "a method is no longer const": ("const fn", "fn"),
    "a field changes": ("strict: bool", "strict: u8"),
    "a derive is dropped": ("#[derive(Clone)]", ""),
    "a private field costs Send": ("Vec<u8>", "std::rc::Rc<u8>"),
    "an exhaustive struct gains a field": ("pub x: i32", "pub x: i32, pub y: i32"),
    "an exhaustive struct gains a private field": ("pub x: i32", "pub x: i32, y: i32"),
    "an exhaustive enum gains a variant": ("Left, Right", "Left, Right, Top"),
    "an enum stops being exhaustive": ("pub enum Side", "#[non_exhaustive] pub enum Side"),
    "a variant's number changes": ("Tiff, Json", "Tiff, Pdf, Json"),
    "a trait requires more": ("-> f64;", "-> f64; fn name(&self);"),
}

COMPATIBLE = {
    "an item moves": ("inner", "elsewhere"),
    "an argument is renamed": ("unit: u32", "size: u32"),
    "open options gain a field": ("pub strict: bool", "pub strict: bool, pub page: u32"),
    "an open enum gains a last variant": ("Tiff, Json", "Tiff, Json, Pdf"),
    "a trait provides more": ("-> f64;", "-> f64; fn name(&self) {}"),
}


def lines(source: str) -> set[str]:
    with tempfile.TemporaryDirectory() as folder:
        rustdoc = str(Path(__file__).with_name("rustdoc"))
        options = "- --crate-name sample --edition 2024 -Z unstable-options --output-format json -o".split()
        subprocess.run([rustdoc, *options, folder], input=source, text=True, check=True)
        return Listing(json.loads(Path(folder, "sample.json").read_text())).lines()


class Changes(unittest.TestCase):
    def test_breaks_lose_a_line_and_nothing_else_does(self) -> None:
        released = lines(CRATE)
        for name, (old, new) in (BREAKS | COMPATIBLE).items():
            with self.subTest(name):
                self.assertIn(old, CRATE)
                lost = released - lines(CRATE.replace(old, new))
                self.assertEqual(bool(lost), name in BREAKS, lost)


if __name__ == "__main__":
    unittest.main()
