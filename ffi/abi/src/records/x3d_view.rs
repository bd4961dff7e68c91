//! A viewer's state, and what it shows.

use annokit::Limits;
use x3d_anno::{Content, Evaluation, Layout, Projection, Shown, ViewOptions};

use super::Buffer;
use super::prelude::*;

scalars! {
    Layout as String:
        |layout| layout.name().into(),
        |name| Layout::from_name(&name).ok_or_else(|| Failure::argument(format!("{name:?} is not a layout")))?;
    Projection as Vec<f64>:
        |projection| match projection {
            Self::Perspective { field_of_view } => vec![field_of_view],
            Self::Orthographic { extent } => extent.into(),
            _ => Vec::new(),
        },
        |numbers| match numbers[..] {
            [field_of_view] => Self::Perspective { field_of_view },
            _ => Self::Orthographic { extent: Scalar::from_value(numbers.into_value())? },
        };
}

lists!(Layout, Resource);

#[derive(Clone, Default)]
pub(crate) struct View {
    options: ViewOptions,
    resources: Vec<Resource>,
}

#[derive(Clone, Default)]
pub(super) struct Resource {
    url: String,
    data: Vec<u8>,
}

impl View {
    pub(crate) fn options(&self, limits: Limits) -> ViewOptions {
        let mut options = self.options.clone();
        options.limits = limits;
        options
    }

    pub(crate) fn resolve(&self, url: &str) -> Option<Vec<u8>> {
        self.resources
            .iter()
            .find(|resource| resource.url == url)
            .map(|resource| resource.data.clone())
    }
}

stored! {
    View {
        view => {
            X3D_VIEW_SIZE => view.options.size,
            X3D_VIEW_VIEWPOINT => view.options.viewpoint,
            X3D_VIEW_HOVER => view.options.hover,
            X3D_VIEW_CLICKS => view.options.clicks,
            X3D_VIEW_GROUPS => view.options.groups,
            X3D_VIEW_LAYOUTS => view.options.layouts,
            X3D_VIEW_RESOURCES => view.resources,
        }
        View { options: ViewOptions { camera: Some(camera), .. }, .. } => {
            X3D_VIEW_CAMERA_POSITION => camera.position,
            X3D_VIEW_CAMERA_ORIENTATION => camera.orientation,
            X3D_VIEW_CAMERA_FIELD_OF_VIEW => camera.projection,
        }
    }
    Resource {
        resource => {
            X3D_RESOURCE_URL => resource.url,
            X3D_RESOURCE_DATA => resource.data,
        }
    }
}

plain_records!(Resource = TYPE_X3D_RESOURCE);

impl Record for View {
    identity!(TYPE_X3D_VIEW);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        self.read_stored(field, query)
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        match field {
            X3D_VIEW_CAMERA_POSITION..=X3D_VIEW_CAMERA_FIELD_OF_VIEW => {
                self.edit_group(|view| &mut view.options.camera, field, edit)
            }
            _ => self.edit_stored(field, edit),
        }
    }
}

impl Record for Evaluation {
    identity!(TYPE_X3D_EVALUATION);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            WARNINGS => self.warnings.read(query),
            X3D_EVALUATION_SHOWN => query.each(&self.shown, Clone::clone),
            X3D_EVALUATION_SIZE => query.all(self.size),
            X3D_EVALUATION_VIEWPOINT => self.viewpoint.read(query),
            X3D_EVALUATION_LAYOUT => query.all(self.layout),
            _ => Err(Failure::no_field(field)),
        }
    }

    fn write(&self) -> Result<Buffer> {
        Ok(self.to_svg().into_bytes().into())
    }
}

impl Record for Shown {
    identity!(TYPE_X3D_SHOWN);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        let (content, text, url, image) = match &self.content {
            Content::Text { text, .. } => (X3D_CONTENT_TEXT, Some(text), None, None),
            Content::Icon { url, image, .. } => (X3D_CONTENT_ICON, None, url.as_ref(), Some(image)),
            Content::Link { url, .. } => (X3D_CONTENT_LINK, None, Some(url), None),
            Content::Model { url, .. } => (X3D_CONTENT_MODEL, None, url.as_ref(), None),
            _ => (0, None, None, None),
        };
        match field {
            X3D_SHOWN_ANNOTATION => self.annotation.read(query),
            X3D_SHOWN_TARGET => self.target.read(query),
            X3D_SHOWN_ANNOTATION_NODE => query.each(self.nodes, |(annotation, _)| annotation),
            X3D_SHOWN_TARGET_NODE => query.each(self.nodes, |(_, target)| target),
            X3D_SHOWN_WORLD => query.one(self.world),
            X3D_SHOWN_SCREEN => query.each(self.screen, |point| vec![point]),
            X3D_SHOWN_LABEL => query.one(self.label),
            X3D_SHOWN_CONTENT => query.one(content),
            X3D_SHOWN_TEXT => query.each(text, Clone::clone),
            X3D_SHOWN_URL => query.each(url, Clone::clone),
            X3D_SHOWN_IMAGE => query.each(image, |image| image.to_vec()),
            X3D_SHOWN_GROUP => self.group.read(query),
            X3D_SHOWN_POLICY => query.one(self.policy),
            X3D_SHOWN_MARKER => query.one(self.marker),
            X3D_SHOWN_LINE => query.each(&self.lead_line, |line| vec![line.from, line.to]),
            X3D_SHOWN_LINE_TYPE => query.each(&self.lead_line, |line| line.line_type),
            X3D_SHOWN_LINE_WIDTH => query.each(&self.lead_line, |line| line.width),
            _ => Err(Failure::no_field(field)),
        }
    }
}
