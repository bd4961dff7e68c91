//! `annokit convert`.

use std::io::Write;
use std::path::Path;

use annokit::{MarkTag, OutputFormat};

use crate::args::{Archive, Convert};
use crate::{Failure, Outcome, archive, input, terminal};

pub(crate) fn run(args: &Convert, out: &mut dyn Write) -> Outcome {
    let usage = |message: &str| Err(Failure::Usage(message.into()));
    let is_folder = input::is_folder(&args.input);
    let gzip =
        args.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let named = if gzip { args.output.file_stem().map(Path::new) } else { Some(&*args.output) };
    if is_folder && args.to.is_none() {
        return usage(
            "a folder is converted into a folder, and needs --to; to put a folder of marks on a page, use --marks",
        );
    }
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
    let mut options = args.options();
    if options.tag != MarkTag::default() && format != OutputFormat::Tiff {
        return usage("--tag applies to TIFF output");
    }
    if options.burn && !format.can_burn() {
        return usage("--burn applies to output that holds pages or a scene");
    }
    if is_folder {
        return archive::convert(args, format, out);
    }
    if !matches!(args.archive, Archive { report: None, resume: false, files_from: None }) {
        if !input::is_standard_stream(&args.input) {
            // An archive that is not mounted is no wrong call.
            std::fs::metadata(&args.input).map_err(archive::at(&args.input))?;
        }
        return usage("--report, --resume and --files-from apply when INPUT is a folder");
    }
    if gzip && !format.is_scene() {
        return usage("only X3D output is compressed with gzip");
    }

    let document = input::open(&args.input, &args.marks, &args.reading.options())?;
    options.threads = args.reading.jobs();
    options.gzip = gzip;
    let report = if input::is_standard_stream(&args.output) {
        document.convert_to_writer(out, format, &options)?
    } else {
        document.convert_to_path(&args.output, format, &options)?
    };
    terminal::warn(&report.warnings, false)
}
