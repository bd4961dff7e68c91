//! XFDF to marks. They stay in PDF's points until they are put on a page.

use annokit_common::{Diagnostic, Error, Location, Rect, Result};
use annokit_model::{Kind, Link, Mark, Picture, ReviewState};

use super::element::{self, Element};
use super::{changes, unread, values};
use crate::marks::pictures::PictureBudget;
use crate::marks::set::{Loose, MarkSet};
use crate::marks::text::unix_line_ends;

/// `page_shift` is added to every page number.
pub(crate) fn read(
    text: &str,
    page_shift: i32,
    set: &mut MarkSet,
    pictures: &mut PictureBudget,
) -> Result<()> {
    let (root, damage) = element::parse(text, &pictures.limits)?;
    unread::report_outside_marks(&root, text, set);
    for (element, number) in changes::apply(&root, set).into_iter().zip(1u32..) {
        let mut place = element.place.clone();
        place.mark = Some(number);
        let mut reader = Reader { element, page_shift, losses: Vec::new() };
        let read = reader.page_number(element).and_then(|page| {
            place.page = Some(page);
            Ok((page, reader.mark(pictures)?))
        });
        match read.map_err(|error| error.context(&element.name).at(place.clone())) {
            Ok((page, mark)) => {
                reader.report(&mark, &place, set);
                set.push(page, Loose::Points(mark), place);
            }
            Err(error) if error.limit().is_some() => return Err(error),
            Err(error) => set.lose(place.page, error.into_warning("xfdf-bad-mark")),
        }
    }
    if let Some(damage) = damage {
        set.lose(None, damage.into_warning("xfdf-damaged"));
    }
    Ok(())
}

/// Reads one annotation.
pub(super) struct Reader<'a> {
    pub(super) element: &'a Element,
    page_shift: i32,
    /// What the mark will lack, each as a message.
    pub(super) losses: Vec<String>,
}

