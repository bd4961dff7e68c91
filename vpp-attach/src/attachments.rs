use std::borrow::Cow;

use annokit_common::{Diagnostic, Error, Guid, Point, Rect, Result};

use crate::wire::{LIST_HEADER_SIZE, SIGNATURE, count};
use crate::{ByteOrder, Flag, Item, ItemKind, Settings};

/// The attachment list of an image or a stack: the content of TIFF tag 33825.
///
/// As in V++, the last of several items with one GUID is the one that counts; [`items`](Self::items) has them all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attachments<'a> {
    pub(crate) order: ByteOrder,
    /// `NBytes` and `NItems` as they were read, if either was wrong. An edit corrects them.
    pub(crate) misstated: Option<[i32; 2]>,
    pub(crate) items: Vec<Item<'a>>,
    pub(crate) unread: Cow<'a, [u8]>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl<'a> Attachments<'a> {
    /// The byte order of the list's numbers.
    pub fn byte_order(&self) -> ByteOrder {
        self.order
    }

    /// Every item in stored order, with duplicates and those of other programs.
    pub fn items(&self) -> &[Item<'a>] {
        &self.items
    }

    /// The last item with this GUID.
    pub fn item(&self, guid: Guid) -> Option<&Item<'a>> {
        self.items.iter().rfind(|item| item.guid() == guid)
    }

    /// The flags of all frames.
    pub fn flags(&self) -> impl ExactSizeIterator<Item = Flag> + Clone {
        self.order.records(self.data(ItemKind::Flags)).map(Flag::from_record)
    }

    /// The rectangular regions, which apply to every frame. Right and bottom are exclusive.
    pub fn rectangles(&self) -> impl ExactSizeIterator<Item = Rect> + Clone {
        let records = self.order.records(self.data(ItemKind::Rectangles));
        records.map(|[left, top, right, bottom]| Rect::new(left, top, right, bottom))
    }

    /// The vertices of the polygonal region, which applies to every frame. There are none if there is no polygon.
    pub fn polygon(&self) -> impl ExactSizeIterator<Item = Point> + Clone {
        self.order.records(self.data(ItemKind::Polygon)).map(|[x, y]| Point::new(x, y))
    }

    /// The display settings; `None` too if their item is cut short, for which there is a warning.
    pub fn settings(&self) -> Option<Settings> {
        Settings::parse(self.data(ItemKind::Settings), self.order)
    }

    /// The damage that parsing met, each with its offset.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether the list was read without damage. If not, flags or regions may be missing.
    pub fn is_complete(&self) -> bool {
        self.warnings.is_empty()
    }

    /// The bytes after the last whole item. They are written back after the items.
    pub fn unread(&self) -> &[u8] {
        &self.unread
    }

    /// Replaces all flags. With none, the item is removed.
    pub fn set_flags(&mut self, flags: impl IntoIterator<Item = Flag>) {
        self.set_records(ItemKind::Flags, flags.into_iter().flat_map(Flag::to_record));
    }

    /// Replaces all rectangles. With none, the item is removed.
    pub fn set_rectangles(&mut self, rectangles: impl IntoIterator<Item = Rect>) {
        let edges = rectangles.into_iter().flat_map(|r| [r.left, r.top, r.right, r.bottom]);
        self.set_records(ItemKind::Rectangles, edges);
    }

    /// Replaces the polygon. With no vertices, the item is removed.
    pub fn set_polygon(&mut self, vertices: impl IntoIterator<Item = Point>) {
        self.set_records(ItemKind::Polygon, vertices.into_iter().flat_map(|p| [p.x, p.y]));
    }

    /// Replaces the display settings.
    pub fn set_settings(&mut self, settings: &Settings) {
        self.replace(Item::new(ItemKind::Settings.guid(), settings.write(self.order).into()));
    }

    /// Sets the content of the item with this GUID, adding it at the end if there is none.
    ///
    /// Like every setter, this drops the earlier duplicates of the item, so that nothing replaced stays in the file.
    /// Fails if the GUID is one of V++'s own and the size does not suit it.
    pub fn set_item(&mut self, guid: Guid, data: impl Into<Cow<'a, [u8]>>) -> Result<()> {
        let item = Item::new(guid, data.into());
        if let Some(problem) = item.kind().and_then(|kind| kind.wrong_size(item.data.len())) {
            return Err(Error::invalid_argument(problem));
        }
        self.replace(item);
        Ok(())
    }

    /// Removes every item with this GUID.
    pub fn remove_item(&mut self, guid: Guid) {
        if self.item(guid).is_some() {
            self.items.retain(|item| item.guid() != guid);
            self.misstated = None;
        }
    }

    /// The content of the tag. A list that was parsed and not changed gives the same bytes, damage included.
    ///
    /// Fails if the list has grown past 2 GB.
    pub fn write(&self) -> Result<Vec<u8>> {
        let header = self.header()?;
        let mut out = Vec::with_capacity(self.stored_size());
        out.extend(self.order.encode_all([SIGNATURE].into_iter().chain(header)));
        for item in &self.items {
            out.extend(item.stored_guid());
            out.extend(self.order.encode(count(item.data.len())?));
            out.extend_from_slice(&item.data);
        }
        out.extend_from_slice(&self.unread);
        Ok(out)
    }

    /// A copy that does not borrow from the input.
    pub fn into_owned(self) -> Attachments<'static> {
        let Self { order, misstated, items, unread, warnings } = self;
        let items = items.into_iter().map(Item::into_owned).collect();
        Attachments { order, misstated, items, unread: unread.into_owned().into(), warnings }
    }

    /// `NBytes` and `NItems`.
    pub(crate) fn header(&self) -> Result<[i32; 2]> {
        match self.misstated {
            Some(as_read) => Ok(as_read),
            None => Ok([count(self.stored_size())?, count(self.items.len())?]),
        }
    }

    pub(crate) fn stored_size(&self) -> usize {
        let sizes = self.items.iter().map(Item::stored_size);
        sizes.fold(LIST_HEADER_SIZE + self.unread.len(), usize::saturating_add)
    }

    fn data(&self, kind: ItemKind) -> &[u8] {
        self.item(kind.guid()).map_or(&[], Item::data)
    }

    fn set_records(&mut self, kind: ItemKind, numbers: impl Iterator<Item = i32>) {
        match self.order.encode_all(numbers) {
            data if data.is_empty() => self.remove_item(kind.guid()),
            data => self.replace(Item::new(kind.guid(), data.into())),
        }
    }

    /// Puts `new` where the item that counted was.
    fn replace(&mut self, new: Item<'a>) {
        let guid = new.guid();
        let last = self.items.iter().rposition(|item| item.guid() == guid);
        // Counted from the end, since the duplicates before it are about to go.
        let later = last.map_or(0, |last| self.items.len() - last - 1);
        self.items.retain(|item| item.guid() != guid);
        self.items.insert(self.items.len() - later, new);
        self.misstated = None;
    }
}
