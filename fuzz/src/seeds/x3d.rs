//! Scenes, each in every encoding.

use annokit::Result;
use x3d_anno::{
    Annotation, AnnotationLayer, AnnotationTarget, DisplayPolicy, Encoding, Scene, SceneBuilder,
    WriteOptions,
};

use super::Seeds;

/// Statements and nodes that no builder makes.
const BODIES: [&str; 6] = [
    r#"PROTO Tag [ inputOutput SFBool on TRUE inputOutput SFNode note NULL ] {
        DEF Pump Transform { children [ Shape { geometry Box {} } AnnotationTarget { annotations [
            DEF N TextAnnotation { enabled IS on text "a long line of text" displayPolicy "ALWAYS" }
            TextAnnotation { text "b" displayPolicy "POINTER_ACTIVATE" } ] } ] }
        PROTO Inner [] { Group {} } Inner {} DEF C TimeSensor {} ROUTE C.isActive TO N.enabled }
    DEF V Viewpoint { fieldOfView 1 } DEF A Tag {} Tag { on FALSE } Tag {} Tag {} Tag {} Tag {}
    DEF S TouchSensor {} ROUTE S.isOver TO A.on"#,
    r#"LayerSet { layers [ AnnotationLayer { layoutPolicy "edges" shownGroupID "g" } Layer { children
        AnnotationTarget { annotations [
            IconAnnotation { url "a.png" annotationGroupID "g" displayPolicy "ALWAYS" }
            URLAnnotation { url "a.txt" annotationGroupID "g" displayPolicy "POINTER_ACTIVATE" }
            URLAnnotation { url "a.x3d" annotationGroupID "g" displayPolicy "WHEN_VISIBLE" }
            TextAnnotation { contentType "text/html" text "<p>a&amp;b<br>c</p>"
                annotationGroupID "g" displayPolicy "ALWAYS" } ] } } ] }"#,
    r#"UNIT angle degree 0.0174533 META "title" "Pump"
    DEF V Viewpoint { position 0 1 9 orientation 0 1 0 5 } OrthoViewpoint { fieldOfView [-2 -2 2 2] }
    DEF Pump Transform { translation 1 0 -2 rotation 0 0 1 30 scale 1 2 1 children [
        Shape { geometry Box { size 1 2 3 } }
        DEF T AnnotationTarget { referencePoint 0 1 0 marker Shape { geometry Sphere {} }
            leadLineStyle LineProperties { linetype 2 }
            annotations TextAnnotation { text "A \"B\"" displayPolicy "POINTER_OVER" } } ] }
    Billboard { children USE T } Switch { whichChoice 0 children LOD { range [5] children USE T } }"#,
    r#"PROTO Label [ inputOutput SFString words "a" initializeOnly MFNode more [] ] {
        Group { children AnnotationTarget { annotations [
            TextAnnotation { text IS words displayPolicy "ALWAYS" }
            GroupAnnotation { children IS more displayPolicy "WHEN_VISIBLE" } ] } } }
    EXTERNPROTO Far [ inputOnly SFBool on ] [ "far.x3d#Far" ]
    Label { words "b" more Shape { geometry Cone {} } } Far {}"#,
    r#"DEF In Inline { url "other.x3dv" } IMPORT In.T AS Theirs
    DEF Clock TimeSensor { loop TRUE } EXPORT Clock AS Time
    DEF Code Script { inputOnly SFTime tick initializeOnly SFNode own USE Clock url "ecmascript: 1 < 2" }
    ROUTE Clock.time TO Code.tick"#,
    r#"Shape { appearance Appearance { texture PixelTexture { image 1 1 3 0xFF00FF } }
        geometry IndexedFaceSet { coordIndex [0 1 2 -1] coord Coordinate { point [0 0 0, 1 0 0, 0 1e1 .5] } } }
    WorldInfo { info [ "a" "b" ] metadata MetadataSet { value MetadataBoolean { value [TRUE FALSE] } } }"#,
];

pub(super) fn scenes() -> Result<Seeds> {
    let annotations = [
        Annotation::text("Inlet"),
        Annotation::icon("icon.png"),
        Annotation::link("https://example.org"),
    ];
    let shown = annotations.map(|annotation| annotation.with_display_policy(DisplayPolicy::Always));
    let built = SceneBuilder::new()
        .target(AnnotationTarget::at([0.0, 1.0, 0.0]), shown)
        .layer(AnnotationLayer::default());
    let mut scenes = vec![built.build()?];
    for body in BODIES {
        let text = format!("#X3D V4.0 utf8\nPROFILE Full COMPONENT Annotation:2 {body}");
        scenes.push(Scene::parse(text.as_bytes())?.into_owned());
    }

    let mut gzip = WriteOptions::default();
    gzip.gzip = true;
    let vrml97 =
        b"#VRML V2.0 utf8\nPROTO P [ exposedField SFColor c 1 0 0 ] { LOD { level [] } } P {}";
    let mut seeds = vec![scenes[0].write_with(&gzip)?, vrml97.to_vec()];
    for scene in &scenes {
        for encoding in [Encoding::Xml, Encoding::Classic, Encoding::Json] {
            // The target picks the encoding to write by the input's length.
            let mut file = scene.write_with(&encoding.into())?;
            for _ in 0..3 {
                seeds.push(file.clone());
                file.push(b' ');
            }
        }
    }
    Ok(seeds)
}

/// Lists of labels for the parts of the `labels` target's scene.
pub(super) fn labels() -> Seeds {
    [
        "target,text,x,y,z,url,policy,group,id\r\nLid,\"'=a\nb\",1,2,3,,ALWAYS,g,\r\nPipe,,,,,https://a,,,\r\n",
        "Text;Target;X;Y;Z\na;tank;;;\nb;;0,5;1;2\nc;Spot;;;\n",
        r#"[{"target": "Lid", "text": "a", "x": 1, "y": 2, "z": 3}, {"target": "Pipe", "url": ["a.txt"]}]"#,
        r#"{"annotations": [{"kind": "TextAnnotation", "target": "Tank", "text": "Old", "enabled": false}]}"#,
    ]
    .map(Vec::from)
    .into()
}