impl Reader<'_> {
    fn mark(&mut self, pictures: &mut PictureBudget) -> Result<Mark> {
        let mut mark = Mark::new(Kind::Rectangle, self.bounds()?);
        let contents = ["contents", "contents-richtext"].map(|name| self.element.child(name));
        let text = contents.into_iter().flatten().map(Element::text).find(|text| !text.is_empty());
        mark.text = unix_line_ends(&text.unwrap_or_default());
        mark.picture = self.picture(pictures)?;
        self.shape(&mut mark)?;
        if let Some(around) = Rect::around(mark.paths.iter().flatten().copied()) {
            mark.bounds = around;
        }
        self.details(&mut mark);
        self.our_own_details(&mut mark)?;
        mark.link = self.link()?;
        mark.check()?;
        Ok(mark)
    }

    fn report(self, mark: &Mark, place: &Location, set: &mut MarkSet) {
        for loss in self.losses.into_iter().chain(unread::in_mark(self.element, mark)) {
            set.warn(Diagnostic::warning("xfdf-approximated", loss).at(place.clone()));
        }
        if unread::is_locked(self.element) {
            let message = "the mark was locked against changes in a viewer, and no longer is";
            set.remark(Diagnostic::note("xfdf-unlocked", message).at(place.clone()));
        }
    }

    /// The page, from 1, that an annotation or a link's destination names.
    fn page_number(&self, element: &Element) -> Result<u32> {
        let index = element.page_index();
        let index = index.ok_or_else(|| Error::malformed("page: expected a number from 0"))?;
        let number = i64::from(index) + 1 + i64::from(self.page_shift);
        match u32::try_from(number) {
            Ok(number @ 1..) => Ok(number),
            _ => Err(Error::malformed(format!(
                "page: {index} with a shift of {} is no page",
                self.page_shift
            ))),
        }
    }

    /// The `rect` without its `fringe`, which is the margin that a cloudy border or a callout takes.
    pub(super) fn bounds(&self) -> Result<Rect<f64>> {
        let [a, b] =
            required(self.element.parsed("rect", values::fixed_points)?, "a rect attribute")?;
        let Rect { left, top, right, bottom } = Rect::new(a.x, a.y, b.x, b.y).normalized();
        let [near, far] = self.element.parsed("fringe", values::fixed_points)?.unwrap_or_default();
        Ok(Rect::new(left + near.x, top + near.y, right - far.x, bottom - far.y).normalized())
    }

    /// An attribute that a mark can do without. A bad one costs only itself, lest a redaction be lost for its date.
    pub(super) fn optional<T>(
        &mut self,
        name: &str,
        parse: impl FnOnce(&str) -> Result<T>,
    ) -> Option<T> {
        self.element.parsed(name, parse).unwrap_or_else(|error| {
            self.losses.push(format!("{} and was left out", error.message()));
            None
        })
    }

    fn text(&self, attribute: &str) -> Option<String> {
        self.element.attribute(attribute).filter(|value| !value.is_empty()).map(str::to_owned)
    }

    fn flag(&self, attribute: &str) -> bool {
        self.element.attribute(attribute) == Some("true")
    }

    fn picture(&self, pictures: &mut PictureBudget) -> Result<Option<Picture>> {
        let file = self.text("annokit:file");
        let mut picture = match self.element.child("imagedata") {
            Some(data) => {
                let uri = data.text();
                let base64 = uri.split_once("base64,").map_or(&*uri, |(_, data)| data);
                Picture::embedded(pictures.decode_base64(base64)?)
            }
            None if file.is_some() => Picture::reference(""),
            None => return Ok(None),
        };
        picture.file = file;
        picture.transparent_white = self.flag("annokit:transparent-white");
        Ok(Some(picture))
    }

    /// What every kind has.
    fn details(&mut self, mark: &mut Mark) {
        mark.id = self.text("name");
        mark.author = self.text("title");
        mark.subject = self.text("subject");
        mark.created = self.optional("creationdate", values::date);
        mark.modified = self.optional("date", values::date);
        mark.visibility = values::visibility(self.element.attribute("flags").unwrap_or_default());
        let opacity = self.optional("opacity", values::number).unwrap_or(1.0);
        mark.transparency = 1.0 - opacity.clamp(0.0, 1.0);
        let model = self.text("statemodel");
        mark.state = self.text("state").map(|state| ReviewState::new(state, model.as_deref()));
        // The same attribute also ties marks together so that they move as one.
        if self.element.has_value("replytype", "group") {
            self.losses.push("it is no longer grouped with another mark".into());
        } else {
            mark.reply_to = self.text("inreplyto");
        }
    }

    /// The attributes of our own namespace, which put right what XFDF could only approximate.
    fn our_own_details(&self, mark: &mut Mark) -> Result<()> {
        let number = |name| self.element.parsed(name, values::number);
        mark.editor = self.text("annokit:editor");
        mark.group = self.text("annokit:group");
        mark.restricted = self.flag("annokit:restricted");
        mark.highlighting = self.flag("annokit:highlighting");
        mark.kind = self.element.parsed("annokit:kind", values::named)?.unwrap_or(mark.kind);
        mark.rotation = number("annokit:turn")?.unwrap_or(mark.rotation);
        mark.transparency = number("annokit:transparency")?.unwrap_or(mark.transparency);
        if let Some(style) = &mut mark.style {
            style.size = number("annokit:font-size")?.unwrap_or(style.size);
        }
        if self.flag("annokit:default-frame") {
            mark.stroke = None;
        }
        Ok(())
    }

    fn link(&self) -> Result<Option<Link>> {
        let element = self.element;
        let views = element.descendant("dest").into_iter().flat_map(Element::children);
        let destination = views.filter_map(|view| self.page_number(view).ok()).next();
        // A destination in another file has a page too, but not one of ours.
        let destination = destination.filter(|_| element.descendant("gotor").is_none());
        let our_page = element.parsed("annokit:link-page", values::number)?;
        if let Some(page) = destination.or(our_page.map(|page| page as u32)) {
            return Ok(Some(Link::Page(page)));
        }
        let uri = element.descendant("uri").and_then(|uri| uri.attribute("name"));
        // The standard nests the address in an action. PDFBox and iText put it in an attribute.
        let target = uri.map(str::to_owned).or(self.text("target")).or(self.text("annokit:link"));
        Ok(target.map(Link::Target))
    }
}

pub(super) fn required<T>(value: Option<T>, name: &str) -> Result<T> {
    value.ok_or_else(|| Error::malformed(format!("expected {name}")))
}
