//! The factorisation that suits a pattern.

use super::band::Band;
use super::condensed::Condensed;
use super::sparse::Sparse;

pub enum Factor {
    Band(Band),
    Condensed(Box<Condensed>),
    Sparse(Box<Sparse>),
}

impl Factor {
    /// For an upper triangle with entries at these rows and columns, if they lie in a narrow band.
    pub fn band(size: usize, positions: &[[usize; 2]]) -> Option<Self> {
        Band::new(size, positions.iter().map(|[row, column]| column - row).max().unwrap_or(0)).map(Self::Band)
    }

    /// For a frame, where each equation lies in one of the `members` or else at a joint. Each member is in one of the `teams`.
    pub fn condensed(members: Vec<Option<usize>>, teams: &[usize], positions: &[[usize; 2]]) -> Option<Self> {
        Some(Self::Condensed(Box::new(Condensed::new(members, teams, positions)?)))
    }

    /// For any upper triangle. `None` means that memory ran out.
    pub fn sparse(size: usize, positions: &[[usize; 2]]) -> Option<Self> {
        Some(Self::Sparse(Box::new(Sparse::new(size, positions)?)))
    }

    /// Where in [`Self::entries`] one of those positions goes.
    pub fn entry(&self, [row, column]: [usize; 2]) -> usize {
        match self {
            Self::Band(band) => band.entry(row, column),
            Self::Condensed(frame) => frame.entry(row, column),
            Self::Sparse(sparse) => sparse.entry(row, column),
        }
    }

    /// What the matrix is assembled into. Factorising may overwrite it.
    pub fn entries(&mut self) -> &mut [f64] {
        match self {
            Self::Band(band) => &mut band.rows,
            Self::Condensed(frame) => &mut frame.entries,
            Self::Sparse(sparse) => sparse.matrix.values_mut(),
        }
    }

    /// Where its entries split into blocks, each of which is assembled just before it is needed.
    pub fn block_starts(&self) -> Vec<usize> {
        match self {
            Self::Condensed(frame) => frame.block_starts(),
            Self::Band(_) | Self::Sparse(_) => vec![0],
        }
    }

    /// Lets `assemble` fill each block, given its index. Returns whether the matrix was positive definite. If not, there
    /// is nothing to solve with.
    pub fn factorise(&mut self, assemble: &(dyn Fn(usize, &mut [f64]) + Sync)) -> bool {
        match self {
            Self::Band(band) => {
                assemble(0, &mut band.rows);
                band.factorise()
            }
            Self::Condensed(frame) => frame.factorise(assemble),
            Self::Sparse(sparse) => {
                assemble(0, sparse.matrix.values_mut());
                sparse.factorise()
            }
        }
    }

    /// Turns forces into the displacements that they cause.
    pub fn solve(&mut self, vector: &mut [f64]) {
        match self {
            Self::Band(band) => band.solve(vector),
            Self::Condensed(frame) => frame.solve(vector),
            Self::Sparse(sparse) => sparse.solve(vector),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the matrix is positive definite, and if so what it makes of the `loads`.
    fn solved(mut factor: Factor, entries: &[([usize; 2], f64)], loads: &[f64]) -> Option<Vec<f64>> {
        for &(position, value) in entries {
            let entry = factor.entry(position);
            factor.entries()[entry] += value;
        }
        factor.factorise(&|_, _| {}).then(|| {
            let mut vector = loads.to_vec();
            factor.solve(&mut vector);
            vector
        })
    }

    fn assert_agrees_with_faer(
        new: impl Fn(&[[usize; 2]]) -> Option<Factor>,
        size: usize,
        entries: &[([usize; 2], f64)],
    ) -> bool {
        let positions: Vec<[usize; 2]> = entries.iter().map(|entry| entry.0).collect();
        let loads: Vec<f64> = (0..size).map(|equation| (equation as f64).sin()).collect();
        let [own, faer] =
            [new(&positions), Factor::sparse(size, &positions)].map(|factor| solved(factor.unwrap(), entries, &loads));
        assert_eq!(own.is_some(), faer.is_some());
        assert!(std::iter::zip(own.iter().flatten(), faer.iter().flatten()).all(|(a, b)| (a - b).abs() < 1e-15));
        faer.is_some()
    }

    #[test]
    fn the_band_agrees_with_faer_at_every_width() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (size, width) in (0..=15_usize).flat_map(|width| [(1, width), (7, width), (60, width)]) {
            let mut entries = Vec::new();
            for column in 0..size {
                entries.push(([column, column], if size == 7 && column == width { -20.0 } else { 20.0 }));
                entries.extend((column.saturating_sub(width)..column).map(|row| ([row, column], rng.f64() - 0.5)));
            }
            let is_definite = assert_agrees_with_faer(|positions| Factor::band(size, positions), size, &entries);
            assert_eq!(is_definite, size != 7 || width >= 7);
        }
    }

    #[test]
    fn condensing_agrees_with_faer_however_the_members_are_coupled() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut members = vec![None; rng.usize(0..60)];
            for member in 0..rng.usize(1..20) {
                members.extend(vec![Some(member); rng.usize(1..60)]);
            }
            let (size, unstable) = (members.len(), (seed % 5 == 0).then(|| rng.usize(..members.len())));
            let teams: Vec<usize> = (0..20).map(|_| rng.usize(..3)).collect();
            let mut entries = Vec::new();
            for column in 0..size {
                entries.push(([column, column], if unstable == Some(column) { -20.0 } else { 20.0 }));
                let near =
                    (column.saturating_sub(rng.usize(..7))..column).filter(|&row| members[row] == members[column]);
                let anywhere = (column > 0 && rng.u32(..8) == 0).then(|| rng.usize(..column));
                entries.extend(near.chain(anywhere).map(|row| ([row, column], rng.f64() - 0.5)));
            }
            let is_definite = assert_agrees_with_faer(
                |positions| Factor::condensed(members.clone(), &teams, positions),
                size,
                &entries,
            );
            assert_eq!(is_definite, unstable.is_none());
        }
    }
}
