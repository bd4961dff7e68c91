//! The fast way through a strip of known height in which nothing is wrong or odd. It gives up on any other.
//!
//! What limits a fax decoder is branches that no processor can predict. So these loops take several codes at a step,
//! work out side by side what they would do, and ask only afterwards whether that was so. Names such as `a0` and `b1`
//! are those of T.4.

use std::hint::select_unpredictable;
use std::mem;

use crate::bit_reader::{Bits, Source};
use crate::changes::LEAD;
use crate::codes::{EOL, VerticalEntry};
use crate::read_row::read_run;
use crate::steps::{LANES, RunStep, Step};
use crate::{Format, Report, Scheme};

/// Leaves room in an `i16` for a code that overshoots the row.
const WIDEST: u32 = 32_000;
/// A row with more changes is left to the general reader. As a power of two, it bounds an index for free.
const ROOM: usize = 4096;
/// The slots that one step may look at.
const REACH: usize = 16;

/// A row's changes, between a lead of -1 and a trail of the width.
type Row = [i16; ROOM + REACH];

/// Calls `take` with each of `height` rows, and returns the report that the general reader would. `None` if a row is
/// not regular.
///
/// A row comes as the ends of its black runs. For a check, `take` does nothing and costs nothing.
pub(crate) fn read_regular(
    data: &[u8],
    format: Format,
    height: u32,
    mut take: impl FnMut(&[[i16; 2]]),
) -> Option<Report> {
    let has_eols = matches!(format.scheme, Scheme::Mh | Scheme::Mr);
    if !(has_eols || format.scheme == Scheme::Mmr) || format.width > WIDEST || height == 0 {
        return None;
    }
    let width = format.width as i32;
    let [mut above, mut row] = [[-1; ROOM + REACH]; 2];
    let [mut above, mut row] = [&mut above, &mut row];
    *near_mut(above, LEAD) = [width as i16; REACH];
    let mut source = Source::new(data, format.bit_order);
    let data_end = source.end();
    let mut bits = source.bits_at(0);
    let mut start = 0;
    for index in 0..height {
        bits.refill();
        let mut is_2d = !has_eols;
        if has_eols {
            is_2d = enter_row(&mut bits, format.scheme)?;
            if index == 0 {
                start = bits.position();
            }
        }
        // Zeros follow the data and are no code, so these end with it.
        let end = if !is_2d {
            read_1d(&mut bits, width, row)?
        } else if above[LEAD] == width as i16 && bits.peek() & 1 == 1 {
            // White below white, as much of a page is.
            bits.consume(1);
            take(&[]);
            continue;
        } else {
            read_2d(&mut bits, width, above, row)?
        };
        *near_mut(row, end) = [width as i16; REACH];
        // A row that ends black takes one change from the trail.
        take(row[LEAD..=end].as_chunks().0);
        mem::swap(&mut above, &mut row);
    }
    let end = bits.position();
    (end <= data_end).then(|| Report::of_regular(height, end - start))
}

/// Passes an EOL with any fill and tag bit, and returns whether the row is two-dimensional.
#[inline(always)]
fn enter_row(bits: &mut Bits<'_, '_>, scheme: Scheme) -> Option<bool> {
    const MOST_ZEROS: u32 = 48;
    let zeros = bits.peek().trailing_zeros();
    if !(EOL.len - 1..=MOST_ZEROS).contains(&zeros) {
        return None;
    }
    bits.consume(zeros + 1);
    let is_2d = scheme == Scheme::Mr && bits.peek() & 1 == 0;
    bits.consume((scheme == Scheme::Mr).into());
    bits.refill();
    Some(is_2d)
}

/// Writes the row's changes, and returns the index after the last.
#[inline(always)]
fn read_1d(bits: &mut Bits<'_, '_>, width: i32, row: &mut Row) -> Option<usize> {
    // The last change, and any make-up codes since.
    let mut x = 0;
    let mut end = LEAD;
    while end < ROOM - 2 * REACH {
        let step = RunStep::read(end, bits.peek());
        let first = x + i32::from(step.first);
        let second = first + step.second();
        if step.first != 0 && second < width {
            near_mut(row, end)[..2].copy_from_slice(&[first as i16, second as i16]);
            end += step.ends();
            bits.consume(step.len.into());
            x = second;
        } else {
            x = read_run(bits, end % 2, x, width);
            if x >= width {
                return (x == width).then_some(end);
            }
            if x == i32::from(row[(end - 1) % ROOM]) {
                return None;
            }
            row[end] = x as i16;
            end += 1;
        }
        bits.refill();
    }
    None
}

