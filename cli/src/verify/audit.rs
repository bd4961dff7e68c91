//! The audit record: one JSON object, written as the run goes, with a line for each document.

use std::io::{self, Write};
use std::path::PathBuf;

use annokit::{OutputFormat, Timestamp};
use serde_json::{Value, json};

use super::entry::Entry;
use super::totals::Totals;
use crate::archive::spell;
use crate::args::Convert;

pub(super) struct Audit<'a> {
    out: &'a mut dyn Write,
    is_empty: bool,
}

impl<'a> Audit<'a> {
    pub(super) fn begin(
        out: &'a mut dyn Write,
        args: &Convert,
        format: OutputFormat,
        now: Timestamp,
    ) -> io::Result<Self> {
        let version = json!(env!("CARGO_PKG_VERSION"));
        let started = json!(now.to_string());
        let arguments = json!(arguments());
        let options = options(args, format);
        write!(
            out,
            r#"{{"schema":1,"annokit":{version},"started":{started},"arguments":{arguments},"options":{options},"documents":["#
        )?;
        Ok(Self { out, is_empty: true })
    }

    pub(super) fn add(&mut self, entry: &Entry) -> io::Result<()> {
        let separator = if self.is_empty { "" } else { "," };
        self.is_empty = false;
        write!(self.out, "{separator}\n{}", serde_json::to_string(entry)?)
    }

    /// The verdict comes last, so a record that was cut short has none.
    pub(super) fn finish(self, totals: &Totals) -> io::Result<()> {
        let passed = totals.passed();
        writeln!(
            self.out,
            "\n],\"totals\":{},\"passed\":{passed}}}",
            serde_json::to_string(totals)?
        )
    }
}

/// The command line, without the program's name.
pub(super) fn arguments() -> Vec<String> {
    std::env::args_os().skip(1).map(|argument| spell(&PathBuf::from(argument))).collect()
}

/// The choices that decide what an output should hold, whether they were given or are the defaults.
fn options(args: &Convert, format: OutputFormat) -> Value {
    let options = args.options();
    let reading = args.reading.options();
    let spelled = |paths: &[PathBuf]| paths.iter().map(|path| spell(path)).collect::<Vec<_>>();
    let dpi = |resolution: Option<annokit::Resolution>| resolution.map(|it| [it.x(), it.y()]);
    json!({
        "inputs": spelled(args.inputs()),
        "output": spell(args.output()),
        "marks": spelled(&args.marks),
        "files_from": args.archive.files_from.as_deref().map(spell),
        "to": format.extension(),
        "page": options.page,
        "burn": options.burn,
        "strip": options.strip,
        "redact": options.redact,
        "restricted": format!("{:?}", options.restricted).to_lowercase(),
        "pdfa": options.pdfa,
        "strict": options.strict,
        "assume_dpi": dpi(reading.assume_dpi),
        "page_dpi": dpi(reading.page_dpi),
    })
}
