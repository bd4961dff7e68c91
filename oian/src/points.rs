//! `AN_POINTS`.

use annokit_common::{Error, Point, Result};
use nom::Parser;
use nom::multi::count;

use crate::block::too_short;
use crate::wire::length;
use crate::{BlockName, IntWidth, MarkKind};

pub(crate) struct Points {
    /// `nMaxPoints`. It should equal the number of points, but Imaging leaves room for more.
    pub(crate) capacity: i32,
    /// From the upper left corner of the bounds.
    pub(crate) offsets: Vec<Point>,
}

pub(crate) fn parse(data: &[u8], ints: IntWidth) -> Result<Points> {
    let int = ints.int();
    let (input, (capacity, used)) =
        (int, int).parse(data).map_err(|_| too_short(BlockName::DATA, data, "a point count"))?;
    let used = usize::try_from(used)
        .map_err(|_| Error::malformed(format!("expected a number of points, found {used}")))?;
    let (_, offsets) = count((int, int).map(|(x, y)| Point::new(x, y)), used)
        .parse(input)
        .map_err(|_| too_short(BlockName::DATA, data, format_args!("{used} points")))?;
    Ok(Points { capacity, offsets })
}

pub(crate) fn write(points: &[Point], origin: Point, ints: IntWidth) -> Result<Vec<u8>> {
    let mut out = Vec::with_capacity((points.len() + 1) * 2 * ints.size());
    ints.put_int(&mut out, "nMaxPoints", length(points.len())?)?;
    ints.put_int(&mut out, "nPoints", length(points.len())?)?;
    for point in points {
        ints.put_int(&mut out, "a point's x offset", i64::from(point.x) - i64::from(origin.x))?;
        ints.put_int(&mut out, "a point's y offset", i64::from(point.y) - i64::from(origin.y))?;
    }
    Ok(out)
}

/// Why a mark of this kind cannot have `count` points, if it cannot.
pub(crate) fn wrong_count(kind: MarkKind, count: usize) -> Option<String> {
    let (fits, expected) = match kind {
        MarkKind::Line => (count == 2, "2 points"),
        MarkKind::Freehand => (count >= 1, "at least 1 point"),
        _ => (count >= 3, "at least 3 points"),
    };
    (!fits).then(|| format!("expected {expected} in a {kind}, found {count}"))
}
