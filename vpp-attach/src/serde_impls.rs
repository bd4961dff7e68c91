//! A list is serialized as stored, and beside that as decoded, for people to read.

use annokit_common::Hex;
use serde::ser::{Error as _, SerializeStruct};
use serde::{Serialize, Serializer};

use crate::Attachments;

impl Serialize for Attachments<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let [size, count] = self.header().map_err(S::Error::custom)?;
        let mut list = serializer.serialize_struct("Attachments", 10)?;
        list.serialize_field("byte_order", &self.order)?;
        list.serialize_field("stated_size", &size)?;
        list.serialize_field("stated_count", &count)?;
        list.serialize_field("items", &self.items)?;
        list.serialize_field("unread", &Hex(&self.unread))?;
        list.serialize_field("flags", &self.flags().collect::<Vec<_>>())?;
        list.serialize_field("rectangles", &self.rectangles().collect::<Vec<_>>())?;
        list.serialize_field("polygon", &self.polygon().collect::<Vec<_>>())?;
        list.serialize_field("settings", &self.settings())?;
        list.serialize_field("warnings", &self.warnings)?;
        list.end()
    }
}
