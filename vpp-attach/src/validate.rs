//! The rules of the specification that parsing has not already applied.

use std::collections::HashMap;

use annokit_common::{Diagnostic, Limit, Limits, Point, Rect, Severity};

use crate::wire::{ITEM_HEADER_SIZE, LIST_HEADER_SIZE};
use crate::{Attachments, Flag, ItemKind};

/// What validation cannot learn from the list.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ValidateOptions {
    /// A list that a reader with these limits would refuse gets a warning.
    pub limits: Limits,
    /// A frame's width and height in pixels, to find flags and regions outside it.
    pub page_size: Option<(u32, u32)>,
    /// The number of frames, to find flags on frames that do not exist.
    pub frame_count: Option<u32>,
}

/// One finding for each rule: its first breach, and a count of the others.
struct Findings(Vec<Diagnostic>);

impl Findings {
    /// Applies a rule to each record and its offset. `fault` describes a breach.
    fn each<T>(
        &mut self,
        severity: Severity,
        code: &'static str,
        records: impl Iterator<Item = (usize, T)>,
        fault: impl Fn(T) -> Option<String>,
    ) {
        let mut breaches = records.filter_map(|(offset, record)| Some((offset, fault(record)?)));
        let Some((offset, mut message)) = breaches.next() else { return };
        if let others @ 1.. = breaches.count() {
            message += &format!(", and {others} more like it");
        }
        self.0
            .push(Diagnostic::note(code, message).with_severity(severity).at_offset(offset as u64));
    }
}

impl Attachments<'_> {
    /// Every departure from the specification that can be found without knowing the image.
    pub fn validate(&self) -> Vec<Diagnostic> {
        self.validate_with(&ValidateOptions::default())
    }

    /// Every departure from the specification, after the damage that parsing met. A rule that is broken many times
    /// is reported once, at the first offset, with a count.
    pub fn validate_with(&self, options: &ValidateOptions) -> Vec<Diagnostic> {
        let damage = self.warnings.iter().map(|found| found.clone().with_severity(Severity::Error));
        let mut findings = Findings(damage.collect());
        let starts = self.items.iter().scan(LIST_HEADER_SIZE, |next, item| {
            Some((std::mem::replace(next, *next + item.stored_size()), item))
        });
        let last_start: HashMap<_, _> =
            starts.clone().map(|(at, item)| (item.guid(), at)).collect();

        // Other programs may repeat their own items; the rule is only for those of V++.
        let superseded = starts.clone().filter(|(at, item)| last_start[&item.guid()] != *at);
        findings.each(Severity::Error, "vpp-duplicate-item", superseded, |item| {
            Some(format!("this {} item is overridden by a later one", item.kind()?))
        });
        findings.each(Severity::Note, "vpp-guid-order", starts.clone(), |item| {
            item.textual_order
                .then(|| format!("{} is stored in the order of its text", item.guid()))
        });
        findings.each(Severity::Note, "vpp-unknown-item", starts, |item| {
            item.kind().is_none().then(|| format!("V++ ignores the item {}", item.guid()))
        });

        let offsets = |kind: ItemKind| {
            let start = last_start.get(&kind.guid()).map_or(0, |at| at + ITEM_HEADER_SIZE);
            (0..).map(move |n| start + n * kind.record_size())
        };
        check_flags(&mut findings, offsets(ItemKind::Flags).zip(self.flags()), options);
        check_rectangles(
            &mut findings,
            offsets(ItemKind::Rectangles).zip(self.rectangles()),
            options,
        );
        let vertices = offsets(ItemKind::Polygon).zip(self.polygon());
        findings.each(Severity::Warning, "vpp-empty-region", vertices.clone().take(1), |_| {
            let count = self.polygon().len();
            (count < 3)
                .then(|| format!("expected at least 3 vertices in the polygon, found {count}"))
        });
        findings.each(Severity::Warning, "vpp-outside-image", vertices, |Point { x, y }| {
            Some(format!(
                "the vertex {x},{y} {}",
                outside(Rect::new(x, y, x, y).map(i64::from), options)?
            ))
        });
        let settings = offsets(ItemKind::Settings).zip(self.settings());
        findings.each(Severity::Warning, "vpp-gamma", settings, |settings| {
            let mut gammas = settings.channels.iter().chain([&settings.overall]).map(|l| l.gamma);
            gammas.find(|gamma| !gamma.is_finite()).map(|gamma| format!("a gamma is {gamma}"))
        });

        let marks = self.mark_count().max(self.items.len() as u64);
        let needs = [(Limit::Size, self.stored_size() as u64), (Limit::Marks, marks)];
        let refusals =
            needs.into_iter().filter_map(|(limit, n)| options.limits.check(limit, n).err());
        findings.0.extend(refusals.map(|error| error.into_warning("vpp-over-limit").at_offset(0)));
        findings.0
    }
}

fn check_flags(
    findings: &mut Findings,
    flags: impl Iterator<Item = (usize, Flag)> + Clone,
    options: &ValidateOptions,
) {
    findings.each(Severity::Error, "vpp-flag-frame", flags.clone(), Flag::bad_frame);
    findings.each(Severity::Warning, "vpp-flag-frame", flags.clone(), |flag| {
        let (frame, count) = flag.frame().zip(options.frame_count)?;
        (frame >= count).then(|| format!("a flag is on frame {frame}, counted from 0, of {count}"))
    });
    findings.each(Severity::Warning, "vpp-flag-reserved", flags.clone(), |Flag { t, .. }| {
        (t != Flag::UNSET).then(|| format!("expected -1 as a flag's t, found {t}"))
    });
    findings.each(Severity::Warning, "vpp-outside-image", flags, |flag| {
        let Point { x, y } = flag.position.map(i64::from);
        Some(format!("the flag at {x},{y} {}", outside(Rect::new(x, y, x + 1, y + 1), options)?))
    });
}

fn check_rectangles(
    findings: &mut Findings,
    rectangles: impl Iterator<Item = (usize, Rect)> + Clone,
    options: &ValidateOptions,
) {
    let name = |r: Rect| format!("the rectangle {},{},{},{}", r.left, r.top, r.right, r.bottom);
    findings.each(Severity::Warning, "vpp-empty-region", rectangles.clone(), |rect| {
        (rect.width() <= 0 || rect.height() <= 0).then(|| format!("{} holds no pixel", name(rect)))
    });
    findings.each(Severity::Warning, "vpp-outside-image", rectangles, |rect| {
        outside(rect.normalized().map(i64::from), options)
            .map(|fault| format!("{} {fault}", name(rect)))
    });
}

fn outside(area: Rect<i64>, options: &ValidateOptions) -> Option<String> {
    let (width, height) = options.page_size?;
    (area.left < 0 || area.top < 0 || area.right > width.into() || area.bottom > height.into())
        .then(|| format!("is not within the {width} by {height} image"))
}
