//! Editing and evaluating X3D scenes.

use std::ffi::c_char;

use x3d_anno::NodeId;

use crate::failure::{Failure, Result};
use crate::pointer::{Caller, enter_with};
use crate::records::{NodeField, Scene, View, add_to_scene, report_of};
use crate::{E_ABSENT, FEATURE_X3D, Object, Options, Status, X3D_TOP};

fn scene_mut(caller: &Caller, scene: *mut Object) -> Result<&mut x3d_anno::Scene<'static>> {
    Ok(caller.object_mut(scene)?.cast_mut::<Scene>()?.get_mut())
}

fn parent_node(parent: u32) -> Option<NodeId> {
    (parent != X3D_TOP).then_some(NodeId(parent))
}

fn view_or_default(caller: &Caller, view: *const Object) -> Result<View> {
    if view.is_null() { Ok(View::default()) } else { caller.object(view)?.cast().cloned() }
}

/// Finds the first node with this DEF name, or gives ANNOKIT_E_ABSENT. Names here and below are in UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_x3d_find(
    scene: *const Object,
    def: *const c_char,
    node: *mut u32,
) -> Status {
    unsafe {
        enter_with::<FEATURE_X3D>(|caller| {
            let node = caller.out(node)?;
            let def = caller.text(def)?;
            let found = caller.object(scene)?.cast::<Scene>()?.get().find(def);
            node.put(
                found
                    .ok_or_else(|| Failure::new(E_ABSENT, format!("no node is named {def:?}")))?
                    .id()
                    .0,
            );
            Ok(())
        })
    }
}

/// Gets a node as an ANNOKIT_TYPE_X3D_NODE. While you hold it, changing the scene first copies the scene.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_x3d_get_node(
    scene: *const Object,
    node: u32,
    object: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_X3D>(|caller| {
            caller.out(object)?.give(caller.object(scene)?.cast::<Scene>()?.node(NodeId(node))?);
            Ok(())
        })
    }
}

/// Adds a target to a group or to ANNOKIT_X3D_TOP, an annotation to a target, or a layer to ANNOKIT_X3D_TOP.
/// node may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_x3d_add(
    scene: *mut Object,
    parent: u32,
    object: *const Object,
    node: *mut u32,
) -> Status {
    unsafe {
        enter_with::<FEATURE_X3D>(|caller| {
            let new = caller.object(object)?.duplicate()?;
            let id = add_to_scene(scene_mut(caller, scene)?, parent_node(parent), &*new)?;
            caller.optional_out(node).put(id.0);
            Ok(())
        })
    }
}

/// Makes a node of any built-in type. It is part of the scene once it is in a group or another node's field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_x3d_create(
    scene: *mut Object,
    type_name: *const c_char,
    node: *mut u32,
) -> Status {
    unsafe {
        enter_with::<FEATURE_X3D>(|caller| {
            caller
                .out(node)?
                .put(scene_mut(caller, scene)?.create(caller.text(type_name)?, &[])?.0);
            Ok(())
        })
    }
}

/// Puts a node last among the children of a group or of ANNOKIT_X3D_TOP. If it is elsewhere too, this is a USE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_x3d_add_child(
    scene: *mut Object,
    parent: u32,
    child: u32,
) -> Status {
    unsafe {
        enter_with::<FEATURE_X3D>(|caller| {
            Ok(scene_mut(caller, scene)?.add_child(parent_node(parent), NodeId(child))?)
        })
    }
}

/// Names a node or, with NULL, takes its name away.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_x3d_set_def(
    scene: *mut Object,
    node: u32,
    def: *const c_char,
) -> Status {
    unsafe {
        enter_with::<FEATURE_X3D>(|caller| {
            Ok(scene_mut(caller, scene)?.set_def(NodeId(node), caller.optional_text(def)?)?)
        })
    }
}

/// Gives one of a node's fields the value in an ANNOKIT_TYPE_X3D_FIELD of that name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_x3d_set_field(
    scene: *mut Object,
    node: u32,
    field: *const Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_X3D>(|caller| {
            let field = caller.object(field)?.cast::<NodeField>()?.clone();
            let content =
                field.content.ok_or_else(|| Failure::argument("the field has no value"))?;
            Ok(scene_mut(caller, scene)?.set_field(NodeId(node), &field.name, content)?)
        })
    }
}

/// Takes a node out of every place where it stands, with its routes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_x3d_remove(scene: *mut Object, node: u32) -> Status {
    unsafe {
        enter_with::<FEATURE_X3D>(|caller| Ok(scene_mut(caller, scene)?.remove(NodeId(node))?))
    }
}

/// Removes every node of the Annotation component.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_x3d_strip(scene: *mut Object) -> Status {
    unsafe {
        enter_with::<FEATURE_X3D>(|caller| {
            scene_mut(caller, scene)?.strip();
            Ok(())
        })
    }
}

/// Works out which annotations show, and where. view is an ANNOKIT_TYPE_X3D_VIEW, or NULL for a new one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_x3d_evaluate(
    scene: *const Object,
    view: *const Object,
    options: *const Options,
    evaluation: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_X3D>(|caller| {
            let evaluation = caller.out(evaluation)?;
            let view = view_or_default(caller, view)?;
            let options = view.options(caller.context(options)?.open.limits);
            let scene = caller.object(scene)?.cast::<Scene>()?.get();
            evaluation.give(Box::new(scene.evaluate_with(&options, &mut |url| view.resolve(url))?));
            Ok(())
        })
    }
}

/// Replaces the annotation nodes by standard ones that any viewer shows. view and report may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_x3d_burn(
    scene: *mut Object,
    view: *const Object,
    options: *const Options,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_X3D>(|caller| {
            let view = view_or_default(caller, view)?;
            let options = view.options(caller.context(options)?.open.limits);
            let warnings =
                scene_mut(caller, scene)?.burn_with(&options, &mut |url| view.resolve(url))?;
            caller.optional_out(report).give(Box::new(report_of(warnings)));
            Ok(())
        })
    }
}
