//! What the machine can bear.

use std::num::NonZero;

/// glibc sets 64 MB of address space aside for each thread, twice that for a moment, and the pages need room too.
const ADDRESS_SPACE_PER_JOB: u64 = 256 << 20;

/// One for each core, or fewer under `ulimit -v`, where more would end the process for want of memory.
pub(crate) fn default_jobs() -> usize {
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    jobs_within(cores, &std::fs::read_to_string("/proc/self/limits").unwrap_or_default())
}

fn jobs_within(cores: usize, process_limits: &str) -> usize {
    let line = process_limits.lines().find_map(|line| line.strip_prefix("Max address space"));
    let cap = line.and_then(|line| line.split_whitespace().next()?.parse::<u64>().ok());
    cap.map_or(cores, |cap| (cap / ADDRESS_SPACE_PER_JOB).clamp(1, cores as u64) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cap_on_address_space_lowers_the_jobs() {
        let jobs = |soft| {
            jobs_within(
                16,
                &format!(
                    "Max stack size  1  1  bytes\nMax address space  {soft}  unlimited  bytes\n"
                ),
            )
        };
        assert_eq!(["unlimited", "536870912", "1000", "68719476736"].map(jobs), [16, 2, 1, 16]);
        assert_eq!(jobs_within(16, ""), 16);
    }
}
