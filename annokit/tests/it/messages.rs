//! The library names the option that applies, and never a flag.

use annokit::{Document, Limit, Limits, OpenOptions, OutputFormat, Setting};

use crate::support::*;

#[test]
fn an_error_or_warning_points_to_its_option() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.pdf");
    std::fs::write(&path, "in the way").unwrap();
    let exists = open(tiff(1)).convert_to_path(path, OutputFormat::Pdf, &options()).unwrap_err();
    assert_eq!(exists.settings(), [Setting::Overwrite]);
    assert!(exists.message().contains("`overwrite`"));

    let one_page = OpenOptions::new().limits(Limits::default().with(Limit::Pages, 1));
    let too_long = Document::from_bytes(tiff(2), &one_page).unwrap_err();
    assert_eq!(too_long.settings(), [Setting::Limit(Limit::Pages)]);

    let (_, report) = convert(&marked([black_box()]), OutputFormat::Pdf, &options());
    assert_eq!(report.warnings[0].settings(), [Setting::Redact]);

    let strict = options().strict(true);
    let failed = marked([redaction()]).convert_to_writer(Vec::new(), OutputFormat::Tiff, &strict);
    assert_eq!(failed.unwrap_err().settings(), [Setting::Burn, Setting::Strict]);
}
