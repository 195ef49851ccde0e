//! A sparse matrix that is only ever multiplied by a list, a pack of rows at a time.
//!
//! Neighbouring elements have neighbouring unknowns, so nearly all the entries of a pack of rows lie on a few diagonals.

use crate::lanes::{Pack, WIDEST, each_part};
use std::iter::zip;

/// Fewer entries than this are quicker one by one.
const FEWEST_ON_DIAGONAL: usize = 2;

#[derive(Clone, Copy)]
pub struct Entry {
    pub row: u32,
    pub column: u32,
    pub factor: f64,
}

#[derive(Clone, Default)]
pub struct LinearMap {
    /// Where the diagonals that cross each whole pack of rows end, or 0 if none does.
    ends: Vec<u32>,
    /// The column in which each meets the pack's first row, and its entries.
    columns: Vec<u32>,
    factors: Vec<Pack>,
    /// What is added to some of the packs, each with its index.
    constants: Vec<(usize, Pack)>,
    /// The entries of a diagonal that has too few, or that runs over the edge.
    loose: Vec<Entry>,
}

impl LinearMap {
    pub fn new([rows, columns]: [usize; 2], mut entries: Vec<Entry>) -> Self {
        let mut map = Self { ends: vec![0; rows / WIDEST], ..Self::default() };
        let pack_of = |entry: &Entry| entry.row as usize / WIDEST;
        let lane_of = |entry: &Entry| entry.row as usize % WIDEST;
        let diagonal_of = |entry: &Entry| (entry.column as usize).wrapping_sub(lane_of(entry));
        entries.sort_unstable_by_key(|entry| (pack_of(entry), diagonal_of(entry), lane_of(entry)));
        for diagonal in entries.chunk_by(|a, b| (pack_of(a), diagonal_of(a)) == (pack_of(b), diagonal_of(b))) {
            let (pack, column) = (pack_of(&diagonal[0]), diagonal_of(&diagonal[0]));
            if diagonal.len() < FEWEST_ON_DIAGONAL || pack == map.ends.len() || column.saturating_add(WIDEST) > columns
            {
                map.loose.extend(diagonal);
                continue;
            }
            let mut factors = Pack::ZERO;
            for entry in diagonal {
                factors[lane_of(entry)] += entry.factor;
            }
            map.columns.push(column as u32);
            map.factors.push(factors);
            map.ends[pack] = map.columns.len() as u32;
        }
        map
    }

    /// The same map, but it adds a `constant` to each product.
    pub fn plus(mut self, constant: &[f64]) -> Self {
        let packs = constant.chunks(WIDEST).map(|own| Pack::of(own, |&value| value)).enumerate();
        self.constants = packs.filter(|(_, pack)| *pack != Pack::ZERO).collect();
        self
    }

    /// Sets the `product` of the matrix and a `list`.
    pub fn apply(&self, list: &[f64], product: &mut [f64]) {
        let (packs, rest) = product.as_chunks_mut::<WIDEST>();
        each_part!(|part| {
            let (columns, mut next) = (&self.columns[..self.factors.len()], 0);
            for (pack, &end) in zip(&mut *packs, &self.ends) {
                let mut sum = part.splat(0.0);
                while next < columns.len().min(end as usize) {
                    sum += self.factors[next].get(part) * part.read(&list[columns[next] as usize..]);
                    next += 1;
                }
                part.write(pack, sum);
            }
            for (index, constant) in &self.constants {
                if let Some(pack) = packs.get_mut(*index) {
                    part.write(pack, part.read(pack) + constant.get(part));
                }
            }
        });
        let last = self.constants.last().filter(|(index, _)| *index == self.ends.len());
        for (lane, value) in rest.iter_mut().enumerate() {
            *value = last.map_or(0.0, |(_, constant)| constant[lane]);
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
        for _ in 0..200 {
            let (rows, columns) = (rng.usize(1..40), rng.usize(1..40));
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
            LinearMap::new([rows, columns], entries).plus(&constant).apply(&list, &mut product);
            assert_eq!(product, expected);
        }
    }
}
