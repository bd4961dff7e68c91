//! The command line's grammar. Doc comments here are the `--help` text and the man page.

use std::num::NonZero;
use std::path::{Path, PathBuf};

use annokit::{
    CodePage, ConvertOptions, Fonts, Limit, Limits, MarkTag, OpenOptions, OutputFormat, Resolution,
    Restricted,
};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::finding::Finding;

/// Inspect, check and convert Wang, FileNet P8, V++ and X3D annotations and At Work Fax files.
///
/// Input is recognised by its content, and `-` is standard input or output. The exit status is 0 when done; 1 for bad
/// input, an error found by `check`, or a warning under `--strict`; 2 for a wrong call.
#[derive(Debug, Parser)]
#[command(name = "annokit", version, max_term_width = 110)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// List a file's pages and marks, or take a census of a folder
    Info(Info),
    /// Hold files or folders against their specifications
    Check(Check),
    /// Convert a file, several files as one document, or a whole folder tree
    #[command(override_usage = "annokit convert [OPTIONS] <INPUT>... <OUTPUT>")]
    Convert(Convert),
    /// Compare the PDF or TIFF outputs of a conversion with their sources. Give the arguments that it had
    #[command(override_usage = "annokit verify [OPTIONS] <INPUT>... <OUTPUT>")]
    Verify(crate::verify::Verify),
    /// Work out which annotations of an X3D scene show, and where
    Scene(Scene),
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    Man,
}

#[derive(Debug, Args)]
pub(crate) struct Info {
    /// A file, a folder, or - for standard input
    pub(crate) file: PathBuf,
    /// Print JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// Print the format's own lossless structure, as JSON
    #[arg(long, conflicts_with = "marks")]
    pub(crate) native: bool,
    /// Add the marks in a file or folder: P8 XML, XFDF or annokit's JSON
    #[arg(long, value_name = "PATH")]
    pub(crate) marks: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) finding: Finding,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Debug, Args)]
