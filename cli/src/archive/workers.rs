//! Runs tasks on several threads, with a progress bar on a terminal.

use std::collections::BTreeMap;
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, TryRecvError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Waking for each result would take a core from the workers when files are small.
const COLLECT_EVERY: Duration = Duration::from_millis(4);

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
    let next = AtomicUsize::new(0);
    let outcome = thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for _ in 0..jobs.min(tasks.len()) {
            let (sender, next, work) = (sender.clone(), &next, &work);
            let taken = std::iter::from_fn(move || {
                Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&at| at < tasks.len())
            });
            let run = move || {
                taken.into_iter().try_for_each(|at| sender.send((at, work(&tasks[at]))).ok())
            };
            thread::Builder::new().spawn_scoped(scope, run)?;
        }
        drop(sender);
        let (mut early, mut due) = (BTreeMap::new(), 0);
        loop {
            match receiver.try_recv() {
                Ok((at, result)) => early.insert(at, result),
                Err(TryRecvError::Disconnected) => return Ok(()),
                Err(TryRecvError::Empty) => {
                    thread::sleep(COLLECT_EVERY);
                    continue;
                }
            };
            progress.inc(1);
            while let Some(result) = early.remove(&due) {
                collect(result, &progress)?;
                due += 1;
            }
        }
    });
    progress.finish_and_clear();
    outcome
}
