use crate::Color;

/// How a mark's text is drawn.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields)
)]
#[non_exhaustive]
pub struct TextStyle {
    /// The font family's name.
    pub font: String,
    /// The em size in points. Text that would not fit its bounds is drawn smaller, never cut off.
    pub size: f64,
    /// The colour of the letters.
    pub color: Color,
    /// Heavy letters.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub bold: bool,
    /// Slanted letters.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub italic: bool,
    /// A line under the text.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub underline: bool,
    /// A line through the text.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub strikeout: bool,
    /// Where each line sits between the sides of the box.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub alignment: Alignment,
    /// Whether the lines are centred between top and bottom, rather than starting at the top.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub middle: bool,
    /// Anticlockwise quarter turns of the text inside its bounds, which stay as they are: 0 to 3.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "crate::is_default"))]
    pub quarter_turns: u8,
}

/// Black 12-point Arial from the top left.
impl Default for TextStyle {
    fn default() -> Self {
        Self {
            font: "Arial".into(),
            size: 12.0,
            color: Color::BLACK,
            bold: false,
            italic: false,
            underline: false,
            strikeout: false,
            alignment: Alignment::Left,
            middle: false,
            quarter_turns: 0,
        }
    }
}

/// Where a line of text sits between the sides of its box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Alignment {
    /// Against the left side.
    #[default]
    Left,
    /// In the middle.
    Center,
    /// Against the right side.
    Right,
}
