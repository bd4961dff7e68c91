//! `annokit convert`.

use std::io::Write;
use std::path::Path;

use annokit::{MarkTag, OutputFormat};

use crate::archive::Request;
use crate::args::{Archive, Convert};
use crate::{Failure, Outcome, archive, input, terminal};

pub(crate) fn run(args: &Convert, out: &mut dyn Write) -> Outcome {
    let format = checked_format(args)?;
    if let Some(root) = archive::root_of(args.input()) {
        return archive::convert(args, root, format, out);
    }
    let (document, warnings) = open(args)?;
    // Said before anything is written, which under `--strict` nothing may be.
    terminal::warn(&warnings, args.reading.strict)?;

    let mut options = args.options();
    options.threads = args.reading.jobs();
    options.gzip = is_gzip(args.output());
    let report = if input::is_standard_stream(args.output()) {
        document.convert_to_writer(out, format, &options)?
    } else {
        document.convert_to_path(args.output(), format, &options)?
    };
    // The program ends here, and freeing a long PDF's objects one by one would take a tenth of its time.
    std::mem::forget(document);
    terminal::warn(&report.warnings, false)
}

/// Opens the one document that the inputs make, with its marks. The warnings are of marks beside it that it lacks.
pub(crate) fn open(
    args: &Convert,
) -> annokit::Result<(annokit::Document, Vec<annokit::Diagnostic>)> {
    let mut request = Request::new(Path::new(""), &args.finding, &args.reading);
    request.redact = args.redact;
    request.leave_out([args.output()]);
    input::open_document(args.inputs(), &args.marks, request)
}

/// The output's format, unless the call cannot be right.
pub(crate) fn checked_format(args: &Convert) -> Result<OutputFormat, Failure> {
    let usage = |message: &str| Err(Failure::Usage(message.into()));
    if args.inputs().is_empty() {
        return usage("expected an INPUT and an OUTPUT");
    }
    let is_folder = archive::root_of(args.input()).is_some();
    if args.inputs().len() > 1 {
        if args
            .inputs()
            .iter()
            .any(|path| input::is_folder(path) || input::is_standard_stream(path))
        {
            return usage("several inputs are the parts of one document, so each must be a file");
        }
        if input::is_folder(args.output()) && args.to != Some(OutputFormat::P8) {
            return usage(
                "several inputs make one document; to convert each by itself, give their folder",
            );
        }
    }
    if is_folder && args.to.is_none() {
        return usage(
            "a folder is converted into a folder, and needs --to; to put a folder of marks on a page, use --marks",
        );
    }
    let output = args.output();
    let named = if is_gzip(output) { output.file_stem().map(Path::new) } else { Some(output) };
    let Some(format) = args.to.or(named.and_then(OutputFormat::from_path)) else {
        return usage(
            "the output's name does not tell its format; give one with --to, as in --to pdf",
        );
    };
    if args.pdfa && format != OutputFormat::Pdf {
        return usage("--pdfa applies to PDF output");
    }
    if args.dpi.is_some() && format != OutputFormat::Png {
        return usage(
            "--dpi applies to PNG output; for a page that states no resolution, use --assume-dpi",
        );
    }
    let options = args.options();
    if options.tag != MarkTag::default() && format != OutputFormat::Tiff {
        return usage("--tag applies to TIFF output");
    }
    if let Some(message) = args.view.misuse(format, options.burn, !args.marks.is_empty()) {
        return usage(message);
    }
    if options.burn && !format.can_burn() {
        return usage("--burn applies to output that holds pages or a scene");
    }
    if is_folder {
        return Ok(format);
    }
    if !matches!(
        args.archive,
        Archive { report: None, resume: false, files_from: None, time_limit: None }
    ) {
        input::require_present(args.input())?;
        return usage(
            "--report, --resume, --files-from and --time-limit apply when INPUT is a folder",
        );
    }
    args.finding.check_for_file(args.input())?;
    if is_gzip(output) && !format.is_scene() {
        return usage("only X3D output is compressed with gzip");
    }
    Ok(format)
}

fn is_gzip(output: &Path) -> bool {
    output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}
