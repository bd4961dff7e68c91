use super::setters;

/// What the caller knows of a file of marks that the file does not say.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AddOptions {
    /// Whether only some of those who may see the document may see these marks. It overrules their own access lists.
    pub restricted: Option<bool>,
    /// The part, from 1, within which the file counts its pages, as if that were the whole document.
    pub part: Option<u32>,
}

impl AddOptions {
    /// The defaults, to be changed by the chained setters.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        restricted: Some(bool),
        part: Some(u32),
    }
}
