//! Which images and forms a page paints, and where.

use annokit_common::{Limit, Orientation, Rect, Result};
use hayro::kurbo::Affine;

use crate::annotation::form_matrix;
use crate::frame::apply_to_box;
use crate::{Dict, Operation, Page};

const UNIT_SQUARE: Rect<f64> = Rect::new(0.0, 0.0, 1.0, 1.0);

/// What a page's content paints, with the forms in it followed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Painting<'a> {
    /// The images, lowest first.
    pub images: Vec<Placed<'a>>,
    /// The forms.
    pub forms: Vec<Placed<'a>>,
    /// Whether there are paths, text, shadings or inline images too.
    pub has_more: bool,
    /// Whether a clip, a graphics state or a layer may keep the first image from showing as it is stored.
    pub is_veiled: bool,
}

/// An image or form on its page.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Placed<'a> {
    /// Its stream.
    pub object: Dict<'a>,
    /// In points, as the page is shown.
    pub area: Rect<f64>,
    /// How an image's rows are turned. `None` if they lie at a slant.
    pub orientation: Option<Orientation>,
}

impl<'a> Painting<'a> {
    /// Reads a page's content.
    pub fn of(page: Page<'a>) -> Result<Self> {
        let mut walk = Walk { page, painting: Self::default(), read: 0 };
        walk.follow(&page.content()?, page.resources(), page.frame().to_shown(), 1)?;
        Ok(walk.painting)
    }
}

struct Walk<'a> {
    page: Page<'a>,
    painting: Painting<'a>,
    /// Bytes of content so far. Forms that use each other many times over would multiply it.
    read: u64,
}

impl<'a> Walk<'a> {
    fn follow(
        &mut self,
        content: &[u8],
        resources: Option<Dict<'a>>,
        mut matrix: Affine,
        depth: u64,
    ) -> Result<()> {
        let pdf = self.page.pdf;
        self.read += content.len() as u64;
        pdf.limits.check(Limit::Nesting, depth)?;
        pdf.limits.check_expansion(pdf.bytes.len() as u64, self.read)?;
        let mut saved = Vec::new();
        for Operation { operator, numbers, name } in Operation::all_in(content)? {
            match operator.as_str() {
                "q" => saved.push(matrix),
                "Q" => matrix = saved.pop().unwrap_or(matrix),
                "cm" => matrix *= numbers.try_into().map_or(Affine::IDENTITY, Affine::new),
                "Do" => {
                    let objects = resources.and_then(|resources| resources.dict("XObject"));
                    if let Some(object) = objects.zip(name).and_then(|(all, name)| all.dict(&name))
                    {
                        self.paint(object, resources, matrix, depth)?;
                    }
                }
                "W" | "W*" | "gs" | "BDC" => self.veil(),
                "f" | "F" | "f*" | "S" | "s" | "B" | "B*" | "b" | "b*" | "sh" | "BI" | "Tj"
                | "TJ" | "'" | "\"" => self.painting.has_more = true,
                _ => {}
            }
        }
        Ok(())
    }

    fn paint(
        &mut self,
        object: Dict<'a>,
        resources: Option<Dict<'a>>,
        matrix: Affine,
        depth: u64,
    ) -> Result<()> {
        if object.has("OC") {
            self.veil();
        }
        if object.name("Subtype") == Some("Image") {
            let area = apply_to_box(matrix, UNIT_SQUARE);
            self.painting.images.push(Placed { object, area, orientation: orientation(matrix) });
            return Ok(());
        }
        let matrix = matrix * form_matrix(object);
        let area = apply_to_box(matrix, object.rect("BBox").unwrap_or_default());
        // A form clips to its box.
        let (width, height) = self.page.frame().size();
        let spans_page = area.left < 0.5
            && area.top < 0.5
            && area.right > width - 0.5
            && area.bottom > height - 0.5;
        if !spans_page {
            self.veil();
        }
        self.painting.forms.push(Placed { object, area, orientation: None });
        let content = self.page.pdf.inflate(object)?;
        self.follow(&content, object.dict("Resources").or(resources), matrix, depth + 1)
    }

    fn veil(&mut self) {
        self.painting.is_veiled |= self.painting.images.is_empty();
    }
}

fn orientation(matrix: Affine) -> Option<Orientation> {
    const NOISE: f64 = 1e-3;
    let [a, b, c, d, ..] = matrix.as_coeffs();
    // An image's first row is at the top of its square, where y is greatest.
    let (transposes, flips) = if b.abs() < NOISE && c.abs() < NOISE {
        (false, (a < 0.0, d > 0.0))
    } else if a.abs() < NOISE && d.abs() < NOISE {
        (true, (c > 0.0, b < 0.0))
    } else {
        return None;
    };
    let fits = |turn: &Orientation| turn.transposes() == transposes && turn.flips() == flips;
    Orientation::ALL.into_iter().find(fits)
}
