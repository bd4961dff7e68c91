//! The changes of one row, written as codes. Names such as `a0` and `b1` are those of T.4.

use crate::bit_writer::{Sink, Writer};
use crate::changes::{Changes, LEAD};
use crate::codes::{
    HORIZONTAL, LONGEST_RUN, PASS, RUN_CODES, SHORT_RUNS, VERTICAL, whole_run_code,
};

/// More bytes than the runs of `row` can take, with a mode code for each.
fn max_len(row: &Changes) -> usize {
    4 * (row.end() + row.width() as usize / LONGEST_RUN)
}

/// Puts at most 25 bits after its last flush.
#[inline(always)]
fn put_run(writer: &mut Writer<'_>, colour: usize, run: i32) {
    let mut run = run as u32 as usize;
    while run >= SHORT_RUNS {
        writer.put(RUN_CODES[0][63 + LONGEST_RUN / 64]);
        writer.flush();
        run -= LONGEST_RUN;
    }
    writer.put(whole_run_code(colour, run));
}

pub(crate) fn write_1d(sink: &mut Sink, row: &Changes) {
    sink.write(max_len(row), |writer| {
        let (pairs, last_white) = row.padded()[LEAD..=row.end()].as_chunks();
        let mut a0 = 0;
        for &[a1, a2] in pairs {
            put_run(writer, 0, a1 - a0);
            put_run(writer, 1, a2 - a1);
            writer.flush();
            a0 = a2;
        }
        if let [a1] = last_white {
            put_run(writer, 0, a1 - a0);
        }
    });
}

pub(crate) fn write_2d(sink: &mut Sink, above: &Changes, row: &Changes) {
    sink.write(max_len(row) + above.end(), |writer| {
        let width = row.width();
        let above = above.padded();
        let row = row.padded();
        // `row[a]` is a1, and `above[b]` is b1.
        let mut a0 = 0;
        let mut a = LEAD;
        let mut b = LEAD;
        loop {
            let a1 = row[a];
            let b1 = above[b];
            let b2 = above[b + 1];
            if b2 < a1 {
                writer.put(PASS);
                a0 = b2;
                b += 2;
            } else if let Some(&code) = VERTICAL.get((a1 - b1 + 3) as usize) {
                writer.put(code);
                a0 = a1;
                a += 1;
                b = if above[b - 1] > a0 { b - 1 } else { b + 1 };
            } else {
                let a2 = row[a + 1];
                writer.put(HORIZONTAL);
                put_run(writer, a, a1 - a0);
                put_run(writer, a + 1, a2 - a1);
                a0 = a2;
                a += 2;
            }
            if a0 == width {
                return;
            }
            writer.flush();
            while above[b] <= a0 {
                b += 2;
            }
        }
    });
}
