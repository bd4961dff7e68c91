/// Where a mark leads when it is clicked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Link {
    /// A page of the same document, from 1.
    Page(u32),
    /// Anything else, as its author wrote it: a URL, a file or a program.
    Target(String),
}

impl Link {
    /// The target, if it is an `http`, `https` or `mailto` URL. No other target may become a live link.
    ///
    /// ```
    /// use annokit_model::Link;
    /// assert_eq!(Link::Target("HTTPS://example.org".into()).safe_url(), Some("HTTPS://example.org"));
    /// assert_eq!(Link::Target("javascript:alert(1)".into()).safe_url(), None);
    /// ```
    pub fn safe_url(&self) -> Option<&str> {
        let Self::Target(target) = self else { return None };
        let url = target.trim();
        let starts_with = |prefix: &&str| {
            url.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
        };
        let has_safe_scheme = ["http://", "https://", "mailto:"].iter().any(starts_with);
        // A browser drops control characters, and so would open another address than the one shown.
        let is_safe = has_safe_scheme && !url.contains(char::is_control);
        is_safe.then_some(url)
    }
}
