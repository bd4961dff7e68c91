//! A document that is a scene.

use std::path::Path;

use annokit_common::{Diagnostic, Error, Result};
use x3d_anno::{Evaluation, LabelOptions, Labelled, Part, Scene, ViewOptions};

use super::Document;
use crate::io::files;
use crate::marks::labels::Labels;

impl Document {
    /// Parses the X3D scene that the file holds, and puts in any labels that were added.
    pub fn scene(&self) -> Result<Scene<'_>> {
        let mut scene = self.scene_as_filed()?;
        self.put_labels(&mut scene, &ViewOptions::default(), false)?;
        Ok(scene)
    }

    pub(crate) fn scene_as_filed(&self) -> Result<Scene<'_>> {
        let parsed = match self.source.scene() {
            Some(file) => file.parse(),
            None => {
                Err(Error::unsupported(format!("expected an X3D scene, found {}", self.format())))
            }
        };
        parsed.map_err(|error| self.named(error))
    }

    pub(crate) fn is_scene(&self) -> bool {
        self.source.scene().is_some()
    }

    /// Says which of a scene's annotations show, and where. The warnings include the file's damage.
    ///
    /// The document's limits apply. What the scene names is read from under
    /// [`resource_dir`](field@crate::OpenOptions::resource_dir), and no URL is fetched.
    pub fn evaluate(&self, view: &ViewOptions) -> Result<Evaluation> {
        let mut scene = self.scene_as_filed()?;
        let labelled = self.put_labels(&mut scene, view, false)?;
        let mut evaluation = self.evaluation_of(&scene, view)?;
        evaluation.warnings.splice(..0, scene.warnings().iter().cloned().chain(labelled.warnings));
        Ok(evaluation)
    }

    pub(crate) fn evaluation_of(
        &self,
        scene: &Scene<'_>,
        view: &ViewOptions,
    ) -> Result<Evaluation> {
        let evaluated = scene.evaluate_with(&self.limited(view), &mut |url| self.resolve(url));
        evaluated.map_err(|error| self.named(error))
    }

    /// The named parts of this document's [`scene`](Self::scene), with their bounds.
    ///
    /// If measuring them would pass a limit, there are none, and a warning says so.
    pub fn parts_of(&self, scene: &Scene<'_>) -> (Vec<Part>, Vec<Diagnostic>) {
        match scene.parts_with(self.options.limits, &mut |url| self.resolve(url)) {
            Ok(parts) => (parts, Vec::new()),
            Err(error) => {
                let error = error.context("the parts are not listed");
                (Vec::new(), vec![error.into_warning("x3d-not-followed")])
            }
        }
    }

    pub(super) fn add_labels_from_path(&mut self, path: &Path) -> Result<()> {
        let name = path.to_string_lossy();
        let bytes = files::read(path, &self.options.limits);
        let added = bytes.and_then(|bytes| self.add_labels(&bytes, Some(&name)));
        added.map_err(|error| error.in_file(name))?;
        self.added.inputs.push(files::real_path(path));
        Ok(())
    }

    pub(super) fn add_labels(&mut self, bytes: &[u8], name: Option<&str>) -> Result<()> {
        self.labels.merge(Labels::parse(bytes, name, &self.options)?, &self.options)
    }

    /// Puts the added labels in `scene`. With `strip`, they are the only ones left there.
    pub(crate) fn put_labels(
        &self,
        scene: &mut Scene<'_>,
        view: &ViewOptions,
        strip: bool,
    ) -> Result<Labelled> {
        let mut labelled = Labelled::default();
        if !self.labels.rows.is_empty() {
            let mut options = LabelOptions::default();
            options.replace = strip;
            options.view = self.limited(view);
            let put =
                scene.put_labels_with(&self.labels.rows, &options, &mut |url| self.resolve(url));
            labelled = put.map_err(|error| self.named(error))?;
        } else if strip {
            scene.strip();
        }
        labelled.warnings.splice(..0, self.labels.warnings.iter().cloned());
        Ok(labelled)
    }

    /// The view, under the document's limits.
    pub(crate) fn limited(&self, view: &ViewOptions) -> ViewOptions {
        let mut view = view.clone();
        view.limits = self.options.limits;
        view
    }

    /// A remote address is never taken for the local file that happens to have its name.
    pub(crate) fn resolve(&self, url: &str) -> Option<Vec<u8>> {
        let name = url
            .split('#')
            .next()
            .filter(|name| !name.contains("//") || name.starts_with("file:"))?;
        files::read(&self.resources.find(name, &self.options).ok()?, &self.options.limits).ok()
    }
}
