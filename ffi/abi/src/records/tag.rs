//! A TIFF's tags of marks, on their way between a document and the objects that hold them whole.

use annokit::oian::Annotations;
use annokit::vpp_attach::Attachments;
use annokit::{Diagnostic, Document};

use super::prelude::*;
use super::vpp::Vpp;
use super::wang::Wang;
use crate::names;

pub(crate) enum Tag {
    Wang(Annotations<'static>),
    Vpp(Attachments<'static>),
}

impl Tag {
    pub(crate) fn new(record: &dyn Record) -> Result<Self> {
        match record.object_type() {
            TYPE_WANG => Ok(Self::Wang(record.cast::<Wang>()?.list().clone().into_owned())),
            TYPE_VPP => Ok(Self::Vpp(record.cast::<Vpp>()?.list.clone())),
            other => Err(not_a_tag(other)),
        }
    }

    /// The object for a page's tag of this type, if it has one.
    pub(crate) fn of(
        document: &Document,
        page: u32,
        tag_type: Type,
    ) -> Result<Option<Box<dyn Record>>> {
        Ok(match tag_type {
            TYPE_WANG => document.wang_tag(page)?.map(|tag| Box::new(Wang::owning(tag)) as _),
            TYPE_VPP => document.vpp_list()?.map(|list| Box::new(Vpp::new(list)) as _),
            other => return Err(not_a_tag(other)),
        })
    }

    pub(crate) fn put(
        &self,
        document: &mut Document,
        page: u32,
    ) -> annokit::Result<Vec<Diagnostic>> {
        match self {
            Self::Wang(tag) => document.set_wang_tag(page, tag),
            Self::Vpp(list) => document.set_vpp_list(list).map(|()| Vec::new()),
        }
    }
}

fn not_a_tag(found: Type) -> Failure {
    let found = names::of_type(found);
    Failure::new(
        E_TYPE,
        format!("expected an ANNOKIT_TYPE_WANG or an ANNOKIT_TYPE_VPP, found an {found}"),
    )
}
