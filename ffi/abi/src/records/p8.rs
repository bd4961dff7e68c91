//! FileNet P8 files, and what all their annotations have.

use annokit::p8_anno::{
    self, AccessEntry, AccessMask, AccessSource, Annotation, Attribute, Document, Effect, Entry,
    Fragment, Permission, State, Unreadable, ViewOption,
};
use annokit::{Diagnostic, OpenOptions};

use super::prelude::*;
use super::{Buffer, p8_kind};

numbered! {
    State {
        P8_STATE_NONE => None,
        P8_STATE_ADD => Add,
        P8_STATE_CHANGE => Change,
        P8_STATE_REMOVE => Remove,
    }
    AccessSource {
        P8_SOURCE_DIRECT => Direct,
        P8_SOURCE_TEMPLATE => Template,
        P8_SOURCE_INHERITED => Inherited,
    }
    Permission {
        P8_LEVEL_VIEW => ViewContent,
        P8_LEVEL_MODIFY => ModifyContent,
        P8_LEVEL_OWNER => OwnerControl,
    }
}

scalars! {
    ViewOption as i32: |this| this.into(), |number| number.into();
    AccessMask as u32: |this| this.0, |bits| Self(bits);
    Effect as bool: |this| this == Self::Allow, |allows| if allows { Self::Allow } else { Self::Deny };
    Fragment as String: |this| this.as_str().into(), |xml| Self::parse(&xml)?;
}

pub(super) fn parse(bytes: &[u8], open: &OpenOptions) -> Result<Document> {
    let mut options = p8_anno::ParseOptions::default();
    options.limits = open.limits;
    options.code_page = open.code_page;
    Ok(Document::parse_with(bytes, &options)?)
}

impl Record for Document {
    identity!(TYPE_P8);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            WARNINGS => query.each(self.warnings(), Clone::clone),
            P8_ENTRIES => query.each(self.entries(), |entry| -> Box<dyn Record> {
                match entry {
                    Entry::Annotation(annotation) => Box::new(annotation.clone()),
                    Entry::Unreadable(unreadable) => Box::new(unreadable.clone()),
                }
            }),
            _ => Err(Failure::no_field(field)),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        if field != P8_ENTRIES {
            return Err(Failure::no_field(field));
        }
        let len = self.entries().len();
        match edit.of_list(len)? {
            Change::Replace(index, new) => {
                _ = self.replace(index, new).ok_or_else(Failure::read_only)?
            }
            Change::Insert(index, new) if index == len => _ = self.add(new),
            Change::Insert(index, new) => self.insert(index, new)?,
            Change::Remove(index) => drop(self.remove(index)),
        }
        Ok(())
    }

    fn validate(&self, _context: &Context) -> Result<Vec<Diagnostic>> {
        Ok(Self::validate(self))
    }

    fn write(&self) -> Result<Buffer> {
        Ok(Self::write(self)?.into())
    }
}

stored! {
    Annotation {
        this => {
            P8_ANNOTATION_ELEMENT => this.page.element,
            P8_ANNOTATION_TIFF_PAGE => this.page.tiff_page,
            P8_ANNOTATION_TEXT => this.text,
            P8_ANNOTATION_ID => this.id,
            P8_ANNOTATION_ANNOTATED_ID => this.annotated_id,
            P8_ANNOTATION_NAME => this.name,
            P8_ANNOTATION_CREATOR => this.creator,
            P8_ANNOTATION_CREATED => this.created,
            P8_ANNOTATION_MODIFIED => this.modified,
            P8_ANNOTATION_ORDINAL => this.ordinal,
            P8_ANNOTATION_VIEW_OPTION => this.view_option,
            P8_ANNOTATION_IMAGE_ROTATION => this.image_rotation,
            P8_ANNOTATION_SCALE => this.scale,
            P8_ANNOTATION_CUSTOM_BYTES => this.custom_bytes,
            P8_ANNOTATION_STATE => this.state,
            P8_ANNOTATION_CHILDREN => this.extras.children,
            P8_ANNOTATION_OUTER_ATTRIBUTES => this.outer_extras.attributes,
            P8_ANNOTATION_OUTER_CHILDREN => this.outer_extras.children,
        }
    }
    Attribute {
        attribute => {
            P8_ATTRIBUTE_NAME => attribute.name,
            P8_ATTRIBUTE_VALUE => attribute.value,
        }
    }
    AccessEntry {
        entry => {
            P8_ACCESS_PRINCIPAL => entry.principal,
            P8_ACCESS_ALLOW => entry.effect,
            P8_ACCESS_MASK => entry.mask,
            P8_ACCESS_SOURCE => entry.source,
        }
    }
}

