//! Runs tasks on several threads, with a progress bar on a terminal.

use std::io;

use indicatif::{ProgressBar, ProgressStyle};

/// A result is small, so the others may get far ahead of one long document.
const AHEAD: usize = 16 << 10;

/// Calls `work` on each task, and `collect` with the results in the tasks' order. An error from `collect` ends the run.
pub(crate) fn run_tasks<T: Sync, R: Send>(
    tasks: &[T],
    jobs: usize,
    work: impl Fn(&T) -> R + Sync,
    mut collect: impl FnMut(R, &ProgressBar) -> io::Result<()>,
) -> io::Result<()> {
    let style = ProgressStyle::with_template(
        "{wide_bar} {human_pos}/{human_len} files, {per_sec:0}, {eta} left",
    );
    let progress =
        ProgressBar::new(tasks.len() as u64).with_style(style.map_err(io::Error::other)?);
    let counted = |index: usize| {
        let result = work(&tasks[index]);
        progress.inc(1);
        result
    };
    let outcome = annokit::ordered::for_each(tasks.len(), jobs, AHEAD, counted, |result| {
        collect(result, &progress)
    });
    progress.finish_and_clear();
    outcome
}
