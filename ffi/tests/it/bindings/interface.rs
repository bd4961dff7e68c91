//! What the header declares.

/// The constants that make up one enumeration: their prefix, and its name in languages that have such types.
pub(super) const ENUMERATIONS: &[(&str, &str)] = &[
    ("TYPE_", "ObjectType"),
    ("SEVERITY_", "Severity"),
    ("SETTING_", "Setting"),
    ("ACCESS_", "MarkAccess"),
    ("PIXEL_", "PixelFormat"),
    ("ORIENTATION_", "Orientation"),
    ("INPUT_", "InputFormat"),
    ("OUTPUT_", "OutputFormat"),
    ("LAYOUT_", "Layout"),
    ("KIND_", "Kind"),
    ("VISIBLE_", "Visibility"),
    ("DASH_", "Dash"),
    ("ALIGN_", "Alignment"),
    ("WANG_KIND_", "WangKind"),
    ("P8_CLASS_", "P8Class"),
    ("P8_STATE_", "P8State"),
    ("P8_SOURCE_", "P8Source"),
    ("P8_LEVEL_", "P8Level"),
    ("AWG3_RES_", "Awg3Resolution"),
    ("X3D_ENCODING_", "X3dEncoding"),
    ("X3D_KIND_", "X3dKind"),
    ("X3D_CONTENT_", "X3dContent"),
    ("X3D_POLICY_", "X3dPolicy"),
];

/// All names are without `annokit_`.
#[derive(Default)]
pub(super) struct Interface {
    pub(super) constants: Vec<Constant>,
    pub(super) structures: Vec<Structure>,
    pub(super) callbacks: Vec<Function>,
    pub(super) functions: Vec<Function>,
}

pub(super) struct Constant {
    pub(super) name: String,
    pub(super) value: u32,
    pub(super) comment: String,
    pub(super) is_field: bool,
    /// Whether it is a field that says it is read-only, or whose type does.
    pub(super) is_read_only: bool,
}

pub(super) struct Structure {
    pub(super) name: String,
    pub(super) members: Vec<Variable>,
}

pub(super) struct Function {
    /// Its name, with the type that it returns.
    pub(super) result: Variable,
    pub(super) parameters: Vec<Variable>,
}

pub(super) struct Variable {
    pub(super) name: String,
    /// The type without `const` and stars. `status`, `type` and `field` stay as they are.
    pub(super) base: String,
    pub(super) is_const: bool,
    pub(super) stars: usize,
    /// Of a member that is an array.
    pub(super) length: Option<usize>,
    /// Whether a parameter points to as many items as the next one says.
    pub(super) is_run: bool,
}

impl Interface {
    pub(super) fn parse(header: &str) -> Self {
        let (_, rest) = header.split_once("extern \"C\" {\n#endif").expect("the start");
        let (mut rest, _) = rest.split_once("#ifdef __cplusplus").expect("the end");
        let mut interface = Self::default();
        // Every item follows its comment. A structure's comments are inside it, so it is cut off whole.
        while let Some((_, commented)) = rest.split_once("/**") {
            let (comment, item) = commented.split_once("*/\n").expect("the comment's end");
            let first_line = item.lines().next().expect("an item");
            let end = match first_line {
                _ if first_line.starts_with("#define") => "\n",
                _ if first_line.ends_with('{') => "\n}",
                _ => ";",
            };
            let (item, after) = item.split_once(end).expect("the item's end");
            interface.add(comment, item);
            rest = after;
        }
        interface
    }

    fn add(&mut self, comment: &str, item: &str) {
        if let Some(definition) = item.strip_prefix("#define ANNOKIT_") {
            self.add_constant(comment, definition);
        } else if let Some((head, body)) = item.split_once('{') {
            let name = head.trim().trim_start_matches("typedef struct annokit_").into();
            let declarations = body.lines().filter_map(|line| line.strip_suffix(';'));
            let members =
                declarations.filter(|line| !line.trim().starts_with('*')).map(Variable::parse);
            self.structures.push(Structure { name, members: members.collect() });
        } else if item.contains("ANNOKIT_CALLBACK") {
            let plain =
                item.replace("typedef ", "").replace("(ANNOKIT_CALLBACK *", "").replace(")(", "(");
            self.callbacks.push(Function::parse(&plain));
        } else if item.contains("ANNOKIT_CALL") {
            self.functions.push(Function::parse(&item.replace("ANNOKIT_CALL ", "")));
        }
    }

    fn add_constant(&mut self, comment: &str, definition: &str) {
        let (name, value) = definition.split_once(' ').expect("a value");
        let value: u32 = value.parse().expect("a number");
        let words: Vec<_> = comment.split_whitespace().filter(|&word| word != "*").collect();
        let comment = words.join(" ");
        // A field follows its type, and its number is the type's with a byte after it that, unlike a flag's, is not 0.
        let latest_type = self.constants.iter().rfind(|earlier| earlier.name.starts_with("TYPE_"));
        let owner = latest_type.filter(|owner| value >> 8 == owner.value && value & 0xFF != 0);
        let is_field = owner.is_some() || matches!(name, "OBJECT_TYPE" | "WARNINGS");
        let owner_is_read_only =
            owner.is_some_and(|owner| owner.comment.contains("It is read-only"));
        let is_read_only = owner_is_read_only || comment.contains(", read-only");
        self.constants.push(Constant { name: name.into(), value, comment, is_field, is_read_only });
    }

    /// The constants with this prefix: each one's name without it, and its value.
    pub(super) fn members_of<'a>(
        &'a self,
        prefix: &'a str,
    ) -> impl Iterator<Item = (&'a str, u32)> {
        let plain = self.constants.iter().filter(|constant| !constant.is_field);
        plain
            .filter_map(move |constant| Some((constant.name.strip_prefix(prefix)?, constant.value)))
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &Constant> {
        self.constants.iter().filter(|constant| constant.is_field)
    }
}

impl Constant {
    /// In a language that ignores letter case, the header's version would have the name of the library's.
    pub(super) fn caseless_name(&self) -> &str {
        if self.name == "ABI_VERSION" { "HEADER_ABI_VERSION" } else { &self.name }
    }
}

impl Function {
    fn parse(declaration: &str) -> Self {
        let (result, list) = declaration.trim_end_matches(')').split_once('(').expect("parameters");
        let declared = list.split(',').filter(|&parameter| parameter != "void");
        let mut parameters: Vec<_> = declared.map(Variable::parse).collect();
        for index in 1..parameters.len() {
            parameters[index - 1].is_run = parameters[index - 1].stars == 1
                && parameters[index].stars == 0
                && matches!(&*parameters[index].name, "length" | "capacity");
        }
        Self { result: Variable::parse(result), parameters }
    }

    pub(super) fn name(&self) -> &str {
        &self.result.name
    }

    pub(super) fn returns_nothing(&self) -> bool {
        self.result.base == "void" && self.result.stars == 0
    }
}

impl Variable {
    fn parse(declaration: &str) -> Self {
        let plain = declaration.replace("annokit_", "").replace(['*', '[', ']'], " ");
        let words: Vec<_> =
            plain.split_whitespace().filter(|word| !matches!(*word, "const" | "struct")).collect();
        Self {
            base: words[0].into(),
            name: words[1].into(),
            length: words.get(2).map(|length| length.parse().expect("a length")),
            is_const: declaration.contains("const "),
            stars: declaration.matches('*').count(),
            is_run: false,
        }
    }
}
