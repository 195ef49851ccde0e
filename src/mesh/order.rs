//! The order in which cells and their unknowns are numbered, so that those which share a pack lie side by side in every list.

use super::cells::Cell;
use crate::lanes::WIDEST;
use crate::model::Model;
use indexmap::IndexMap;

pub struct Order {
    /// The indices of all cells, team by team: the first cell of each member, then the second of each, and so on, as
    /// those crack together.
    pub cells: Vec<usize>,
    /// The team of each member. A team is up to a pack of members that are alike.
    pub teams: Vec<usize>,
}

impl Order {
    /// For `cells` that come member by member.
    pub fn new(model: &Model, cells: &[Cell]) -> Self {
        let (mut kinds, mut first) = (IndexMap::<_, Vec<usize>>::new(), 0);
        for own in cells.chunk_by(|a, b| a.member == b.member) {
            kinds.entry((own.len(), own[0].section(model))).or_default().push(first);
            first += own.len();
        }
        let mut order = Self { cells: Vec::with_capacity(cells.len()), teams: vec![0; model.frame.members.len()] };
        let teams = kinds.iter().flat_map(|(&(count, _), firsts)| firsts.chunks(WIDEST).map(move |team| (count, team)));
        for (team, (count, firsts)) in teams.enumerate() {
            for &first in firsts {
                order.teams[cells[first].member] = team;
            }
            for nth in 0..count {
                order.cells.extend(firsts.iter().map(|first| first + nth));
            }
        }
        order
    }
}