plain_records!(Attribute = TYPE_P8_ATTRIBUTE);

impl Record for Annotation {
    identity!(TYPE_P8_ANNOTATION);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            WARNINGS => query.each(self.warnings(), Clone::clone),
            P8_ANNOTATION_CLASS => query.all(self.kind.class()),
            P8_ANNOTATION_ATTRIBUTES => query.all(self.attributes()),
            P8_ANNOTATION_ACCESS => query.all(self.access().unwrap_or_default().entries),
            P8_ANNOTATION_RESTRICTED => query.one(self.is_restricted()),
            P8_ANNOTATION_MAY_BE_REDACTION => query.one(self.may_be_redaction()),
            P8_ANNOTATION_SOURCE_LINE => query.all(self.line()),
            P8_ANNOTATION_POINTS => query.all(p8_kind::points(&self.kind)),
            _ if p8_kind::has(field) => self.kind.read_stored(field, query),
            _ => self.read_stored(field, query),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        match field {
            P8_ANNOTATION_ATTRIBUTES => {
                let names = self.attributes().into_iter().map(|attribute| attribute.name).collect();
                let (old, new) = edit.of_keyed(names, |new: &Attribute| new.name.clone())?;
                let mut changed = self.clone();
                old.map_or(Ok(()), |name| changed.set_attribute(&name, None))?;
                new.map_or(Ok(()), |new| changed.set_attribute(&new.name, Some(&new.value)))?;
                *self = changed;
                Ok(())
            }
            P8_ANNOTATION_ACCESS => {
                let mut list = match self.access() {
                    Some(list) => list,
                    None if self.is_restricted() => {
                        let message = "the security element is not understood: remove it from the outer children first";
                        return Err(Failure::new(E_UNSUPPORTED, message));
                    }
                    None => Default::default(),
                };
                let before = list.entries.clone();
                list.entries.edit(edit)?;
                if list.entries == before { Ok(()) } else { Ok(self.set_access(&list)?) }
            }
            P8_ANNOTATION_POINTS => p8_kind::set_points(&mut self.kind, &edit.value::<Vec<_>>()?),
            _ if p8_kind::has(field) => self.kind.edit_stored(field, edit),
            _ => self.edit_stored(field, edit),
        }
    }

    fn validate(&self, _context: &Context) -> Result<Vec<Diagnostic>> {
        Ok(Self::validate(self))
    }

    fn write(&self) -> Result<Buffer> {
        Ok(Self::write(self)?.into())
    }
}

impl Record for Unreadable {
    identity!(TYPE_P8_UNREADABLE);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            P8_UNREADABLE_ERROR => query.one(self.error().to_string()),
            P8_UNREADABLE_SOURCE => query.each([self.source()], String::from),
            P8_UNREADABLE_LINE => query.one(self.line()),
            P8_UNREADABLE_PAGE => query.all(self.page()),
            P8_UNREADABLE_CLASS => query.all(self.class()),
            P8_UNREADABLE_MAY_BE_REDACTION => query.one(self.may_be_redaction()),
            P8_UNREADABLE_IS_REST_OF_FILE => query.one(self.is_rest_of_file()),
            _ => Err(Failure::no_field(field)),
        }
    }
}

pub(super) fn everyone_may_see() -> AccessEntry {
    AccessEntry::allow(AccessEntry::EVERYONE, Permission::ViewContent)
}

impl Record for AccessEntry {
    identity!(TYPE_P8_ACCESS);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            P8_ACCESS_LEVEL => query.all(self.level()),
            _ => self.read_stored(field, query),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        self.mask = match (field, self.effect) {
            (P8_ACCESS_LEVEL, Effect::Allow) => edit.value::<Permission>()?.mask(),
            (P8_ACCESS_LEVEL, Effect::Deny) => edit.value::<Permission>()?.deny_mask(),
            _ => return self.edit_stored(field, edit),
        };
        Ok(())
    }
}
