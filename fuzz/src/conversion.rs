//! Whole conversions. An input is a file, and then two bytes that say what to do with it.

use annokit::tiff::{NewPage, Writer};
use annokit::{
    Bitmap, ConvertOptions, Document, Fonts, MarkTag, OpenOptions, OutputFormat, Resolution,
    Severity,
};

use crate::{assert_json, assert_xml, limited};

/// Every output format.
pub const FORMATS: [OutputFormat; 13] = {
    use OutputFormat::*;
    [Pdf, Png, Svg, Tiff, Awg3, Xfdf, Json, P8, ImageJ, GeoJson, X3dXml, X3dClassic, X3dJson]
};

const ADDED_BOX: &[u8] =
    br#"{"pages": [{"marks": [{"kind": "rectangle", "bounds": [1, 1, 6, 3]}]}]}"#;
const ADDED_REDACTION: &[u8] =
    br#"{"pages": [{"marks": [{"kind": "redaction", "bounds": [1, 1, 6, 3]}]}]}"#;

thread_local! {
    static FONTS: Fonts = Fonts::built_in();
}

/// The compiled-in fonts, loaded once.
pub fn fonts() -> Fonts {
    FONTS.with(Fonts::clone)
}

/// What to convert to, and how.
pub struct Plan {
    format: OutputFormat,
    options: ConvertOptions,
}

impl Plan {
    /// The first byte picks one of [`FORMATS`], and each bit of the second sets an option.
    pub fn new([format, flags]: [u8; 2]) -> Self {
        let flag = |bit: u8| flags >> bit & 1 == 1;
        let mut options = ConvertOptions::default();
        options.fonts = fonts();
        [options.burn, options.strip, options.redact, options.pdfa] = [0, 1, 2, 3].map(flag);
        options.page = flag(4).then_some(1);
        options.dpi = flag(5).then_some(60.0);
        options.tag = if flag(6) { MarkTag::Vpp } else { MarkTag::Wang };
        options.strict = flag(7);
        Self { format: FORMATS[usize::from(format) % FORMATS.len()], options }
    }

    /// Converts, and checks that the output is what it claims to be.
    pub fn run(&self, document: &Document) -> Option<Vec<u8>> {
        let mut output = Vec::new();
        let report = document.convert_to_writer(&mut output, self.format, &self.options).ok()?;
        let settled = report.marks_out + report.marks_left_out + report.marks_lost;
        assert_eq!(settled, report.marks_in, "marks are unaccounted for: {report:?}");
        let is_quiet = report.warnings.iter().all(|found| found.severity() < Severity::Warning);
        assert!(report.marks_lost == 0 || !is_quiet, "marks are lost in silence: {report:?}");
        match self.format {
            // A PDF that needs no change is copied with whatever follows its end.
            OutputFormat::Pdf if document.format() == annokit::Format::Pdf => drop(reopen(&output)),
            OutputFormat::Pdf => assert!(output.trim_ascii_end().ends_with(b"%%EOF")),
            OutputFormat::Png => drop(Bitmap::from_png(&output, &Default::default()).expect("PNG")),
            OutputFormat::Svg | OutputFormat::X3dXml => assert_xml(&output),
            OutputFormat::GeoJson | OutputFormat::X3dJson => assert_json(&output),
            OutputFormat::Json if document.format() == annokit::Format::X3d => assert_json(&output),
            // A copy within one format keeps its source's damage.
            format if format.name() == document.format().name() => {}
            OutputFormat::Tiff | OutputFormat::Awg3 => drop(reopen(&output)),
            OutputFormat::Xfdf | OutputFormat::Json => {
                (if self.format == OutputFormat::Json { assert_json } else { assert_xml })(&output);
                assert_marks_readable(&reopen(&output));
            }
            _ => {}
        }
        Some(output)
    }
}

fn reopen(output: &[u8]) -> Document {
    Document::from_bytes(output, &OpenOptions::default()).expect("what is written opens")
}

fn assert_marks_readable(document: &Document) {
    let mut warnings = document.warnings();
    for number in 1..=document.page_count() {
        warnings.extend(document.page(number).expect("a written page reads").1);
    }
    let lost = warnings.iter().any(|warning| warning.code() == "marks-incomplete");
    assert!(!lost, "a written mark does not read: {warnings:#?}");
}

/// Checks and converts a file. One that holds only marks is also put on a page.
pub fn convert(input: &[u8], wanted: impl Fn(annokit::Format) -> bool) {
    let Some((file, &plan)) = input.split_last_chunk() else { return };
    if !annokit::Format::detect(file).is_ok_and(wanted) {
        return;
    }
    let Ok(mut document) = Document::from_bytes(file, &limited!(OpenOptions)) else { return };
    // Marks that are added to a page's own take other paths than either alone.
    if plan[0] % 3 == 0 && !document.format().is_marks_only() {
        drop(document.add_marks_from_bytes(if plan[0] % 2 == 0 {
            ADDED_BOX
        } else {
            ADDED_REDACTION
        }));
    }
    // Checking and dumping cost as much as converting, so they too are chosen.
    if plan[0] >= 200 {
        document.validate();
        let mut native = Vec::new();
        if document.write_native(&mut native).is_ok() {
            assert_json(&native);
        }
        (1..=document.page_count()).for_each(|number| drop(document.describe_image(number)));
    }
    let plan = Plan::new(plan);
    plan.run(&document);
    if document.format().is_marks_only() {
        let mut page = one_page(&crate::seeds::bitmap(annokit::PixelFormat::Rgb8, 48, 40), 20.0);
        if page.add_marks_from_bytes(file).is_ok() {
            plan.run(&page);
        }
    }
}

/// A TIFF of these pixels, opened under the small limits.
pub fn one_page(bitmap: &Bitmap, dpi: f64) -> Document {
    let resolution = Resolution::new(dpi, dpi).expect("a resolution");
    let mut writer = Writer::new(Vec::new());
    writer.add_page(&NewPage::from_bitmap(bitmap).resolution(resolution)).expect("a page");
    Document::from_bytes(writer.finish().expect("a file"), &limited!(OpenOptions)).expect("a TIFF")
}
