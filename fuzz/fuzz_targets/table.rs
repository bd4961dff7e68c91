//! CSV: rows come in order, and hold no more than the file does.

#![no_main]

use annokit_common::{Table, TableOptions};
use annokit_fuzz::limited;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let names = ["document", "file", "marks"];
    let Ok(table) = Table::parse(input, &names, &limited!(TableOptions)) else { return };
    assert!(names.iter().any(|name| table.column(name).is_some()));
    let mut last_number = table.header().number();
    let mut characters = 0;
    for row in table.rows().flatten() {
        assert!(row.number() > last_number);
        last_number = row.number();
        characters += row.cells().map(|cell| cell.chars().count()).sum::<usize>();
    }
    assert!(characters <= input.len());
});
