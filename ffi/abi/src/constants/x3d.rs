//! X3D scenes and their Annotation component.

/// An X3D or VRML97 scene. A field of type node is an int that names one of its nodes, and stays valid through
/// edits.
pub const TYPE_X3D: u32 = 0x60;
/// int: an ANNOKIT_X3D_ENCODING_ number: what was read, or else what annokit_write is to give.
pub const X3D_ENCODING: u32 = 0x6001;
/// int: whether annokit_write compresses. At first, whether the input was compressed.
pub const X3D_GZIP: u32 = 0x6002;
/// text: such as "4.0".
pub const X3D_VERSION: u32 = 0x6003;
/// text, optional.
pub const X3D_PROFILE: u32 = 0x6004;
/// List of ANNOKIT_TYPE_X3D_COMPONENT.
pub const X3D_COMPONENTS: u32 = 0x6005;
/// List of ANNOKIT_TYPE_X3D_UNIT.
pub const X3D_UNITS: u32 = 0x6006;
/// List of ANNOKIT_TYPE_X3D_META.
pub const X3D_METAS: u32 = 0x6007;
/// List of ANNOKIT_TYPE_X3D_STATEMENT, read-only: the top level.
pub const X3D_STATEMENTS: u32 = 0x6008;
/// List of node, read-only: every node and prototype. See annokit_x3d_get_node.
pub const X3D_NODES: u32 = 0x6009;
/// List of ANNOKIT_TYPE_X3D_TARGET. In this list and the next two, only annokit_x3d_add adds.
pub const X3D_TARGETS: u32 = 0x600A;
/// List of ANNOKIT_TYPE_X3D_ANNOTATION.
pub const X3D_ANNOTATIONS: u32 = 0x600B;
/// List of ANNOKIT_TYPE_X3D_LAYER.
pub const X3D_LAYERS: u32 = 0x600C;
/// int, read-only: the level of the Annotation component that its nodes need, or 0.
pub const X3D_SUPPORT_LEVEL: u32 = 0x600D;

/// As a parent: the scene's top level.
pub const X3D_TOP: u32 = 2147483647;

/// .x3d
pub const X3D_ENCODING_XML: u32 = 1;
/// .x3dv
pub const X3D_ENCODING_CLASSIC: u32 = 2;
/// .x3dj
pub const X3D_ENCODING_JSON: u32 = 3;
/// .wrl, only for a scene that was read so.
pub const X3D_ENCODING_VRML97: u32 = 4;

/// A COMPONENT statement.
pub const TYPE_X3D_COMPONENT: u32 = 0x61;
/// text.
pub const X3D_COMPONENT_NAME: u32 = 0x6101;
/// int.
pub const X3D_COMPONENT_LEVEL: u32 = 0x6102;

/// A UNIT statement.
pub const TYPE_X3D_UNIT: u32 = 0x62;
/// text: angle, force, length or mass.
pub const X3D_UNIT_CATEGORY: u32 = 0x6201;
/// text.
pub const X3D_UNIT_NAME: u32 = 0x6202;
/// double: the unit in radians, newtons, metres or kilograms.
pub const X3D_UNIT_FACTOR: u32 = 0x6203;

/// A META statement.
pub const TYPE_X3D_META: u32 = 0x63;
/// text.
pub const X3D_META_NAME: u32 = 0x6301;
/// text.
pub const X3D_META_CONTENT: u32 = 0x6302;

/// One statement of a scene or a prototype. It is read-only.
pub const TYPE_X3D_STATEMENT: u32 = 0x64;
/// text: NODE, PROTO, ROUTE, IMPORT or EXPORT.
pub const X3D_STATEMENT_KIND: u32 = 0x6401;
/// node: what it places, declares or exports; a route's sender; an import's Inline.
pub const X3D_STATEMENT_NODE: u32 = 0x6402;
/// text, optional: the sender's field, or the exported name.
pub const X3D_STATEMENT_NAME: u32 = 0x6403;
/// node, optional: a route's receiver, or the stand-in for an imported node.
pub const X3D_STATEMENT_TO_NODE: u32 = 0x6404;
/// text, optional: the receiver's field.
pub const X3D_STATEMENT_TO_FIELD: u32 = 0x6405;

