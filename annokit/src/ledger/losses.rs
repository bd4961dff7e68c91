//! What a conversion could not carry of one mark, gathered into as few warnings as will say it.

use annokit_common::Diagnostic;
use annokit_model::{Mark, Visibility};

use super::{Fate, PageLedger};

/// A part of a mark that not every format holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Comment,
    Dash,
    Dates,
    Editor,
    /// The border or background of a picture.
    Frame,
    Author,
    Group,
    Link,
    /// The line round a highlight or redaction.
    Outline,
    Reply,
    State,
    Subject,
    Transparency,
    Visibility,
}

impl Detail {
    /// What PDF and XFDF have for discussing a page, and the older formats have not.
    pub(crate) const DISCUSSION: [Self; 3] = [Self::Subject, Self::Reply, Self::State];

    /// Its name in a message, if `mark` has it.
    fn of(self, mark: &Mark) -> Option<&'static str> {
        let (present, name) = match self {
            Self::Comment => (!mark.kind.draws_text() && !mark.text.is_empty(), "its comment"),
            Self::Dash => {
                (mark.stroke.is_some_and(|stroke| !stroke.dash.pattern().is_empty()), "its dashes")
            }
            Self::Dates => (mark.created.or(mark.modified).is_some(), "its dates"),
            Self::Editor => {
                (mark.editor.is_some() && mark.editor != mark.author, "its last editor")
            }
            Self::Frame => (mark.stroke.is_some() || mark.fill.is_some(), "its frame"),
            Self::Author => (mark.author.is_some(), "its author"),
            Self::Group => (mark.group.is_some(), "its group"),
            Self::Link => (mark.link.is_some(), "its link"),
            Self::Outline => (
                mark.stroke.is_some_and(|line| Some(line.color) != mark.effective_fill()),
                "its outline",
            ),
            Self::Reply => (mark.reply_to.is_some(), "which mark it replies to"),
            Self::State => (mark.state.is_some(), "its review state"),
            Self::Subject => (mark.subject.is_some(), "its subject"),
            Self::Transparency => {
                (mark.transparency > 0.0 || mark.highlighting, "its transparency")
            }
            Self::Visibility => (mark.visibility != Visibility::Always, "where it is hidden"),
        };
        present.then_some(name)
    }
}

pub(crate) struct Losses<'a> {
    target: &'static str,
    number: u32,
    mark: &'a Mark,
    approximated: Vec<String>,
    lost: Vec<&'static str>,
    dropped: Option<String>,
}

impl<'a> Losses<'a> {
    /// For writing `mark`, the `number`th on its page, to the format named `target`.
    pub(crate) fn new(target: &'static str, number: u32, mark: &'a Mark) -> Self {
        Self { target, number, mark, approximated: Vec::new(), lost: Vec::new(), dropped: None }
    }

    /// The mark arrives, but looks different in this way.
    pub(crate) fn approximate(&mut self, how: impl Into<String>) {
        let how = how.into();
        if !self.approximated.contains(&how) {
            self.approximated.push(how);
        }
    }

    /// The mark arrives without this.
    pub(crate) fn lose(&mut self, what: &'static str) {
        self.lost.push(what);
    }

    /// The mark arrives without those of these details that it has.
    pub(crate) fn lose_details(&mut self, details: &[Detail]) {
        self.lost.extend(details.iter().filter_map(|detail| detail.of(self.mark)));
    }

    /// The mark does not arrive, for this reason.
    pub(crate) fn drop_mark(&mut self, why: impl Into<String>) {
        self.dropped = Some(why.into());
    }

    /// Settles the mark's entry, and says what it lost.
    pub(crate) fn settle(self, ledger: &mut PageLedger) {
        let Self { target, number, mark: Mark { kind, .. }, .. } = self;
        let mut warn =
            |code, message| ledger.warn(Diagnostic::warning(code, message).on_mark(number));
        if let Some(why) = self.dropped {
            warn("mark-dropped", format!("{kind} is left out of {target}: {why}"));
            return ledger.settle_mark(number, Fate::Lost);
        }
        if !self.approximated.is_empty() {
            let how = self.approximated.join("; ");
            warn("mark-approximated", format!("{kind} in {target}: {how}"));
        }
        if !self.lost.is_empty() {
            warn("mark-detail-lost", format!("{kind} in {target} loses {}", self.lost.join(", ")));
        }
        let is_whole = self.approximated.is_empty() && self.lost.is_empty();
        ledger.settle_mark(number, if is_whole { Fate::Carried } else { Fate::Approximated });
    }
}
