//! A sparse matrix that is only ever multiplied by a list, a pack of rows at a time.
//!
//! Neighbouring elements have neighbouring unknowns, so nearly all the entries of a pack of rows lie on a few diagonals.

use crate::lanes::{Pack, WIDEST, each_part};
use crate::threads;
use indexmap::IndexSet;
use std::iter::zip;

/// Fewer entries than this are quicker one by one.
const FEWEST_ON_DIAGONAL: usize = 2;
/// The rows that are taken together, and that take about as long as so many sections.
const BLOCK: usize = 4096;
const SECTIONS_IN_BLOCK: usize = 100;

#[derive(Clone, Copy)]
pub struct Entry {
    pub row: u32,
    pub column: u32,
    pub factor: f64,
}

#[derive(Clone, Default)]
pub struct LinearMap {
    blocks: Vec<Block>,
    /// Elements that are alike have the same entries, which are kept once so that a large map stays in the caches.
    packs: Vec<Pack>,
}

/// An index among the map's packs.
type PackId = u32;

/// It counts its rows from its own first.
#[derive(Clone, Default)]
struct Block {
    /// Where the diagonals that cross each whole pack of rows end, or 0 if none does.
    ends: Vec<u32>,
    /// The column in which each meets the pack's first row, and its entries.
    diagonals: Vec<(u32, PackId)>,
    /// What is added to some of the packs of rows, each with its index.
    constants: Vec<(u32, PackId)>,
    /// The entries of a diagonal that has too few, or that runs over the edge.
    loose: Vec<Entry>,
}

impl LinearMap {
    /// It adds a `constant` to each product, unless that is empty.
    pub fn new([rows, columns]: [usize; 2], entries: &[Entry], constant: &[f64]) -> Self {
        let mut in_blocks = vec![Vec::new(); rows.div_ceil(BLOCK)];
        for &entry in entries {
            in_blocks[entry.row as usize / BLOCK].push(Entry { row: entry.row % BLOCK as u32, ..entry });
        }
        threads::for_each(SECTIONS_IN_BLOCK * in_blocks.len(), in_blocks.iter_mut(), |entries| {
            entries.sort_unstable_by_key(Entry::diagonal);
        });

        let mut known = IndexSet::new();
        let mut id_of = |pack: Pack| known.insert_full(pack.0.map(f64::to_bits)).0 as PackId;
        let (mut blocks, mut constants) = (Vec::new(), constant.chunks(BLOCK));
        for (first, entries) in zip((0..rows).step_by(BLOCK), in_blocks) {
            let size = [BLOCK.min(rows - first), columns];
            blocks.push(Block::new(size, &entries, constants.next().unwrap_or_default(), &mut id_of));
        }
        Self { blocks, packs: known.into_iter().map(|bits| Pack(bits.map(f64::from_bits))).collect() }
    }

    /// Sets the `product` of the matrix and a `list`.
    pub fn apply(&self, list: &[f64], product: &mut [f64]) {
        let parts = zip(&self.blocks, product.chunks_mut(BLOCK));
        threads::for_each(SECTIONS_IN_BLOCK * self.blocks.len(), parts, |(block, product)| {
            block.apply(&self.packs, list, product);
        });
    }
}

impl Entry {
    fn lane(&self) -> u32 {
        self.row % WIDEST as u32
    }

    /// Its pack of rows, and the column in which its diagonal meets the first of those.
    fn diagonal(&self) -> (u32, u32) {
        (self.row / WIDEST as u32, self.column.wrapping_sub(self.lane()))
    }
}

impl Block {
    /// For `entries` in the order of their diagonals.
    fn new(
        [rows, columns]: [usize; 2],
        entries: &[Entry],
        constant: &[f64],
        mut id_of: impl FnMut(Pack) -> PackId,
    ) -> Self {
        let mut block = Self { ends: vec![0; rows / WIDEST], ..Self::default() };
        for diagonal in entries.chunk_by(|a, b| a.diagonal() == b.diagonal()) {
            let (pack, column) = diagonal[0].diagonal();
            let runs_over = pack as usize == block.ends.len() || (column as usize).saturating_add(WIDEST) > columns;
            if diagonal.len() < FEWEST_ON_DIAGONAL || runs_over {
                block.loose.extend(diagonal);
                continue;
            }
            let mut factors = Pack::ZERO;
            for entry in diagonal {
                factors[entry.lane() as usize] += entry.factor;
            }
            block.diagonals.push((column, id_of(factors)));
            block.ends[pack as usize] = block.diagonals.len() as u32;
        }
        for (index, own) in zip(0.., constant.chunks(WIDEST)).filter(|(_, own)| own.iter().any(|&value| value != 0.0)) {
            block.constants.push((index, id_of(Pack::of(own, |&value| value))));
        }
        block
    }

    fn apply(&self, packs: &[Pack], list: &[f64], product: &mut [f64]) {
        let (rows, rest) = product.as_chunks_mut::<WIDEST>();
        each_part!(|part| {
            let (diagonals, mut next) = (&self.diagonals[..], 0);
            for (rows, &end) in zip(&mut *rows, &self.ends) {
                let mut sum = part.splat(0.0);
                while next < diagonals.len().min(end as usize) {
                    let (column, factors) = diagonals[next];
                    sum = packs[factors as usize].get(part).mul_add(part.read(&list[column as usize..]), sum);
                    next += 1;
                }
                part.write(rows, sum);
            }
            for &(index, constant) in &self.constants {
                if let Some(rows) = rows.get_mut(index as usize) {
                    part.write(rows, part.read(rows) + packs[constant as usize].get(part));
                }
            }
        });
        let last = self.constants.last().filter(|&&(index, _)| index as usize == self.ends.len());
        for (lane, value) in rest.iter_mut().enumerate() {
            *value = last.map_or(0.0, |&(_, constant)| packs[constant as usize][lane]);
        }
        for entry in &self.loose {
            product[entry.row as usize] += entry.factor * list[entry.column as usize];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_product_is_the_sum_over_the_entries() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..200 {
            let (rows, columns) = (rng.usize(1..40) + if round % 50 == 0 { 2 * BLOCK } else { 0 }, rng.usize(1..40));
            let list: Vec<f64> = (0..columns).map(|_| f64::from(rng.i8(..))).collect();
            let constant: Vec<f64> = (0..rows).map(|_| f64::from(rng.u8(..8) == 0)).collect();
            let (mut entries, mut expected) = (Vec::new(), constant.clone());
            for (row, expected) in expected.iter_mut().enumerate() {
                for column in
                    [row % columns, (row + 5) % columns, rng.usize(..columns)].into_iter().take(rng.usize(..=3))
                {
                    let factor = f64::from(rng.i8(..));
                    entries.push(Entry { row: row as u32, column: column as u32, factor });
                    *expected += factor * list[column];
                }
            }
            let mut product = vec![f64::NAN; rows];
            LinearMap::new([rows, columns], &entries, &constant).apply(&list, &mut product);
            assert_eq!(product, expected);
        }
    }
}