/// Any node, as it was when it was got. It is read-only.
pub const TYPE_X3D_NODE: u32 = 0x65;
/// node: itself.
pub const X3D_NODE_ID: u32 = 0x6501;
/// int: an ANNOKIT_X3D_KIND_ number.
pub const X3D_NODE_KIND: u32 = 0x6502;
/// text: such as "Transform".
pub const X3D_NODE_TYPE_NAME: u32 = 0x6503;
/// text, optional.
pub const X3D_NODE_DEF: u32 = 0x6504;
/// List of ANNOKIT_TYPE_X3D_FIELD: those that the file gives or declares.
pub const X3D_NODE_FIELDS: u32 = 0x6505;
/// List of text: its fields that have an IS connection.
pub const X3D_NODE_IS_FIELDS: u32 = 0x6506;
/// List of text: the prototype's field for each of those.
pub const X3D_NODE_IS_PROTO_FIELDS: u32 = 0x6507;
/// List of ANNOKIT_TYPE_X3D_STATEMENT: a prototype's body, or the routes written inside a node.
pub const X3D_NODE_STATEMENTS: u32 = 0x6508;
/// node, optional: the declaration of which it is an instance.
pub const X3D_NODE_PROTO: u32 = 0x6509;
/// List of text: where an external prototype is.
pub const X3D_NODE_PROTO_URLS: u32 = 0x650A;
/// int, optional: where it was read.
pub const X3D_NODE_LINE: u32 = 0x650B;

/// A node of X3D 4.0 or of the Annotation component.
pub const X3D_KIND_BUILTIN: u32 = 1;
/// An instance of a prototype.
pub const X3D_KIND_INSTANCE: u32 = 2;
/// A node of a type that nothing declares.
pub const X3D_KIND_UNKNOWN: u32 = 3;
/// A PROTO declaration.
pub const X3D_KIND_PROTO: u32 = 4;
/// An EXTERNPROTO declaration.
pub const X3D_KIND_EXTERN_PROTO: u32 = 5;
/// The stand-in for a node of an inlined scene.
pub const X3D_KIND_IMPORTED: u32 = 6;
/// The stand-in for a name that is never defined.
pub const X3D_KIND_UNDEFINED: u32 = 7;

/// A field of a node. Its value is in one of the last five fields, and setting one empties the others. See
/// annokit_x3d_set_field.
pub const TYPE_X3D_FIELD: u32 = 0x66;
/// text.
pub const X3D_FIELD_NAME: u32 = 0x6601;
/// text, optional, read-only: such as "SFVec3f".
pub const X3D_FIELD_TYPE_NAME: u32 = 0x6602;
/// text, optional, read-only: such as "inputOnly", where the field is declared.
pub const X3D_FIELD_ACCESS: u32 = 0x6603;
/// List of int: SFBool and MFBool.
pub const X3D_FIELD_BOOLS: u32 = 0x6604;
/// List of int: the Int32 and Image types.
pub const X3D_FIELD_INTS: u32 = 0x6605;
/// doubles, optional: all other numeric types, one number after another.
pub const X3D_FIELD_NUMBERS: u32 = 0x6606;
/// List of text: SFString and MFString.
pub const X3D_FIELD_STRINGS: u32 = 0x6607;
/// List of node: SFNode and MFNode.
pub const X3D_FIELD_NODES: u32 = 0x6608;

/// An AnnotationTarget: the point to which annotations belong.
pub const TYPE_X3D_TARGET: u32 = 0x67;
/// node, optional, read-only: itself, if it was got from a scene.
pub const X3D_TARGET_NODE: u32 = 0x6701;
/// text, optional.
pub const X3D_TARGET_DEF: u32 = 0x6702;
/// doubles: referencePoint, three numbers.
pub const X3D_TARGET_POINT: u32 = 0x6703;
/// List of node.
pub const X3D_TARGET_ANNOTATIONS: u32 = 0x6704;
/// node, optional: a LineProperties.
pub const X3D_TARGET_LEAD_LINE_STYLE: u32 = 0x6705;
/// node, optional: a Shape.
pub const X3D_TARGET_MARKER: u32 = 0x6706;
/// node, optional.
pub const X3D_TARGET_METADATA: u32 = 0x6707;

