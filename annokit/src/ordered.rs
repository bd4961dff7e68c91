//! Prepares pages on several threads and hands them over in order.

use std::ops::RangeInclusive;
use std::sync::mpsc::sync_channel;
use std::thread;

use annokit_common::Result;

/// Finished pages that a thread may hold, which keeps memory to a few pages whatever the document's length.
const BACKLOG: usize = 2;

/// Calls `consume` with each page's `prepare`d value in order, and stops at the first error.
pub(crate) fn for_each<T: Send>(
    pages: RangeInclusive<u32>,
    threads: usize,
    prepare: impl Fn(u32) -> Result<T> + Sync,
    mut consume: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let threads = threads.min(pages.clone().count());
    if threads < 2 {
        return pages.into_iter().try_for_each(|number| consume(prepare(number)?));
    }
    thread::scope(|scope| {
        let mut queues = Vec::new();
        for first in 0..threads {
            let (sender, receiver) = sync_channel(BACKLOG);
            let (share, prepare) = (pages.clone().skip(first).step_by(threads), &prepare);
            let work =
                move || share.into_iter().try_for_each(|number| sender.send(prepare(number)).ok());
            thread::Builder::new().spawn_scoped(scope, work)?;
            queues.push(receiver);
        }
        // The first queue to run dry is the one whose turn comes after the last page.
        queues
            .iter()
            .cycle()
            .map_while(|queue| queue.recv().ok())
            .try_for_each(|page| consume(page?))
    })
}

#[cfg(test)]
mod tests {
    use annokit_common::Error;

    use super::*;

    #[test]
    fn order_and_errors_do_not_depend_on_threads() {
        for threads in [0, 2, 3, 64] {
            let mut seen = Vec::new();
            let prepare = |page| if page == 41 { Err(Error::malformed("bad")) } else { Ok(page) };
            let mut consume = |page| {
                seen.push(page);
                Ok(())
            };
            assert_eq!(for_each(1..=10, threads, prepare, &mut consume), Ok(()));
            assert!(for_each(11..=90, threads, prepare, &mut consume).is_err());
            assert_eq!(seen, (1..=40).collect::<Vec<_>>());
        }
    }
}
