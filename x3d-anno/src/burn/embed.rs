//! Makes a loaded model part of the burned scene. It goes in as an Inline, which keeps its names and units apart.

use base64::Engine;

use crate::catalog::Role;
use crate::tree::Kind;
use crate::{Encoding, Field, Result, Scene, Statement};

/// Nodes that would change the whole scene that shows the label.
const GLOBAL_NODES: [&str; 5] =
    ["Background", "TextureBackground", "Fog", "NavigationInfo", "LayerSet"];

pub(super) struct Embedded {
    pub(super) url: String,
    /// Whether the model had scripts, annotations or URLs.
    pub(super) lost_something: bool,
}

/// The draft forbids recursive loading, so nothing is left that could make a viewer load or run anything.
pub(super) fn as_data_url(model: &Scene<'_>) -> Result<Embedded> {
    let mut model = model.clone();
    let mut lost_something =
        model.strip() > 0 || model.nodes().any(|node| node.type_name() == "Script");
    model.remove_where(|_, node| {
        node.is_a("Script")
            || node.is(Role::Viewpoint)
            || GLOBAL_NODES.iter().any(|name| node.is_a(name))
    });
    for id in model.reachable() {
        let node = model.get(id);
        let is_picture = node.is_a("ImageTexture");
        // What a prototype's field means shows only where an `IS` leads it.
        let loads = matches!(node.kind, Kind::Builtin(_) | Kind::Unknown);
        let is_address = |name: &str| loads && is_url_field(name);
        let mut kept = node.clone();
        kept.fields.retain(|data| {
            let mut urls = Field { scene: &model, data }.strings();
            !is_address(model.text(data.name))
                || urls.all(|url| is_picture && url.starts_with("data:image/"))
        });
        lost_something |= kept.fields.len() < node.fields.len();
        let extra = node.extra();
        if !extra.urls.is_empty() || extra.links.iter().any(|link| is_address(model.text(link.0))) {
            lost_something = true;
            kept.extra_mut().urls.clear();
            kept.extra_mut().links.retain(|link| !is_address(model.text(link.0)));
        }
        *model.get_mut(id) = kept;
    }
    // A route could hand a node the address that it has just lost.
    let nodes = model.reachable();
    model.edit_statements(&nodes, |statements| {
        statements.retain(|statement| match statement {
            Statement::Route(route) => !is_url_field(&route.to_field),
            _ => true,
        });
    });
    let xml = model.write_with(&Encoding::Xml.into())?;
    let encoded = base64::engine::general_purpose::STANDARD.encode(xml);
    Ok(Embedded { url: format!("data:model/x3d+xml;base64,{encoded}"), lost_something })
}

fn is_url_field(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with("url")
}
