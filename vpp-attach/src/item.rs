use std::borrow::Cow;
use std::fmt;

use annokit_common::Guid;

use crate::Settings;
use crate::wire::ITEM_HEADER_SIZE;

/// The items that the specification defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum ItemKind {
    /// All flags.
    Flags,
    /// All rectangular regions of interest.
    Rectangles,
    /// The one polygonal region of interest.
    Polygon,
    /// The display settings.
    Settings,
}

impl ItemKind {
    /// The identifier of items of this kind.
    pub const fn guid(self) -> Guid {
        Guid::from_u128(match self {
            Self::Flags => 0x5A4F8640_F5B2_11D1_B611_00AA00C0D2AA,
            Self::Rectangles => 0x7FF2F720_F895_11D1_B611_00AA00C0D2AA,
            Self::Polygon => 0xB3B2DA90_62AE_4C28_9B9A_F1B2D60E4ACF,
            Self::Settings => 0x5BBF00C0_5788_11D4_BD97_C05751C10000,
        })
    }

    pub(crate) fn of(guid: Guid) -> Option<Self> {
        let all = [Self::Flags, Self::Rectangles, Self::Polygon, Self::Settings];
        all.into_iter().find(|kind| kind.guid() == guid)
    }

    pub(crate) const fn record_size(self) -> usize {
        match self {
            Self::Flags | Self::Rectangles => 16,
            Self::Polygon => 8,
            Self::Settings => Settings::SIZE,
        }
    }

    /// Why an item of this kind cannot have `size` bytes, if it cannot.
    pub(crate) fn wrong_size(self, size: usize) -> Option<String> {
        let record = self.record_size();
        let (fits, some) = match self {
            Self::Settings => (size == record, ""),
            _ => (size.is_multiple_of(record), "a multiple of "),
        };
        (!fits).then(|| format!("expected {some}{record} bytes in the {self} item, found {size}"))
    }
}

impl fmt::Display for ItemKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Flags => "flags",
            Self::Rectangles => "rectangles",
            Self::Polygon => "polygon",
            Self::Settings => "settings",
        })
    }
}

/// One entry of the list, as stored.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Item<'a> {
    guid: Guid,
    /// The GUID's bytes are in the order of its text, as the specification can be read to ask.
    pub(crate) textual_order: bool,
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub(crate) data: Cow<'a, [u8]>,
}

impl<'a> Item<'a> {
    pub(crate) fn new(guid: Guid, data: Cow<'a, [u8]>) -> Self {
        Self::from_stored(guid.to_windows_bytes(), data)
    }

    /// Textual order can be told from Windows' only for the GUIDs that are known.
    pub(crate) fn from_stored(guid: [u8; 16], data: Cow<'a, [u8]>) -> Self {
        let textual = Guid::from_u128(u128::from_be_bytes(guid));
        let textual_order = ItemKind::of(textual).is_some();
        let guid = if textual_order { textual } else { Guid::from_windows_bytes(guid) };
        Self { guid, textual_order, data }
    }

    pub(crate) fn stored_guid(&self) -> [u8; 16] {
        if self.textual_order {
            self.guid.to_u128().to_be_bytes()
        } else {
            self.guid.to_windows_bytes()
        }
    }

    pub(crate) fn stored_size(&self) -> usize {
        ITEM_HEADER_SIZE + self.data.len()
    }

    /// What identifies the item's content.
    pub fn guid(&self) -> Guid {
        self.guid
    }

    /// `None` for an item that some other program defined.
    pub fn kind(&self) -> Option<ItemKind> {
        ItemKind::of(self.guid)
    }

    /// The content, exactly as stored.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// A copy that does not borrow from the input.
    pub fn into_owned(self) -> Item<'static> {
        Item {
            guid: self.guid,
            textual_order: self.textual_order,
            data: self.data.into_owned().into(),
        }
    }
}