/// An annotation node. A new one is a TextAnnotation with the draft's default policy, never to show.
pub const TYPE_X3D_ANNOTATION: u32 = 0x68;
/// node, optional, read-only: itself, if it was got from a scene.
pub const X3D_ANNOTATION_NODE: u32 = 0x6801;
/// text, optional.
pub const X3D_ANNOTATION_DEF: u32 = 0x6802;
/// int: ANNOKIT_X3D_CONTENT_TEXT, _ICON, _LINK for URLAnnotation, or _MODEL for GroupAnnotation. Changing it
/// drops the fields of the former kind.
pub const X3D_ANNOTATION_KIND: u32 = 0x6803;
/// text: annotationGroupID.
pub const X3D_ANNOTATION_GROUP: u32 = 0x6804;
/// int: an ANNOKIT_X3D_POLICY_ number.
pub const X3D_ANNOTATION_POLICY: u32 = 0x6805;
/// int.
pub const X3D_ANNOTATION_ENABLED: u32 = 0x6806;
/// List of text: url.
pub const X3D_ANNOTATION_URLS: u32 = 0x6807;
/// node, optional.
pub const X3D_ANNOTATION_METADATA: u32 = 0x6808;
/// text, optional: of a TextAnnotation.
pub const X3D_ANNOTATION_TEXT: u32 = 0x6809;
/// text, optional: of a TextAnnotation.
pub const X3D_ANNOTATION_CONTENT_TYPE: u32 = 0x680A;
/// List of node: of a GroupAnnotation.
pub const X3D_ANNOTATION_CHILDREN: u32 = 0x680B;
/// doubles, optional: of a GroupAnnotation.
pub const X3D_ANNOTATION_BBOX_CENTER: u32 = 0x680C;
/// doubles, optional: of a GroupAnnotation.
pub const X3D_ANNOTATION_BBOX_SIZE: u32 = 0x680D;

/// Text.
pub const X3D_CONTENT_TEXT: u32 = 1;
/// A picture.
pub const X3D_CONTENT_ICON: u32 = 2;
/// An address.
pub const X3D_CONTENT_LINK: u32 = 3;
/// Geometry.
pub const X3D_CONTENT_MODEL: u32 = 4;

/// It never shows.
pub const X3D_POLICY_NEVER: u32 = 0;
/// It shows even while its target is out of view.
pub const X3D_POLICY_ALWAYS: u32 = 1;
/// It shows while its target is in view.
pub const X3D_POLICY_WHEN_VISIBLE: u32 = 2;
/// It shows while the pointer is over its target.
pub const X3D_POLICY_POINTER_OVER: u32 = 3;
/// It shows after a click on its target.
pub const X3D_POLICY_POINTER_ACTIVATE: u32 = 4;

/// An AnnotationLayer.
pub const TYPE_X3D_LAYER: u32 = 0x69;
/// node, optional, read-only: itself, if it was got from a scene.
pub const X3D_LAYER_NODE: u32 = 0x6901;
/// text, optional.
pub const X3D_LAYER_DEF: u32 = 0x6902;
/// int: isPickable.
pub const X3D_LAYER_PICKABLE: u32 = 0x6903;
/// List of text: layoutPolicy.
pub const X3D_LAYER_LAYOUTS: u32 = 0x6904;
/// List of text: shownGroupID.
pub const X3D_LAYER_GROUPS: u32 = 0x6905;
/// node, optional.
pub const X3D_LAYER_VIEWPORT: u32 = 0x6906;
/// node, optional.
pub const X3D_LAYER_METADATA: u32 = 0x6907;

