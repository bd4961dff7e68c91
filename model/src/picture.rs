use std::sync::Arc;

use crate::{Bitmap, Orientation};

/// The image of an [`Image`](crate::Kind::Image) or [`Form`](crate::Kind::Form) mark.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields)
)]
#[non_exhaustive]
pub struct Picture {
    /// The file it came from or refers to, as the document names it.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub file: Option<String>,
    /// Whether the document holds only the file's name.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub referenced: bool,
    /// How the stored pixels are turned to show them.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub orientation: Orientation,
    /// Whether pure white lets the page show through.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub transparent_white: bool,
    /// The stored pixels. Without them, as when a referenced file is missing, a frame stands in.
    #[cfg_attr(
        feature = "serde",
        serde(rename = "png", with = "base64_png", skip_serializing_if = "Option::is_none")
    )]
    pub bitmap: Option<Arc<Bitmap>>,
}

impl Picture {
    /// A picture that carries its pixels.
    pub fn embedded(bitmap: impl Into<Arc<Bitmap>>) -> Self {
        Self { bitmap: Some(bitmap.into()), ..Self::default() }
    }

    /// A picture that is kept in another file.
    pub fn reference(file: impl Into<String>) -> Self {
        Self { file: Some(file.into()), referenced: true, ..Self::default() }
    }
}

#[cfg(feature = "serde")]
mod base64_png {
    use std::sync::Arc;

    use annokit_common::{Bitmap, Limits};
    use base64::Engine as _;
    use base64::engine::general_purpose::STANDARD;
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

    pub(super) fn serialize<S: Serializer>(
        bitmap: &Option<Arc<Bitmap>>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let file = bitmap
            .as_ref()
            .map(|bitmap| bitmap.to_png(None))
            .transpose()
            .map_err(ser::Error::custom)?;
        file.map(|file| STANDARD.encode(file)).serialize(serializer)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<Arc<Bitmap>>, D::Error> {
        let Some(text) = Option::<String>::deserialize(deserializer)? else { return Ok(None) };
        let file = STANDARD.decode(text).map_err(de::Error::custom)?;
        Ok(Some(Arc::new(Bitmap::from_png(&file, &Limits::default()).map_err(de::Error::custom)?)))
    }
}
