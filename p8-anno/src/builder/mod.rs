//! Builds annotations that conform.

mod kinds;
mod look;

use annokit_common::{Error, Guid, Result, Severity, Timestamp};

use crate::annotation::Origin;
use crate::identity::{guid_from, now, unique_seed};
use crate::property::Property;
use crate::{AccessList, Annotation, Class, Extras, Kind, PageNumber, ViewOption};

/// Builds an [`Annotation`] with everything that the specification requires of its type.
///
/// Without [`created`](Self::created) the date is the present and the id is unique. With it, the output depends only on
/// the calls made: the id is then derived from the annotation's content and the [`id_seed`](Self::id_seed).
///
/// ```
/// use p8_anno::{AnnotationBuilder, Bounds, Color, PageNumber};
///
/// let stamp = AnnotationBuilder::stamp(Bounds::inches(4.5, 1.2, 1.0, 0.25), "PAID")
///     .color(Color::rgb(0, 128, 0))
///     .rotation(30.0)
///     .page(PageNumber::in_tiff(3))
///     .number(1)
///     .created("2024-05-01T09:30:00+02:00".parse()?);
/// assert_eq!(stamp.clone().build()?.write()?, stamp.clone().build()?.write()?);
/// assert_eq!(stamp.build()?.name.as_deref(), Some("-3-1"));
/// # Ok::<(), p8_anno::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct AnnotationBuilder {
    annotation: Annotation,
    number: Option<u32>,
    id_seed: Vec<u8>,
    access: AccessList,
    /// The first setting that the kind has no place for.
    misplaced: Option<&'static str>,
}

impl AnnotationBuilder {
    /// Starts from a kind with its values, such as that of a parsed annotation.
    pub fn new(kind: Kind) -> Self {
        let stated = kind.class().unwrap_or(Class::AnnotInfo).required().with(&Property::ELEMENTS);
        let annotation = Annotation {
            kind,
            page: PageNumber::ONLY,
            text: String::new(),
            id: None,
            annotated_id: None,
            name: None,
            creator: Some("unknown".to_owned()),
            created: None,
            modified: None,
            ordinal: None,
            view_option: ViewOption::Both,
            image_rotation: None,
            scale: None,
            custom_bytes: Vec::new(),
            state: None,
            extras: Extras::default(),
            outer_extras: Extras::default(),
            origin: Origin { stated, ..Origin::default() },
        };
        Self {
            annotation,
            number: None,
            id_seed: Vec::new(),
            access: AccessList::default(),
            misplaced: None,
        }
    }

    /// The page. The default is [`PageNumber::ONLY`].
    pub fn page(mut self, page: PageNumber) -> Self {
        self.annotation.page = page;
        self
    }

    /// The text. Kinds that draw none still keep it.
    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.annotation.text = text.into();
        self
    }

    /// Who made it. The default is `unknown`.
    pub fn creator(mut self, name: impl Into<String>) -> Self {
        self.annotation.creator = Some(name.into());
        self
    }

    /// When it was made. Giving this makes the output deterministic.
    pub fn created(mut self, time: Timestamp) -> Self {
        self.annotation.created = Some(time);
        self
    }

    /// When it was last changed. The default is when it was made.
    pub fn modified(mut self, time: Timestamp) -> Self {
        self.annotation.modified = Some(time);
        self
    }

    /// The GUID of the annotation object.
    pub fn id(mut self, id: Guid) -> Self {
        self.annotation.id = Some(id.to_string());
        self
    }

    /// Goes into a derived id, to keep equal annotations of different documents apart. A document's name will do.
    pub fn id_seed(mut self, seed: impl Into<Vec<u8>>) -> Self {
        self.id_seed = seed.into();
        self
    }

    /// Its number on its page, for `F_NAME`. Without one the name holds the id, as the viewer's own sometimes do.
    pub fn number(mut self, number: u32) -> Self {
        self.number = Some(number);
        self
    }

    /// Its place in the stacking order.
    pub fn ordinal(mut self, ordinal: i32) -> Self {
        self.annotation.ordinal = Some(ordinal);
        self
    }

    /// Where it shows.
    pub fn view_option(mut self, option: ViewOption) -> Self {
        self.annotation.view_option = option;
        self
    }

    /// An application's own data.
    pub fn custom_bytes(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.annotation.custom_bytes = bytes.into();
        self
    }

    /// Who may see, change and delete it. See [`Annotation::set_access`].
    pub fn access(mut self, list: AccessList) -> Self {
        self.access = list;
        self
    }

    /// The annotation, or the first rule that it would break. See [`Annotation::warnings`] for what was changed to fit.
    pub fn build(self) -> Result<Annotation> {
        let Self { mut annotation, number, id_seed, access, misplaced } = self;
        if let Some(setting) = misplaced {
            let class = annotation
                .kind
                .class()
                .map_or("an unknown class".to_owned(), |class| class.to_string());
            return Err(Error::invalid_argument(format!("{class} has no {setting}")));
        }
        if let Kind::Pen(pen) = &mut annotation.kind {
            annotation.origin.warnings.extend(pen.simplify());
        }
        annotation.set_access(&access)?;
        let uniqueness = if annotation.created.is_some() { String::new() } else { unique_seed() };
        let created =
            *annotation.created.get_or_insert_with(|| annotation.modified.unwrap_or_else(now));
        annotation.modified.get_or_insert(created);
        let content = annotation.write()?;
        let number = number.map(|number| number.to_string());
        let parts = [
            &content,
            &id_seed,
            uniqueness.as_bytes(),
            number.as_deref().unwrap_or_default().as_bytes(),
        ];
        let id = annotation.id.get_or_insert_with(|| guid_from(&parts).to_string());
        annotation.name =
            Some(format!("-{}-{}", annotation.page.number(), number.as_ref().unwrap_or(id)));
        annotation.annotated_id = Some(id.clone());
        for finding in annotation.validate() {
            if finding.severity() == Severity::Error {
                return Err(Error::invalid_argument(finding.message()));
            }
            annotation.origin.warnings.push(finding);
        }
        Ok(annotation)
    }
}
