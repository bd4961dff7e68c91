//! The flags that say how a scene is looked at, which `scene` and `convert` share.

use annokit::OutputFormat;
use annokit::x3d_anno::{Layout, ViewOptions};
use clap::Args;

#[derive(Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "Viewing a scene")]
pub(crate) struct View {
    /// Look from the Viewpoint with this DEF name or description [default: the first; for --burn, each in turn]
    #[arg(long, value_name = "NAME")]
    viewpoint: Option<String>,
    /// The view's size in pixels [default: 800x600]
    #[arg(long, value_name = "WxH", value_parser = crate::args::size)]
    size: Option<(u32, u32)>,
    /// Show only annotations with this annotationGroupID
    #[arg(long, value_name = "ID")]
    group: Vec<String>,
    /// Place labels round their targets (circular) or along the view's edges (edges) [default: as the scene says]
    #[arg(long, value_name = "LAYOUT", value_parser = layout)]
    layout: Vec<Layout>,
}

impl View {
    pub(crate) fn options(&self) -> ViewOptions {
        let mut view = ViewOptions::default();
        view.viewpoint.clone_from(&self.viewpoint);
        view.size = self.size.map_or(view.size, Into::into);
        view.groups.clone_from(&self.group);
        view.layouts.clone_from(&self.layout);
        view
    }

    /// Why these flags would do nothing in such a conversion, if they would not.
    pub(crate) fn misuse(
        &self,
        format: OutputFormat,
        burn: bool,
        adds_marks: bool,
    ) -> Option<&'static str> {
        let lays_out = format == OutputFormat::Svg || (burn && format.is_scene());
        // A label without a point is given one that can be seen.
        let finds_points =
            adds_marks && format.is_scene() && self.group.is_empty() && self.layout.is_empty();
        let is_idle = *self != Self::default() && !lays_out && !finds_points;
        is_idle.then_some("--viewpoint, --size, --group and --layout apply when a scene is burned or drawn as SVG")
    }

    /// What a folder run's journal records. It is empty without these flags, so that older journals still match.
    pub(crate) fn settings(&self) -> String {
        if *self == Self::default() { String::new() } else { format!(" {self:?}") }
    }
}

fn layout(name: &str) -> Result<Layout, &'static str> {
    Layout::from_name(name).ok_or("expected circular or edges")
}
