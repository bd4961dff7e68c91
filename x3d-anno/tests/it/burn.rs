use std::collections::HashMap;

use x3d_anno::{NodeId, Statement, Value};

use super::*;

fn burned(mut scene: Scene<'_>) -> Scene<'static> {
    assert_eq!(scene.burn(&ViewOptions::default()).unwrap(), []);
    let again = parse(&text(&scene, Encoding::Xml));
    assert_eq!((again.support_level(), again.validate()), (0, vec![]));
    again
}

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
                }
            }
        }
    }

    fn texts(&self) -> String {
        let top = self.scene.statements().iter().rev();
        let mut waiting: Vec<_> = top
            .filter_map(|s| if let Statement::Node(id) = s { Some(*id) } else { None })
            .collect();
        let mut texts = String::new();
        while let Some(id) = waiting.pop() {
            let choice = self.choices.get(&id).copied().unwrap_or(self.integer(id, "whichChoice"));
            let is_off = self.scene.node(id).unwrap().type_name() == "Switch" && choice < 0;
            for value in ["children", "geometry", "string"]
                .into_iter()
                .filter_map(|name| self.value(id, name))
            {
                match value {
                    Value::Nodes(nodes) if !is_off => waiting.extend(nodes.iter().rev()),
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
fn only_safe_links_are_live() {
    let anchors = |url| {
        let scene = burned(classic(&format!(
            r#"AnnotationTarget {{ annotations URLAnnotation {{ url "{url}" }} }}"#
        )));
        scene.nodes().filter(|node| node.type_name() == "Anchor").count()
    };
    assert_eq!(["https://example.com", "javascript:a()", "file:///a"].map(anchors), [1, 0, 0]);
}

#[test]
fn the_example_burns_into_a_scene_that_every_encoding_holds() {
    assert_survives_every_encoding(&burned(Scene::parse(EXAMPLE).unwrap()));
}

#[test]
fn labels_are_not_mirrored_sheared_or_stretched_with_their_targets() {
    // Three points on the Billboard, whose places on the screen give its size, shape and handedness.
    let corners = |outer: &str, inner: &str| {
        let mut scene = burned(classic(&format!(
            r#"UNIT angle degree 0.0174532925 Transform {{ {outer} children Transform {{ {inner}
               children AnnotationTarget {{ annotations TextAnnotation {{ displayPolicy "ALWAYS" }} }} }} }}"#
        )));
        let billboard = scene.nodes().find(|node| node.type_name() == "Billboard").unwrap().id();
        let note = scene.create("TextAnnotation", &[("displayPolicy", "ALWAYS".into())]).unwrap();
        for point in [[100.0, 0.0, 0.0], [0.0, 100.0, 0.0], [50.0, 50.0, 80.0]] {
            let fields = [("referencePoint", point.into()), ("annotations", note.into())];
            let probe = scene.create("AnnotationTarget", &fields).unwrap();
            scene.add_child(Some(billboard), probe).unwrap();
        }
        let shown = evaluate(&scene, |_| {}).shown;
        [0, 1, 2].map(|index| shown[index].screen.unwrap())
    };
    let plain = corners("", "");
    for (outer, inner) in [
        ("scale -1 1 1", ""),
        ("scale 3 1 1", "rotation 0 0 1 45"),
        ("scale 2 0.5 1 scaleOrientation 1 1 1 50", "rotation 1 2 3 70 scale 1 -4 9"),
    ] {
        for (found, expected) in corners(outer, inner).into_iter().zip(plain) {
            assert!((found.x - expected.x).hypot(found.y - expected.y) < 0.1, "{outer}: {found:?}");
        }
    }
}

#[test]
fn a_label_that_is_off_leaves_no_lead_line() {
    for (field, choice) in [("", 0), ("enabled FALSE", -1), ("visible FALSE", -1)] {
        let scene = burned(classic(&format!(
            r#"AnnotationTarget {{ leadLineStyle LineProperties {{}}
               annotations TextAnnotation {{ displayPolicy "ALWAYS" {field} }} }}"#
        )));
        let player = Player { scene, choices: HashMap::new() };
        let switches = player.scene.nodes().filter(|node| node.type_name() == "Switch");
        let choices: Vec<_> =
            switches.map(|node| player.integer(node.id(), "whichChoice")).collect();
        assert_eq!(choices, [choice; 2], "{field}");
    }
}

#[test]
fn labels_that_overlap_are_reported() {
    let mut options = ViewOptions::default();
    options.size = [40, 40];
    let warnings = Scene::parse(EXAMPLE).unwrap().burn(&options).unwrap();
    assert_eq!(
        warnings.iter().map(|found| found.code()).collect::<Vec<_>>(),
        ["x3d-labels-overlap"]
    );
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
