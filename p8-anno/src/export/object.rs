//! One exported object: a version of a document, an annotation, a folder.

use annokit_common::Guid;

use super::last_part;
use super::stream::Element;
use crate::{AccessEntry, AccessList, AccessMask, AccessSource, Effect};

/// What an [`Object`] is, with its links to others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ObjectKind {
    /// One version of a document.
    Document,
    /// An annotation, whose content is usually one P8 XML file.
    Annotation {
        /// The object that it is on. Nothing in the annotation's own XML says this.
        target: Option<Guid>,
    },
    /// A folder.
    Folder {
        /// The folder that it is in. The top folder is not exported.
        parent: Option<Guid>,
    },
    /// The fact that an object is filed in a folder.
    Filing {
        /// The object.
        object: Guid,
        /// The folder.
        folder: Guid,
    },
    /// A custom object, a subscription or the like.
    Other,
}

/// An object of the store.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Object {
    /// What it is.
    pub kind: ObjectKind,
    /// Its class's symbolic name, such as `ProductOrder`.
    pub class: String,
    /// Its id, by which other objects refer to it.
    pub id: Option<Guid>,
    /// Every property that has a value, the system's own included, in the file's order.
    pub properties: Vec<Property>,
    /// Its content elements, in order.
    pub content: Vec<Content>,
    /// Who may do what with it, if security was exported. Principals are named by SID where they have one.
    pub access: Option<AccessList>,
}

/// A property of an [`Object`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Property {
    /// Its symbolic name.
    pub name: String,
    /// Its value.
    pub value: Value,
}

/// A property's value. Numbers and dates are text, as the export spells them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// One value. For a reference to an object, it is that object's id.
    One(String),
    /// The values of a property that may have several.
    Many(Vec<String>),
}

/// One content element of an [`Object`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Content {
    /// Its file's name in the export's content folder. It has none if it is held in the XML, or is a URL.
    pub file_name: Option<String>,
    /// The name that people saw. The folder is flat, so the file's may differ.
    pub retrieval_name: Option<String>,
    /// Its MIME type.
    pub content_type: Option<String>,
}

impl Object {
    pub(super) fn new(section: &str, element: &Element) -> Self {
        // The two parts are named after the class, as in `InvoiceProperties` and `InvoiceSecurity`.
        let part = |ending| element.children().find(|child| child.name.ends_with(ending));
        let none = Element::default();
        let properties = part("Properties").unwrap_or(&none);
        let content = properties.child("ContentElements").unwrap_or(&none);
        let permissions = part("Security").and_then(|security| security.child("Permissions"));
        Self {
            kind: kind_of(section, properties),
            class: element.name.clone(),
            id: properties.text_of("Id").and_then(|id| id.parse().ok()),
            properties: properties.children().filter_map(property).collect(),
            content: content.children().map(content_element).collect(),
            access: permissions.map(access_list),
        }
    }

    /// The value of a property that has one.
    pub fn text(&self, name: &str) -> Option<&str> {
        match &self.properties.iter().find(|property| property.name == name)?.value {
            Value::One(text) => Some(text),
            Value::Many(_) => None,
        }
    }

    /// A document's title, a folder's name, or else the object's name.
    pub fn title(&self) -> Option<&str> {
        ["DocumentTitle", "FolderName", "Name"].into_iter().find_map(|name| self.text(name))
    }

    /// A document's major and minor version numbers.
    pub fn version(&self) -> Option<(u32, u32)> {
        let major = self.text("MajorVersionNumber")?.parse().ok()?;
        let minor = self.text("MinorVersionNumber").map_or(Ok(0), str::parse).ok()?;
        Some((major, minor))
    }
}

fn kind_of(section: &str, properties: &Element) -> ObjectKind {
    let link = |name| referenced_id(properties.child(name)?)?.parse().ok();
    // An annotation of a subclass is known by its link, whichever section it is in.
    if section == "Annotations" || link("AnnotatedObject").is_some() {
        return ObjectKind::Annotation { target: link("AnnotatedObject") };
    }
    match (section, link("Head"), link("Tail")) {
        ("Documents", ..) => ObjectKind::Document,
        ("Folders", ..) => ObjectKind::Folder { parent: link("Parent") },
        (_, Some(object), Some(folder)) if section.ends_with("ContainmentRelationships") => {
            ObjectKind::Filing { object, folder }
        }
        _ => ObjectKind::Other,
    }
}

fn referenced_id(property: &Element) -> Option<&str> {
    property.child("ObjectRef")?.text_of("ObjectId")
}

fn property(element: &Element) -> Option<Property> {
    if element.name == "ContentElements" {
        return None;
    }
    let items: Vec<_> = element
        .children()
        .map(|item| item.text_of("ObjectId").unwrap_or(item.text()).to_owned())
        .collect();
    let value = match (&items[..], referenced_id(element)) {
        ([], _) if element.text().is_empty() => return None,
        ([], _) => Value::One(element.text().to_owned()),
        ([_], Some(id)) => Value::One(id.to_owned()),
        _ => Value::Many(items),
    };
    Some(Property { name: element.name.clone(), value })
}

fn content_element(element: &Element) -> Content {
    Content {
        file_name: element.text_of("ExternalRef").and_then(last_part),
        retrieval_name: element.text_of("RetrievalName").map(str::to_owned),
        content_type: element.text_of("ContentType").map(str::to_owned),
    }
}

fn access_list(permissions: &Element) -> AccessList {
    permissions.children().map(access_entry).collect::<Vec<_>>().into()
}

fn access_entry(permission: &Element) -> AccessEntry {
    let grantee = permission.child("Grantee");
    let name = grantee.and_then(|grantee| grantee.text_of("Name"));
    let sid = grantee.and_then(|grantee| grantee.text_of("SID"));
    // Groups such as #AUTHENTICATED-USERS are known by name.
    let built_in = name.filter(|name| name.starts_with('#'));
    let principal = built_in.or(sid).or(name).or(grantee.map(Element::text)).unwrap_or_default();

    // What cannot be read must not open a mark to more people, so it grants nothing and denies all.
    let effect = match permission.text_of("AccessType") {
        Some("1") => Effect::Allow,
        _ => Effect::Deny,
    };
    let stated = permission.text_of("AccessMask").and_then(|mask| mask.parse::<i64>().ok());
    let mask = match (stated, effect) {
        // The server's masks are signed.
        (Some(mask), _) => mask as u32,
        (None, Effect::Allow) => 0,
        (None, Effect::Deny) => u32::MAX,
    };
    let mut entry = AccessEntry::new(principal, effect, AccessMask(mask));
    entry.source = match permission.text_of("PermissionSource") {
        Some("2") => AccessSource::Template,
        Some("3") => AccessSource::Inherited,
        // 0 is direct, and 1 is a class's default, which is copied to the object and weighs the same.
        _ => AccessSource::Direct,
    };
    entry
}
