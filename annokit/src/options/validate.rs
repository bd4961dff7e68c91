use super::setters;

/// How a document is checked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ValidateOptions {
    /// How many threads read pages. With 0 or 1, only the calling thread is used.
    pub threads: usize,
}

impl ValidateOptions {
    /// The defaults, to be changed by the chained setters.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        threads: usize,
    }
}
