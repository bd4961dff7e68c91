use annokit_common::Diagnostic;

/// What became of one page's marks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// How many reached the output. Each of the others has a warning.
    pub marks: usize,
    /// Which those are, by their numbers on the page, from 1.
    pub delivered: Vec<u32>,
    /// Whether the options' colour profile went into the output. It does not if it is damaged, or for other pixels.
    pub has_profile: bool,
    /// What was lost or approximated, each with its page and mark.
    pub warnings: Vec<Diagnostic>,
}

impl Report {
    /// Counts a mark as having reached the output.
    pub(crate) fn deliver(&mut self, place: Place) {
        self.marks += 1;
        self.delivered.push(place.mark);
    }
}

/// Which mark a finding is about. Both numbers count from 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) page: u32,
    pub(crate) mark: u32,
}

impl Place {
    pub(crate) fn new(page: u32, index: usize) -> Self {
        Self { page, mark: u32::try_from(index + 1).unwrap_or(u32::MAX) }
    }

    pub(crate) fn warning(self, code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(code, message).on_page(self.page).on_mark(self.mark)
    }

    pub(crate) fn note(self, code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::note(code, message).on_page(self.page).on_mark(self.mark)
    }
}
