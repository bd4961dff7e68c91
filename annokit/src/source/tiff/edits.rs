//! A TIFF whose marks have been edited is the file that saving would write, so nothing that reads it can miss an edit.

use std::collections::BTreeMap;
use std::sync::Arc;

use annokit_common::Result;
use annokit_tiff::Tiff;

use super::TiffFile;
use crate::source::NewTag;

/// Every change since the file was opened. Each edit starts again from that file, so many cost no more than one.
#[derive(Clone, Debug)]
pub(super) struct Edits {
    original: Arc<Tiff<'static>>,
    /// By page number.
    wang: BTreeMap<u32, Arc<[u8]>>,
    vpp: Option<Arc<[u8]>>,
}

impl TiffFile {
    pub(super) fn edited(&self, tag: NewTag) -> Result<Self> {
        let mut edits = self.edits.clone().unwrap_or_else(|| Edits {
            original: Arc::clone(&self.tiff),
            wang: BTreeMap::new(),
            vpp: None,
        });
        match tag {
            NewTag::Wang { number, bytes } => _ = edits.wang.insert(number, bytes.into()),
            NewTag::Vpp { bytes } => edits.vpp = Some(bytes.into()),
        }
        let (tiff, warnings) = edits.original.edited(|editor| {
            for (&number, bytes) in &edits.wang {
                editor.set_tag(number as usize - 1, oian::TIFF_TAG, bytes.to_vec())?;
            }
            match &edits.vpp {
                Some(bytes) => editor.set_shared_tag(vpp_attach::TIFF_TAG, bytes.to_vec()),
                None => Ok(()),
            }
        })?;
        let mut file = Self::new(tiff, &self.options)?;
        // The new file no longer points to pages that were lost, but they are lost all the same.
        let of_original = edits.original.warnings().iter().cloned().chain(warnings);
        let unsaid: Vec<_> = of_original.filter(|found| !file.warnings.contains(found)).collect();
        file.warnings.extend(unsaid);
        file.edits = Some(edits);
        Ok(file)
    }
}
