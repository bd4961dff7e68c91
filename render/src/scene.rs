//! A page made ready for output. Every back end gets its marks and pixels here, and so only after redaction.

use annokit_common::{Error, Limit, Result};
use annokit_model::{Kind, Mark, Page};

use crate::drawing::Drawing;
use crate::geometry::{Paper, Point};
use crate::layout::{Layout, Shape};
use crate::report::Place;
use crate::{PageImage, RenderOptions, Report, redaction};

/// One mark that passed its check.
#[derive(Debug)]
pub(crate) struct Layer<'a> {
    pub(crate) mark: &'a Mark,
    pub(crate) place: Place,
    pub(crate) shape: Shape,
    pub(crate) drawing: Drawing,
    /// For a redaction, the polygons under which nothing may survive.
    pub(crate) cover: Option<Vec<Vec<Point>>>,
    /// Whether it is a note that answers another mark, and so draws nothing.
    pub(crate) is_reply: bool,
    pub(crate) is_answered: bool,
}

/// A page whose marks can be written apart from its pixels, since neither holds anything that is redacted.
#[derive(Debug)]
pub(crate) struct Scene<'p, 'i> {
    pub(crate) image: PageImage<'i>,
    /// From the lowest.
    pub(crate) layers: Vec<Layer<'p>>,
    /// Its count is of the marks that became pixels and are not among the layers.
    pub(crate) report: Report,
}

impl<'p, 'i> Scene<'p, 'i> {
    pub(crate) fn new(
        page: &'p Page,
        image: PageImage<'i>,
        options: &RenderOptions,
    ) -> Result<Self> {
        image.check(page)?;
        let (layers, report) = lay_out(page, options)?;
        redaction::apply(Self { image, layers, report }, page, options)
    }
}

/// The page's marks in stacking order, for outputs that are nothing but pixels and so erase as they paint.
pub(crate) fn lay_out<'p>(
    page: &'p Page,
    options: &RenderOptions,
) -> Result<(Vec<Layer<'p>>, Report)> {
    if page.width == 0 || page.height == 0 {
        return Err(Error::invalid_argument("expected a page of at least one pixel"));
    }
    options.limits.check(Limit::Marks, page.marks.len() as u64)?;
    let paper = Paper::of(page);
    let mut layout = Layout::new(paper, options);
    let mut layers = Vec::with_capacity(page.marks.len());
    for (index, mark) in page.marks.iter().enumerate() {
        let place = Place::new(page.number, index);
        let redacts = redaction::is_redaction(mark, options);
        if redacts {
            redaction::check(mark, place)?;
        } else if let Err(error) = mark.check() {
            let message = format!("{}; the mark is left out", error.message());
            layout.warnings.push(place.warning("render-bad-mark", message));
            continue;
        }
        let shape = Shape::of(mark, paper);
        let drawing = layout.draw(mark, &shape, place);
        let is_said_by_caller = redacts && options.caller_reports_marks;
        if drawing.extent.is_none() && !is_said_by_caller {
            let message = format!("the {} takes up no part of the page", mark.kind);
            layout.warnings.push(place.warning("render-off-page", message));
        }
        if mark.restricted && !options.caller_reports_marks {
            let message = "only some people could see this mark; now anyone with the output can";
            layout.warnings.push(place.warning("render-restricted", message));
        }
        let cover = redacts.then(|| shape.cover(mark, paper));
        layers.push(Layer {
            mark,
            place,
            shape,
            drawing,
            cover,
            is_reply: false,
            is_answered: false,
        });
    }
    crate::replies::gather(&mut layers);
    layers.sort_by_key(|layer| layer.mark.kind != Kind::Form);
    Ok((layers, Report { warnings: layout.warnings, ..Report::default() }))
}

impl Layer<'_> {
    /// Whether the mark has text, or a verdict, that drawing it does not show.
    pub(crate) fn has_comment(&self) -> bool {
        let mark = self.mark;
        let shows_text = mark.kind.draws_text() && !(mark.kind == Kind::Note && mark.collapsed);
        let hides_text = !shows_text && !mark.text.trim().is_empty();
        hides_text || mark.state.is_some()
    }

    /// Whether it belongs on a page that keeps only what a screen shows. If not, says so.
    pub(crate) fn survives_burning(&self, report: &mut Report) -> bool {
        let shows = self.mark.visibility.on_screen();
        if !shows && self.cover.is_none() {
            let message =
                format!("the {} is not shown on screen, so it is left out", self.mark.kind);
            report.warnings.push(self.place.warning("render-hidden-omitted", message));
        }
        shows
    }
}
