//! The caller's option structures, checked and in the form that the Rust crates take.

use annokit::{CodePage, Limit, Limits, MarkTag, OpenOptions, Resolution, Restricted};

use crate::constants::*;
use crate::failure::{Failure, Result};
use crate::pointer::Caller;
use crate::records::Fonts;
use crate::{ConvertOptions, Options};

/// More than a machine has use for; a higher number is a mistake.
const MOST_THREADS: u32 = 256;

/// [`Options`], checked.
pub(crate) struct Context {
    pub(crate) open: OpenOptions,
    pub(crate) page_size: Option<(u32, u32)>,
    pub(crate) frame_count: Option<u32>,
    pub(crate) skip_page_data: bool,
    pub(crate) threads: usize,
}

/// [`ConvertOptions`], checked, for drawing on the caller's pixels or device context.
#[cfg_attr(not(feature = "render"), expect(dead_code))]
pub(crate) struct DrawOptions {
    pub(crate) conversion: annokit::ConvertOptions,
    pub(crate) for_print: bool,
}

/// Zero stands for the default.
pub(crate) fn given<T: Default + PartialEq>(value: T) -> Option<T> {
    (value != T::default()).then_some(value)
}

pub(crate) fn resolution(x: f64, y: f64) -> Result<Resolution> {
    Resolution::new(x, y).ok_or_else(|| {
        Failure::argument(format!("expected 1 to a million dots per inch, found {x} by {y}"))
    })
}

fn optional_resolution(x: f64, y: f64) -> Result<Option<Resolution>> {
    match given((x, y)) {
        Some(_) => resolution(x, given(y).unwrap_or(x)).map(Some),
        None => Ok(None),
    }
}

fn threads(count: u32) -> Result<usize> {
    if count > MOST_THREADS {
        return Err(Failure::argument(format!("expected at most {MOST_THREADS} threads")));
    }
    Ok(count as usize)
}

fn check_flags(flags: u32, highest: u32) -> Result {
    let known = highest * 2 - 1;
    match flags & !known {
        0 => Ok(()),
        unknown => Err(Failure::argument(format!("the flags {unknown:#X} have no meaning"))),
    }
}

impl Caller {
    pub(crate) fn context(&self, options: *const Options) -> Result<Context> {
        let options = self.options(options)?;
        check_flags(options.flags, OPTION_SKIP_PAGE_DATA)?;
        let mut open = OpenOptions::default();
        open.limits = limits(&options);
        open.assume_dpi = optional_resolution(options.assume_dpi_x, options.assume_dpi_y)?;
        open.page_dpi = optional_resolution(options.page_dpi_x, options.page_dpi_y)?;
        if let Some(number) = given(options.code_page) {
            let unknown = || Failure::argument(format!("code page {number} is not supported"));
            open.code_page =
                Some(number.try_into().ok().and_then(CodePage::new).ok_or_else(unknown)?);
        }
        open.xfdf_page_shift = options.xfdf_page_shift;
        open.resource_dir = self.optional_path(options.resource_dir)?;
        for (number, folder) in (1..).zip(options.image_paths) {
            open.image_paths
                .extend(self.optional_text(folder)?.map(|folder| (number, folder.into())));
        }
        Ok(Context {
            open,
            page_size: given(options.page_width).zip(given(options.page_height)),
            frame_count: given(options.frame_count),
            threads: threads(options.threads)?,
            skip_page_data: options.flags & OPTION_SKIP_PAGE_DATA != 0,
        })
    }

    /// `fonts` are for when the options name none.
    pub(crate) fn conversion(
        &self,
        options: *const ConvertOptions,
        fonts: &Fonts,
    ) -> Result<annokit::ConvertOptions> {
        let options = self.options(options)?;
        check_flags(options.flags, CONVERT_UNCHECKED)?;
        if !options.reserved.is_null() {
            return Err(Failure::argument("the reserved member is not NULL"));
        }

        let has = |flag| options.flags & flag != 0;
        let mut conversion = annokit::ConvertOptions::default();
        conversion.page = given(options.page);
        conversion.dpi = given(options.dpi);
        conversion.threads = threads(options.threads)?;
        conversion.burn = has(CONVERT_BURN);
        conversion.strip = has(CONVERT_STRIP);
        conversion.redact = has(CONVERT_REDACT);
        conversion.strict = has(CONVERT_STRICT);
        conversion.overwrite = has(CONVERT_OVERWRITE);
        conversion.pdfa = has(CONVERT_PDFA);
        conversion.recode = has(CONVERT_RECODE);
        conversion.unchecked = has(CONVERT_UNCHECKED);
        conversion.gzip = has(CONVERT_GZIP);
        conversion.restricted = match (has(CONVERT_OMIT_RESTRICTED), has(CONVERT_REFUSE_RESTRICTED))
        {
            (false, false) => Restricted::Keep,
            (true, false) => Restricted::Omit,
            (false, true) => Restricted::Fail,
            (true, true) => {
                return Err(Failure::argument(
                    "restricted marks cannot be both omitted and refused",
                ));
            }
        };
        conversion.tag = if has(CONVERT_VPP_TAG) { MarkTag::Vpp } else { MarkTag::Wang };
        let fonts =
            if options.fonts.is_null() { fonts } else { self.object(options.fonts)?.cast()? };
        fonts.lend_to(&mut conversion);
        Ok(match self.progress(options.progress, options.progress_context) {
            Some(progress) => conversion.on_progress(progress),
            None => conversion,
        })
    }

    pub(crate) fn drawing(
        &self,
        options: *const ConvertOptions,
        fonts: &Fonts,
    ) -> Result<DrawOptions> {
        let for_print = self.options(options)?.flags & CONVERT_FOR_PRINT != 0;
        Ok(DrawOptions { conversion: self.conversion(options, fonts)?, for_print })
    }
}

fn limits(options: &Options) -> Limits {
    let maxima = [
        (Limit::Size, options.max_size),
        (Limit::Pixels, options.max_pixels),
        (Limit::Pages, options.max_pages),
        (Limit::Marks, options.max_marks),
        (Limit::Nesting, options.max_nesting),
        (Limit::Expansion, options.max_expansion),
    ];
    let mut limits = Limits::default();
    for (limit, value) in maxima {
        if value != 0 {
            limits = limits.with(limit, value);
        }
    }
    limits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_limit_can_be_set() {
        let options = Options {
            max_size: 1,
            max_pixels: 2,
            max_pages: 3,
            max_marks: 4,
            max_nesting: 5,
            max_expansion: 6,
            ..Options::default()
        };
        let values: Vec<_> = Limit::ALL.iter().map(|&limit| limits(&options).get(limit)).collect();
        assert_eq!(values, [1, 2, 3, 4, 5, 6]);
    }
}
