//! The review: a site of plain files, in which people can look through a verification.
//!
//! The page loads one short row for each document. All else about a document is in a batch that is loaded when it is
//! opened, which keeps the page quick however many there are.

mod site;

use std::collections::{BTreeMap, BinaryHeap};
use std::path::PathBuf;

use annokit::{Diagnostic, ListedMark, OutputFormat, Result, Timestamp};
use serde_json::{Value, json};

pub(super) use self::site::Site;
use super::entry::{Entry, Status, Subject, codes};
use super::totals::Totals;
use super::{audit, kinds};
use crate::archive::{digest, spell};
use crate::args::Convert;
use crate::terminal;

/// How many documents' details are in one file.
const BATCH: usize = 250;
/// Of one document. The audit record has all its findings.
const MOST_FINDINGS: usize = 200;
const MOST_MARKS: usize = 2000;

pub(super) struct Review {
    site: Site,
    /// Each row as JSON, with commas between.
    rows: String,
    count: usize,
    batch: Vec<Value>,
    /// For each entry that has pictures, their pages and sizes.
    pictures: BTreeMap<usize, Vec<[u32; 3]>>,
    /// The passing documents with the lowest lots so far, each with its index.
    sample: BinaryHeap<(String, usize)>,
    sample_size: usize,
    seed: u64,
}

impl Review {
    pub(super) fn begin(site: Site, sample_size: usize, seed: u64) -> Result<Self> {
        site.clear()?;
        Ok(Self {
            site,
            rows: String::new(),
            count: 0,
            batch: Vec::new(),
            pictures: BTreeMap::new(),
            sample: BinaryHeap::new(),
            sample_size,
            seed,
        })
    }

    /// Entries come in the order of their indexes.
    pub(super) fn add(&mut self, entry: &Entry) -> Result<()> {
        let found = &entry.found;
        let row = json!([
            terminal::plain(&entry.name),
            entry.status,
            found.checked.pages,
            found.checked.marks,
            found.redactions,
            found.restricted_marks,
            codes(entry.problems()),
            codes(&found.warnings),
        ]);
        self.rows += if self.count == 0 { "" } else { ",\n" };
        self.rows += &row.to_string();
        self.count += 1;
        self.batch.push(self.details(entry));
        if self.batch.len() == BATCH {
            self.store_batch()?;
        }
        self.add_pictures(entry);
        if entry.status == Status::Passed
            && entry.subject == Subject::Document
            && !entry.exhibit.is_withheld
        {
            // A lot depends on nothing but the seed and the name, so an auditor can draw the same sample.
            self.sample
                .push((digest::of_text(&format!("{} {}", self.seed, entry.name)), entry.index));
            if self.sample.len() > self.sample_size {
                self.sample.pop();
            }
        }
        Ok(())
    }

    /// The indexes of the passing documents that are to have pictures.
    pub(super) fn sample(&self) -> Vec<usize> {
        self.sample.iter().map(|&(_, index)| index).collect()
    }

    pub(super) fn add_pictures(&mut self, entry: &Entry) {
        let pictures = entry.exhibit.pictures.iter().map(|it| [it.page, it.size.0, it.size.1]);
        if !entry.exhibit.pictures.is_empty() {
            self.pictures.insert(entry.index, pictures.collect());
        }
    }

    fn details(&self, entry: &Entry) -> Value {
        let listed = |findings: &[Diagnostic]| {
            let finding = |it: &Diagnostic| {
                let place = it.location();
                json!({ "code": it.code(), "message": it.message(), "page": place.page, "mark": place.mark })
            };
            let first: Vec<_> = findings.iter().take(MOST_FINDINGS).map(finding).collect();
            json!({ "first": first, "count": findings.len() })
        };
        let output = entry.output_path.as_deref();
        let marks: Vec<_> = entry.exhibit.marks.iter().take(MOST_MARKS).map(mark).collect();
        json!({
            "kind": entry.subject,
            "link": output.and_then(|path| self.site.address_of(path)),
            "withheld": entry.exhibit.is_withheld,
            "differences": listed(&entry.found.differences),
            "unchecked": listed(&entry.found.unchecked),
            "warnings": listed(&entry.found.warnings),
            "marks": { "first": marks, "count": entry.exhibit.marks.len() },
        })
    }

    fn store_batch(&mut self) -> Result<()> {
        let batch = Value::from(std::mem::take(&mut self.batch));
        self.site.store_data(&((self.count - 1) / BATCH).to_string(), &batch.to_string())
    }

    /// Writes the index, without which the page says that the run did not finish. Returns the page to open.
    pub(super) fn finish(
        mut self,
        args: &Convert,
        format: OutputFormat,
        now: Timestamp,
        totals: &Totals,
    ) -> Result<PathBuf> {
        if !self.batch.is_empty() {
            self.store_batch()?;
        }
        let groups = |counts| {
            let group = |(code, count)| {
                let kind = kinds::of(code);
                json!({ "code": code, "count": count, "title": kind.title, "advice": kind.advice })
            };
            kinds::ranked(counts).into_iter().map(group).collect::<Vec<_>>()
        };
        let inputs: Vec<_> =
            args.inputs().iter().map(|path| terminal::plain(spell(path))).collect();
        let run = json!({
            "version": env!("CARGO_PKG_VERSION"),
            "started": now.unix_seconds(),
            "arguments": audit::arguments().iter().map(terminal::plain).collect::<Vec<_>>(),
            "input": inputs.join(", "),
            "output": terminal::plain(spell(args.output())),
            "format": if format == OutputFormat::Pdf { "PDF" } else { "TIFF" },
            "passed": totals.passed(),
            "totals": totals,
            "problems": groups(&totals.problems),
            "warnings": groups(&totals.warnings),
            "sample": self.sample.len(),
            "seed": self.seed.to_string(),
            "batch": BATCH,
            "pictures": self.pictures,
        });
        self.site.store_data("index", &format!("{{\"run\":{run},\"rows\":[\n{}]}}", self.rows))?;
        Ok(self.site.first_page())
    }
}

fn mark(mark: &ListedMark) -> Value {
    let rounded = |part: f64| (part * 1e4).round() / 1e4;
    json!({
        "page": mark.page,
        "number": mark.number,
        "kind": mark.kind.name(),
        "text": mark.text,
        "area": mark.area.map(|it| [it.left, it.top, it.width(), it.height()].map(rounded)),
        "restricted": mark.is_restricted,
        "arrived": mark.has_arrived,
    })
}
