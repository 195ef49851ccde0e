//! The fibres of a large structure come from main memory, and the processor's own guesses stop at the edge of each page.

use super::Pack;

/// The packs that are on their way before they are needed.
const AHEAD: usize = 48;

/// Sends for as many packs as are being `visited`, from a little further on. Nothing is read, so they may lie beyond the
/// end of the list, where the next list usually starts.
#[inline(always)]
pub fn prefetch_beyond(visited: &[Pack]) {
    for _later in visited.iter().map(|pack| std::ptr::from_ref(pack).wrapping_add(AHEAD)) {
        #[cfg(target_arch = "x86_64")]
        if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
            sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_later.cast());
        }
    }
}
