//! Tables that take several codes at a step, made at compile time.

use crate::codes::{Code, HORIZONTAL, PASS, RUN_CODES, VERTICAL};

/// The most vertical codes in a step, and one for the gap after the last.
pub(crate) const LANES: usize = 8;
const STEP_BITS: u32 = 11;

/// Some vertical codes, and perhaps a pass or the start of a horizontal mode after them.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(crate) struct Step {
    /// The bits that all of them take.
    pub(crate) len: u8,
    pub(crate) verticals: u8,
    /// How many changes of the row above they use up.
    pub(crate) advance: u8,
    pub(crate) first_shift: i8,
    /// From the last of those changes to the new `a0`.
    pub(crate) last_shift: i8,
    pub(crate) is_horizontal: bool,
    sequence: u16,
}

/// What some vertical codes do, if each pairs off with the next change above.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub(crate) struct Sequence {
    pub(crate) shifts: [i16; LANES],
    /// They do pair off, and stay in order, if each change above lies at least this far after the one before.
    pub(crate) least_gaps: [i16; LANES],
}

/// As many as fit in a step; the first stands for bits that are no code.
const SEQUENCES: usize = 1024;

static TABLES: ([Step; 1 << STEP_BITS], [Sequence; SEQUENCES]) = tables();

/// For each sequence, the bits before each code.
static STARTS: [[u8; LANES]; SEQUENCES] = {
    let mut starts = [[0; LANES]; SEQUENCES];
    let mut index = 0;
    while index < SEQUENCES * (LANES - 1) {
        let sequence = index / (LANES - 1);
        let lane = index % (LANES - 1);
        let code = VERTICAL[(TABLES.1[sequence].shifts[lane] + 3) as usize];
        starts[sequence][lane + 1] = starts[sequence][lane] + code.len as u8;
        index += 1;
    }
    starts
};

impl Step {
    /// The step at the start of `bits`.
    #[inline(always)]
    pub(crate) fn read(bits: u64) -> (&'static Self, &'static Sequence) {
        let step = &TABLES.0[bits as usize % (1 << STEP_BITS)];
        (step, &TABLES.1[usize::from(step.sequence) % SEQUENCES])
    }

    /// The bits that the first `count` vertical codes take.
    #[inline(always)]
    pub(crate) fn start_of(&self, count: usize) -> u32 {
        u32::from(STARTS[usize::from(self.sequence) % SEQUENCES][count % LANES])
    }
}

/// Whether `code` lies at bit `at` of `index`, and wholly within its `bits` bits.
const fn lies_at(code: Code, index: usize, at: u32, bits: u32) -> bool {
    at + code.len <= bits && code.begins((index >> at) as u64)
}

const fn max(a: i16, b: i16) -> i16 {
    if a > b { a } else { b }
}

const fn tables() -> ([Step; 1 << STEP_BITS], [Sequence; SEQUENCES]) {
    const NO_STEP: Step = Step {
        len: 0,
        verticals: 0,
        advance: 0,
        first_shift: 0,
        last_shift: 0,
        is_horizontal: false,
        sequence: 0,
    };
    const EMPTY: Sequence = Sequence { shifts: [0; LANES], least_gaps: [0; LANES] };
    let mut steps = [NO_STEP; 1 << STEP_BITS];
    let mut sequences = [EMPTY; SEQUENCES];
    sequences[0].least_gaps[0] = i16::MAX;
    // Steps with the same vertical codes share a sequence. Its key is those codes behind a 1.
    let mut numbers = [0; 2 << STEP_BITS];
    let mut used = 1;
    let mut index = 0;
    while index < steps.len() {
        let mut step = NO_STEP;
        let mut sequence = EMPTY;
        let mut len = 0;
        let mut mode = 0;
        while mode < VERTICAL.len() && (step.verticals as usize) < LANES - 1 {
            if !lies_at(VERTICAL[mode], index, len, STEP_BITS) {
                mode += 1;
                continue;
            }
            let lane = step.verticals as usize;
            let shift = mode as i16 - 3;
            // The new change must not fall short of the one before b1, nor of the last new one, nor reach b2.
            let after_last = step.last_shift as i16 - shift + 1;
            let least = if lane == 0 { -shift } else { max(-shift, after_last) };
            sequence.least_gaps[lane] = max(sequence.least_gaps[lane], least);
            sequence.least_gaps[lane + 1] = max(shift + 1, 1);
            sequence.shifts[lane] = shift;
            if lane == 0 {
                step.first_shift = shift as i8;
            }
            step.verticals += 1;
            step.last_shift = shift as i8;
            len += VERTICAL[mode].len;
            mode = 0;
        }
        let key = 1 << len | index & ((1 << len) - 1);
        step.advance = step.verticals;
        if lies_at(PASS, index, len, STEP_BITS) {
            len += PASS.len;
            step.advance += 2;
            step.last_shift = 0;
        } else if lies_at(HORIZONTAL, index, len, STEP_BITS) {
            len += HORIZONTAL.len;
            step.is_horizontal = true;
        }
        if len > 0 {
            if numbers[key] == 0 {
                numbers[key] = used;
                sequences[used as usize] = sequence;
                used += 1;
            }
            step.len = len as u8;
            step.sequence = numbers[key];
            steps[index] = step;
        }
        index += 1;
    }
    (steps, sequences)
}

const RUN_BITS: u32 = 12;

/// One or two run codes.
#[derive(Clone, Copy)]
#[repr(C, align(4))]
pub(crate) struct RunStep {
    pub(crate) len: u8,
    /// The second run, above the number of runs that end in two bits.
    rest: u8,
    /// 0 for an empty run, and for a code that is too long for the table or none at all.
    pub(crate) first: u16,
}

impl RunStep {
    /// The step at the start of `bits`. `colour` is even for white.
    #[inline(always)]
    pub(crate) fn read(colour: usize, bits: u64) -> &'static Self {
        static TABLES: [[RunStep; 1 << RUN_BITS]; 2] = [run_steps(0), run_steps(1)];
        &TABLES[colour % 2][bits as usize % (1 << RUN_BITS)]
    }

    /// 0 for a make-up code alone.
    pub(crate) fn ends(self) -> usize {
        usize::from(self.rest & 3)
    }

    pub(crate) fn second(self) -> i32 {
        i32::from(self.rest >> 2)
    }
}

const fn run_steps(colour: usize) -> [RunStep; 1 << RUN_BITS] {
    const fn enter(table: &mut [RunStep], bits: u32, len: u32, first: usize, rest: usize) {
        let mut index = bits as usize;
        while len <= RUN_BITS && index < table.len() {
            table[index] = RunStep { len: len as u8, rest: rest as u8, first: first as u16 };
            index += 1 << len;
        }
    }
    let mut table = [RunStep { len: 0, rest: 0, first: 0 }; 1 << RUN_BITS];
    let mut place = 0;
    while place < RUN_CODES[colour].len() {
        let code = RUN_CODES[colour][place];
        let is_make_up = place >= 64;
        let run = if is_make_up { (place - 63) * 64 } else { place };
        enter(&mut table, code.bits, code.len, run, !is_make_up as usize);
        let mut next_run = 0;
        while next_run < 64 {
            let next = RUN_CODES[if is_make_up { colour } else { 1 - colour }][next_run];
            let bits = code.bits | next.bits << code.len;
            if is_make_up {
                enter(&mut table, bits, code.len + next.len, run + next_run, 1);
            } else if next_run > 0 {
                enter(&mut table, bits, code.len + next.len, run, next_run << 2 | 2);
            }
            next_run += 1;
        }
        place += 1;
    }
    table
}
