//! Text boxes and stamps. Their `rotation` is anticlockwise, and their `rect` is the box round them once turned.

use annokit_common::{Color, Result};
use annokit_model::{Alignment, Kind, Mark, TextStyle};

use super::element::Element;
use super::read::Reader;
use super::{style, values};
use crate::marks::geometry;
use crate::marks::text::alignment;
use crate::marks::turning::Size;

const STAMP_COLOR: Color = Color::rgb(192, 0, 0);
/// The size of a stamp's letters, as a share of its height.
const STAMP_LETTERS: f64 = 0.6;

impl Reader<'_> {
    pub(super) fn free_text(&mut self, mark: &mut Mark, background: Option<Color>) -> Result<()> {
        let element = self.element;
        let text_of = |name| element.child(name).map(Element::text).unwrap_or_default();
        let mut style = TextStyle::default();
        let line_color = style::apply_operators(&text_of("defaultappearance"), &mut style);
        // Acrobat keeps the frame's colour in `rg`. That is the text's too, unless the style names another.
        mark.stroke = self.border(line_color.or(Some(style.color)))?;
        mark.fill = background;

        style.color = self.optional("textcolor", str::parse).unwrap_or(style.color);
        style.alignment = alignment(element.attribute("justification").unwrap_or_default());
        style::apply_css(&text_of("defaultstyle"), &mut style);
        let degrees = self.rotation();
        style.quarter_turns = nearest_quarter_turns(degrees);
        if degrees % 90.0 != 0.0 {
            self.losses
                .push(format!("its rotation of {degrees} degrees is rounded to a quarter turn"));
        }
        mark.style = Some(style);
        Ok(())
    }

    pub(super) fn picture_stamp(&mut self, mark: &mut Mark) {
        mark.kind = Kind::Image;
        let degrees = self.rotation();
        let Some(picture) = &mut mark.picture else { return };
        if degrees % 90.0 == 0.0 {
            picture.orientation =
                geometry::turned(picture.orientation, nearest_quarter_turns(degrees));
            return;
        }
        let shape = match &picture.bitmap {
            Some(bitmap) => Size::new(bitmap.width().into(), bitmap.height().into()),
            None => Size::new(1.0, 1.0),
        };
        turn_inside_bounds(mark, degrees, shape);
    }

    /// A stamp whose look is in the viewer, or in an appearance that we do not read. Its name is drawn instead.
    pub(super) fn named_stamp(&mut self, mark: &mut Mark, color: Option<Color>) -> Result<()> {
        let words = stamp_words(self.element);
        mark.text = if mark.text.is_empty() { words } else { format!("{words}\n{}", mark.text) };
        let degrees = self.rotation();
        if degrees != 0.0 {
            turn_inside_bounds(mark, degrees, Size::of_stamp(&mark.text, 1.0));
        }
        let mut style = TextStyle::default();
        style.color = color.unwrap_or(STAMP_COLOR);
        style.size = (mark.bounds.height() * STAMP_LETTERS).max(1.0);
        style.bold = true;
        style.middle = true;
        style.alignment = Alignment::Center;
        mark.stroke = self.border(Some(style.color))?;
        mark.style = Some(style);
        self.losses.push("the stamp's own appearance is replaced by its name".into());
        Ok(())
    }

    fn rotation(&mut self) -> f64 {
        self.optional("rotation", values::number).unwrap_or(0.0).rem_euclid(360.0)
    }
}

fn nearest_quarter_turns(degrees: f64) -> u8 {
    (degrees / 90.0).round() as u8 % 4
}

/// Turns a mark of about this `shape`, and shrinks it so that it stays in the box that it has.
fn turn_inside_bounds(mark: &mut Mark, degrees: f64, shape: Size) {
    let room = Size::new(mark.bounds.width(), mark.bounds.height());
    let largest = shape.scaled(shape.share_that_fits(room, degrees));
    mark.bounds = room.before_turning(degrees, largest).around(mark.bounds.center());
    mark.rotation = degrees;
}

/// What a stamp says, from the name of its icon: `SBNotApproved` is "Not Approved".
fn stamp_words(element: &Element) -> String {
    let icon = element.attribute("icon").map(str::trim).filter(|icon| !icon.is_empty());
    let icon = icon.unwrap_or("Draft");
    // Acrobat's sets: standard business, sign here, and dynamic.
    let is_word = |rest: &&str| {
        let mut letters = rest.chars();
        letters.next().is_some_and(char::is_uppercase)
            && letters.next().is_some_and(char::is_lowercase)
    };
    let in_a_set = ["SB", "SH", "#D"].iter().filter_map(|set| icon.strip_prefix(set)).find(is_word);
    let name = in_a_set.unwrap_or(icon);
    // A stamp that someone made has a random name after `#`, and its label as the subject.
    if name.starts_with('#') {
        return element.attribute("subject").unwrap_or("Stamp").into();
    }
    let mut words = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && words.ends_with(char::is_lowercase) {
            words.push(' ');
        }
        words.push(letter);
    }
    words
}
