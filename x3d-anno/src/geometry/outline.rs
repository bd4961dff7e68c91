//! Traces the borders between the surfaces of a [`Picture`], and between them and the background.

use glam::DVec2;

use super::picture::Picture;
use crate::Point;

/// How far, in cells, a line may stray from the staircase that it stands for.
const TOLERANCE: f64 = 1.0;
/// Surfaces that lie in one another make a speckle of borders. Past this many points, the rest are left out.
const MOST_POINTS: usize = 100_000;
/// Straightening can take time that grows with the square of a border's length, so long ones are cut.
const LONGEST_PIECE: usize = 2048;

/// Right, down, left and up: two apart are opposite.
const WAYS: [[isize; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

impl Picture {
    /// Polylines, in pixels.
    pub(crate) fn outline(&self) -> Vec<Vec<Point<f64>>> {
        let mut borders = self.borders();
        let stride = self.columns + 1;
        // Starting from the junctions keeps each border whole. What is left after them are closed loops.
        let is_junction: Vec<_> = borders.iter().map(|ways| ways.count_ones() != 2).collect();
        let corners = 0..borders.len();
        let mut lines = Vec::new();
        let mut point_count = 0;
        for start in corners.clone().filter(|&at| is_junction[at]).chain(corners) {
            while borders[start] != 0 && point_count < MOST_POINTS {
                let mut path = vec![start];
                let mut at = start;
                while borders[at] != 0
                    && (at == start || !is_junction[at])
                    && path.len() < LONGEST_PIECE
                {
                    let way = borders[at].trailing_zeros() as usize;
                    borders[at] &= !(1 << way);
                    at = at.wrapping_add_signed(WAYS[way][0] + WAYS[way][1] * stride as isize);
                    borders[at] &= !(1 << ((way + 2) % 4));
                    path.push(at);
                }
                let place = |at: usize| DVec2::new((at % stride) as f64, (at / stride) as f64);
                let path: Vec<_> = path.into_iter().map(place).collect();
                let in_pixels = |point: DVec2| Point::new(point.x * self.cell, point.y * self.cell);
                let line: Vec<_> = straightened(&path).into_iter().map(in_pixels).collect();
                point_count += line.len();
                lines.push(line);
            }
        }
        lines
    }

    /// For each corner of the grid, a bit for each of the [`WAYS`] in which a border leaves it.
    fn borders(&self) -> Vec<u8> {
        let stride = self.columns + 1;
        let mut borders = vec![0; stride * (self.rows + 1)];
        for (at, &owner) in self.owners.iter().enumerate() {
            let column = at % self.columns;
            let row = at / self.columns;
            let corner = row * stride + column;
            if row > 0 && self.owners[at - self.columns] != owner {
                borders[corner] |= 1 << 0;
                borders[corner + 1] |= 1 << 2;
            }
            if column > 0 && self.owners[at - 1] != owner {
                borders[corner] |= 1 << 1;
                borders[corner + stride] |= 1 << 3;
            }
        }
        borders
    }
}

/// Douglas and Peucker's method: keeps the point farthest from each chord, until none is far.
fn straightened(path: &[DVec2]) -> Vec<DVec2> {
    let mut kept = vec![path[0]];
    let mut start = 0;
    let mut ends = vec![path.len() - 1];
    while let Some(&end) = ends.last() {
        let chord = path[end] - path[start];
        let away = |index: usize| {
            let offset = path[index] - path[start];
            chord.try_normalize().map_or(offset.length(), |way| way.perp_dot(offset).abs())
        };
        match (start + 1..end).max_by(|&a, &b| away(a).total_cmp(&away(b))) {
            Some(farthest) if away(farthest) > TOLERANCE => ends.push(farthest),
            _ => {
                kept.push(path[end]);
                start = end;
                ends.pop();
            }
        }
    }
    kept
}
