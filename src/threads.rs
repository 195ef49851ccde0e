//! When one large structure shares its work between threads.
//!
//! Work is shared only inside a pool that the caller has entered, and no sum depends on how it is
//! split. So the answers are the same, bit for bit, on any number of threads.

/// With fewer sections than this, waking a thread takes longer than the work.
pub const FEWEST_SECTIONS: usize = 600;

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
        let run = items.len().div_ceil(4 * rayon::current_num_threads());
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

/// Compiled once, whatever the work.
fn join(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    rayon::join(first, second);
}
