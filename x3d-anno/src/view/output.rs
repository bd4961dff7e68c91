//! An evaluation as a table, and as an SVG overlay.

use std::collections::HashMap;
use std::fmt::{self, Write};
use std::sync::Arc;

use annokit_common::xml::Escaped;

use super::content::data_url;
use super::measure::{COLUMN_WIDTH, FONT_SIZE, ICON_SIDE, LINE_HEIGHT, PADDING, columns, wrap};
use super::{Content, Evaluation, Shown};
use crate::Point;

fn list(numbers: &[f64], decimals: i32) -> String {
    let scale = 10f64.powi(decimals);
    // Adding zero turns -0 into 0.
    let short = |n: &f64| {
        crate::scalars::format(if n.abs() < 1e12 { (n * scale).round() / scale + 0.0 } else { *n })
    };
    numbers.iter().map(short).collect::<Vec<_>>().join(" ")
}

/// One line that cannot steer a terminal.
fn printable(text: &str) -> String {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

impl fmt::Display for Evaluation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.shown.is_empty() {
            return writeln!(f, "No annotation is shown.");
        }
        let name = |name: &Option<String>| printable(name.as_deref().unwrap_or("-"));
        let mut rows =
            vec![["ANNOTATION", "TARGET", "WORLD", "SCREEN", "LABEL", "CONTENT"].map(String::from)];
        rows.extend(self.shown.iter().map(|shown| {
            let label = shown.label;
            [
                name(&shown.annotation),
                name(&shown.target),
                list(&shown.world, 4),
                shown.screen.map_or("behind".into(), |point| list(&[point.x, point.y], 1)),
                list(&[label.left, label.top, label.right, label.bottom], 0),
                printable(shown.content.caption()),
            ]
        }));
        // One very long name must not widen every row.
        let widths = [0, 1, 2, 3, 4]
            .map(|at| rows.iter().map(|row| columns(&row[at])).max().unwrap_or(0).min(40));
        for row in &rows {
            for (cell, width) in row.iter().zip(widths) {
                write!(f, "{cell}{:1$}", "", width.saturating_sub(columns(cell)) + 2)?;
            }
            writeln!(f, "{}", row[5])?;
        }
        Ok(())
    }
}

impl Evaluation {
    /// The model's outline, and the lead lines, markers and labels, on a transparent ground the size of the view.
    /// It can be read alone or laid over a rendering.
    pub fn to_svg(&self) -> String {
        let mut svg = String::new();
        // Writing to a string cannot fail.
        let _ = self.write_svg(&mut svg);
        svg
    }

    fn write_svg(&self, svg: &mut String) -> fmt::Result {
        let [width, height] = self.size;
        writeln!(
            svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="{FONT_SIZE}">"#
        )?;
        if !self.outline.is_empty() {
            svg.push_str(
                r#"<path id="outline" fill="none" stroke="gray" stroke-linejoin="round" d=""#,
            );
            for line in &self.outline {
                let numbers: Vec<_> = line.iter().flat_map(|point| [point.x, point.y]).collect();
                write!(svg, "M{}", list(&numbers, 1))?;
            }
            svg.push_str("\"/>\n");
        }
        for shown in &self.shown {
            self.write_pointer(svg, shown)?;
        }
        let mut images = HashMap::new();
        for shown in &self.shown {
            let label = shown.label;
            writeln!(
                svg,
                r#"<svg x="{:.2}" y="{:.2}" width="{:.2}" height="{:.2}">"#,
                label.left,
                label.top,
                label.width(),
                label.height()
            )?;
            if let Content::Icon { image, url } = &shown.content {
                let next = images.len();
                let number = *images.entry(url).or_insert(next);
                write_icon(svg, image, number, number == next)?;
            } else {
                write_text(svg, shown)?;
            }
            svg.push_str("</svg>\n");
        }
        svg.write_str("</svg>\n")
    }

    /// The lead line and the marker. The marker of a target that geometry hides is hollow.
    fn write_pointer(&self, svg: &mut String, shown: &Shown) -> fmt::Result {
        if let Some(line) = shown.lead_line {
            let dashes = match line.line_type {
                2 => "8 4",
                3 => "2 3",
                4 => "8 3 2 3",
                5 => "8 3 2 3 2 3",
                _ => "none",
            };
            let ends = list(&[line.from.x, line.from.y, line.to.x, line.to.y], 2);
            let width = line.width.min(100.0);
            writeln!(
                svg,
                r#"<polyline points="{ends}" stroke="black" stroke-width="{width}" stroke-dasharray="{dashes}"/>"#
            )?;
        }
        let [width, height] = self.size.map(f64::from);
        if let Some(Point { x, y }) = shown.screen.filter(|_| shown.marker)
            && (0.0..=width).contains(&x)
            && (0.0..=height).contains(&y)
        {
            let [fill, stroke] =
                if shown.occluded { ["white", "crimson"] } else { ["crimson", "white"] };
            writeln!(
                svg,
                r#"<circle cx="{x:.2}" cy="{y:.2}" r="4" fill="{fill}" stroke="{stroke}"/>"#
            )?;
        }
        Ok(())
    }
}

fn write_icon(svg: &mut String, image: &Arc<[u8]>, number: usize, is_first: bool) -> fmt::Result {
    if is_first {
        writeln!(
            svg,
            r#"<image id="icon{number}" width="{ICON_SIDE}" height="{ICON_SIDE}" href="{}"/>"#,
            data_url(image)
        )
    } else {
        writeln!(svg, r##"<use href="#icon{number}"/>"##)
    }
}

fn write_text(svg: &mut String, shown: &Shown) -> fmt::Result {
    let link = shown.content.link().filter(|_| shown.pickable);
    svg.push_str("<rect width=\"100%\" height=\"100%\" fill=\"lightyellow\" stroke=\"dimgray\" stroke-width=\"2\"/>\n");
    if let Some(url) = link {
        writeln!(svg, r#"<a href="{}" fill="mediumblue">"#, Escaped::new(url))?;
    }
    let room = (shown.label.height() / LINE_HEIGHT).ceil() as usize;
    // The half pixel keeps rounding from breaking the longest line.
    let lines = wrap(shown.content.caption(), shown.label.width() + 0.5);
    for (index, line) in lines.iter().take(room).enumerate() {
        let y = PADDING + LINE_HEIGHT * (index as f64 + 0.75);
        let length = columns(line) as f64 * COLUMN_WIDTH;
        writeln!(
            svg,
            r#"<text x="{PADDING}" y="{y}" textLength="{length}">{}</text>"#,
            Escaped::content(line)
        )?;
    }
    svg.write_str(if link.is_some() { "</a>\n" } else { "" })
}
