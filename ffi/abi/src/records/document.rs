//! Documents, pages and fonts.

use std::path::PathBuf;
use std::sync::OnceLock;

use annokit::{
    ConvertOptions, Diagnostic, Format, Limits, OutputFormat, Property, Resolution, ValidateOptions,
};

use super::mark_info::LentStrings;
use super::prelude::*;
use super::report_of;
use crate::options::resolution;

numbered! {
    Format {
        INPUT_TIFF => Tiff,
        INPUT_AWG3 => Awg3,
        INPUT_P8 => P8,
        INPUT_XFDF => Xfdf,
        INPUT_JSON => Json,
        INPUT_X3D => X3d,
        INPUT_JPEG => Jpeg,
        INPUT_PNG => Png,
        INPUT_BMP => Bmp,
        INPUT_GIF => Gif,
        INPUT_PDF => Pdf,
    }
    OutputFormat {
        OUTPUT_PDF => Pdf,
        OUTPUT_PNG => Png,
        OUTPUT_SVG => Svg,
        OUTPUT_TIFF => Tiff,
        OUTPUT_AWG3 => Awg3,
        OUTPUT_XFDF => Xfdf,
        OUTPUT_JSON => Json,
        OUTPUT_P8 => P8,
        OUTPUT_IMAGEJ => ImageJ,
        OUTPUT_GEOJSON => GeoJson,
        OUTPUT_X3D_XML => X3dXml,
        OUTPUT_X3D_CLASSIC => X3dClassic,
        OUTPUT_X3D_JSON => X3dJson,
        OUTPUT_CSV => Csv,
    }
}

/// Without the renderer there is nothing in it, but callers need not know.
#[derive(Clone, Default)]
pub(crate) struct Fonts {
    #[cfg(feature = "render")]
    fonts: annokit::Fonts,
}

#[cfg(feature = "render")]
impl Fonts {
    pub(crate) fn new(system: bool, folder: Option<PathBuf>) -> Self {
        let mut fonts = if system { annokit::Fonts::system() } else { annokit::Fonts::built_in() };
        if let Some(folder) = folder {
            fonts = fonts.with_folder(folder);
        }
        Self { fonts }
    }

    pub(crate) fn lend_to(&self, options: &mut ConvertOptions) {
        options.fonts = self.fonts.clone();
    }
}

#[cfg(not(feature = "render"))]
impl Fonts {
    pub(crate) fn new(_system: bool, _folder: Option<PathBuf>) -> Self {
        Self {}
    }

    pub(crate) fn lend_to(&self, _options: &mut ConvertOptions) {}
}

impl Record for Fonts {
    identity!(TYPE_FONTS);

    fn read(&self, field: Field, _query: Query) -> Result<Value> {
        Err(Failure::no_field(field))
    }
}

pub(crate) struct Document {
    document: annokit::Document,
    /// Gathering these visits every added mark, and C asks for them one by one.
    warnings: OnceLock<Vec<Diagnostic>>,
    /// Likewise, and these visit every page.
    properties: OnceLock<Result<Vec<Property>>>,
    limits: Limits,
    pub(crate) fonts: Fonts,
}

impl Document {
    pub(crate) fn new(document: annokit::Document, limits: Limits) -> Self {
        Self {
            document,
            warnings: OnceLock::new(),
            properties: OnceLock::new(),
            limits,
            fonts: Fonts::default(),
        }
    }

    pub(crate) fn get(&self) -> &annokit::Document {
        &self.document
    }

    pub(crate) fn get_mut(&mut self) -> &mut annokit::Document {
        self.warnings.take();
        self.properties.take();
        &mut self.document
    }

    fn properties(&self) -> Result<&[Property]> {
        let properties = self.properties.get_or_init(|| Ok(self.document.properties()?));
        properties.as_deref().map_err(Failure::clone)
    }

    pub(crate) fn page(&self, number: u32) -> Result<Page> {
        let (page, warnings) = self.document.page(number)?;
        Ok(Page {
            page,
            warnings,
            limits: self.limits,
            fonts: self.fonts.clone(),
            lent: OnceLock::new(),
        })
    }
}

impl Record for Document {
    fn own_type() -> Type {
        TYPE_DOCUMENT
    }

