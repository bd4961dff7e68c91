use annokit_common::{Diagnostic, Error, Point, Result, Setting};
use annokit_model::{Kind, Page};
use vpp_attach::{Attachments, Flag};

use crate::ledger::{Detail, Losses, PageLedger};
use crate::marks::regions::{Shape, Stack, shapes_of};

/// Gathers marks frame by frame into the one list that a stack has.
pub(crate) struct NewRegions {
    list: Attachments<'static>,
    shapes: Stack<Shape>,
    polygon: Vec<Point>,
}

impl NewRegions {
    /// Starts from what `list` already holds.
    pub(crate) fn new(list: Attachments<'static>) -> Self {
        Self { polygon: list.polygon().collect(), list, shapes: Stack::new() }
    }

    /// Takes the next frame's marks from `first` on.
    pub(crate) fn add_frame(
        &mut self,
        page: &Page,
        first: usize,
        ledger: &mut PageLedger,
    ) -> Result<()> {
        let mut frame = Vec::new();
        for (mark, number) in page.marks.iter().zip(1..).skip(first) {
            if mark.kind == Kind::Redaction {
                let error = Error::unsupported(
                    "V++ has only outlines, which would show what a redaction hides; use the `burn` option",
                ).with_setting(Setting::Burn);
                return Err(error.on_page(page.number).on_mark(number));
            }
            let mut losses = Losses::new("V++", number, mark);
            let shapes = shapes_of(mark, page, &mut losses);
            losses.lose_details(&[Detail::Comment]);
            match &shapes[..] {
                [Shape::Polygon(vertices)]
                    if !self.polygon.is_empty() && self.polygon != *vertices =>
                {
                    losses.drop_mark("a stack has only one polygon");
                }
                [Shape::Point(_) | Shape::Rectangle(_) | Shape::Polygon(_)] => {
                    if let [Shape::Polygon(vertices)] = &shapes[..] {
                        self.polygon.clone_from(vertices);
                    }
                    frame.extend(shapes);
                }
                _ => losses.drop_mark("it has only points, rectangles and one polygon"),
            }
            losses.settle(ledger);
        }
        self.shapes.add_frame(frame);
        Ok(())
    }

    /// The tag's content. A point on every frame becomes one flag for all.
    pub(crate) fn finish(mut self, warnings: &mut Vec<Diagnostic>) -> Result<Vec<u8>> {
        let mut flags: Vec<_> = self.list.flags().collect();
        let mut rectangles: Vec<_> = self.list.rectangles().collect();
        for (shape, frames) in self.shapes.things() {
            match (shape, frames) {
                (&Shape::Point(at), None) => flags.push(Flag::new(at)),
                (&Shape::Point(at), Some(frames)) => {
                    flags.extend(frames.iter().map(|&frame| Flag::on_frame(at, frame)))
                }
                (&Shape::Rectangle(rect), _) => rectangles.push(rect),
                _ => {}
            }
            let is_flag = matches!(shape, Shape::Point(_));
            if !is_flag && let Some([frame, ..]) = frames {
                let message =
                    "a region that is on some frames will be on all, as every V++ region is";
                warnings.push(Diagnostic::warning("mark-approximated", message).on_page(frame + 1));
            }
        }
        self.list.set_flags(flags);
        self.list.set_rectangles(rectangles);
        self.list.set_polygon(self.polygon);
        self.list.write()
    }
}
