//! Gives up on a document that takes too long, so that it cannot stop a night's run.
//!
//! A thread cannot be stopped from outside. It is left to itself until the process ends, and may keep no output.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use annokit::{Error, ErrorKind};

use super::Task;
use super::record::Record;
use super::run::Run;

/// Our own readers end in a time that their limits bound. PDFs are read by other people's code.
const FOR_PDF: Duration = Duration::from_secs(30 * 60);

/// Which came first: the finished output, or the deadline.
#[derive(Default)]
pub(super) struct Race(OnceLock<Winner>);

#[derive(PartialEq)]
enum Winner {
    Output,
    Deadline,
}

impl Race {
    /// Whether the output may be kept. Once it may, it is waited for.
    pub(super) fn finish(&self) -> bool {
        *self.0.get_or_init(|| Winner::Output) == Winner::Output
    }

    fn give_up(&self) -> bool {
        *self.0.get_or_init(|| Winner::Deadline) == Winner::Deadline
    }
}

impl Task {
    /// How long it may take, if the caller has `asked` for this limit or for none.
    pub(crate) fn time_limit(&self, asked: Option<Duration>) -> Option<Duration> {
        asked.or(self.has_pdf.then_some(FOR_PDF)).filter(|_| self.is_document())
    }
}

pub(super) fn process(run: &Arc<Run>, task: &Task, limit: Option<Duration>) -> Record {
    let Some(limit) = task.time_limit(limit) else {
        return run.process(task, &Race::default());
    };
    let race = Arc::new(Race::default());
    let (sender, receiver) = mpsc::channel();
    let spawned = thread::Builder::new().spawn({
        let run = Arc::clone(run);
        let race = Arc::clone(&race);
        let task = task.clone();
        move || drop(sender.send(run.process(&task, &race)))
    });
    let Ok(thread) = spawned else { return run.process(task, &race) };
    let record = match receiver.recv_timeout(limit) {
        Ok(record) => Some(record),
        Err(RecvTimeoutError::Timeout) if !race.give_up() => receiver.recv().ok(),
        Err(_) => None,
    };
    let Some(record) = record else {
        let seconds = limit.as_secs();
        let message = format!("it was given up after {seconds} s; --time-limit allows it longer");
        return run.give_up(task, Error::new(ErrorKind::LimitExceeded, message));
    };
    // It has only to let go of the run.
    let _ = thread.join();
    record
}
