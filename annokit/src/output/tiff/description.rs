//! What a new TIFF page says about itself.

use std::sync::Arc;

use annokit_model::xmp;
use annokit_tiff::NewPage;

use crate::output::Sheet;
use crate::source::tag_of;

/// What a new page says about itself, where that is not simply what its source's tags say.
#[derive(Default)]
pub(super) struct Description {
    xmp: Option<String>,
    profile: Option<Arc<[u8]>>,
    /// The source's tags that could quote a redacted place.
    withheld: Vec<u16>,
}

impl Description {
    pub(super) fn claim(sheet: &mut Sheet) -> Self {
        let details = sheet.ledger.details();
        let withheld = details.withheld.iter().filter_map(|name| tag_of(name)).collect();
        if sheet.original.source.tag_editor().is_some() {
            // A page with tags of its own takes them along, and the TIFF writer reports any that it cannot.
            sheet.ledger.leave_out_details();
            return Self { withheld, ..Self::default() };
        }
        let profile = details.profile.clone();
        sheet.ledger.carry_profile();
        let properties = sheet.own_properties(&[]);
        let xmp = (!properties.is_empty()).then(|| xmp::packet(&properties, false));
        Self { xmp, profile, withheld }
    }

    pub(super) fn apply<'a>(&'a self, mut page: NewPage<'a>) -> NewPage<'a> {
        if let Some(packet) = &self.xmp {
            page = page.xmp(packet);
        }
        if let Some(profile) = &self.profile {
            page = page.profile(profile);
        }
        self.withheld.iter().copied().fold(page, NewPage::without_tag)
    }
}
