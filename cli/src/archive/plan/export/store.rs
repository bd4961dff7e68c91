//! What is kept of an export's objects while its group files stream by.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::path::Path;
use std::rc::Rc;

use annokit::p8_anno::export::{Content, Object, ObjectKind, Objects, Value};
use annokit::p8_anno::{AccessList, Guid};
use annokit::{Limits, Result};

use crate::archive::task::Description;
use crate::archive::{at, spell};

/// Most objects have one of a few access lists, and share it.
const RECENT_LISTS: usize = 16;

/// A document, or anything else that an annotation may be on.
pub(super) struct Target {
    pub(super) description: Description,
    pub(super) content: Vec<Content>,
    pub(super) access: Option<Rc<AccessList>>,
    pub(super) annotations: Vec<Annotation>,
}

pub(super) struct Annotation {
    pub(super) id: Option<Guid>,
    pub(super) content: Vec<Content>,
    pub(super) access: Option<Rc<AccessList>>,
    /// The part of its document that the server has it on, from 0.
    pub(super) part_index: Option<i32>,
}

#[derive(Default)]
pub(super) struct Store {
    documents: Vec<(Option<Guid>, Target)>,
    /// Folders and custom objects, which matter only if they are annotated.
    others: HashMap<Guid, Description>,
    /// Each folder's name and parent.
    folders: HashMap<Guid, (String, Option<Guid>)>,
    /// The folders that each object is filed in.
    filings: HashMap<Guid, Vec<Guid>>,
    annotations: Vec<(Option<Guid>, Annotation)>,
    recent_lists: Vec<Rc<AccessList>>,
}

impl Store {
    pub(super) fn read(&mut self, group_file: &Path, limits: Limits) -> Result<()> {
        let file = File::open(group_file).map_err(at(group_file))?;
        for object in Objects::new(file, limits) {
            self.add(object.map_err(|error| error.in_file(spell(group_file)))?);
        }
        Ok(())
    }

    fn add(&mut self, mut object: Object) {
        let access = object.access.take().map(|list| self.shared(list));
        match object.kind {
            ObjectKind::Document => {
                let description = describe(&object);
                let content = lean(object.content);
                let target = Target { description, content, access, annotations: Vec::new() };
                self.documents.push((object.id, target));
            }
            ObjectKind::Annotation { target } => {
                let part_index =
                    object.text("AnnotatedContentElement").and_then(|it| it.parse().ok());
                let content = lean(object.content);
                self.annotations
                    .push((target, Annotation { id: object.id, content, access, part_index }));
            }
            ObjectKind::Filing { object, folder } => {
                self.filings.entry(object).or_default().push(folder);
            }
            kind => {
                let Some(id) = object.id else { return };
                if let ObjectKind::Folder { parent } = kind {
                    self.folders.insert(id, (object.title().unwrap_or_default().into(), parent));
                }
                self.others.insert(id, describe(&object));
            }
        }
    }

    fn shared(&mut self, list: AccessList) -> Rc<AccessList> {
        if let Some(known) = self.recent_lists.iter().find(|known| ***known == list) {
            return Rc::clone(known);
        }
        let list = Rc::new(list);
        self.recent_lists.truncate(RECENT_LISTS - 1);
        self.recent_lists.insert(0, Rc::clone(&list));
        list
    }

    /// Every document, and then each other object that has annotations, whether or not it was exported.
    pub(super) fn into_targets(mut self) -> Vec<Target> {
        let mut targets = Vec::with_capacity(self.documents.len());
        let mut by_id = HashMap::new();
        for (id, mut target) in std::mem::take(&mut self.documents) {
            // An object that was queued twice is exported twice.
            if id.is_some() && *by_id.entry(id).or_insert(targets.len()) != targets.len() {
                continue;
            }
            let filed_in = id.and_then(|id| self.filings.remove(&id)).unwrap_or_default();
            target.description.folders = filed_in.into_iter().map(|id| self.path_of(id)).collect();
            targets.push(target);
        }
        let mut seen = HashSet::new();
        for (id, annotation) in self.annotations {
            if annotation.id.is_some() && !seen.insert((id, annotation.id)) {
                continue;
            }
            let index = *by_id.entry(id).or_insert_with(|| {
                let missing = || Description::new(id.map(|id| id.to_string()));
                let description = id.and_then(|id| self.others.remove(&id)).unwrap_or_else(missing);
                targets.push(Target {
                    description,
                    content: Vec::new(),
                    access: None,
                    annotations: Vec::new(),
                });
                targets.len() - 1
            });
            targets[index].annotations.push(annotation);
        }
        targets
    }

    /// `/Sales/Orders`. A folder that was not exported is given by its id.
    fn path_of(&self, folder: Guid) -> String {
        const TOP_FOLDER: Guid = Guid::from_u128(0x0F1E2D3C_4B5A_6978_8796_A5B4C3D2E1F0);
        /// Only a circle of folders is deeper.
        const DEEPEST: usize = 200;
        let parent_of = |id: &Guid| self.folders.get(id)?.1;
        let upward = std::iter::successors(Some(folder), parent_of).take(DEEPEST);
        let name_of = |id: Guid| self.folders.get(&id).map_or(id.to_string(), |it| it.0.clone());
        let mut names: Vec<_> = upward.filter(|&id| id != TOP_FOLDER).map(name_of).collect();
        names.reverse();
        format!("/{}", names.join("/"))
    }
}

/// Content elements with only what finds their files, since an export may have millions.
fn lean(mut content: Vec<Content>) -> Vec<Content> {
    for element in &mut content {
        element.retrieval_name = None;
        element.content_type = None;
    }
    content.shrink_to_fit();
    content
}

fn describe(object: &Object) -> Description {
    let mut description = Description::new(object.id.map(|id| id.to_string()));
    description.title = object.title().map(str::to_owned);
    description.version = object.version().map(|(major, minor)| format!("{major}.{minor}"));
    description.class = Some(object.class.clone());
    let properties = object.properties.iter().map(|property| {
        let value = match &property.value {
            Value::Many(texts) => texts.clone().into(),
            _ => object.text(&property.name).into(),
        };
        (property.name.clone(), value)
    });
    description.set_properties(&properties.collect());
    description
}
