//! The comments of the Classic encoding: from `#` to the end of the line, or from `#/*` to `*/#`.

const OPEN: &str = "#/*";
const CLOSE: &str = "*/#";

/// Cuts comments off the front of one text, taken in order.
#[derive(Clone, Copy, Default)]
pub(crate) struct Comments {
    /// Remembering that no block is closed from here on keeps the cost linear.
    none_closes: bool,
}

impl Comments {
    /// The words of the comment with which `text` begins, and the length of all of it.
    pub(crate) fn take<'t>(&mut self, text: &'t str) -> (&'t str, usize) {
        if let Some(rest) = text.strip_prefix(OPEN).filter(|_| !self.none_closes) {
            match rest.find(CLOSE) {
                Some(len) => return (&rest[..len], OPEN.len() + len + CLOSE.len()),
                // Older files begin line comments like this.
                None => self.none_closes = true,
            }
        }
        let len = memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len());
        (&text[1..len], len)
    }
}
