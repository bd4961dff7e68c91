//! V++ attachment lists.

use annokit::vpp_attach::{
    self, Attachments, AttachmentsBuilder, ByteOrder, Flag, Guid, ItemKind, Levels, Settings,
};
use annokit::{Diagnostic, OpenOptions, Point, Rect};

use super::Buffer;
use super::prelude::*;

/// A list, with its flags and rectangles decoded so that C can take them by index.
#[derive(Clone, Default)]
pub(super) struct Vpp {
    pub(super) list: Attachments<'static>,
    flags: Vec<Flag>,
    rectangles: Vec<Rect>,
}

impl Vpp {
    pub(super) fn parse(bytes: &[u8], open: &OpenOptions) -> Result<Self> {
        let mut options = vpp_attach::ParseOptions::default();
        options.limits = open.limits;
        Ok(Self::new(Attachments::parse_with(bytes, &options)?.into_owned()))
    }

    pub(super) fn new(list: Attachments<'static>) -> Self {
        let mut this = Self { list, ..Self::default() };
        this.decode_items();
        this
    }

    fn decode_items(&mut self) {
        self.flags = self.list.flags().collect();
        self.rectangles = self.list.rectangles().collect();
    }

    fn edit_items(&mut self, edit: Edit) -> Result {
        let guids = self.list.items().iter().map(vpp_attach::Item::guid).collect();
        let (old, new) = edit.of_keyed(guids, |item: &Item| item.guid)?;
        if let Some(item) = new {
            self.list.set_item(item.guid, item.data)?;
        }
        if let Some(guid) = old {
            self.list.remove_item(guid);
        }
        self.decode_items();
        Ok(())
    }
}

scalars! {
    ByteOrder as bool:
        |order| order == ByteOrder::BigEndian,
        |is_big| if is_big { ByteOrder::BigEndian } else { ByteOrder::LittleEndian };
}

impl Record for Vpp {
    identity!(TYPE_VPP);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        let list = &self.list;
        match field {
            WARNINGS => query.each(list.warnings(), Clone::clone),
            VPP_FLAGS => self.flags.read(query),
            VPP_RECTANGLES => self.rectangles.read(query),
            VPP_POLYGON => {
                query.each(Some(list.polygon()).filter(|points| points.len() > 0), Vec::from_iter)
            }
            VPP_SETTINGS => query.all(list.settings()),
            VPP_ITEMS => query
                .each(list.items(), |item| Item { guid: item.guid(), data: item.data().into() }),
            VPP_BIG_ENDIAN => query.one(list.byte_order()),
            VPP_COMPLETE => query.one(list.is_complete()),
            VPP_UNREAD => query.each([list.unread()], Vec::from),
            _ => Err(Failure::no_field(field)),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        match field {
            VPP_FLAGS => {
                self.flags.edit(edit)?;
                self.list.set_flags(self.flags.iter().copied());
            }
            VPP_RECTANGLES => {
                self.rectangles.edit(edit)?;
                self.list.set_rectangles(self.rectangles.iter().copied());
            }
            VPP_POLYGON => {
                self.list.set_polygon(edit.optional::<Vec<Point>>()?.unwrap_or_default())
            }
            VPP_SETTINGS => match edit.optional()? {
                Some(settings) => self.list.set_settings(&settings),
                None => self.list.remove_item(ItemKind::Settings.guid()),
            },
            VPP_ITEMS => self.edit_items(edit)?,
            // Other programs' items cannot be put in another byte order, so with any item it is read-only.
            VPP_BIG_ENDIAN if self.list.items().is_empty() && self.list.is_complete() => {
                self.list = AttachmentsBuilder::new().byte_order(edit.value()?).build()?;
            }
            _ => return Err(Failure::no_field(field)),
        }
        Ok(())
    }

    fn validate(&self, context: &Context) -> Result<Vec<Diagnostic>> {
        let mut options = vpp_attach::ValidateOptions::default();
        options.limits = context.open.limits;
        options.page_size = context.page_size;
        options.frame_count = context.frame_count;
        Ok(self.list.validate_with(&options))
    }

    fn write(&self) -> Result<Buffer> {
        Ok(self.list.write()?.into())
    }
}

fn levels(settings: &Settings) -> [Levels; 4] {
    let [red, green, blue] = settings.channels;
    [settings.overall, red, green, blue]
}

fn edit_levels<T: Scalar>(
    settings: &mut Settings,
    edit: Edit,
    member: fn(&mut Levels) -> &mut T,
) -> Result {
    let Change::Replace(index, value) = edit.of_list(4)? else { return Err(Failure::read_only()) };
    let levels = if index == 0 { &mut settings.overall } else { &mut settings.channels[index - 1] };
    *member(levels) = value;
    Ok(())
}

impl Record for Settings {
    identity!(TYPE_VPP_SETTINGS);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            VPP_SETTINGS_BRIGHTNESS => query.each(levels(self), |levels| levels.brightness),
            VPP_SETTINGS_CONTRAST => query.each(levels(self), |levels| levels.contrast),
            VPP_SETTINGS_GAMMA => query.each(levels(self), |levels| levels.gamma),
            VPP_SETTINGS_MODE => query.one(self.mode.to_vec()),
            VPP_SETTINGS_INTERVAL => query.one(self.interval),
            _ => Err(Failure::no_field(field)),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        match field {
            VPP_SETTINGS_BRIGHTNESS => edit_levels(self, edit, |levels| &mut levels.brightness),
            VPP_SETTINGS_CONTRAST => edit_levels(self, edit, |levels| &mut levels.contrast),
            VPP_SETTINGS_GAMMA => edit_levels(self, edit, |levels| &mut levels.gamma),
            VPP_SETTINGS_MODE => {
                let mode = edit.value::<Vec<u8>>()?.try_into();
                self.mode =
                    mode.map_err(|_| Failure::argument("expected a display mode of 68 bytes"))?;
                Ok(())
            }
            VPP_SETTINGS_INTERVAL => self.interval.edit(edit),
            _ => Err(Failure::no_field(field)),
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Item {
    guid: Guid,
    data: Vec<u8>,
}

stored! {
    Flag {
        flag => {
            VPP_FLAG_X => flag.position.x,
            VPP_FLAG_Y => flag.position.y,
            VPP_FLAG_Z => flag.z,
            VPP_FLAG_T => flag.t,
        }
    }
    Item {
        item => {
            VPP_ITEM_GUID => item.guid,
            VPP_ITEM_DATA => item.data,
        }
    }
}

plain_records!(Flag = TYPE_VPP_FLAG, Item = TYPE_VPP_ITEM);
