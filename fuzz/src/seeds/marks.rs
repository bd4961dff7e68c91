//! V++ lists, P8 XML, XFDF and JSON.

use annokit::{
    Color, Dash, Kind, LineEnd, Link, Mark, OutputFormat, Picture, PixelFormat, Point, Rect,
    Result, Stroke, TextStyle, Timestamp,
};
use base64::prelude::{BASE64_STANDARD, Engine};
use p8_anno::{AccessEntry, AnnotationBuilder, Bounds, Document, Inches, Permission, Pixels};
use vpp_attach::{AttachmentsBuilder, ByteOrder, Flag, Guid, Settings};

use super::{KINDS, Seeds, WHEN, bitmap};
use crate::conversion::one_page;

pub(super) fn vpp() -> Result<Seeds> {
    let list = AttachmentsBuilder::new()
        .flag(Flag::new(Point::new(10, 10)))
        .flag(Flag::on_frame(Point::new(20, 20), 1))
        .rectangle(Rect::new(0, 0, 30, 20))
        .polygon([Point::new(1, 1), Point::new(9, 1), Point::new(5, 9)])
        .settings(Settings::default())
        .item(Guid::from_u128(7), &b"other"[..]);
    [ByteOrder::LittleEndian, ByteOrder::BigEndian]
        .map(|order| list.clone().byte_order(order).build()?.write())
        .into_iter()
        .collect()
}

pub(super) fn p8() -> Result<Seeds> {
    type Builder = AnnotationBuilder;
    let bounds = Bounds::inches(0.25, 0.5, 1.5, 1.0);
    let corners = [Point::new(1.0, 1.0), Point::new(2.0, 1.0), Point::new(1.0, 2.0)];
    let inches = corners.map(|at| at.map(Inches));
    let pixels = corners.map(|at| at.map(Pixels));
    let access = vec![AccessEntry::allow("records", Permission::OwnerControl)];
    let builders = [
        Builder::arrow(inches[0], inches[1]),
        Builder::line(inches[0], inches[1]).custom_bytes(*b"own"),
        Builder::pen(inches),
        Builder::text_box(bounds, "Two\nlines"),
        Builder::stamp(bounds, "承認").rotation(30.0),
        Builder::sticky_note(bounds, "A note").access(access.into()),
        Builder::note(bounds, "A note").creator("records"),
        Builder::image_stamp(bounds, "logo.png"),
        Builder::annot_info("About"),
        Builder::page_rotation(90.0),
        Builder::rectangle(bounds).fill(Color::WHITE),
        Builder::oval(bounds),
        Builder::highlight(bounds),
        Builder::redaction(bounds),
        Builder::polygon(pixels),
        Builder::redaction_polygon(pixels),
        Builder::open_polygon_ext(inches),
        Builder::highlight_polygon_ext(inches),
    ];
    let when = Timestamp::from_unix_seconds(WHEN).expect("a date");
    let built = builders.map(|builder| builder.created(when).id(Guid::from_u128(1)).build());
    let annotations = built.into_iter().collect::<Result<Vec<_>>>()?;
    let mut seeds = annotations.iter().map(|one| one.write()).collect::<Result<Seeds>>()?;
    let text = String::from_utf8_lossy(&seeds[3]).into_owned();
    seeds.push(format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect());
    seeds.push(
        text.replace("<PropDesc", "<!-- a --><b c='&amp;'><![CDATA[d]]></b><PropDesc").into(),
    );
    seeds.push(Document::list(annotations.into_iter().take(2)).write()?);
    Ok(seeds)
}

/// A file for each kind of mark.
pub(super) fn written(format: OutputFormat) -> Result<Seeds> {
    let write = |kind| {
        let mut document = one_page(&bitmap(PixelFormat::Bilevel, 48, 40), 20.0);
        document.add_mark(1, mark(kind))?;
        let mut file = Vec::new();
        document.convert_to_writer(&mut file, format, &Default::default())?;
        Ok(file)
    };
    KINDS.into_iter().map(write).collect()
}

/// JSON with a picture in each kind of file that a mark can carry.
pub(super) fn pictures() -> Result<Seeds> {
    use super::tiff::{jpeg, pages};

    let [grey, colored] = [1, 3].map(|components| jpeg::stream(&jpeg::tables(), components, 8));
    let files = [grey, colored].into_iter().chain(pages()?.pop()).chain(super::wang::dibs()?.pop());
    let json = |file| {
        let picture = serde_json::json!({"png": BASE64_STANDARD.encode(file)});
        let mark =
            serde_json::json!({"kind": "image", "bounds": [4, 4, 40, 30], "picture": picture});
        format!(r#"{{"schema": 1, "pages": [{{"marks": [{mark}]}}]}}"#).into_bytes()
    };
    Ok(files.map(json).collect())
}

fn mark(kind: Kind) -> Mark {
    let mut mark = Mark::new(kind, Rect::new(4.0, 4.0, 40.0, 30.0));
    if kind.needs_path() {
        let corners = if kind == Kind::Line { 2 } else { 3 };
        mark.paths = vec![mark.bounds.corners()[..corners].to_vec()];
        let stroke = mark.stroke.insert(Stroke::new(Color::rgb(200, 0, 0), 2.0));
        stroke.dash = Dash::Dashed;
        stroke.end = LineEnd::Arrow(5.0);
    } else if kind.draws_text() {
        mark.text = "Two\nlines".into();
        mark.style = Some(TextStyle::default());
        mark.author = Some("Records".into());
        mark.created = Timestamp::from_unix_seconds(WHEN);
    } else if kind == Kind::Image {
        mark.picture = Some(Picture::embedded(bitmap(PixelFormat::Rgb8, 2, 2)));
    } else if kind == Kind::Form {
        mark.picture = Some(Picture::reference("form.tif"));
    } else {
        mark.fill = Some(Color::BLACK);
        mark.rotation = 30.0;
        mark.link = Some(Link::Page(1));
    }
    mark
}

/// What other programs write and annokit does not.
pub(super) fn foreign_xfdf() -> Seeds {
    [
        r#"<underline page="0" rect="0,0,9,9" coords="1,9,9,9,1,1,9,1"/><link page="0" rect="0,0,9,9"/>"#,
        r#"<sound page="0" rect="0,0,9,9"><contents-richtext><body><p>a<br/></p></body></contents-richtext></sound>"#,
        r#"<freetext page="0" rect="0,0,99,40"><defaultstyle>font: bold italic Times,serif 9pt</defaultstyle></freetext>"#,
    ]
    .map(|annotations| format!("<xfdf><annots>{annotations}</annots></xfdf>").into_bytes())
    .into()
}