    fn object_type(&self) -> Type {
        TYPE_DOCUMENT
    }

    fn duplicate(&self) -> Result<Box<dyn Record>> {
        Err(self.wrong_type())
    }

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            WARNINGS => self.warnings.get_or_init(|| self.document.warnings()).read(query),
            DOCUMENT_FORMAT => query.one(self.document.format()),
            DOCUMENT_PAGE_COUNT => query.one(self.document.page_count()),
            DOCUMENT_PROPERTIES => query.each(self.properties()?, Clone::clone),
            DOCUMENT_MAY_HOLD_REDACTION => query.one(self.document.may_hold_redaction(false)),
            DOCUMENT_MAY_HOLD_COVER => query.one(self.document.may_hold_redaction(true)),
            _ => Err(Failure::no_field(field)),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        if field != DOCUMENT_PROPERTIES {
            return Err(Failure::no_field(field));
        }
        // The file's own properties cannot be changed, only outranked.
        let Change::Insert(_, property) = edit.of_list::<Property>(self.properties()?.len())?
        else {
            return Err(Failure::read_only());
        };
        self.get_mut().set_property(property.name, property.value);
        Ok(())
    }

    fn validate(&self, context: &Context) -> Result<Vec<Diagnostic>> {
        Ok(self.document.validate_with(&ValidateOptions::new().threads(context.threads)))
    }
}

impl Record for Property {
    identity!(TYPE_PROPERTY);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            PROPERTY_PAGE => query.all(self.page),
            _ => self.read_stored(field, query),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        self.edit_stored(field, edit)
    }
}

/// The paths of a document's files.
#[derive(Clone, Default)]
pub(crate) struct Parts {
    pub(crate) paths: Vec<String>,
}

stored! {
    Property {
        property => {
            PROPERTY_NAME => property.name,
            PROPERTY_VALUE => property.value,
        }
    }
    Parts {
        parts => {
            PARTS_PATHS => parts.paths,
        }
    }
}

plain_records!(Parts = TYPE_PARTS);

/// A page, with what its document would draw it with.
#[derive(Clone)]
#[cfg_attr(not(feature = "render"), expect(dead_code))]
pub(crate) struct Page {
    pub(crate) page: annokit::Page,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) limits: Limits,
    pub(crate) fonts: Fonts,
    /// The strings that `annokit_get_mark_info` lends, for each mark.
    pub(super) lent: OnceLock<Vec<LentStrings>>,
}

impl Page {
    pub(super) fn blank() -> Self {
        let page = annokit::Page::new(1, 850, 1100, Resolution::ASSUMED);
        Self {
            page,
            warnings: Vec::new(),
            limits: Limits::default(),
            fonts: Fonts::default(),
            lent: OnceLock::new(),
        }
    }
}

stored! {
    annokit::Page {
        page => {
            PAGE_NUMBER => page.number,
            PAGE_WIDTH => page.width,
            PAGE_HEIGHT => page.height,
            PAGE_MARKS => page.marks,
        }
    }
}

impl Record for Page {
    identity!(TYPE_PAGE);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            WARNINGS => self.warnings.read(query),
            PAGE_COMPLETE => query.one(report_of(self.warnings.clone()).is_complete()),
            PAGE_DPI_X => query.one(self.page.resolution.x()),
            PAGE_DPI_Y => query.one(self.page.resolution.y()),
            _ => self.page.read_stored(field, query),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        self.lent.take();
        let old = self.page.resolution;
        self.page.resolution = match field {
            PAGE_DPI_X => resolution(edit.value()?, old.y())?,
            PAGE_DPI_Y => resolution(old.x(), edit.value()?)?,
            _ => return self.page.edit_stored(field, edit),
        };
        Ok(())
    }
}

/// What is to be drawn.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "render"), expect(dead_code))]
pub(crate) enum Subject<'a> {
    /// A page's marks, over whatever the caller has drawn.
    Marks(&'a Page),
    /// The page with this number: its pixels and its marks.
    Page(&'a Document, u32),
}

impl<'a> Subject<'a> {
    pub(crate) fn fonts(self) -> &'a Fonts {
        match self {
            Self::Marks(page) => &page.fonts,
            Self::Page(document, _) => &document.fonts,
        }
    }
}
