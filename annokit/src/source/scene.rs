//! An X3D scene, which has annotations and no pages.

use annokit_common::{Bitmap, Diagnostic, Error, Result};
use x3d_anno::{ParseOptions, Scene};

use super::{Damaged, Source, Stated};
use crate::format::Format;
use crate::options::OpenOptions;

/// Kept as bytes, since a parsed scene borrows from them.
#[derive(Debug)]
pub(crate) struct SceneFile {
    bytes: Vec<u8>,
    options: ParseOptions,
}

impl SceneFile {
    pub(super) fn new(bytes: Vec<u8>, reading: &OpenOptions) -> Self {
        let mut options = ParseOptions::default();
        options.limits = reading.limits;
        options.code_page = reading.code_page;
        Self { bytes, options }
    }

    pub(crate) fn parse(&self) -> Result<Scene<'_>> {
        Scene::parse_with(&self.bytes, &self.options)
    }
}

impl Source for SceneFile {
    fn format(&self) -> Format {
        Format::X3d
    }

    fn page_count(&self) -> u32 {
        0
    }

    fn stated(&self, _: u32) -> Result<Stated> {
        Err(Error::unsupported("a scene has no pages"))
    }

    fn pixels(&self, _: u32) -> Result<Damaged<Bitmap>> {
        Err(super::no_pixels())
    }

    fn validate(&self, findings: &mut Vec<Diagnostic>) -> Result<()> {
        findings.extend(self.parse()?.validate());
        Ok(())
    }

    fn scene(&self) -> Option<&SceneFile> {
        Some(self)
    }

    #[cfg(feature = "native")]
    fn write_native(&self, out: &mut dyn std::io::Write) -> Result<Vec<Diagnostic>> {
        use super::native;
        native::begin(out, self.format())?;
        let scene = self.parse()?;
        native::member(out, "x3d", &scene)?;
        native::end(out, scene.warnings().to_vec())
    }
}
