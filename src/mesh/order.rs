//! The order in which cells and their unknowns are numbered, so that those which share a pack lie side by side in every list.

use super::cells::Cell;
use crate::lanes::WIDEST;
use crate::model::Model;
use indexmap::IndexMap;

/// The indices of all `cells`, which come member by member. Where a whole pack of members is alike, it is the first cell of
/// each, then the second of each, and so on, as those crack together. The other members follow one by one.
pub fn in_lanes(model: &Model, cells: &[Cell]) -> Vec<usize> {
    let (mut kinds, mut first) = (IndexMap::<_, Vec<usize>>::new(), 0);
    for own in cells.chunk_by(|a, b| a.member == b.member) {
        kinds.entry((own.len(), own[0].section(model))).or_default().push(first);
        first += own.len();
    }
    let (mut order, mut rest) = (Vec::with_capacity(cells.len()), Vec::new());
    for (&(count, _), firsts) in &kinds {
        let (packs, others) = firsts.as_chunks::<WIDEST>();
        for pack in packs {
            order.extend((0..count).flat_map(|nth| pack.map(|first| first + nth)));
        }
        rest.extend(others.iter().flat_map(|&first| first..first + count));
    }
    order.extend(rest);
    order
}
