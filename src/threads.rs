//! When one large structure shares its work between threads.
//!
//! Work is shared only inside a pool that the caller has entered, and no sum depends on how it is
//! split. So the answers are the same, bit for bit, on any number of threads.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Barrier;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// With fewer sections than this, waking a thread takes longer than the work.
pub const FEWEST_SECTIONS: usize = 600;
/// A thread without work watches for some for this long, and then between naps.
const WATCH: Duration = Duration::from_millis(10);
const NAP: Duration = Duration::from_micros(500);

/// For work that is about that of so many `sections`.
#[inline]
pub fn are_worth_it(sections: usize) -> bool {
    sections >= FEWEST_SECTIONS && rayon::current_thread_index().is_some() && rayon::current_num_threads() > 1
}

/// Does `work` on each of `items`, which together are about the work of so many `sections`.
#[inline]
pub fn for_each<T: Send>(sections: usize, items: impl Iterator<Item = T>, work: impl Fn(&mut T) + Sync) {
    if are_worth_it(sections) {
        let mut items: Vec<T> = items.collect();
        let run = items.len().div_ceil(8 * rayon::current_num_threads());
        in_halves(&mut items, run, &work);
    } else {
        for mut item in items {
            work(&mut item);
        }
    }
}

fn in_halves<T: Send>(items: &mut [T], run: usize, work: &(dyn Fn(&mut T) + Sync)) {
    if items.len() <= run {
        return items.iter_mut().for_each(work);
    }
    let (before, after) = items.split_at_mut(items.len() / 2);
    join(&mut || in_halves(before, run, work), &mut || in_halves(after, run, work));
}

/// Compiled once, whatever the work. The thread that ends first does not go to sleep.
fn join(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    let is_done = AtomicBool::new(false);
    let first = || {
        first();
        help_until(&is_done);
    };
    rayon::join(first, || then_set(&is_done, second));
}

/// Does `work` on a structure of at most so many `sections`, in a pool that has nothing else to do. The threads that it can use stay
/// awake, as waking one can take longer than its part of an iteration.
pub fn with_helpers<T>(sections: usize, work: impl FnOnce() -> T) -> T {
    let Some(own) = rayon::current_thread_index() else { return work() };
    let awake = std::thread::available_parallelism().map_or(1, usize::from).min(1 + sections / FEWEST_SECTIONS);
    let (all_ready, is_done) = (Barrier::new(rayon::current_num_threads()), AtomicBool::new(false));
    rayon::in_place_scope(|scope| {
        scope.spawn_broadcast(|_, thread| {
            if thread.index() != own {
                all_ready.wait();
                if thread.index() + usize::from(thread.index() < own) < awake {
                    help_until(&is_done);
                }
            }
        });
        // A helper that took its place inside a part of the work would never end that part.
        all_ready.wait();
        then_set(&is_done, work)
    })
}

/// Takes on whatever work the pool has. If none has come for long, it only looks now and then.
fn help_until(is_done: &AtomicBool) {
    let mut last_worked = Instant::now();
    while !is_done.load(Ordering::Acquire) {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => last_worked = Instant::now(),
            _ if last_worked.elapsed() < WATCH => std::thread::yield_now(),
            _ => std::thread::sleep(NAP),
        }
    }
}

/// Sets the flag after the `work`, even if that panics.
fn then_set<T>(is_done: &AtomicBool, work: impl FnOnce() -> T) -> T {
    let outcome = catch_unwind(AssertUnwindSafe(work));
    is_done.store(true, Ordering::Release);
    outcome.unwrap_or_else(|panic| resume_unwind(panic))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
        pool.install(|| with_helpers(10 * FEWEST_SECTIONS, work))
    }

    #[test]
    fn helpers_do_each_item_once_and_a_panic_in_any_ends_the_work() {
        for threads in [1, 2, 5] {
            let mut counts = [0; 100];
            on_threads(threads, || for_each(FEWEST_SECTIONS, counts.iter_mut(), |count| **count += 1));
            assert_eq!(counts, [1; 100]);
            for bad in [0, 99] {
                let work = || for_each(FEWEST_SECTIONS, 0..100, |item| assert_ne!(*item, bad));
                assert!(catch_unwind(|| on_threads(threads, work)).is_err());
            }
        }
    }
}
