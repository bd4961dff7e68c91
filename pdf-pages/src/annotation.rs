//! An annotation as the file has it. What it means is for the caller to say.

use annokit_common::{Rect, Result};
use hayro::kurbo::Affine;
use lopdf::Object;

use crate::dict::{Dict, resolve};
use crate::{Drawable, Page};

/// The annotations that are part of the document, rather than remarks on it.
const NOT_MARKUP: [&str; 10] = [
    "Link",
    "Popup",
    "Widget",
    "Screen",
    "Movie",
    "PrinterMark",
    "TrapNet",
    "Watermark",
    "3D",
    "RichMedia",
];

/// One entry of a page's `Annots`.
#[derive(Clone, Copy, Debug)]
pub struct Annotation<'a> {
    pub(crate) page: Page<'a>,
    pub(crate) index: usize,
    pub(crate) dict: Dict<'a>,
}

impl<'a> Annotation<'a> {
    /// Its place in the page's list, from 0, by which an [`Edit`](crate::Edit) knows it.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its entries.
    pub fn dict(&self) -> Dict<'a> {
        self.dict
    }

    /// `Highlight`, `Widget` and so on; empty if it has none.
    pub fn subtype(&self) -> &'a str {
        self.dict.name("Subtype").unwrap_or_default()
    }

    /// Whether it is something that a reader added: not a link, popup, form field or medium.
    pub fn is_markup(&self) -> bool {
        !NOT_MARKUP.contains(&self.subtype())
    }

    /// Its box on the page as that is shown, in points.
    pub fn area(&self) -> Option<Rect<f64>> {
        Some(self.page.frame().shown_area(self.dict.rect("Rect")?))
    }

    /// The form that draws it in its present state.
    pub fn appearance(&self) -> Option<Dict<'a>> {
        appearance_of(self.dict)
    }

    /// Makes its appearance ready to be drawn alone, in its [area](Self::area). `None` if it has none.
    pub fn drawable(&self) -> Result<Option<Drawable>> {
        Drawable::of_annotation(*self)
    }

    /// Makes an image that its appearance uses ready to be drawn alone, at one point to the pixel.
    pub fn drawable_image(&self, image: Dict<'a>) -> Result<Drawable> {
        Drawable::of_image(self.page.pdf, image)
    }

    /// For a link to a page of the same file that it names directly, the index of that page.
    pub fn destination(&self) -> Option<usize> {
        let action = self.dict.dict("A").filter(|action| action.name("S") == Some("GoTo"));
        let view = action.map_or(self.dict.items("Dest"), |action| action.items("D"));
        let Some((Some(id), Object::Dictionary(_))) = resolve(self.dict.objects, view.first()?)
        else {
            return None;
        };
        self.page.pdf.pages.iter().position(|page| page.id == id)
    }
}

pub(crate) fn appearance_of(annotation: Dict<'_>) -> Option<Dict<'_>> {
    let normal = annotation.dict("AP")?.dict("N")?;
    let form =
        if normal.stream.is_some() { normal } else { normal.dict(annotation.name("AS")?)? };
    form.stream.is_some().then_some(form)
}

/// A form's own `Matrix`.
pub(crate) fn form_matrix(form: Dict<'_>) -> Affine {
    let numbers = form.numbers("Matrix").and_then(|numbers| numbers.try_into().ok());
    numbers.map_or(Affine::IDENTITY, Affine::new)
}

/// What fits an appearance to its annotation's box (ISO 32000-1, 12.5.5). `None` if either has no area.
pub(crate) fn fitting(form: Dict<'_>, area: Rect<f64>) -> Option<Affine> {
    let drawn = crate::frame::apply_to_box(form_matrix(form), form.rect("BBox")?);
    let across = area.width() / drawn.width();
    let up = area.height() / drawn.height();
    let origin = (area.left - drawn.left * across, area.top - drawn.top * up);
    (across.is_normal() && up.is_normal())
        .then(|| Affine::new([across, 0.0, 0.0, up, origin.0, origin.1]))
}