pub(crate) struct Check {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    pub(crate) finding: Finding,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Debug, Args)]
pub(crate) struct Convert {
    /// The input and then the output: each a file, a folder, or - for a standard stream. Several inputs are the parts of
    /// one document
    // One list, because clap finds a last argument after a list only if no option stands between them.
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// pdf, png, svg, tif, awg3, xfdf, json, p8, imagej, geojson, x3d, x3dv, x3dj or csv [default: by OUTPUT's extension]
    #[arg(long, value_name = "FORMAT")]
    pub(crate) to: Option<OutputFormat>,
    /// Add the marks in a file or folder: P8 XML, XFDF or annokit's JSON; for a scene, labels in CSV or JSON. For a folder INPUT, a tree that mirrors it
    #[arg(long, value_name = "PATH")]
    pub(crate) marks: Vec<PathBuf>,
    /// Convert this page alone, counted from 1
    #[arg(long, value_name = "N")]
    page: Option<NonZero<u32>>,
    /// Make the marks part of the page; in a scene, turn annotations into standard nodes
    #[arg(long)]
    burn: bool,
    /// Leave out the input's own marks. A redaction is refused unless it is burned
    #[arg(long)]
    strip: bool,
    /// Treat every cover (an opaque shape, a dark highlight, a wide line, an empty note) as a redaction, and destroy what is under it
    #[arg(long)]
    pub(crate) redact: bool,
    /// What to do with a mark that only some people could see
    #[arg(long, value_enum, default_value = "keep")]
    restricted: RestrictedChoice,
    /// Replace an output that exists
    #[arg(long)]
    pub(crate) force: bool,
    /// Resample a PNG to square pixels at this resolution
    #[arg(long, value_name = "N", value_parser = dpi)]
    pub(crate) dpi: Option<f64>,
    /// Write PDF/A-2b
    #[arg(long)]
    pub(crate) pdfa: bool,
    /// Re-code every fax page on its way into PDF, even a Group 4 strip that is sound
    #[arg(long)]
    recode: bool,
    /// Copy coded pages into PDF without reading them: faster, but damage goes unnoticed
    #[arg(long)]
    unchecked: bool,
    /// The TIFF tag that takes the marks from --marks
    #[arg(long, value_enum, default_value = "wang")]
    tag: Tag,
    /// Look for fonts in this folder too
    #[arg(long, value_name = "DIR", value_parser = folder)]
    font_dir: Vec<PathBuf>,
    /// Leave the system's fonts out, for the same output on every machine
    #[arg(long)]
    no_system_fonts: bool,
    #[command(flatten)]
    pub(crate) finding: Finding,
    #[command(flatten)]
    pub(crate) view: crate::view::View,
    #[command(flatten)]
    pub(crate) archive: Archive,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum RestrictedChoice {
    /// Keep it, with a warning
    Keep,
    /// Leave it out; a redaction is still applied
    Omit,
    /// Fail its document
    Fail,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Tag {
    Wang,
    Vpp,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Converting a folder")]
pub(crate) struct Archive {
    /// Write a line of JSON for each input: its hash, pages, marks in and out, warnings and error
    #[arg(long, value_name = "FILE")]
    pub(crate) report: Option<PathBuf>,
    /// Skip what an earlier run completed, unless it has changed
    #[arg(long)]
    pub(crate) resume: bool,
    /// Convert only the files that this list names, one a line or ended by NULs
    #[arg(long, value_name = "FILE")]
    pub(crate) files_from: Option<PathBuf>,
    /// Fail a document that takes longer than this, and go on [default: 1800 for a PDF, and otherwise none]
    #[arg(long, value_name = "SECONDS")]
    pub(crate) time_limit: Option<u64>,
}

#[derive(Debug, Args)]
pub(crate) struct Scene {
    /// An X3D or VRML file, or - for standard input
    pub(crate) file: PathBuf,
    /// The pointer is over this target
    #[arg(long, value_name = "DEF")]
    pub(crate) hover: Option<String>,
    /// This target was clicked; give several in the order of the clicks
    #[arg(long, value_name = "DEF")]
    pub(crate) click: Vec<String>,
    /// Print JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// Write an SVG overlay
    #[arg(short, long, value_name = "OUT.svg")]
    pub(crate) output: Option<PathBuf>,
    /// Replace an output that exists
    #[arg(long)]
    pub(crate) force: bool,
    #[command(flatten)]
    pub(crate) view: crate::view::View,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct Reading {
    /// Treat a warning as an error
    #[arg(long)]
    pub(crate) strict: bool,
    /// The resolution of pages that state none, as N or XxY [default: 100]
    #[arg(long, value_name = "DPI", value_parser = resolution)]
    assume_dpi: Option<Resolution>,
    /// The resolution of every page, whatever it states, as N or XxY
    #[arg(long, value_name = "DPI", value_parser = resolution)]
    page_dpi: Option<Resolution>,
    /// The code page of text that names none, such as 932 or windows-1251 [default: 1252]
    #[arg(long, value_name = "PAGE")]
    codepage: Option<CodePage>,
    /// Add this to every page number that is read from XFDF: -1 for files that count from 1, as iText's do
    #[arg(
        long,
        value_name = "N",
        default_value_t = 0,
        allow_negative_numbers = true,
        hide_default_value = true
    )]
    xfdf_page_shift: i32,
    /// The one folder in which files that a document names are looked for
    #[arg(long, value_name = "DIR", value_parser = folder)]
    resource_dir: Option<PathBuf>,
    /// The folder under --resource-dir that "N:" stands for in a Wang file name
    #[arg(long, value_name = "N=DIR", value_parser = image_path, requires = "resource_dir")]
    image_path: Vec<(u8, String)>,
    /// Change a limit: size, pixels, pages, marks, nesting or expansion. N may end in K, M or G
    #[arg(long, value_name = "NAME=N", value_parser = limit)]
    limit: Vec<(Limit, u64)>,
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
}

impl Reading {
    pub(crate) fn options(&self) -> OpenOptions {
        let mut options = OpenOptions::default();
        options.limits = self
            .limit
            .iter()
            .fold(Limits::default(), |limits, &(limit, value)| limits.with(limit, value));
        options.assume_dpi = self.assume_dpi;
        options.page_dpi = self.page_dpi;
        options.code_page = self.codepage;
        options.xfdf_page_shift = self.xfdf_page_shift;
        options.resource_dir.clone_from(&self.resource_dir);
        options.image_paths = self.image_path.iter().cloned().collect();
        options
    }

    pub(crate) fn jobs(&self) -> usize {
        self.jobs.map_or_else(crate::machine::default_jobs, NonZero::get)
    }
}

impl Convert {
    pub(crate) fn inputs(&self) -> &[PathBuf] {
        &self.paths[..self.paths.len() - 1]
    }

    /// The first input.
    pub(crate) fn input(&self) -> &Path {
        &self.paths[0]
    }

    pub(crate) fn output(&self) -> &Path {
        &self.paths[self.paths.len() - 1]
    }

    pub(crate) fn keeps_restricted_marks(&self) -> bool {
        matches!(self.restricted, RestrictedChoice::Keep)
    }

    pub(crate) fn options(&self) -> ConvertOptions {
        let mut options = ConvertOptions::default();
        options.page = self.page.map(NonZero::get);
        options.burn = self.burn;
        options.strip = self.strip;
        options.redact = self.redact;
        options.restricted = match self.restricted {
            RestrictedChoice::Keep => Restricted::Keep,
            RestrictedChoice::Omit => Restricted::Omit,
            RestrictedChoice::Fail => Restricted::Fail,
        };
        options.strict = self.reading.strict;
        options.overwrite = self.force;
        options.dpi = self.dpi;
        options.pdfa = self.pdfa;
        options.recode = self.recode;
        options.unchecked = self.unchecked;
        options.view = self.view.options();
        options.tag = match self.tag {
            Tag::Wang => MarkTag::Wang,
            Tag::Vpp => MarkTag::Vpp,
        };
        let fonts = if self.no_system_fonts { Fonts::built_in() } else { Fonts::system() };
        options.fonts = self.font_dir.iter().fold(fonts, Fonts::with_folder);
        options
    }

    /// Everything that the caller chose and that an output's bytes depend on.
    pub(crate) fn settings(&self) -> String {
        let Self {
            to,
            page,
            burn,
            strip,
            redact,
            dpi,
            pdfa,
            recode,
            tag,
            font_dir,
            no_system_fonts,
            reading,
            ..
        } = self;
        let Reading { strict, assume_dpi, codepage, resource_dir, image_path, .. } = reading;
        let converting =
            (to, page, burn, strip, redact, dpi, pdfa, recode, tag, font_dir, no_system_fonts);
        let reading =
            (strict, assume_dpi, codepage.map(CodePage::number), resource_dir, image_path);
        let safety =
            (self.restricted, self.reading.page_dpi, self.unchecked, self.reading.xfdf_page_shift);
        let view = self.view.settings();
        format!("{} {converting:?} {reading:?} {safety:?}{view}", env!("CARGO_PKG_VERSION"))
    }
}

fn pair<T: std::str::FromStr>(text: &str) -> Option<(T, T)> {
    let (first, second) = text.split_once(['x', 'X'])?;
    Some((first.trim().parse().ok()?, second.trim().parse().ok()?))
}

pub(crate) fn size(text: &str) -> Result<(u32, u32), &'static str> {
    pair(text)
        .filter(|&(width, height)| width > 0 && height > 0)
        .ok_or("expected a size such as 800x600")
}

fn resolution(text: &str) -> Result<Resolution, &'static str> {
    let both = pair(text).or_else(|| text.parse().ok().map(|dpi| (dpi, dpi)));
    both.and_then(|(x, y)| Resolution::new(x, y))
        .ok_or("expected a resolution such as 200 or 204x98")
}

fn dpi(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&dpi| Resolution::new(dpi, dpi).is_some())
        .ok_or("expected a resolution such as 150")
}

fn folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("no such folder")
}

fn image_path(text: &str) -> Result<(u8, String), &'static str> {
    let entry = text
        .split_once('=')
        .and_then(|(number, folder)| Some((number.parse().ok()?, folder.to_owned())));
    entry
        .filter(|(number, _)| (1..=9).contains(number))
        .ok_or("expected a digit from 1 to 9 and a folder, as in 1=forms")
}

fn limit(text: &str) -> Result<(Limit, u64), String> {
    let (name, value) =
        text.split_once('=').ok_or("expected a name and a number, as in size=1G")?;
    let limit = name.parse().map_err(|error: annokit::Error| error.to_string())?;
    let value = value.to_ascii_uppercase();
    let scaled = [('K', 10), ('M', 20), ('G', 30)]
        .into_iter()
        .find_map(|(unit, shift)| Some((value.strip_suffix(unit)?, shift)));
    let (digits, shift) = scaled.unwrap_or((&value, 0));
    let number: u64 =
        digits.parse().map_err(|_| format!("expected a whole number, found {value:?}"))?;
    Ok((limit, number.saturating_mul(1 << shift)))
}
