use std::collections::HashMap;

use x3d_anno::{NodeId, Statement, Value};

use super::*;

/// Runs routes through the event utility nodes as the standard describes them.
struct Player {
    scene: Scene<'static>,
    choices: HashMap<NodeId, i64>,
}

impl Player {
    fn value(&self, id: NodeId, name: &str) -> Option<Value> {
        self.scene.node(id)?.field(name)?.value().unwrap()
    }

    fn integer(&self, id: NodeId, name: &str) -> i64 {
        if let Some(Value::Integers(list)) = self.value(id, name) { list[0] } else { -1 }
    }

    fn send(&mut self, from: NodeId, event: &str, value: i64) {
        for statement in self.scene.statements().to_vec() {
            let Statement::Route(route) = statement else { continue };
            if (route.from, &*route.from_field) != (from, event) {
                continue;
            }
            match self.scene.node(route.to).unwrap().type_name() {
                "BooleanFilter" => {
                    self.send(route.to, if value == 1 { "inputTrue" } else { "inputFalse" }, value);
                    self.send(route.to, "inputNegate", 1 - value);
                }
                "BooleanTrigger" => self.send(route.to, "triggerTrue", 1),
                "IntegerTrigger" => {
                    self.send(route.to, "triggerValue", self.integer(route.to, "integerKey"))
                }
                _ => {
                    self.choices.insert(route.to, value);
                    self.send(route.to, "whichChoice", value);
                }
            }
        }
    }

    /// The texts that are drawn, with a dash for each lead line.
    fn texts(&self) -> String {
        let top = self.scene.statements().iter().rev();
        let mut waiting: Vec<_> = top
            .filter_map(|s| if let Statement::Node(id) = s { Some(*id) } else { None })
            .collect();
        let mut texts = String::new();
        while let Some(id) = waiting.pop() {
            let choice = self.choices.get(&id).copied().unwrap_or(self.integer(id, "whichChoice"));
            if self.scene.node(id).unwrap().type_name() == "IndexedLineSet" {
                texts += "-";
            }
            let is_switch = self.scene.node(id).unwrap().type_name() == "Switch";
            for value in ["children", "geometry", "string"]
                .into_iter()
                .filter_map(|name| self.value(id, name))
            {
                match value {
                    Value::Nodes(nodes) if is_switch => waiting.extend(nodes.get(choice as usize)),
                    Value::Nodes(nodes) => waiting.extend(nodes.iter().rev()),
                    Value::Strings(lines) => texts += &lines.concat(),
                    _ => {}
                }
            }
        }
        texts
    }
}

#[test]
fn sensors_and_routes_carry_out_the_policies_of_each_instance() {
    let scene = burned(classic(
        r#"PROTO Part [ inputOutput SFString words "" inputOutput SFBool on TRUE ] { Group { children AnnotationTarget { annotations [
             TextAnnotation { displayPolicy "POINTER_ACTIVATE" text IS words } TextAnnotation { displayPolicy "POINTER_OVER" text "?" }
             TextAnnotation { displayPolicy "ALWAYS" text "." enabled IS on } TextAnnotation { text "never" } ] } } }
        Part { words "a" } DEF B Part { words "b" on FALSE } DEF T TimeSensor {} ROUTE T.isActive TO B.set_on"#,
    ));
    let sensors: Vec<_> = scene
        .nodes()
        .filter(|node| node.type_name() == "TouchSensor")
        .map(|node| node.id())
        .collect();
    let timer = scene.find("T").unwrap().id();
    let mut player = Player { scene, choices: HashMap::new() };
    assert_eq!(player.texts(), ".");
    for (sensor, event, value, expected) in [
        (sensors[1], "isOver", 1, ".?"),
        (sensors[1], "isOver", 0, "."),
        (sensors[0], "isActive", 1, "."),
        (sensors[0], "touchTime", 1, "a."),
        (sensors[1], "isActive", 1, "."),
        (sensors[1], "touchTime", 1, ".b"),
        (timer, "isActive", 1, ".b."),
    ] {
        player.send(sensor, event, value);
        assert_eq!(player.texts(), expected, "{event}");
    }
}

