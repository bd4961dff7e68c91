//! Departures from the specification's table of required attributes and from its value ranges.

use std::collections::HashSet;

use annokit_common::{Diagnostic, Guid, Severity, Timestamp};

use crate::class::required_of_all;
use crate::fields::Encoder;
use crate::property::Property;
use crate::value::Value;
use crate::xml::excerpt;
use crate::{Annotation, BackMode, Class, Document, Entry, Kind, LineStyle, Pen};

impl Document {
    /// The damage in the file, as errors, and every departure of its annotations from the specification.
    pub fn validate(&self) -> Vec<Diagnostic> {
        // Damage to single annotations is found anew below, since they may have been edited.
        let of_file = self
            .warnings
            .iter()
            .filter(|it| it.location().mark.is_none() && it.code() != "p8-more-damage");
        let severity = |it: &Diagnostic| {
            if it.code() == "encoding-guessed" { Severity::Warning } else { Severity::Error }
        };
        let mut found: Vec<_> = of_file.map(|it| it.clone().with_severity(severity(it))).collect();
        let mut ids = HashSet::new();
        for (number, entry) in (1..).zip(&self.entries) {
            match entry {
                Entry::Unreadable(it) => {
                    found.push(it.warning().with_severity(Severity::Error).on_mark(number))
                }
                Entry::Annotation(annotation) => {
                    found.extend(annotation.validate().into_iter().map(|it| it.on_mark(number)));
                    if let Some(id) =
                        annotation.id.as_deref().and_then(|id| id.parse::<Guid>().ok())
                        && !ids.insert(id)
                    {
                        let warning = Diagnostic::warning(
                            "p8-duplicate-id",
                            format!("F_ID: an earlier annotation is also {id}"),
                        );
                        found.push(annotation.place(warning).on_mark(number));
                    }
                }
            }
        }
        found
    }
}

impl Annotation {
    /// Every departure from the specification.
    pub fn validate(&self) -> Vec<Diagnostic> {
        let mut check = Check { annotation: self, encoded: Encoder::of(self), found: Vec::new() };
        check.class();
        check.required();
        check.ranges();
        check.untyped_values();
        check.identity();
        check.drawing();
        check.found.extend(self.access().iter().flat_map(|list| list.validate()));
        check.found.into_iter().map(|it| self.place(it)).collect()
    }

    fn place(&self, diagnostic: Diagnostic) -> Diagnostic {
        let mut location = diagnostic.location().clone();
        location.page = Some(self.page.number());
        location.line = self.line();
        diagnostic.at(location)
    }
}

struct Check<'a> {
    annotation: &'a Annotation,
    encoded: Encoder,
    found: Vec<Diagnostic>,
}

