//! The XML that FileNet Enterprise Manager writes when it exports an object store.
//!
//! An export is a [`Manifest`], the group files that it lists, and a folder of content files. Only the group files say
//! which document an annotation belongs to. They can be large, so [`Objects`] reads them one object at a time.
//!
//! ```
//! use p8_anno::Limits;
//! use p8_anno::export::{ObjectKind, Objects};
//!
//! let group = br"<ExportedObjects><Documents><Invoice><InvoiceProperties>
//!     <DocumentTitle>May</DocumentTitle>
//!     <ContentElements><ContentTransfer>
//!         <ExternalRef>C:\export\content\may1.tif</ExternalRef>
//!     </ContentTransfer></ContentElements>
//! </InvoiceProperties></Invoice></Documents></ExportedObjects>";
//!
//! let invoice = Objects::new(&group[..], Limits::default()).next().unwrap()?;
//! assert_eq!((invoice.kind, invoice.title()), (ObjectKind::Document, Some("May")));
//! assert_eq!(invoice.content[0].file_name.as_deref(), Some("may1.tif"));
//! # Ok::<(), p8_anno::Error>(())
//! ```

mod object;
mod sight;
mod stream;

use std::io::Read;

use annokit_common::{Error, Limits, Result, decode_text, xml};

pub use object::{Content, Object, ObjectKind, Property, Value};
use stream::{Element, Stream};

const MANIFEST_ROOT: &str = "ExportDescriptor";
const GROUP_ROOT: &str = "ExportedObjects";
const DEPLOYMENT_NAMESPACE: &str = "http://www.filenet.com/ns/fnce/";

/// A kind of XML file in an export.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// Enterprise Manager's list of group files.
    Manifest,
    /// One of those files.
    Group,
    /// Objects as Deployment Manager exports them, which this crate does not read.
    DeploymentManager,
}

/// Recognises a file of an export by its first few kilobytes.
pub fn detect(start: &[u8]) -> Option<FileKind> {
    let text = decode_text(&start[..start.len().min(8 << 10)], None).text;
    let root = xml::root_name(&text)?;
    if root.eq_ignore_ascii_case(MANIFEST_ROOT) {
        return Some(FileKind::Manifest);
    }
    if !root.eq_ignore_ascii_case(GROUP_ROOT) {
        return None;
    }
    let root_tag = text.split_inclusive('>').find(|tag| tag.contains(GROUP_ROOT));
    if root_tag.is_some_and(|tag| tag.contains(DEPLOYMENT_NAMESPACE)) {
        Some(FileKind::DeploymentManager)
    } else {
        Some(FileKind::Group)
    }
}

/// What `*_CEExport_Manifest.xml` says. Its paths are those of the exporting machine, so only their last parts are kept.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Manifest {
    /// The name of the folder that holds the content files.
    pub content_folder: Option<String>,
    /// The names of the group files.
    pub group_files: Vec<String>,
}

impl Manifest {
    /// Reads a manifest in UTF-8, or in UTF-16 with a byte-order mark.
    pub fn read(input: impl Read, limits: Limits) -> Result<Self> {
        let mut stream = Stream::new(input, limits);
        let name = stream.open_root(MANIFEST_ROOT)?;
        let root = stream.read_element(name)?;
        let listed = root.child("ImportData").into_iter().flat_map(Element::children);
        Ok(Self {
            content_folder: root.text_of("ContentLocation").and_then(last_part),
            group_files: listed.filter_map(|file| last_part(file.text())).collect(),
        })
    }
}

/// The objects of one group file, in order. Class definitions and the like are passed over.
///
/// Memory follows the largest object, which must be within the limits on size, nesting and marks. After an error there
/// are no more objects, and those that the file still held are unknown.
#[derive(Debug)]
pub struct Objects<R> {
    stream: Stream<R>,
    place: Place,
}

#[derive(Debug)]
enum Place {
    Start,
    BetweenSections,
    /// Within `Documents`, `Annotations` or the like.
    Section(String),
    End,
}

impl<R: Read> Objects<R> {
    /// Starts on a file in UTF-8, or in UTF-16 with a byte-order mark.
    pub fn new(input: R, limits: Limits) -> Self {
        Self { stream: Stream::new(input, limits), place: Place::Start }
    }

    fn read_next(&mut self) -> Result<Option<Object>> {
        loop {
            match &self.place {
                Place::Start => {
                    self.stream.open_root(GROUP_ROOT)?;
                    self.place = Place::BetweenSections;
                }
                Place::BetweenSections => match self.stream.open_child()? {
                    Some(section) if is_definitions(&section) => self.stream.skip_element()?,
                    Some(section) => self.place = Place::Section(section),
                    // Group files that were joined end to end are read as one.
                    None if self.stream.open_child()?.is_some() => {}
                    None => self.place = Place::End,
                },
                Place::Section(section) => match self.stream.open_child()? {
                    Some(class) => {
                        let element = self.stream.read_element(class)?;
                        return Ok(Some(Object::new(section, &element)));
                    }
                    None => self.place = Place::BetweenSections,
                },
                Place::End => return Ok(None),
            }
        }
    }
}

impl<R: Read> Iterator for Objects<R> {
    type Item = Result<Object, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.read_next();
        if next.is_err() {
            self.place = Place::End;
        }
        next.transpose()
    }
}

/// Whether a section describes the object store itself. Such objects are large, and hold no documents.
fn is_definitions(section: &str) -> bool {
    matches!(section, "ClassDefinitions" | "PropertyTemplates" | "ChoiceLists")
}

/// The last name in a Windows or Unix path. It never leads to another folder.
fn last_part(path: &str) -> Option<String> {
    let name = path.trim().rsplit(['\\', '/', ':']).find(|part| !part.is_empty())?;
    let is_a_name = name != "." && name != "..";
    is_a_name.then(|| name.to_owned())
}
