//! The options that a message points to, as C knows them.

use annokit::Setting;

use crate::constants::*;

/// An option's ANNOKIT_SETTING_ number, and what sets it. `None` for one that is newer than this table.
fn in_c(setting: Setting) -> Option<(u32, String)> {
    let (number, name) = match setting {
        Setting::AssumeDpi => (SETTING_ASSUME_DPI, "annokit_options.assume_dpi_x"),
        Setting::Burn => (SETTING_BURN, "ANNOKIT_CONVERT_BURN"),
        Setting::CodePage => (SETTING_CODE_PAGE, "annokit_options.code_page"),
        Setting::Fonts => (SETTING_FONTS, "annokit_convert_options.fonts"),
        Setting::Marks => (SETTING_MARKS, "annokit_add_marks_file"),
        Setting::Overwrite => (SETTING_OVERWRITE, "ANNOKIT_CONVERT_OVERWRITE"),
        Setting::Page => (SETTING_PAGE, "annokit_convert_options.page"),
        Setting::PageDpi => (SETTING_PAGE_DPI, "annokit_options.page_dpi_x"),
        Setting::Pdfa => (SETTING_PDFA, "ANNOKIT_CONVERT_PDFA"),
        Setting::Recode => (SETTING_RECODE, "ANNOKIT_CONVERT_RECODE"),
        Setting::Redact => (SETTING_REDACT, "ANNOKIT_CONVERT_REDACT"),
        Setting::ResourceDir => (SETTING_RESOURCE_DIR, "annokit_options.resource_dir"),
        Setting::Restricted => (SETTING_RESTRICTED, "ANNOKIT_CONVERT_OMIT_RESTRICTED"),
        Setting::Strict => (SETTING_STRICT, "ANNOKIT_CONVERT_STRICT"),
        Setting::Strip => (SETTING_STRIP, "ANNOKIT_CONVERT_STRIP"),
        Setting::Limit(limit) => {
            return Some((SETTING_LIMITS, format!("annokit_options.max_{}", limit.name())));
        }
        _ => return None,
    };
    Some((number, name.into()))
}

pub(crate) fn numbers(settings: &[Setting]) -> impl Iterator<Item = u32> {
    settings.iter().filter_map(|&setting| Some(in_c(setting)?.0))
}

/// The library's message, which names options as Rust does, and then their names in C.
pub(crate) fn explained(message: String, settings: &[Setting]) -> String {
    let names: Vec<_> = settings.iter().filter_map(|&setting| Some(in_c(setting)?.1)).collect();
    if names.is_empty() { message } else { format!("{message} (in C, {})", names.join(" and ")) }
}
