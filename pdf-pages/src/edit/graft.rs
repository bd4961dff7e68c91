//! Moves annotations and content from upright pages of another PDF onto this one's, however those are turned or cut.

use annokit_common::{Error, Result};
use hayro::kurbo::Affine;
use lopdf::{Dictionary, Object, ObjectId, Stream, dictionary};

use super::import::Import;
use super::{Edit, Reach};
use crate::annotation::{appearance_of, form_matrix};
use crate::content::Usage;
use crate::dict::Dict;
use crate::frame::{apply, apply_to_box, concatenation, rect_object};
use crate::store::{real, reals};
use crate::{Frame, Page, Pdf, Point};

/// What becomes of one page in an [overlay](Edit::overlay).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layering {
    /// Nothing.
    Untouched,
    /// It gains the other page's annotations, and the other's content is drawn over its own.
    Over,
    /// It gains the other page's annotations, and the other's content takes the place of its own. Nothing of the old
    /// content stays in the file, unless another page uses it too.
    Instead,
}

/// How the other page's coordinates become this one's.
#[derive(Clone, Copy)]
struct Placing {
    matrix: Affine,
    /// Anticlockwise, which is how text must be turned to be upright on a page that is shown turned clockwise.
    degrees: i64,
    scale: f64,
}

impl Edit<'_> {
    /// Lays the pages of `drawn` on these, one for one, as both are shown and with their top left corners together.
    pub fn overlay(&mut self, drawn: &Pdf, layerings: &[Layering]) -> Result<()> {
        if drawn.page_count() != self.pages.len() || layerings.len() != self.pages.len() {
            return Err(Error::invalid_argument("expected one page to lay on each page"));
        }
        let first_new = self.store.last_number + 1;
        let mut import = Import::new(drawn, self.pages.iter().map(|page| page.id));
        let mut replaced = Vec::new();
        for (index, (page, &layering)) in drawn.pages().zip(layerings).enumerate() {
            if layering == Layering::Untouched {
                continue;
            }
            let target = Frame::of(&self.store, &self.pages[index]);
            let turns = 4 + target.quarter_turns() - page.frame().quarter_turns();
            let placing = Placing {
                matrix: target.to_shown().inverse() * page.frame().to_shown(),
                degrees: i64::from(turns % 4) * 90,
                scale: page.frame().unit() / target.unit(),
            };
            if layering == Layering::Instead {
                self.replace_content(index, page, placing, &mut import)?;
                replaced.push(self.pages[index].id);
            } else {
                self.add_content(index, page, placing, &mut import)?;
            }
            self.add_annotations(index, page, placing, &mut import);
        }
        if self.store.last_number >= first_new {
            self.keep_archival(first_new, &replaced, &mut import);
        }
        Ok(())
    }

    fn import_resources(&mut self, page: Page<'_>, import: &mut Import<'_>) -> Object {
        let resources = page.resources().map(|resources| resources.raw.clone());
        import.copy(&resources.unwrap_or_default().into(), &mut self.store)
    }

    fn replace_content(
        &mut self,
        index: usize,
        page: Page<'_>,
        placing: Placing,
        import: &mut Import<'_>,
    ) -> Result<()> {
        self.retire_content(index);
        let content = [concatenation(placing.matrix).as_bytes(), b"\n", &page.content()?].concat();
        let content = self.store.add_content(content);
        let resources = self.import_resources(page, import);
        self.store.update(self.pages[index].id, |target| {
            target.set("Contents", content);
            target.set("Resources", resources);
        });
        Ok(())
    }

    fn add_content(
        &mut self,
        index: usize,
        page: Page<'_>,
        placing: Placing,
        import: &mut Import<'_>,
    ) -> Result<()> {
        let content = page.content()?;
        if !Usage::of(&content)?.acts {
            return Ok(());
        }
        let entries = dictionary! {
            "Type" => "XObject",
            "Subtype" => "Form",
            "BBox" => rect_object(page.frame().crop),
            "Resources" => self.import_resources(page, import),
        };
        let mut form = Stream::new(entries, content);
        // It is no worse for staying as it is.
        let _ = form.compress();
        let form = self.store.add(form);
        self.paint(index, &[(placing.matrix, form)])
    }

    fn add_annotations(
        &mut self,
        index: usize,
        page: Page<'_>,
        placing: Placing,
        import: &mut Import<'_>,
    ) {
        let added = page.dict().items("Annots");
        if added.is_empty() {
            return;
        }
        let target = self.pages[index].id;
        let mut listed = self.annotations(target);
        for item in added {
            listed.push(import.copy(item, &mut self.store));
            let last = listed.len() - 1;
            if let Some(id) = self.annotation_id(&mut listed, last) {
                self.place(id, placing);
            }
        }
        self.store.update(target, |page| page.set("Annots", listed));
        self.extend(Reach::Additions);
    }

    fn place(&mut self, id: ObjectId, placing: Placing) {
        let Some(annotation) = self.store.dict(id) else { return };
        let placed = placing.applied_to(annotation);
        let appearance =
            appearance_of(annotation).and_then(|form| Some((form.id?, form_matrix(form))));
        self.store.set(id, placed);
        // A viewer fits an appearance to its box, so only the turn needs saying.
        if let Some((form, matrix)) = appearance.filter(|_| placing.degrees != 0) {
            let turned = Affine::rotate((placing.degrees as f64).to_radians()) * matrix;
            self.store.update(form, |form| form.set("Matrix", reals(turned.as_coeffs())));
        }
    }
}

