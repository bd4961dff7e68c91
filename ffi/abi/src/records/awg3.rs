//! At Work Fax files.

use annokit::awg3::{
    self, BitOrder, Document, DocumentBuilder, Encoding, FaxFormat, Header, Page, PageBuilder,
    PageLength, PageResolution, PageWidth,
};
use annokit::{Bitmap, Diagnostic, Limits, OpenOptions};

use super::Buffer;
use super::prelude::*;

scalars! {
    Encoding as u32: |this| this.code(), |code| Self::from_code(code);
    PageLength as u32: |this| this.code(), |code| Self::from_code(code);
    PageResolution as u32: |this| this.code(), |code| Self::from_code(code);
    PageWidth as u32: |this| this.code(), |code| Self::from_code(code);
}

pub(super) fn parse(bytes: &[u8], open: &OpenOptions) -> Result<Document<'static>> {
    let mut options = awg3::ParseOptions::default();
    options.limits = open.limits;
    Ok(Document::parse_with(bytes, &options)?.into_owned())
}

fn build_page(
    builder: PageBuilder<'_>,
    pixels_across: u32,
    limits: Limits,
) -> Result<Page<'static>> {
    let too_wide =
        || Failure::argument(format!("a fax page cannot be {pixels_across} pixels wide"));
    Ok(builder
        .width(PageWidth::at_least(pixels_across).ok_or_else(too_wide)?)
        .limits(limits)
        .build()?)
}

pub(crate) fn encode_page(
    bitmap: &Bitmap,
    encoding: u32,
    resolution: u32,
    limits: Limits,
) -> Result<Page<'static>> {
    let builder = PageBuilder::from_bitmap(bitmap, PageResolution::from_code(resolution));
    build_page(builder.encoding(Encoding::from_code(encoding)), bitmap.width(), limits)
}

pub(crate) fn wrap_page(
    data: &[u8],
    (encoding, width, lsb_first): (u32, u32, bool),
    resolution: u32,
    limits: Limits,
) -> Result<Page<'static>> {
    let unknown = || Failure::argument(format!("{encoding} is not a fax encoding"));
    let order = if lsb_first { BitOrder::LsbFirst } else { BitOrder::MsbFirst };
    let format = FaxFormat::new(Encoding::from_code(encoding).scheme().ok_or_else(unknown)?, width);
    let resolution = PageResolution::from_code(resolution);
    build_page(
        PageBuilder::from_coded(data, format.with_bit_order(order), resolution),
        width,
        limits,
    )
}

impl Record for Document<'static> {
    identity!(TYPE_AWG3);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            WARNINGS => query.each(self.warnings(), Clone::clone),
            AWG3_PAGES => query.each(self.pages(), Clone::clone),
            AWG3_PREAMBLE => query.each([self.preamble()], Vec::from),
            AWG3_END_HEADER => query.each(self.end_header(), Clone::clone),
            AWG3_TRAILER => query.each([self.trailer()], Vec::from),
            _ => Err(Failure::no_field(field)),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        match field {
            AWG3_PAGES => match edit.of_list(self.pages().len())? {
                Change::Insert(index, page) => self.insert_page(index, page)?,
                Change::Remove(index) => drop(self.remove_page(index)?),
                Change::Replace(index, page) => {
                    self.remove_page(index)?;
                    self.insert_page(index, page)?;
                }
            },
            AWG3_PREAMBLE => {
                let builder = DocumentBuilder::new().preamble(edit.value::<Vec<u8>>()?);
                *self =
                    self.pages().iter().cloned().fold(builder, DocumentBuilder::page).build()?;
            }
            _ => return Err(Failure::no_field(field)),
        }
        Ok(())
    }

    fn validate(&self, context: &Context) -> Result<Vec<Diagnostic>> {
        let mut options = awg3::ValidateOptions::default();
        options.limits = context.open.limits;
        options.skip_page_data = context.skip_page_data;
        Ok(self.validate_with(&options))
    }

    fn write(&self) -> Result<Buffer> {
        Ok(Document::write(self)?.into())
    }
}

impl Record for Page<'static> {
    identity!(TYPE_AWG3_PAGE);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            AWG3_PAGE_PIXELS_ACROSS => query.all(self.width()),
            AWG3_PAGE_DPI => {
                query.all(self.resolution().into_iter().flat_map(|dpi| [dpi.x(), dpi.y()]))
            }
            AWG3_PAGE_CODED_DATA => query.each([self], |page| page.coded_data().into_owned()),
            AWG3_PAGE_FRAMES => query.each(self.frames(), |frame| frame.data.to_vec()),
            AWG3_PAGE_FRAME_LENGTHS => query.each(self.frames(), |frame| frame.length),
            AWG3_PAGE_GAP => query.each([self.gap()], Vec::from),
            AWG3_PAGE_PADDING => query.each([self.padding()], Vec::from),
            _ => self.header().read_stored(field, query),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        match field {
            AWG3_HEADER_RESOLUTION => self.set_resolution(edit.value()?),
            AWG3_HEADER_ENCODING => self.set_encoding(edit.value()?),
            AWG3_HEADER_WIDTH => self.set_width(edit.value()?),
            AWG3_HEADER_LENGTH => self.set_length(edit.value()?),
            _ => return Err(Failure::no_field(field)),
        }
        Ok(())
    }

    fn decode(&self, context: &Context) -> Result<(Bitmap, Vec<Diagnostic>)> {
        let (bitmap, rows) = Page::decode(self, &context.open.limits)?;
        Ok((bitmap, rows.warnings()))
    }
}

stored! {
    Header {
        header => {
            AWG3_HEADER_SIGNATURE => header.signature,
            AWG3_HEADER_SIZE => header.size,
            AWG3_HEADER_TOTAL => header.total_headers,
            AWG3_HEADER_NUMBER => header.number,
            AWG3_HEADER_DATA_OFFSET => header.data_offset,
            AWG3_HEADER_NEXT_OFFSET => header.next_header_offset,
            AWG3_HEADER_RESOLUTION => header.resolution,
            AWG3_HEADER_ENCODING => header.encoding,
            AWG3_HEADER_WIDTH => header.width,
            AWG3_HEADER_LENGTH => header.length,
            AWG3_HEADER_RESERVED => header.reserved,
        }
    }
}

impl Record for Header {
    identity!(TYPE_AWG3_HEADER);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        self.read_stored(field, query)
    }
}