impl Check<'_> {
    fn report(
        &mut self,
        severity: Severity,
        code: &'static str,
        property: Property,
        message: impl std::fmt::Display,
    ) {
        self.found.push(
            Diagnostic::warning(code, format!("{}: {message}", property.name()))
                .with_severity(severity),
        );
    }

    fn class(&mut self) {
        let [name, subclass, id] = self.annotation.class_attributes();
        match (self.annotation.kind.class(), id) {
            (None, _) => {
                let (property, name) = subclass
                    .map_or((Property::ClassName, name.unwrap_or_default()), |it| {
                        (Property::Subclass, it)
                    });
                self.report(
                    Severity::Warning,
                    "p8-unknown-class",
                    property,
                    format!("\"{}\" is not known", excerpt(name)),
                );
            }
            (Some(class), Some(id)) if !class.has_id(id) => {
                let message =
                    format!("expected {} for {class}, found \"{}\"", class.id(), excerpt(id));
                self.report(Severity::Warning, "p8-class-id", Property::ClassId, message);
            }
            _ => {}
        }
    }

    fn required(&mut self) {
        let annotation = self.annotation;
        let class = annotation.kind.class();
        // What applies to all annotations is all that the specification asks of those it does not list.
        let required = class
            .filter(|class| class.is_documented())
            .map_or_else(required_of_all, Class::required);
        let mut missing = Vec::new();
        for property in required.iter() {
            let is_there = match property {
                Property::Text => {
                    !annotation.text.is_empty() || annotation.origin.stated.contains(property)
                }
                _ => self.encoded.get(property).is_some() || self.untyped(property).is_some(),
            };
            if is_there {
                continue;
            }
            if property == Property::Creator {
                let message = "absent; the specification requires it, but P8's own older viewers leave it out";
                self.report(Severity::Note, "p8-no-creator", property, message);
            } else {
                missing.push(property.name());
            }
        }
        if !missing.is_empty() {
            let subject = class.map_or("every annotation".to_owned(), |class| class.to_string());
            self.found.push(Diagnostic::error(
                "p8-missing-attribute",
                format!("{subject} requires {}", missing.join(", ")),
            ));
        }
    }

    /// The text of an attribute that parsing could not type.
    fn untyped(&self, property: Property) -> Option<&str> {
        let text = self
            .annotation
            .extras
            .attribute(property.name())
            .filter(|text| !text.trim().is_empty());
        text.filter(|_| self.encoded.get(property).is_none())
    }

    fn ranges(&mut self) {
        use Property::*;
        const SHORT: i32 = i16::MAX as i32;
        const RANGES: &[(&[Property], i32, i32)] = &[
            (&[BackColor, BorderColor, BrushColor, ForeColor, LineColor], 0, 0xFF_FFFF),
            (&[BorderBackMode, LineBackMode, TextBackMode], 1, 2),
            (&[BorderStyle, LineStyle], 0, 4),
            (&[BorderWidth, LineWidth, TiffPageNumber], 0, SHORT),
            (&[FontSize, PageNumber], 1, SHORT),
            (&[ArrowheadSize, ViewOption], 0, 3),
            (&[Rotation], 0, 360),
        ];
        if let Some(property) = self.encoded.unwritable {
            self.report(Severity::Error, "p8-out-of-range", property, "expected a finite number");
        }
        for &(properties, least, most) in RANGES {
            for &property in properties {
                if let Some(text) = self.encoded.get(property)
                    && !i32::parse(text).is_some_and(|number| (least..=most).contains(&number))
                {
                    let message = format!(
                        "expected a whole number from {least} to {most}, found {}",
                        excerpt(text)
                    );
                    self.report(Severity::Error, "p8-out-of-range", property, message);
                }
            }
        }
        for property in [Width, Height] {
            if let Some(size) =
                self.encoded.get(property).and_then(f64::parse).filter(|&size| size < 0.0)
            {
                self.report(
                    Severity::Error,
                    "p8-out-of-range",
                    property,
                    format!("expected 0 or more, found {size}"),
                );
            }
        }
    }

    fn untyped_values(&mut self) {
        self.expect::<Timestamp>(Property::EntryDate);
        self.expect::<Timestamp>(Property::ModifyDate);
        self.expect::<i32>(Property::Ordinal);
        self.expect::<f64>(Property::ImageRotation);
        self.expect::<f64>(Property::Scale);
        let bytes = Property::CustomBytes;
        // Bytes that could not be read are kept among the unknown children.
        let is_kept_as_text =
            self.annotation.extras.children.iter().any(|it| it.is_named(bytes.name()));
        if is_kept_as_text && self.encoded.get(bytes).is_none() {
            self.report(
                Severity::Error,
                "p8-bad-value",
                bytes,
                "expected whole numbers from 0 to 255",
            );
        }
    }

    fn expect<T: Value>(&mut self, property: Property) {
        if let Some(text) = self.untyped(property).filter(|text| T::parse(text.trim()).is_none()) {
            let message = format!("expected {}, found \"{}\"", T::EXPECTED, excerpt(text));
            self.report(Severity::Error, "p8-bad-value", property, message);
        }
    }

    fn identity(&mut self) {
        let Annotation { id, annotated_id, name, page, .. } = self.annotation;
        for (property, id) in [(Property::Id, id), (Property::AnnotatedId, annotated_id)] {
            if let Some(id) = id.as_deref().filter(|id| id.parse::<Guid>().is_err()) {
                self.report(
                    Severity::Warning,
                    "p8-id",
                    property,
                    format!("expected a GUID, found \"{}\"", excerpt(id)),
                );
            }
        }
        let is_name = |name: &str| {
            let parts = name.strip_prefix('-').unwrap_or(name).split_once('-');
            parts.is_some_and(|(page, rest)| page.parse::<u32>().is_ok() && !rest.is_empty())
        };
        if let Some(name) = name.as_deref().filter(|name| !is_name(name)) {
            let message =
                format!("expected a page and a number as in -1-6, found \"{}\"", excerpt(name));
            self.report(Severity::Note, "p8-name", Property::Name, message);
        }
        if page.tiff_page > 0 && page.element > 1 {
            let message =
                format!("expected 1 beside a page of a multi-page TIFF, found {}", page.element);
            self.report(Severity::Warning, "p8-page-numbers", Property::PageNumber, message);
        }
    }

    fn drawing(&mut self) {
        let kind = &self.annotation.kind;
        if let Some((count, fewest)) = kind.point_count() {
            if count < fewest {
                self.report(
                    Severity::Error,
                    "p8-point-count",
                    Property::Points,
                    format!("expected {fewest} or more points, found {count}"),
                );
            } else if count > Pen::MAX_POINTS && matches!(kind, Kind::Pen(_)) {
                let message = format!("expected at most {} points, found {count}", Pen::MAX_POINTS);
                self.report(Severity::Error, "p8-point-count", Property::Points, message);
            }
        }
        if kind
            .stroke()
            .is_some_and(|stroke| stroke.width.0 > 1.0 && stroke.style != LineStyle::Solid)
        {
            let property = if matches!(kind, Kind::Text(_) | Kind::Stamp(_)) {
                Property::BorderStyle
            } else {
                Property::LineStyle
            };
            self.report(
                Severity::Warning,
                "p8-line-style",
                property,
                "the viewer supports only solid for lines wider than 1 pixel",
            );
        }
        let message = match (
            kind.class(),
            self.encoded.get(Property::TextBackMode).and_then(BackMode::parse),
        ) {
            (Some(class), Some(BackMode::Transparent)) if class.is_redaction() => {
                "a redaction is opaque whatever this says"
            }
            (Some(class), Some(BackMode::Opaque)) if class.is_highlight() => {
                "a highlight is transparent whatever this says"
            }
            _ => return,
        };
        self.report(Severity::Note, "p8-back-mode", Property::TextBackMode, message);
    }
}
