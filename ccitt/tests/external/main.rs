//! Checks against files from other writers, and against libtiff's tools.

mod libtiff;
mod samples;
mod tiff;