#[inline(always)]
fn near(row: &Row, index: usize) -> &[i16; REACH] {
    &row[index % ROOM..].as_chunks().0[0]
}

#[inline(always)]
fn near_mut(row: &mut Row, index: usize) -> &mut [i16; REACH] {
    &mut row[index % ROOM..].as_chunks_mut().0[0]
}

/// Like [`read_1d`], with up to seven vertical codes at a step.
#[inline(always)]
fn read_2d(bits: &mut Bits<'_, '_>, width: i32, above: &Row, row: &mut Row) -> Option<usize> {
    let at = |index: usize| i32::from(above[index % ROOM]);
    let mut a0 = -1;
    // `at(b)` is b1.
    let mut b = LEAD;
    let mut end = LEAD;
    while end < ROOM - 2 * REACH {
        let (step, sequence) = Step::read(bits.peek());
        let near = near(above, b - 1);
        let before: [i16; LANES] = near.as_chunks().0[0];
        let changes: [i16; LANES] = near[1..].as_chunks().0[0];
        let shifted = lanes(changes, sequence.shifts, i16::wrapping_add);
        let slack = lanes(
            lanes(changes, before, i16::wrapping_sub),
            sequence.least_gaps,
            i16::wrapping_sub,
        );
        near_mut(row, end)[..LANES].copy_from_slice(&shifted);
        let goes_back = at(b) + i32::from(step.first_shift) <= a0;

        if slack.iter().fold(false, |any, &slack| any | (slack < 0)) | goes_back {
            // The codes before the first narrow gap stand, and one more is read by the book. Most rows end here.
            let taken = if goes_back { 0 } else { first_negative(slack).saturating_sub(1) };
            bits.consume(step.start_of(taken));
            a0 = select_unpredictable(taken > 0, row[(end + taken - 1) % ROOM].into(), a0);
            end += taken;
            b += taken;
            let vertical = VerticalEntry::read(bits.peek());
            let a1 = at(b) + i32::from(vertical.shift);
            if vertical.len == 0 || a1 <= a0 || a1 > width {
                return None;
            }
            bits.consume(vertical.len.into());
            if a1 == width {
                return Some(end);
            }
            row[end % ROOM] = a1 as i16;
            end += 1;
            a0 = a1;
            b = if at(b - 1) > a0 { b - 1 } else { b + 1 };
            while at(b) <= a0 {
                b += 2;
            }
            bits.refill();
            continue;
        }

        bits.consume(step.len.into());
        b += usize::from(step.advance);
        end += usize::from(step.verticals);
        a0 = select_unpredictable(step.advance > 0, at(b - 1) + i32::from(step.last_shift), a0);
        if step.is_horizontal {
            let a1 = read_run(bits, end % 2, a0.max(0), width);
            let a2 = read_run(bits, (end + 1) % 2, a1, width);
            near_mut(row, end)[..2].copy_from_slice(&[a1 as i16, a2 as i16]);
            if a2 >= width {
                return (a0 < a1 && a2 == width).then_some(end + usize::from(a1 < width));
            }
            if a1 == a0 || a2 == a1 {
                return None;
            }
            end += 2;
            a0 = a2;
            // One pair of changes is often passed over, and more seldom.
            b = select_unpredictable(at(b) <= a0, b + 2, b);
            while at(b) <= a0 {
                b += 2;
            }
        }
        bits.refill();
    }
    None
}

/// The compiler makes one instruction of this.
#[inline(always)]
fn lanes(left: [i16; LANES], right: [i16; LANES], join: impl Fn(i16, i16) -> i16) -> [i16; LANES] {
    std::array::from_fn(|lane| join(left[lane], right[lane]))
}

/// Out of line, since the compiler would otherwise take the lanes apart at every step.
#[inline(never)]
fn first_negative(lanes: [i16; LANES]) -> usize {
    const SIGNS: u128 = u128::MAX / 0xFFFF * 0x8000;
    let joined =
        lanes.iter().rev().fold(0, |joined, &lane| joined << 16 | u128::from(lane.cast_unsigned()));
    (joined & SIGNS).trailing_zeros() as usize / 16
}
