//! Text styles as the CSS of `defaultstyle` and the PDF operators of `defaultappearance`.

use annokit_common::Color;
use annokit_model::TextStyle;

use super::values::spell;
use crate::marks::text::alignment;

/// Applies what it understands, as a browser does.
pub(super) fn apply_css(css: &str, style: &mut TextStyle) {
    for (property, value) in css.split(';').filter_map(|declaration| declaration.split_once(':')) {
        let keywords = value.to_ascii_lowercase();
        match &*property.trim().to_ascii_lowercase() {
            "font" => apply_font_shorthand(value, style),
            "font-family" => style.font = first_family(value),
            "font-size" => style.size = size(value).unwrap_or(style.size),
            "font-weight" => {
                style.bold =
                    keywords.contains("bold") || size(value).is_some_and(|weight| weight >= 600.0)
            }
            "font-style" => {
                style.italic = keywords.contains("italic") || keywords.contains("oblique")
            }
            "color" => style.color = value.parse().unwrap_or(style.color),
            "text-align" => style.alignment = alignment(value),
            "text-valign" | "text-vertical-align" => {
                style.middle = matches!(keywords.trim(), "middle" | "center")
            }
            "text-decoration" => {
                style.underline = keywords.contains("underline");
                style.strikeout = keywords.contains("line-through");
            }
            _ => {}
        }
    }
}

/// Acrobat puts the size after the family and CSS puts it before, so the words are taken in any order.
fn apply_font_shorthand(value: &str, style: &mut TextStyle) {
    let mut family = Vec::new();
    for word in value.split_whitespace() {
        match (word, size(word)) {
            ("bold", _) => style.bold = true,
            ("italic" | "oblique", _) => style.italic = true,
            ("normal", _) => {}
            (_, Some(points)) if word.ends_with(['t', 'x']) => style.size = points,
            _ => family.push(word),
        }
    }
    if !family.is_empty() {
        style.font = first_family(&family.join(" "));
    }
}

fn first_family(list: &str) -> String {
    list.split(',').next().unwrap_or_default().trim().trim_matches(['\'', '"']).to_owned()
}

fn size(value: &str) -> Option<f64> {
    let number = value.trim().trim_end_matches("pt").trim_end_matches("px");
    number.parse().ok().filter(|size: &f64| *size > 0.0 && size.is_finite())
}

/// Acrobat draws a frame in the colour of `rg`, and takes the text's from the style. Others look for `RG`.
pub(super) fn to_operators(style: &TextStyle, size: f64, frame: Option<Color>) -> String {
    let channels =
        |color: Color| color.to_rgb().map(|channel| spell(f64::from(channel) / 255.0)).join(" ");
    let colors = match frame {
        Some(frame) => format!("{0} RG {0} rg", channels(frame)),
        None => format!("{} rg", channels(style.color)),
    };
    format!("{colors} /Helv {} Tf", spell(size))
}

/// Applies the size and the text's colour, and gives the border's colour if one is set.
pub(super) fn apply_operators(operators: &str, style: &mut TextStyle) -> Option<Color> {
    let byte = |level: f64| (level * 255.0).round() as u8;
    let mut operands = Vec::new();
    let mut border = None;
    for word in operators.split_whitespace() {
        match (word, &operands[..]) {
            ("Tf", &[.., size]) if size > 0.0 => style.size = size,
            ("rg", &[.., r, g, b]) => style.color = Color::rgb(byte(r), byte(g), byte(b)),
            ("g", &[.., level]) => style.color = Color::rgb(byte(level), byte(level), byte(level)),
            ("k", &[.., cyan, magenta, yellow, black]) => {
                let [r, g, b] =
                    [cyan, magenta, yellow].map(|ink| byte((1.0 - ink) * (1.0 - black)));
                style.color = Color::rgb(r, g, b);
            }
            ("RG", &[.., r, g, b]) => border = Some(Color::rgb(byte(r), byte(g), byte(b))),
            _ => operands.extend(word.parse::<f64>()),
        }
    }
    border
}