#[test]
fn only_safe_links_on_a_pickable_layer_are_live() {
    let anchors = |layer: &str, annotation: &str, url: &str| {
        let mut scene = classic(&format!(
            r#"LayerSet {{ layers AnnotationLayer {{ {layer} }} }}
               AnnotationTarget {{ annotations {annotation} {{ displayPolicy "ALWAYS" url "{url}" }} }}"#
        ));
        let in_overlay = evaluate(&scene, |_| {}).to_svg().matches("<a ").count();
        scene.burn(&ViewOptions::default()).unwrap();
        assert_eq!(ids_of(&scene, "Anchor").len(), in_overlay);
        in_overlay
    };
    for annotation in ["URLAnnotation", "TextAnnotation"] {
        let urls = ["https://example.com", "javascript:a()", "file:///a"];
        assert_eq!(urls.map(|url| anchors("", annotation, url)), [1, 0, 0]);
        assert_eq!(anchors("isPickable FALSE", annotation, urls[0]), 0);
    }
}

#[test]
fn the_example_burns_into_a_scene_that_every_encoding_holds() {
    assert_survives_every_encoding(&burned(Scene::parse(EXAMPLE).unwrap()));
}

#[test]
fn a_label_that_is_off_leaves_no_lead_line() {
    for (field, expected) in [("", "a-"), ("enabled FALSE", ""), ("visible FALSE", "")] {
        let scene = burned(classic(&format!(
            r#"DEF T TimeSensor {{}} AnnotationTarget {{ leadLineStyle LineProperties {{}}
               annotations DEF A TextAnnotation {{ displayPolicy "ALWAYS" text "a" {field} }} }}
               ROUTE T.isActive TO A.enabled"#
        )));
        let timer = scene.find("T").unwrap().id();
        let mut player = Player { scene, choices: HashMap::new() };
        assert_eq!(player.texts(), expected, "{field}");
        for (value, expected) in [(1, "a-"), (0, "")] {
            player.send(timer, "isActive", value);
            assert_eq!(player.texts(), expected, "{field}");
        }
    }
}

#[test]
fn a_label_for_always_stays_without_its_line_while_its_target_is_out_of_view() {
    let scene = burned(classic(
        r#"DEF Near Viewpoint {} DEF Far Viewpoint { position 0 0 50 }
        AnnotationTarget { referencePoint 9 0 0 leadLineStyle LineProperties {} annotations [
          TextAnnotation { displayPolicy "ALWAYS" text "a" } TextAnnotation { displayPolicy "WHEN_VISIBLE" text "b" } ] }"#,
    ));
    let far = scene.find("Far").unwrap().id();
    let sensor = ids_of(&scene, "VisibilitySensor")[0];
    let mut player = Player { scene, choices: HashMap::new() };
    assert_eq!(player.texts(), "a");
    // A viewer that starts at another viewpoint is right before any sensor speaks.
    player.send(far, "isBound", 1);
    assert_eq!(player.texts(), "a-b-");
    player.send(sensor, "isActive", 0);
    assert_eq!(player.texts(), "a");
}

#[test]
fn no_sensor_of_ours_goes_below_one_of_the_authors() {
    const PART: &str = r#"DEF Part Group { children [ Shape { geometry Box {} }
        AnnotationTarget { annotations TextAnnotation { displayPolicy "POINTER_OVER" } } ] }"#;
    for (body, is_taken) in [
        (PART.to_owned(), false),
        (format!("Anchor {{ children {PART} }}"), true),
        (PART.replace("Part Group", "Part Anchor"), true),
        (format!("Group {{ children [ PlaneSensor {{}} {PART} ] }}"), true),
        (format!("TouchSensor {{}} {PART}"), true),
        // Sensors that are siblings share the pointer.
        (format!("Anchor {{ children {} }}", PART.replace("Shape", "PlaneSensor {} Shape")), false),
    ] {
        let mut scene = classic(&body);
        let warnings = scene.burn(&ViewOptions::default()).unwrap();
        assert_eq!(codes(&warnings), ["x3d-pointer-ring"][..usize::from(is_taken)], "{body}");
        let children = scene.find("Part").unwrap().field("children").unwrap().value().unwrap();
        let Some(Value::Nodes(children)) = children else { panic!("{body}") };
        let has_ours = ids_of(&scene, "TouchSensor").iter().any(|id| children.contains(id));
        assert_eq!(has_ours, !is_taken, "{body}");
    }
}

