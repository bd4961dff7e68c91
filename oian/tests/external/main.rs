//! Tests against files and programs that others wrote.

mod bitmaps;
mod samples;
