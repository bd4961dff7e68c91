use std::collections::{BTreeMap, HashMap};

use annokit_common::{Color, Diagnostic, Point, Rect, Result};
use annokit_model::{Kind, Mark, Stroke};
use annokit_tiff::Tag;
use vpp_attach::{Attachments, ParseOptions};

use crate::marks::layer::Layer;
use crate::options::OpenOptions;

/// V++ stores no colours. This one stands out on dark frames and on light ones.
const COLOR: Color = Color::rgb(255, 160, 0);

/// A list with its flags sorted by frame, so that a frame costs only its own marks.
#[derive(Debug)]
pub(crate) struct FrameList {
    pub(crate) attachments: Attachments<'static>,
    /// Where the list is in the file.
    pub(crate) offset: u64,
    is_cut: bool,
    /// Each flag's number and position. Those under `None` are on every frame.
    flags: BTreeMap<Option<u32>, Vec<(usize, Point)>>,
    /// The rectangles and the polygon, which are on every frame.
    regions: Vec<Mark>,
}

impl FrameList {
    pub(crate) fn read(tag: &Tag<'_, '_>, options: &OpenOptions) -> Result<Self> {
        let mut parsing = ParseOptions::default();
        parsing.limits = options.limits;
        let bytes = tag.bytes_present()?;
        let parsed = Attachments::parse_with(&bytes, &parsing)
            .map_err(|error| error.offset_by(tag.offset()).context("V++ tag"));
        let attachments = parsed?.into_owned();
        let mut flags = BTreeMap::<_, Vec<_>>::new();
        for (flag, number) in attachments.flags().zip(1..) {
            flags.entry(flag.frame()).or_default().push((number, flag.position));
        }
        let rectangle = |(rect, number): (Rect, usize)| {
            outlined(Mark::new(Kind::Rectangle, rect.map(f64::from)), format!("roi-{number}"))
        };
        let mut regions: Vec<_> = attachments.rectangles().zip(1..).map(rectangle).collect();
        if attachments.polygon().len() > 0 {
            let vertices = attachments.polygon().map(|vertex| vertex.map(f64::from)).collect();
            regions.push(outlined(Mark::along(Kind::Polygon, vec![vertices]), "polygon".into()));
        }
        Ok(Self { attachments, offset: tag.offset(), is_cut: tag.is_cut(), flags, regions })
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.attachments.warnings().iter().map(|damage| damage.clone().offset_by(self.offset))
    }

    /// The stored size of the marks that each frame repeats.
    pub(crate) fn bytes_on_every_frame(&self) -> u64 {
        let records = self.flags.get(&None).map_or(0, Vec::len) + self.regions.len();
        // A flag or a rectangle is four 32-bit numbers, and a vertex two.
        records as u64 * 16 + self.attachments.polygon().len() as u64 * 8
    }

    /// A warning for each flag whose frame a stack of `frame_count` lacks.
    pub(crate) fn strays(&self, frame_count: u32) -> impl Iterator<Item = Diagnostic> {
        let frames = self
            .flags
            .range(Some(frame_count)..)
            .filter_map(|(frame, flags)| Some(((*frame)?, flags)));
        let each =
            frames.flat_map(|(frame, flags)| flags.iter().map(move |&(number, _)| (frame, number)));
        each.map(move |(frame, number)| {
            crate::marks::set::stray(frame.saturating_add(1), frame_count).on_mark(number as u32)
        })
    }

    /// Adds the marks of one frame, counted from 0.
    pub(crate) fn place(&self, frame: u32, layer: &mut Layer) {
        layer.incomplete |= self.is_cut || !self.attachments.is_complete();
        let mut flags: Vec<_> =
            [None, Some(frame)].iter().filter_map(|on| self.flags.get(on)).flatten().collect();
        flags.sort_by_key(|(number, _)| number);
        for &(number, Point { x, y }) in flags {
            layer.push(outlined(
                Mark::new(Kind::Point, Rect::new(x, y, x, y).map(f64::from)),
                format!("flag-{number}"),
            ));
        }
        self.regions.iter().for_each(|region| layer.push(region.clone()));
        // The list belongs to the whole stack, so this is said once.
        if frame == 0 {
            self.report_other_items(layer);
        }
    }

    fn report_other_items(&self, layer: &mut Layer) {
        if self.attachments.settings().is_some() {
            layer.losses.push(Diagnostic::note(
                "vpp-settings-unused",
                "the V++ display settings are not applied or carried",
            ));
        }
        // Of items with one GUID, V++ reads the last.
        let mut latest = HashMap::new();
        let own_items = self.attachments.items().iter().rev().filter(|item| item.kind().is_some());
        let superseded = own_items
            .filter(|item| *latest.entry(item.guid()).or_insert(item.data()) != item.data())
            .count();
        if superseded > 0 {
            let message = format!(
                "{superseded} V++ items are left out, because a later one of the same kind replaces them"
            );
            layer.losses.push(Diagnostic::warning("vpp-items-superseded", message));
        }
        let mut foreign = self.attachments.items().iter().filter(|item| item.kind().is_none());
        if let Some(first) = foreign.next() {
            let message = format!(
                "{} V++ items of other programs stay in the TIFF, the first {}",
                foreign.count() + 1,
                first.guid()
            );
            layer.losses.push(Diagnostic::warning("vpp-items-unknown", message));
        }
    }
}

fn outlined(mut mark: Mark, id: String) -> Mark {
    mark.stroke = Some(Stroke::new(COLOR, 1.0));
    mark.id = Some(id);
    mark
}