/// A viewer's state. Setting any CAMERA_ field puts a camera in the viewpoint's place, and removing one takes it
/// away.
pub const TYPE_X3D_VIEW: u32 = 0x6A;
/// 2 int: width and height in pixels, at first 800 and 600.
pub const X3D_VIEW_SIZE: u32 = 0x6A01;
/// text, optional: its DEF name or description. By default, the scene's first.
pub const X3D_VIEW_VIEWPOINT: u32 = 0x6A02;
/// text, optional: the DEF name of what the pointer is over.
pub const X3D_VIEW_HOVER: u32 = 0x6A03;
/// List of text: the DEF names of what was clicked, earliest first.
pub const X3D_VIEW_CLICKS: u32 = 0x6A04;
/// List of text: the groups to show. By default, those that the scene says.
pub const X3D_VIEW_GROUPS: u32 = 0x6A05;
/// List of text: "circular" or "edges". By default, those that the scene says.
pub const X3D_VIEW_LAYOUTS: u32 = 0x6A06;
/// List of ANNOKIT_TYPE_X3D_RESOURCE: the only things that URLs lead to. Nothing is ever fetched.
pub const X3D_VIEW_RESOURCES: u32 = 0x6A07;
/// doubles: three numbers, in metres.
pub const X3D_VIEW_CAMERA_POSITION: u32 = 0x6A08;
/// doubles: an axis, and an angle in radians.
pub const X3D_VIEW_CAMERA_ORIENTATION: u32 = 0x6A09;
/// doubles: one angle in radians, or the four edges of an orthographic view.
pub const X3D_VIEW_CAMERA_FIELD_OF_VIEW: u32 = 0x6A0A;

/// The bytes that a URL stands for.
pub const TYPE_X3D_RESOURCE: u32 = 0x6B;
/// text: as the scene spells it.
pub const X3D_RESOURCE_URL: u32 = 0x6B01;
/// bytes.
pub const X3D_RESOURCE_DATA: u32 = 0x6B02;

/// What a viewer shows. It is read-only, has ANNOKIT_WARNINGS, and annokit_write gives it as SVG.
pub const TYPE_X3D_EVALUATION: u32 = 0x6C;
/// List of ANNOKIT_TYPE_X3D_SHOWN.
pub const X3D_EVALUATION_SHOWN: u32 = 0x6C01;
/// 2 int: the view's width and height.
pub const X3D_EVALUATION_SIZE: u32 = 0x6C02;
/// text, optional: the one that was used.
pub const X3D_EVALUATION_VIEWPOINT: u32 = 0x6C03;
/// text, optional: the one that was used.
pub const X3D_EVALUATION_LAYOUT: u32 = 0x6C04;

/// One annotation on the screen, in pixels from the top left. It is read-only.
pub const TYPE_X3D_SHOWN: u32 = 0x6D;
/// text, optional: its DEF name.
pub const X3D_SHOWN_ANNOTATION: u32 = 0x6D01;
/// text, optional: its target's.
pub const X3D_SHOWN_TARGET: u32 = 0x6D02;
/// node, optional: absent in an inlined scene.
pub const X3D_SHOWN_ANNOTATION_NODE: u32 = 0x6D03;
/// node, optional: absent in an inlined scene.
pub const X3D_SHOWN_TARGET_NODE: u32 = 0x6D04;
/// doubles: the target's point, three numbers in metres.
pub const X3D_SHOWN_WORLD: u32 = 0x6D05;
/// pointsf, optional: the one point where that falls, unless it is behind the camera.
pub const X3D_SHOWN_SCREEN: u32 = 0x6D06;
/// rectf: the label's box.
pub const X3D_SHOWN_LABEL: u32 = 0x6D07;
/// int: an ANNOKIT_X3D_CONTENT_ number.
pub const X3D_SHOWN_CONTENT: u32 = 0x6D08;
/// text, optional: of a text.
pub const X3D_SHOWN_TEXT: u32 = 0x6D09;
/// text, optional: of an icon, a link or a model.
pub const X3D_SHOWN_URL: u32 = 0x6D0A;
/// bytes, optional: an icon's PNG or JPEG file.
pub const X3D_SHOWN_IMAGE: u32 = 0x6D0B;
/// text: annotationGroupID.
pub const X3D_SHOWN_GROUP: u32 = 0x6D0C;
/// int: an ANNOKIT_X3D_POLICY_ number.
pub const X3D_SHOWN_POLICY: u32 = 0x6D0D;
/// int: whether the target has one.
pub const X3D_SHOWN_MARKER: u32 = 0x6D0E;
/// pointsf, optional: the lead line, from the target to the label.
pub const X3D_SHOWN_LINE: u32 = 0x6D0F;
/// int, optional: its linetype.
pub const X3D_SHOWN_LINE_TYPE: u32 = 0x6D10;
/// double, optional: its width.
pub const X3D_SHOWN_LINE_WIDTH: u32 = 0x6D11;
