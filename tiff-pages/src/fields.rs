//! The tags of a page that is being written.

use std::borrow::Cow;

use annokit_common::{Error, Result};

use crate::Tag;
use crate::format::{Format, kind, swap_bytes};
use crate::tags::{self, Role};

pub(crate) struct Field<'a> {
    pub(crate) id: u16,
    pub(crate) kind: u16,
    /// In the new file's byte order.
    pub(crate) value: Cow<'a, [u8]>,
}

/// Sorted by tag, as a directory must be. Setting a tag again replaces it.
pub(crate) struct Fields<'a> {
    pub(crate) format: Format,
    pub(crate) list: Vec<Field<'a>>,
}

impl<'a> Fields<'a> {
    pub(crate) fn new(format: Format) -> Self {
        Self { format, list: Vec::new() }
    }

    fn position(&self, id: u16) -> Result<usize, usize> {
        self.list.binary_search_by_key(&id, |field| field.id)
    }

    pub(crate) fn has(&self, id: u16) -> bool {
        self.position(id).is_ok()
    }

    pub(crate) fn remove(&mut self, id: u16) {
        self.list.retain(|field| field.id != id);
    }

    pub(crate) fn set(&mut self, id: u16, kind: u16, value: Cow<'a, [u8]>) {
        let field = Field { id, kind, value };
        match self.position(id) {
            Ok(index) => self.list[index] = field,
            Err(index) => self.list.insert(index, field),
        }
    }

    /// Sets integers of any type, or the numerators and denominators of rationals.
    pub(crate) fn integers(&mut self, id: u16, kind: u16, values: &[u64]) {
        let mut bytes = Vec::new();
        values.iter().for_each(|&value| self.format.put(&mut bytes, value, word_size(kind)));
        self.set(id, kind, bytes.into());
    }

    pub(crate) fn short(&mut self, id: u16, value: u16) {
        self.integers(id, kind::SHORT, &[value.into()]);
    }

    pub(crate) fn long(&mut self, id: u16, value: u32) {
        self.integers(id, kind::LONG, &[value.into()]);
    }

    /// Sets a number of up to a million, to three decimal places.
    pub(crate) fn rational(&mut self, id: u16, value: f64) {
        let denominator = if value.fract() == 0.0 { 1 } else { 1000 };
        let numerator = (value * denominator as f64).round() as u64;
        self.integers(id, kind::RATIONAL, &[numerator, denominator]);
    }

    /// Takes over a tag of another file.
    pub(crate) fn copy(&mut self, tag: Tag<'_, 'a>) -> Result<()> {
        let from = tag.page.directory.tiff.format;
        let kind = tag.field_type();
        let mut value = tag.bytes()?;
        tag.page.directory.tiff.forecast_copies(&tag)?;
        if kind::size(kind) == 8 && kind::is_integer(kind) && !self.format.big_tiff {
            let values = value.chunks_exact(8).map(|bytes| from.get(bytes));
            // Any other number would be another image.
            if tags::role(tag.id()) == Role::Coding && values.clone().any(|n| n > u32::MAX.into()) {
                let message = format!("expected numbers of 32 bits in tag {}", tag.id());
                return Err(Error::malformed(message).at_offset(tag.offset()));
            }
            let values: Vec<_> = values.map(|n| n.min(u32::MAX.into())).collect();
            self.integers(tag.id(), kind::LONG, &values);
            return Ok(());
        }
        if from.big_endian != self.format.big_endian && word_size(kind) > 1 {
            swap_bytes(value.to_mut(), word_size(kind));
        }
        self.set(tag.id(), kind, value);
        Ok(())
    }
}

/// The unit that byte order applies to.
fn word_size(kind: u16) -> usize {
    if matches!(kind, kind::RATIONAL | kind::SRATIONAL) { 4 } else { kind::size(kind) }
}
