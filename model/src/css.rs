//! A text style as the CSS that PDF and XFDF call a default style.

use crate::{Alignment, TextStyle};

impl TextStyle {
    /// The style at `size` points, which is less than its own where the text had to shrink.
    #[doc(hidden)]
    pub fn to_css(&self, size: f64) -> String {
        let family = self.font.replace(['\'', ';'], " ");
        let mut css = format!("font-family:'{family}';font-size:{size}pt;color:{}", self.color);
        let decoration = match (self.underline, self.strikeout) {
            (true, true) => "text-decoration:underline line-through",
            (true, false) => "text-decoration:underline",
            (false, _) => "text-decoration:line-through",
        };
        for (applies, declaration) in [
            (self.bold, "font-weight:bold"),
            (self.italic, "font-style:italic"),
            (self.middle, "text-valign:middle"),
            (self.alignment == Alignment::Center, "text-align:center"),
            (self.alignment == Alignment::Right, "text-align:right"),
            (self.underline || self.strikeout, decoration),
        ] {
            if applies {
                css.extend([";", declaration]);
            }
        }
        css
    }
}
