//! Marks as the bare regions that microscopy software knows: a shape, a name, and the frames it is on.

pub(crate) mod geojson;
pub(crate) mod imagej;
mod loops;

use std::collections::HashMap;

use annokit_common::{Color, Point, Rect};
use annokit_model::{Kind, LineEnd, Mark, Page};

use crate::ledger::{Detail, Losses};
use crate::marks::geometry::nearest;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Point(Point),
    Rectangle(Rect),
    Polygon(Vec<Point>),
    Polyline(Vec<Point>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Region {
    pub(crate) shape: Shape,
    pub(crate) name: String,
    pub(crate) color: Option<Color>,
}

/// The shapes that stand for `mark`: one for each of its paths.
pub(crate) fn shapes_of(mark: &Mark, page: &Page, losses: &mut Losses<'_>) -> Vec<Shape> {
    let upright_box = mark.rotation == 0.0 && mark.paths.is_empty() && mark.kind != Kind::Ellipse;
    let shapes = if mark.kind == Kind::Point {
        vec![Shape::Point(mark.bounds.center().map(|at| at.floor() as i32))]
    } else if upright_box {
        vec![Shape::Rectangle(mark.bounds.map(nearest))]
    } else {
        let open = matches!(mark.kind, Kind::Line | Kind::Ink | Kind::Polyline);
        let shape = |path: Vec<Point<f64>>| {
            let points: Vec<_> = path.into_iter().map(|point| point.map(nearest)).collect();
            match points[..] {
                [] => None,
                [only] => Some(Shape::Point(only)),
                [_, _, _, ..] if !open => Some(Shape::Polygon(points)),
                _ => Some(Shape::Polyline(points)),
            }
        };
        mark.outline(page.resolution).into_iter().filter_map(shape).collect()
    };
    let arrow = mark.stroke.is_some_and(|stroke| [stroke.start, stroke.end] != [LineEnd::Plain; 2]);
    let has_inside =
        mark.kind.draws_text() || mark.picture.is_some() || mark.effective_fill().is_some();
    if has_inside || arrow {
        losses.approximate("only its outline is kept");
    }
    use Detail::*;
    losses.lose_details(&[Author, Dates, Group, Link, Visibility]);
    losses.lose_details(&Detail::DISCUSSION);
    shapes
}

/// Those shapes, with the mark's text or id as their name.
pub(crate) fn regions_of(mark: &Mark, page: &Page, losses: &mut Losses<'_>) -> Vec<Region> {
    let name = Some(&mark.text).filter(|text| !text.is_empty()).or(mark.id.as_ref());
    let name = name.map_or(mark.kind.name(), String::as_str);
    let color = mark.stroke.map(|stroke| stroke.color).or(mark.effective_fill());
    shapes_of(mark, page, losses)
        .into_iter()
        .map(|shape| Region { shape, name: name.into(), color })
        .collect()
}

/// Gathers things frame by frame, to tell those on every frame from those on some.
pub(crate) struct Stack<T> {
    known: HashMap<T, Places>,
    entries: Vec<(T, Vec<u32>)>,
    frames: u32,
}

/// Where a thing is among the entries: in several places if it stands more than once on a frame.
#[derive(Default)]
struct Places {
    indexes: Vec<usize>,
    /// The latest frame that it is on, and how often.
    latest: (u32, usize),
}

impl<T: Clone + Eq + std::hash::Hash> Stack<T> {
    pub(crate) fn new() -> Self {
        Self { known: HashMap::new(), entries: Vec::new(), frames: 0 }
    }

    pub(crate) fn add_frame(&mut self, things: impl IntoIterator<Item = T>) {
        let things = things.into_iter();
        self.known.reserve(things.size_hint().0.saturating_sub(self.known.len()));
        for thing in things {
            let Places { indexes, latest } = self.known.entry(thing.clone()).or_default();
            let repeat = if latest.0 == self.frames { latest.1 } else { 0 };
            if repeat == indexes.len() {
                indexes.push(self.entries.len());
                self.entries.push((thing, Vec::new()));
            }
            self.entries[indexes[repeat]].1.push(self.frames);
            *latest = (self.frames, repeat + 1);
        }
        self.frames += 1;
    }

    /// Each thing with its frames from 0, or with `None` if it is on all.
    pub(crate) fn things(&self) -> impl Iterator<Item = (&T, Option<&[u32]>)> {
        self.entries.iter().map(|(thing, frames)| {
            (thing, Some(&frames[..]).filter(|on| on.len() < self.frames as usize))
        })
    }

    /// Each thing once for each of its frames, or once with `None` if it is on all.
    pub(crate) fn placed(&self) -> impl Iterator<Item = (&T, Option<u32>)> {
        self.things().flat_map(|(thing, frames)| {
            let listed = frames.into_iter().flatten().copied().map(Some);
            listed.chain(frames.is_none().then_some(None)).map(move |frame| (thing, frame))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twins_on_one_frame_stay_two() {
        let mut stack = Stack::new();
        stack.add_frame(['a', 'b', 'a']);
        stack.add_frame(['a', 'c']);
        let placed: Vec<_> = stack.placed().map(|(&thing, frame)| (thing, frame)).collect();
        assert_eq!(placed, [('a', None), ('b', Some(0)), ('a', Some(0)), ('c', Some(1))]);
    }
}
