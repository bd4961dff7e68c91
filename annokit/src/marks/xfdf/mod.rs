//! XFDF (ISO 19444-1), the XML form of PDF annotations.
//!
//! Positions are in points from the bottom left of the page. What XFDF has no attribute for is written in a
//! namespace of our own, which other readers pass over.

mod changes;
mod element;
mod lettered;
mod read;
mod shape;
mod style;
mod unread;
mod values;
mod write;

pub(crate) use read::read;
pub(crate) use write::{element_for, write_end, write_start};

/// The words of rich text, which PDF and XFDF spell alike.
#[cfg(feature = "pdf")]
pub(crate) fn plain_text(markup: &str, limits: &annokit_common::Limits) -> Option<String> {
    element::parse(markup, limits).ok().map(|(body, _)| body.text())
}

const OUR_NAMESPACE: &str = "urn:annokit:xfdf:1";
