/// A reviewer's verdict. A reply that has one gives it to the mark that it answers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
#[non_exhaustive]
pub struct ReviewState {
    /// The verdict, such as `Accepted`, `Rejected` or `Marked`.
    pub name: String,
    /// The set of verdicts that it is one of. PDF defines `Review` and `Marked`, and programs add their own.
    pub model: String,
}

impl ReviewState {
    /// Without a `model`, the state is put in the one of PDF's two that has its name.
    pub fn new(name: impl Into<String>, model: Option<&str>) -> Self {
        let name = name.into();
        let usual_model = if matches!(&*name, "Marked" | "Unmarked") { "Marked" } else { "Review" };
        Self { name, model: model.unwrap_or(usual_model).into() }
    }
}
