//! A document that is a scene.

use annokit_common::{Error, Result};
use x3d_anno::{Evaluation, Scene, ViewOptions};

use super::Document;
use crate::io::files;

impl Document {
    /// Parses the X3D scene that the file holds.
    pub fn scene(&self) -> Result<Scene<'_>> {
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
        let scene = self.scene()?;
        let evaluated = scene.evaluate_with(&self.limited(view), &mut |url| self.resolve(url));
        let mut evaluation = evaluated.map_err(|error| self.named(error))?;
        evaluation.warnings.splice(..0, scene.warnings().iter().cloned());
        Ok(evaluation)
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