#[test]
fn each_use_of_a_part_has_sensors_of_its_own_and_moves_with_the_original() {
    let scene = burned(classic(
        r#"DEF Wheel Transform { children [ Shape { geometry Box {} }
             AnnotationTarget { annotations TextAnnotation { displayPolicy "ALWAYS" text "a" } } ] }
           Transform { translation 3 0 0 children USE Wheel }
           DEF Spin OrientationInterpolator {} ROUTE Spin.value_changed TO Wheel.rotation"#,
    ));
    assert_eq!(ids_of(&scene, "ProximitySensor").len(), 2);
    assert_eq!(ids_of(&scene, "Box").len(), 1);
    assert_eq!(text(&scene, Encoding::Classic).matches("ROUTE Spin.value_changed").count(), 2);
}

#[test]
fn letters_that_viewers_lack_are_reported() {
    for (words, expected) in
        [("Ø 5 µm – Привет Ω", &[][..]), ("冷却水", &["x3d-font"]), ("שלום", &["x3d-font"])]
    {
        let mut scene = classic(&format!(
            r#"AnnotationTarget {{ annotations TextAnnotation {{ text "{words}" }} }}"#
        ));
        assert_eq!(codes(&scene.burn(&ViewOptions::default()).unwrap()), expected);
    }
}

#[test]
fn a_loaded_model_is_built_in_without_its_scripts_and_addresses() {
    use base64::Engine;

    let model = br#"#VRML V2.0 utf8
        Anchor { url "javascript:a()" children Shape { geometry Sphere { radius 0.5 } } }
        Inline { url "deeper.wrl" } Script { url "javascript:b()" } Viewpoint {}"#;
    let mut scene = classic(
        r#"AnnotationTarget { annotations URLAnnotation { displayPolicy "ALWAYS" url "a.wrl" } }"#,
    );
    let resolver = &mut |url: &str| (url == "a.wrl").then(|| model.to_vec());
    let label = scene.evaluate_with(&ViewOptions::default(), resolver).unwrap().shown[0].label;
    // From 10 metres, a metre is 72.4 pixels.
    assert_within(&[label.width(), label.height()], &[72.4; 2], 0.1);
    let warnings = scene.burn_with(&ViewOptions::default(), resolver).unwrap();
    assert_eq!(codes(&warnings), ["x3d-not-followed"]);
    let inline = scene.node(ids_of(&scene, "Inline")[0]).unwrap();
    let Some(Value::Strings(urls)) = inline.field("url").unwrap().value().unwrap() else {
        panic!()
    };
    let encoded = urls[0].strip_prefix("data:model/x3d+xml;base64,").unwrap();
    let inner =
        String::from_utf8(base64::engine::general_purpose::STANDARD.decode(encoded).unwrap())
            .unwrap();
    assert!(inner.contains("Sphere"), "{inner}");
    assert!(["url", "Script", "Viewpoint"].iter().all(|word| !inner.contains(word)), "{inner}");
}

#[test]
fn labels_that_overlap_are_reported() {
    let mut options = ViewOptions::default();
    options.size = [40, 40];
    let warnings = Scene::parse(EXAMPLE).unwrap().burn(&options).unwrap();
    // One for each viewpoint.
    assert_eq!(codes(&warnings), ["x3d-labels-overlap"; 2]);
}

#[test]
fn a_label_for_when_visible_waits_until_its_target_comes_into_view() {
    let scene = burned(classic(
        r#"AnnotationTarget { annotations TextAnnotation { displayPolicy "WHEN_VISIBLE" text "in" } }
        AnnotationTarget { referencePoint -6 0 0 annotations TextAnnotation { displayPolicy "WHEN_VISIBLE" text "out" } }"#,
    ));
    let sensor = scene.nodes().filter(|node| node.type_name() == "VisibilitySensor").last();
    let sensor = sensor.unwrap().id();
    let mut player = Player { scene, choices: HashMap::new() };
    assert_eq!(player.texts(), "in");
    player.send(sensor, "isActive", 1);
    assert_eq!(player.texts(), "inout");
}

#[test]
fn an_address_that_a_label_leaves_out_is_reported() {
    for annotation in
        [r#"TextAnnotation { url "note.txt" }"#, r#"URLAnnotation { url ["a.html" "note.txt"] }"#]
    {
        let mut scene = classic(&format!("AnnotationTarget {{ annotations {annotation} }}"));
        let warnings = scene.burn(&ViewOptions::default()).unwrap();
        assert_eq!(warnings[0].code(), "x3d-not-followed");
        assert!(warnings[0].message().contains("note.txt"));
    }
}
