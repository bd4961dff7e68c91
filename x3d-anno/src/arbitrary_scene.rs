//! Scenes for fuzzing, which every encoding can hold.

use arbitrary::{Arbitrary, Error, Result, Unstructured};

use crate::write::is_xml_char;
use crate::{Annotation, AnnotationLayer, AnnotationTarget, DisplayPolicy, Encoding, Meta, Scene};

fn text(u: &mut Unstructured<'_>) -> Result<String> {
    // Classic reads every line end as a line feed.
    Ok(<&str>::arbitrary(u)?.chars().filter(|&c| is_xml_char(c) && c != '\r').collect())
}

fn vector(u: &mut Unstructured<'_>) -> Result<[f64; 3]> {
    Ok(<[f32; 3]>::arbitrary(u)?.map(|n| if n.is_finite() { n.into() } else { 0.0 }))
}

impl<'a> Arbitrary<'a> for Scene<'static> {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let encoding = *u.choose(&[Encoding::Xml, Encoding::Classic, Encoding::Json])?;
        let mut scene = Self { encoding, ..Self::default() };
        let mut groups = vec![None];
        let mut targets = Vec::new();
        let refused = |_| Error::IncorrectFormat;
        // Fewer steps than the nesting limit, and each adds at most one level.
        for step in 0..u.int_in_range(0..=60)? {
            let parent = *u.choose(&groups)?;
            match u.int_in_range(0..=5)? {
                0 => {
                    let group = scene
                        .create("Transform", &[("translation", vector(u)?.into())])
                        .map_err(refused)?;
                    scene.add_child(parent, group).map_err(refused)?;
                    groups.push(Some(group));
                }
                1 => scene.header.meta.push(Meta::new(text(u)?, text(u)?)),
                2 => {
                    let layer =
                        AnnotationLayer { shown_group_ids: vec![text(u)?], ..Default::default() };
                    scene.add_layer(&layer).map_err(refused)?;
                }
                3 if !targets.is_empty() => {
                    scene.add_child(parent, *u.choose(&targets)?).map_err(refused)?
                }
                4 if !targets.is_empty() => {
                    let make = u.choose(&[
                        Annotation::text as fn(String) -> _,
                        Annotation::icon,
                        Annotation::link,
                    ])?;
                    let annotation =
                        make(text(u)?).with_display_policy(*u.choose(DisplayPolicy::ALL)?);
                    let annotation =
                        Annotation { group_id: text(u)?, enabled: u.arbitrary()?, ..annotation };
                    scene.add_annotation(*u.choose(&targets)?, &annotation).map_err(refused)?;
                }
                _ => {
                    let target = AnnotationTarget {
                        def: Some(format!("T{step}")),
                        ..AnnotationTarget::at(vector(u)?)
                    };
                    targets.push(scene.add_target(parent, &target).map_err(refused)?);
                }
            }
        }
        Ok(scene)
    }
}
