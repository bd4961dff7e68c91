use crate::{Mark, Resolution};

/// A page as it is shown, with its marks but without its pixels.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Page {
    /// Its place in the document, from 1.
    pub number: u32,
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
    /// Pixels per inch, which give the page its physical size.
    #[cfg_attr(feature = "serde", serde(rename = "dpi"))]
    pub resolution: Resolution,
    /// The marks, lowest first.
    pub marks: Vec<Mark>,
}

impl Page {
    /// A page with no marks.
    pub fn new(number: u32, width: u32, height: u32, resolution: Resolution) -> Self {
        Self { number, width, height, resolution, marks: Vec::new() }
    }

    /// Width and height in points.
    pub fn size_in_points(&self) -> (f64, f64) {
        let points = |pixels: u32, dpi: f64| f64::from(pixels) * 72.0 / dpi;
        (points(self.width, self.resolution.x()), points(self.height, self.resolution.y()))
    }
}
