//! Runs tasks on several threads and hands their results over in order.

use std::collections::VecDeque;
use std::io;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

/// Calls `work` with each index below `count`, and `consume` with the results in order. Stops at `consume`'s first error.
///
/// No more than `ahead` results are in the making or waiting at once, which bounds the memory. The calling thread is
/// one of the `threads`, so that no core is spent on waking it, and it alone calls `consume`.
pub fn for_each<T: Send, E: From<io::Error>>(
    count: usize,
    threads: usize,
    ahead: usize,
    work: impl Fn(usize) -> T + Sync,
    mut consume: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    let threads = threads.min(count);
    if threads < 2 {
        return (0..count).try_for_each(|index| consume(work(index)));
    }
    let queue = Queue::new(count, ahead.max(threads));
    thread::scope(|scope| {
        let _stop = StopOnDrop { queue: &queue, only_in_panic: false };
        for _ in 1..threads {
            thread::Builder::new().spawn_scoped(scope, || {
                let _stop = StopOnDrop { queue: &queue, only_in_panic: true };
                while let Some(index) = queue.next_task() {
                    queue.finish(index, work(index));
                }
            })?;
        }
        loop {
            match queue.next_step() {
                Step::Consume(result) => consume(result)?,
                Step::Work(index) => queue.finish(index, work(index)),
                // If a worker's panic ended the run, the scope now passes it on.
                Step::End => return Ok(()),
            }
        }
    })
}

struct Queue<T> {
    count: usize,
    ahead: usize,
    state: Mutex<State<T>>,
    changed: Condvar,
}

struct State<T> {
    /// The index of the result whose turn it is.
    due: usize,
    /// A slot for each task that was begun, from that one on.
    slots: VecDeque<Option<T>>,
    is_stopped: bool,
    /// How many threads wait for a change. Waking none is still a system call, which short tasks would feel.
    waiting: usize,
}

/// What the calling thread does next.
enum Step<T> {
    Consume(T),
    Work(usize),
    End,
}

impl<T> Queue<T> {
    fn new(count: usize, ahead: usize) -> Self {
        let state = State { due: 0, slots: VecDeque::new(), is_stopped: false, waiting: 0 };
        Self { count, ahead, state: Mutex::new(state), changed: Condvar::new() }
    }

    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait<'a>(&self, mut state: MutexGuard<'a, State<T>>) -> MutexGuard<'a, State<T>> {
        state.waiting += 1;
        state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        state.waiting -= 1;
        state
    }

    /// Lets go of the lock first, so that those who wake do not sleep again on that.
    fn wake(&self, state: MutexGuard<'_, State<T>>) {
        let has_waiters = state.waiting > 0;
        drop(state);
        if has_waiters {
            self.changed.notify_all();
        }
    }

    /// Begins the next task, if there is one and there is room for its result.
    fn begin(&self, state: &mut State<T>) -> Option<usize> {
        let index = state.due + state.slots.len();
        if index == self.count || state.slots.len() == self.ahead {
            return None;
        }
        state.slots.push_back(None);
        Some(index)
    }

    fn next_task(&self) -> Option<usize> {
        let mut state = self.lock();
        while !state.is_stopped && state.due + state.slots.len() < self.count {
            if let Some(index) = self.begin(&mut state) {
                return Some(index);
            }
            state = self.wait(state);
        }
        None
    }

    fn next_step(&self) -> Step<T> {
        let mut state = self.lock();
        while !state.is_stopped && state.due < self.count {
            if let Some(result) = state.slots.front_mut().and_then(Option::take) {
                state.slots.pop_front();
                state.due += 1;
                self.wake(state);
                return Step::Consume(result);
            }
            if let Some(index) = self.begin(&mut state) {
                return Step::Work(index);
            }
            state = self.wait(state);
        }
        Step::End
    }

    fn finish(&self, index: usize, result: T) {
        let mut state = self.lock();
        let slot = index - state.due;
        state.slots[slot] = Some(result);
        if slot == 0 {
            self.wake(state);
        }
    }
}

/// Releases the other threads, which would otherwise wait for ever on one that has gone.
struct StopOnDrop<'a, T> {
    queue: &'a Queue<T>,
    only_in_panic: bool,
}

impl<T> Drop for StopOnDrop<'_, T> {
    fn drop(&mut self) {
        if !self.only_in_panic || thread::panicking() {
            self.queue.lock().is_stopped = true;
            self.queue.changed.notify_all();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn order_and_errors_do_not_depend_on_threads() {
        for threads in [0, 2, 3, 64] {
            let mut seen = Vec::new();
            let consume = |index| {
                seen.push(index);
                if index == 40 { Err(io::Error::other("bad")) } else { Ok(()) }
            };
            assert!(for_each(90, threads, 4, |index| index, consume).is_err());
            assert_eq!(seen, (0..=40).collect::<Vec<_>>());
        }
    }

    #[test]
    fn work_stays_within_its_lead() {
        let begun = AtomicUsize::new(0);
        let work = |index| {
            begun.fetch_add(1, Ordering::SeqCst);
            index
        };
        let consume = |index: usize| -> io::Result<()> {
            thread::yield_now();
            assert!(begun.load(Ordering::SeqCst) <= index + 1 + 5);
            Ok(())
        };
        for_each(300, 3, 5, work, consume).unwrap();
        assert_eq!(begun.into_inner(), 300);
    }

    #[test]
    fn a_panic_on_any_thread_ends_the_run() {
        for bad in 0..4 {
            let work = |index| assert_ne!(index, bad);
            assert!(catch_unwind(|| for_each(50, 3, 3, work, |()| io::Result::Ok(()))).is_err());
        }
    }
}
