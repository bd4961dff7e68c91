use std::borrow::Cow;

use annokit_common::{Error, Guid, Point, Rect, Result};

use crate::{Attachments, ByteOrder, Flag, Item, Settings};

/// Makes a list from nothing. Its items are the flags, rectangles, polygon and settings, those that were given,
/// and then any others.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[must_use]
pub struct AttachmentsBuilder<'a> {
    order: ByteOrder,
    flags: Vec<Flag>,
    rectangles: Vec<Rect>,
    polygons: Vec<Vec<Point>>,
    settings: Option<Settings>,
    others: Vec<(Guid, Cow<'a, [u8]>)>,
}

impl<'a> AttachmentsBuilder<'a> {
    /// An empty, little-endian list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the byte order. V++ runs only on little-endian machines.
    pub fn byte_order(mut self, order: ByteOrder) -> Self {
        self.order = order;
        self
    }

    /// Adds a flag.
    pub fn flag(mut self, flag: Flag) -> Self {
        self.flags.push(flag);
        self
    }

    /// Adds a rectangular region, from any two opposite corners. Right and bottom are exclusive.
    pub fn rectangle(mut self, rectangle: Rect) -> Self {
        self.rectangles.push(rectangle.normalized());
        self
    }

    /// Adds the polygonal region. The last vertex joins the first.
    pub fn polygon(mut self, vertices: impl IntoIterator<Item = Point>) -> Self {
        self.polygons.push(vertices.into_iter().collect());
        self
    }

    /// Sets the display settings.
    pub fn settings(mut self, settings: Settings) -> Self {
        self.settings = Some(settings);
        self
    }

    /// Adds an item of your own, under a GUID of your own. V++ ignores it.
    pub fn item(mut self, guid: Guid, data: impl Into<Cow<'a, [u8]>>) -> Self {
        self.others.push((guid, data.into()));
        self
    }

    /// The list. Fails on a second polygon, one of fewer than three vertices, a flag whose `z` is below -1, an
    /// [`item`](Self::item) with one of V++'s own GUIDs, or more than 2 GB.
    pub fn build(self) -> Result<Attachments<'a>> {
        if let Some(problem) = self.problem() {
            return Err(Error::invalid_argument(problem));
        }
        let mut list = Attachments { order: self.order, ..Attachments::default() };
        list.set_flags(self.flags);
        list.set_rectangles(self.rectangles);
        list.set_polygon(self.polygons.into_iter().flatten());
        if let Some(settings) = &self.settings {
            list.set_settings(settings);
        }
        for (guid, data) in self.others {
            let item = Item::new(guid, data);
            if let Some(kind) = item.kind() {
                let message = format!("{guid} is V++'s own GUID for its {kind} item");
                return Err(Error::invalid_argument(message));
            }
            list.items.push(item);
        }
        list.header()?;
        Ok(list)
    }

    fn problem(&self) -> Option<String> {
        match &self.polygons[..] {
            [_, _, ..] => {
                Some(format!("an image can have one polygon, not {}", self.polygons.len()))
            }
            [vertices] if vertices.len() < 3 => Some(format!(
                "expected at least 3 vertices in the polygon, found {}",
                vertices.len()
            )),
            _ => self.flags.iter().find_map(|flag| flag.bad_frame()),
        }
    }
}

/// Always writes, and parses back equal.
#[cfg(feature = "arbitrary")]
impl<'a> arbitrary::Arbitrary<'a> for Attachments<'a> {
    fn arbitrary(u: &mut arbitrary::Unstructured<'a>) -> arbitrary::Result<Self> {
        let mut builder: AttachmentsBuilder = u.arbitrary()?;
        // What `build` would refuse is left out or mended, so that no input is wasted.
        builder.polygons.retain(|vertices| vertices.len() >= 3);
        builder.polygons.truncate(1);
        builder.flags.iter_mut().for_each(|flag| flag.z = flag.z.max(Flag::UNSET));
        builder.others.retain(|(guid, _)| Item::new(*guid, Cow::default()).kind().is_none());
        builder.build().map_err(|_| arbitrary::Error::IncorrectFormat)
    }
}