impl Placing {
    fn applied_to(self, annotation: Dict<'_>) -> Dictionary {
        let mut placed = annotation.raw.clone();
        let moved = |points: Vec<Point<f64>>| {
            let points = points.into_iter().map(|point| apply(self.matrix, point));
            reals(points.flat_map(|point| [point.x, point.y]))
        };
        if let Some(area) = annotation.rect("Rect") {
            placed.set("Rect", rect_object(apply_to_box(self.matrix, area)));
        }
        for key in ["L", "Vertices", "QuadPoints", "CL"] {
            if let Some(points) = annotation.points(key) {
                placed.set(key, moved(points));
            }
        }
        if let Some(paths) = annotation.paths("InkList") {
            placed.set("InkList", paths.into_iter().map(moved).collect::<Vec<_>>());
        }
        if let Some(mut margins) = annotation.numbers("RD").filter(|margins| margins.len() == 4) {
            margins.rotate_right((self.degrees / 90) as usize);
            placed.set("RD", reals(margins.into_iter().map(|margin| margin * self.scale)));
        }
        if self.degrees != 0 {
            self.turn(annotation, &mut placed);
        }
        if self.scale != 1.0 {
            self.resize(annotation, &mut placed);
        }
        placed
    }

    fn turn(self, annotation: Dict<'_>, placed: &mut Dictionary) {
        if matches!(annotation.name("Subtype"), Some("FreeText" | "Stamp")) {
            let degrees = annotation.number("Rotate").unwrap_or(0.0) + self.degrees as f64;
            placed.set("Rotate", degrees.rem_euclid(360.0) as i64);
        }
        // annokit's own entries stay as they were drawn, and this says how that was.
        if let Ok(Object::Dictionary(own)) = placed.get_mut(b"Annokit") {
            own.set("PageRotate", self.degrees);
        }
    }

    /// The lengths from which an editor draws the annotation again.
    fn resize(self, annotation: Dict<'_>, placed: &mut Dictionary) {
        if let Some(border) = annotation.dict("BS") {
            let mut resized = border.raw.clone();
            resized.set("W", real(border.number("W").unwrap_or(1.0) * self.scale));
            if let Some(dashes) = border.numbers("D") {
                resized.set("D", reals(dashes.into_iter().map(|length| length * self.scale)));
            }
            placed.set("BS", resized);
        }
        let Some(operators) = annotation.text("DA") else { return };
        let mut words: Vec<String> = operators.split_whitespace().map(Into::into).collect();
        let place = words.iter().position(|word| word == "Tf").and_then(|at| at.checked_sub(1));
        if let Some((at, size)) = place.and_then(|at| Some((at, words[at].parse::<f64>().ok()?))) {
            words[at] = format!("{:.3}", size * self.scale);
            placed.set("DA", Object::string_literal(words.join(" ")));
        }
    }
}
